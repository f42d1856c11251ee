import { includesNode } from '../../../xml/node-sets.js';
import { stringValue } from '../../../xml/string-value.js';
import type { NodeSet } from '../../../xpath1/runtime/values.js';
import { type Extension, extension, type ExtensionModule } from './extension.js';

const binary = (compute: (left: NodeSet, right: NodeSet) => NodeSet): Extension =>
  extension(['nodes', 'nodes'], 'nodes', (_, left, right) => compute(left, right));

/** The part of a set on one side of the other set's first node. */
const side = (cut: (set: NodeSet, index: number) => NodeSet): Extension =>
  binary((set, markers) => {
    if (markers.length === 0) return set;
    const index = set.indexOf(markers[0]);
    return index < 0 ? [] : cut(set, index);
  });

export const sets: ExtensionModule = {
  difference: binary((left, right) => left.filter((node) => !includesNode(right, node))),
  intersection: binary((left, right) => left.filter((node) => includesNode(right, node))),
  'has-same-node': extension(['nodes', 'nodes'], 'boolean', (_, left, right) =>
    left.some((node) => includesNode(right, node)),
  ),
  leading: side((set, index) => set.slice(0, index)),
  trailing: side((set, index) => set.slice(index + 1)),
  distinct: extension(['nodes'], 'nodes', (_, set) => {
    const seen = new Set<string>();
    return set.filter((node) => {
      const value = stringValue(node);
      const isNew = !seen.has(value);
      seen.add(value);
      return isNew;
    });
  }),
};

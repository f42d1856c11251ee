// Answers for the sibling axes of a node with many siblings, from an index of its parent's children.

import { type HashKey, mapKey } from '../../xdm/atomic/hash-keys.js';
import { sliced } from '../../xdm/collections/spans.js';
import { XPathError } from '../../xdm/errors.js';
import { type Atomic, EMPTY, type Held } from '../../xdm/items.js';
import { hasSiblingAxes } from '../../xml/navigation.js';
import { countBelow } from '../../xml/node-sets.js';
import { contentStart, nodes } from '../../xml/tree.js';
import { NodeMemo } from './memos.js';

/** Siblings that span fewer nodes than this are looked at one by one. */
const WIDE = 200;

type ChildrenByKey = Map<HashKey, number[]>;

/** Finds the siblings on one side of a node that have a given key. */
export class SiblingIndex {
  /** False for a parent whose children cannot be indexed. */
  private readonly byParent = new NodeMemo<ChildrenByKey | false>();

  /** `keyOf` gives nothing for a sibling that the step does not select. */
  constructor(
    private readonly keyOf: (sibling: number) => Atomic | undefined,
    private readonly looksBack: boolean,
  ) {}

  /** In document order. Many are a view of the index, so nothing is copied. */
  find(node: number, key: Atomic): Held {
    if (!hasSiblingAxes(node)) return EMPTY;

    const wanted = mapKey(key);
    const parent = nodes.parent[node];
    const first = this.looksBack ? contentStart(parent) : nodes.end[node];
    const limit = this.looksBack ? node : nodes.end[parent];
    const index = limit - first >= WIDE && this.indexOf(parent);
    if (index !== false) {
      const children = index.get(wanted) ?? EMPTY;
      return sliced(children, countBelow(children, first), countBelow(children, limit));
    }

    const found: number[] = [];
    for (let sibling = first; sibling < limit; sibling = nodes.end[sibling])
      if (this.hashOf(sibling) === wanted) found.push(sibling);
    return found;
  }

  private hashOf(sibling: number): HashKey | undefined {
    const key = this.keyOf(sibling);
    return key === undefined ? undefined : mapKey(key);
  }

  private indexOf(parent: number): ChildrenByKey | false {
    const known = this.byParent.get(parent);
    if (known !== null) return known;

    this.byParent.set(parent, false);
    try {
      const index = this.grouped(parent);
      this.byParent.set(parent, index);
      return index;
    } catch (error) {
      // The child that failed may be on the other side, where the step does not look.
      if (error instanceof XPathError) return false;
      throw error;
    }
  }

  private grouped(parent: number): ChildrenByKey {
    const byKey: ChildrenByKey = new Map();
    for (let child = contentStart(parent); child < nodes.end[parent]; child = nodes.end[child]) {
      const hash = this.hashOf(child);
      if (hash === undefined) continue;

      const group = byKey.get(hash);
      if (group === undefined) byKey.set(hash, [child]);
      else group.push(child);
    }
    return byKey;
  }
}

import { type HashKey, mapKey } from '../../xdm/atomic/hash-keys.js';
import type { Atomic } from '../../xdm/items.js';
import { hasSiblingAxes } from '../../xml/navigation.js';
import { countAbove, countBelow } from '../../xml/node-sets.js';
import { contentStart, nodes } from '../../xml/tree.js';
import { NodeMemo } from './memos.js';

/** Children that span fewer nodes than this are counted one by one. */
const WIDE = 200;

/** Counts the siblings on one side of a node that have a key. A sibling that does not count has none. */
export class SiblingCounts {
  private readonly byParent = new NodeMemo<Map<HashKey, number[]>>();

  constructor(
    private readonly keyOf: (sibling: number) => Atomic | undefined,
    private readonly looksBack: boolean,
  ) {}

  of(node: number, key: Atomic): number {
    if (!hasSiblingAxes(node)) return 0;
    const wanted = mapKey(key);
    const parent = nodes.parent[node];
    const first = this.looksBack ? contentStart(parent) : nodes.end[node];
    const limit = this.looksBack ? node : nodes.end[parent];
    if (limit - first >= WIDE)
      return (this.looksBack ? countBelow : countAbove)(this.childrenOf(parent).get(wanted) ?? [], node);
    let count = 0;
    for (let sibling = first; sibling < limit; sibling = nodes.end[sibling])
      if (this.hashOf(sibling) === wanted) count++;
    return count;
  }

  private hashOf(sibling: number): HashKey | undefined {
    const key = this.keyOf(sibling);
    return key === undefined ? key : mapKey(key);
  }

  private childrenOf(parent: number): Map<HashKey, number[]> {
    let byKey = this.byParent.get(parent);
    if (byKey !== null) return byKey;
    byKey = new Map();
    for (let child = contentStart(parent); child < nodes.end[parent]; child = nodes.end[child]) {
      const hash = this.hashOf(child);
      if (hash !== undefined && byKey.get(hash)?.push(child) === undefined) byKey.set(hash, [child]);
    }
    this.byParent.set(parent, byKey);
    return byKey;
  }
}

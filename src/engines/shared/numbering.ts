// The counting of xsl:number (XSLT 1.0 §7.7). Each list is made once and searched, so numbering every node of a
// document takes n log n steps, in whatever order they are visited.

import { isChild, rootOf, treeMember } from '../../xml/navigation.js';
import { countBelow, Memo } from '../../xml/node-sets.js';
import { contentStart, NO_NODE, nodes } from '../../xml/tree.js';

type Matcher = (node: number) => boolean;

/** The nodes that pass a test, listed by parent and by document. */
class Matches {
  readonly children = new Memo((parent) => {
    const list: number[] = [];
    for (let child = contentStart(parent); child < nodes.end[parent]; child = nodes.end[child]) {
      if (this.test(child)) list.push(child);
    }
    return list;
  });

  readonly inDocument = new Memo((root) => {
    const list: number[] = [];
    for (let node = root; node < nodes.end[root]; node++) {
      if ((node === root || isChild(node)) && this.test(node)) list.push(node);
    }
    return list;
  });

  constructor(readonly test: Matcher) {}
}

export class NodeCounter {
  private readonly counted: Matches | undefined;
  private readonly from: Matches | undefined;
  /** Without a pattern, nodes like the current one are counted. */
  private readonly byType = new Map<number, Matches>();

  /** From XSLT 2.0 on, a node that matches `from` may itself be counted. */
  constructor(
    count: Matcher | undefined,
    from: Matcher | undefined,
    private readonly countsFrom = false,
  ) {
    this.counted = count && new Matches(count);
    this.from = from && new Matches(from);
  }

  single(current: number): number[] {
    return this.ancestorNumbers(current, 1);
  }

  multiple(current: number): number[] {
    return this.ancestorNumbers(current, Infinity).reverse();
  }

  any(current: number): number[] {
    const counted = this.matchesFor(current);
    const root = rootOf(current);
    const limit = treeMember(current) + 1;
    const starts = this.from?.inDocument.get(root) ?? [];
    const start = starts[countBelow(starts, limit) - 1] ?? root;
    const list = counted.inDocument.get(root);
    const earlier = countBelow(list, limit) - countBelow(list, start);
    if (current === root || isChild(current)) return [earlier];
    // An attribute or namespace node is in neither list.
    return [(this.from?.test(current) ? 0 : earlier) + Number(counted.test(current))];
  }

  /** Innermost first. */
  private ancestorNumbers(current: number, most: number): number[] {
    const counted = this.matchesFor(current);
    const numbers: number[] = [];
    for (let node = current; node !== NO_NODE && numbers.length < most; node = nodes.parent[node]) {
      const isStart = (this.countsFrom || node !== current) && this.from?.test(node);
      if ((this.countsFrom || !isStart) && counted.test(node))
        numbers.push(isChild(node) ? countBelow(counted.children.get(nodes.parent[node]), node) + 1 : 1);
      if (isStart) break;
    }
    return numbers;
  }

  private matchesFor(current: number): Matches {
    if (this.counted !== undefined) return this.counted;
    const type = nodes.type[current];
    let matches = this.byType.get(type);
    if (matches === undefined) {
      matches = new Matches((node) => nodes.type[node] === type);
      this.byType.set(type, matches);
    }
    return matches;
  }
}

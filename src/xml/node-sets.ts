// Lists of nodes in document order.

import { followingStart, hasSiblingAxes, rootOf } from './navigation.js';
import { KIND_MASK, NO_NODE, NodeKind, nodes, treeMember } from './tree.js';

/** In document order, without repeats. Never changed once made, so it can be shared. */
export type NodeSet = readonly number[];

export function nodeSetOf(node: number): NodeSet {
  return node === NO_NODE ? [] : [node];
}

export function lastNode(set: NodeSet): number {
  return set.length === 0 ? NO_NODE : set[set.length - 1];
}

export function nodeAt(set: NodeSet, position: number): number {
  return Number.isInteger(position) && position >= 1 && position <= set.length ? set[position - 1] : NO_NODE;
}

/** A node's number is its place in document order, except that namespace nodes belong just after their element. */
export function compareOrder(left: number, right: number): number {
  const place = (node: number): number =>
    (nodes.type[node] & KIND_MASK) === NodeKind.Namespace ? treeMember(node) + 0.5 : node;
  return place(left) - place(right) || left - right;
}

const hasNoNamespaceNodes = (): boolean => nodes.namespaceNodes.size === 0;

/** Whether the list has no namespace node. Few lists do, and checking is far quicker than sorting by `compareOrder`. */
function numbersGiveOrder(list: NodeSet): boolean {
  if (hasNoNamespaceNodes()) return true;
  const { type } = nodes;
  for (let index = 0; index < list.length; index++)
    if ((type[list[index]] & KIND_MASK) === NodeKind.Namespace) return false;
  return true;
}

export function earlier(sofar: number, node: number): number {
  if (sofar === NO_NODE) return node;
  return (hasNoNamespaceNodes() ? node < sofar : compareOrder(node, sofar) < 0) ? node : sofar;
}

/** Sorts and drops repeats. It may change or return the array, so the caller must not use that again. */
export function inDocumentOrder(list: number[]): NodeSet {
  if (!numbersGiveOrder(list)) return withoutRepeats(list.sort(compareOrder));

  let rises = 0;
  let falls = 0;
  for (let index = 1; index < list.length; index++) {
    if (list[index - 1] < list[index]) rises++;
    else if (list[index - 1] > list[index]) falls++;
  }

  if (falls === 0) return rises === list.length - 1 ? list : withoutRepeats(list);
  if (rises === 0) return withoutRepeats(list.reverse());
  return withoutRepeats(
    list.length < 32 ? list.sort((left, right) => left - right) : new Int32Array(list).sort(),
  );
}

function withoutRepeats(sorted: ArrayLike<number>): NodeSet {
  const set: number[] = [];
  for (let index = 0; index < sorted.length; index++) {
    if (index === 0 || sorted[index] !== sorted[index - 1]) set.push(sorted[index]);
  }
  return set;
}

export function union(left: NodeSet, right: NodeSet): NodeSet {
  if (left.length === 0) return right;
  if (right.length === 0) return left;
  if (!numbersGiveOrder(left) || !numbersGiveOrder(right)) return inDocumentOrder(left.concat(right));
  const merged: number[] = [];
  let leftIndex = 0;
  let rightIndex = 0;
  while (leftIndex < left.length && rightIndex < right.length) {
    const fromLeft = left[leftIndex];
    const fromRight = right[rightIndex];
    merged.push(fromLeft < fromRight ? fromLeft : fromRight);
    if (fromLeft <= fromRight) leftIndex++;
    if (fromRight <= fromLeft) rightIndex++;
  }
  while (leftIndex < left.length) merged.push(left[leftIndex++]);
  while (rightIndex < right.length) merged.push(right[rightIndex++]);
  return merged;
}

/** How many of some rising numbers are below a limit. */
export function countBelow(numbers: readonly number[], limit: number): number {
  let low = 0;
  let high = numbers.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function countAbove(numbers: readonly number[], limit: number): number {
  return numbers.length - countBelow(numbers, limit + 1);
}

export function includesNode(set: NodeSet, node: number): boolean {
  if (!hasNoNamespaceNodes()) return set.includes(node);
  const index = countBelow(set, node);
  return index < set.length && set[index] === node;
}

/** The size of a set once a node (or NO_NODE) is added. */
export function countWith(set: NodeSet, node: number): number {
  return node === NO_NODE || includesNode(set, node) ? set.length : set.length + 1;
}

/** Computes a result from a node once for each key, which by default is the node itself. */
export class Memo<Result> {
  private readonly results = new Map<number, Result>();

  constructor(private readonly compute: (node: number) => Result) {}

  get(key: number, node = key): Result {
    let result = this.results.get(key);
    if (result === undefined) {
      result = this.compute(node);
      this.results.set(key, result);
    }
    return result;
  }
}

// A step along an axis need not start from every node of a set. For example, the following siblings of the first
// child include those of the others. Each of these functions keeps the nodes that are enough for one axis.

export function firstOfEachParent(set: NodeSet): NodeSet {
  return lastOfEachParent(set.toReversed());
}

export function lastOfEachParent(set: NodeSet): NodeSet {
  const byParent = new Map<number, number>();
  for (const node of set) if (hasSiblingAxes(node)) byParent.set(nodes.parent[node], node);
  return [...byParent.values()];
}

export function lastOfEachDocument(set: NodeSet): NodeSet {
  return set.filter((node, index) => index === set.length - 1 || rootOf(node) !== rootOf(set[index + 1]));
}

export function widestFollowing(set: NodeSet): NodeSet {
  const byRoot = new Map<number, number>();
  for (const node of set) {
    const best = byRoot.get(rootOf(node));
    if (best === undefined || followingStart(node) < followingStart(best)) byRoot.set(rootOf(node), node);
  }
  return [...byRoot.values()];
}

export function outermost(set: NodeSet): NodeSet {
  let coveredUpTo = 0;
  return set.filter((node) => {
    if (node < coveredUpTo || (nodes.type[node] & KIND_MASK) > NodeKind.Element) return false;
    coveredUpTo = nodes.end[node];
    return true;
  });
}

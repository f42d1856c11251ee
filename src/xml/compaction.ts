// Frees trees that lie below others which are still needed, by moving those down.

import { forgetTextFrom } from './text-pages.js';
import { NO_NODE, nodes, type TreeDocument } from './tree.js';

/** Something holds the numbers of their nodes, or of nodes below them, where no new number can be put. */
const anchored = new WeakSet<TreeDocument>();

/** For as long as the document is needed, it and the trees before it stay where they are. */
export function anchor(document: TreeDocument): void {
  anchored.add(document);
}

export const isAnchored = (document: TreeDocument): boolean => anchored.has(document);

/** The nodes from `root` up to `end` now have numbers that differ by `distance`. */
export interface Move {
  root: number;
  end: number;
  distance: number;
}

/**
 * Frees all from `floor` on but `kept`, which lie there in order. A tree that moves keeps its serial, and gets a new
 * TreeDocument, so that nothing which was known of its old numbers is found again.
 */
export function compact(floor: number, kept: readonly TreeDocument[]): Move[] {
  const { count, onFree } = nodes;
  let first = floor;
  let settled = 0;
  while (onFree === undefined && kept[settled]?.root === first) first = nodes.end[kept[settled++].root];
  if (first === count) return [];

  nodes.forgetFrom(first);
  if (onFree === undefined) {
    nodes.count = first;
    nodes.textLength = nodes.offset[first];
    forgetTextFrom(nodes.textLength, true);
  }
  const moves = kept.slice(settled).map(moveToEnd);
  onFree?.(first, count);
  return moves;
}

/** The end of the store may lie before the tree. Each value is read before its place can be written. */
function moveToEnd({ root, facts, serial }: TreeDocument): Move {
  const end = nodes.end[root];
  const [textStart, textEnd] = [nodes.offset[root], nodes.offset[end]];
  const distance = nodes.count - root;
  const textDistance = nodes.textLength - textStart;
  nodes.reserveNodes(end + distance);
  nodes.reserveText(textEnd + textDistance);

  const { type, name, parent, end: ends, scope, offset, text } = nodes;
  for (let from = root, to = nodes.count; from < end; from++, to++) {
    type[to] = type[from];
    name[to] = name[from];
    parent[to] = from === root ? NO_NODE : parent[from] + distance;
    ends[to] = ends[from] + distance;
    scope[to] = scope[from];
    offset[to] = offset[from] + textDistance;
  }
  text.copyWithin(nodes.textLength, textStart, textEnd);

  nodes.count = end + distance;
  nodes.textLength = textEnd + textDistance;
  offset[nodes.count] = nodes.textLength;
  nodes.documents.push({ root: root + distance, facts, serial });
  return { root, end, distance };
}

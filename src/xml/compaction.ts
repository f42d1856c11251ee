// Frees trees that lie below others which are still needed, by moving those down.

import { forgetTextFrom } from './text-pages.js';
import { NO_NODE, nodes, type TreeDocument } from './tree.js';

/** Documents that must not move: numbers of their nodes, or of earlier ones, are kept where we cannot update them. */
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
 * Frees every tree from the node `floor` on, except those in `kept`, which must be in the store's order. A tree that
 * moves keeps its serial but gets a new TreeDocument, so whatever was cached under its old numbers is dropped.
 */
export function compact(floor: number, kept: readonly TreeDocument[]): Move[] {
  const { count, onFree } = nodes;

  // Trees with no gap before them are already in place.
  let first = floor;
  let settled = 0;
  while (onFree === undefined && kept[settled]?.root === first) {
    first = nodes.end[first];
    settled++;
  }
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

/** The new place may overlap the old one from below. Copying upwards reads each value before it is overwritten. */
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

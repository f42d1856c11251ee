// Steps that test only a name. Each is given as the value of `nodes.type` that it wants, and finds NO_NODE at its end.

import { stringValue } from '../../xml/string-value.js';
import { NO_NODE, nodes } from '../../xml/tree.js';

/** What `onlyOnPath` gives for more than one node. */
export const SEVERAL_NODES = -2;

/** It finds attributes too, which lie among the children. */
export function childNamed(parent: number, wanted: number): number {
  return peerNamed(parent + 1, nodes.end[parent], wanted);
}

export function siblingNamed(after: number, wanted: number): number {
  return peerNamed(nodes.end[after], nodes.end[nodes.parent[after]], wanted);
}

function peerNamed(first: number, limit: number, wanted: number): number {
  const { type, end } = nodes;
  for (let node = first; node < limit; node = end[node]) if (type[node] === wanted) return node;
  return NO_NODE;
}

export function descendantNamed(top: number, after: number, wanted: number): number {
  const { type } = nodes;
  for (let node = after + 1, limit = nodes.end[top]; node < limit; node++)
    if (type[node] === wanted) return node;
  return NO_NODE;
}

export function hasPath(from: number, steps: readonly number[], index = 0): boolean {
  for (let node = childNamed(from, steps[index]); node >= 0; node = siblingNamed(node, steps[index]))
    if (index + 1 === steps.length || hasPath(node, steps, index + 1)) return true;
  return false;
}

export function onlyOnPath(from: number, steps: readonly number[], index = 0): number {
  let only = NO_NODE;
  for (let node = childNamed(from, steps[index]); node >= 0; node = siblingNamed(node, steps[index])) {
    const found = index + 1 === steps.length ? node : onlyOnPath(node, steps, index + 1);
    if (found === NO_NODE) continue;
    if (only !== NO_NODE) return SEVERAL_NODES;
    only = found;
  }
  return only;
}

export function textsOnPath(
  from: number,
  steps: readonly number[],
  index = 0,
  texts: string[] = [],
): string[] {
  if (index === steps.length) texts.push(stringValue(from));
  else {
    for (let node = childNamed(from, steps[index]); node >= 0; node = siblingNamed(node, steps[index]))
      textsOnPath(node, steps, index + 1, texts);
  }
  return texts;
}

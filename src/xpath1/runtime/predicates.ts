import { type NodeSet, nodeAt, nodeSetOf } from '../../xml/node-sets.js';
import { toBoolean, type Value } from './values.js';

/** A predicate's verdict, where its type is known only now. */
export function acceptsPosition(value: Value, position: number): boolean {
  return typeof value === 'number' ? value === position : toBoolean(value);
}

export function positionLimit(value: Value): number {
  return typeof value === 'number' ? value : Infinity;
}

/** Applies a predicate that has one value for all the nodes. */
export function nodesAccepted(set: NodeSet, value: Value): NodeSet {
  if (typeof value === 'number') return nodeSetOf(nodeAt(set, value));
  return toBoolean(value) ? set : [];
}

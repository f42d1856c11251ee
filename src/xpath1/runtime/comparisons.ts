// XPath 1.0 §3.4, for operands whose types are known only at run time.

import { nodeSetOf } from '../../xml/node-sets.js';
import { hasValue, stringValue } from '../../xml/string-value.js';
import { NO_NODE } from '../../xml/tree.js';
import { isNodeSet, type NodeSet, numberValue, toBoolean, toNumber, toString, type Value } from './values.js';

export function isEqual(left: Value, right: Value): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left === right;
  if (typeof left === 'string' && typeof right === 'string') return left === right;
  return equality(left, right, true);
}

export function isUnequal(left: Value, right: Value): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left !== right;
  if (typeof left === 'string' && typeof right === 'string') return left !== right;
  return equality(left, right, false);
}

export function nodeEquals(node: number, value: Value): boolean {
  if (typeof value === 'string') return node !== NO_NODE && hasValue(node, value);
  return equality(nodeSetOf(node), value, true);
}

function equality(left: Value, right: Value, wanted: boolean): boolean {
  if (typeof left === 'boolean' || typeof right === 'boolean')
    return (toBoolean(left) === toBoolean(right)) === wanted;
  if (isNodeSet(left))
    return isNodeSet(right) ? setEquality(left, right, wanted) : someNode(left, right, wanted);
  if (isNodeSet(right)) return someNode(right, left, wanted);
  if (typeof left === 'number' || typeof right === 'number')
    return (toNumber(left) === toNumber(right)) === wanted;
  return (toString(left) === toString(right)) === wanted;
}

function someNode(set: NodeSet, value: Value, wanted: boolean): boolean {
  if (typeof value === 'number') return set.some((node) => (numberValue(node) === value) === wanted);
  const text = toString(value);
  return set.some((node) => hasValue(node, text) === wanted);
}

function setEquality(left: NodeSet, right: NodeSet, wanted: boolean): boolean {
  const [fewer, more] = left.length <= right.length ? [left, right] : [right, left];
  if (fewer.length <= 1) return fewer.length === 1 && someNode(more, stringValue(fewer[0]), wanted);
  const values = new Set(fewer.map(stringValue));
  return (!wanted && values.size > 1) || more.some((node) => values.has(stringValue(node)) === wanted);
}

export function isLess(left: Value, right: Value): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left < right;
  return extreme(left, right, -1) < extreme(right, left, 1);
}

export function isLessOrEqual(left: Value, right: Value): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left <= right;
  return extreme(left, right, -1) <= extreme(right, left, 1);
}

export function isGreater(left: Value, right: Value): boolean {
  return isLess(right, left);
}

export function isGreaterOrEqual(left: Value, right: Value): boolean {
  return isLessOrEqual(right, left);
}

/** The least (-1) or greatest (1) number that an operand offers: if any pair is in order, the extremes are. */
function extreme(value: Value, other: Value, direction: -1 | 1): number {
  if (typeof value === 'object' && typeof other === 'boolean') return toNumber(toBoolean(value));
  if (!isNodeSet(value)) return toNumber(value);
  let best = NaN;
  for (const node of value) {
    const number = numberValue(node);
    if (Number.isNaN(best) || number * direction > best * direction) best = number;
  }
  return best;
}

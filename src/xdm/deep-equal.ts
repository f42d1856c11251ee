// fn:deep-equal (F&O 3.1 §14.2.3).

import { ownText } from '../xml/string-value.js';
import { contentStart, kindOf, NodeKind, nodes } from '../xml/tree.js';
import { type Collation, sameValue } from './atomic/compare.js';
import { XdmArray } from './collections/arrays.js';
import { XdmMap } from './collections/maps.js';
import { fail } from './errors.js';
import { FunctionItem, isAtomic, type Item, type Sequence } from './values.js';

export function deepEqual(a: Sequence, b: Sequence, collation?: Collation): boolean {
  return a.length === b.length && a.every((item, index) => itemsEqual(item, b[index], collation));
}

function refuseFunction(item: Item): void {
  if (item instanceof FunctionItem && !(item instanceof XdmMap || item instanceof XdmArray)) {
    fail('FOTY0015', `deep-equal() cannot compare ${item.describe()}.`);
  }
}

function itemsEqual(a: Item, b: Item, collation?: Collation): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a === b || treesEqual(a, b, collation);
  if (isAtomic(a) && isAtomic(b)) return sameValue(a, b, collation);
  if (a instanceof XdmMap && b instanceof XdmMap) return mapsEqual(a, b, collation);
  if (a instanceof XdmArray && b instanceof XdmArray) {
    return (
      a.size === b.size && a.members.every((member, index) => deepEqual(member, b.members[index], collation))
    );
  }
  refuseFunction(a);
  refuseFunction(b);
  return false;
}

function mapsEqual(a: XdmMap, b: XdmMap, collation?: Collation): boolean {
  if (a.size !== b.size) return false;
  return a.entries().every(({ key, value }) => {
    const other = b.get(key);
    return other !== undefined && deepEqual(value, other, collation);
  });
}

/** Without recursion, since a document may be deeper than the stack. */
function treesEqual(first: number, second: number, collation?: Collation): boolean {
  const pending = [first, second];
  while (pending.length > 0) {
    const b = pending.pop()!;
    const a = pending.pop()!;
    if (nodes.type[a] !== nodes.type[b]) return false;
    if (kindOf(a) > NodeKind.Element) {
      if (!textsEqual(a, b, kindOf(a) === NodeKind.Namespace ? undefined : collation)) return false;
    } else if (!pairAttributes(a, b, pending) || !pairChildren(a, b, pending)) return false;
  }
  return true;
}

function textsEqual(a: number, b: number, collation?: Collation): boolean {
  return sameValue(ownText(a), ownText(b), collation);
}

function pairAttributes(a: number, b: number, pairs: number[]): boolean {
  const count = contentStart(a) - a - 1;
  if (contentStart(b) - b - 1 !== count) return false;
  const { type } = nodes;
  for (let index = 1; index <= count; index++) {
    const name = type[a + index];
    const match = type[b + index] === name ? index : type.subarray(b + 1, b + 1 + count).indexOf(name) + 1;
    if (match === 0) return false;
    pairs.push(a + index, b + match);
  }
  return true;
}

/** The first node from `child` on that is no comment or processing instruction. */
function significant(child: number, end: number): number {
  while (child < end && kindOf(child) > NodeKind.Text) child++;
  return child;
}

function pairChildren(a: number, b: number, pairs: number[]): boolean {
  const { end } = nodes;
  let left = significant(contentStart(a), end[a]);
  let right = significant(contentStart(b), end[b]);
  while (left < end[a] && right < end[b]) {
    pairs.push(left, right);
    left = significant(end[left], end[a]);
    right = significant(end[right], end[b]);
  }
  return left >= end[a] && right >= end[b];
}

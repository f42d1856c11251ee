// Functions on sequences (F&O 3.1 §14.1 to §14.3).

import { type Collation, lenientEquals } from '../../xdm/atomic/compare.js';
import { EqualityKeys, type HashKey } from '../../xdm/atomic/hash-keys.js';
import { deepEqual } from '../../xdm/deep-equal.js';
import { describeSequence, fail } from '../../xdm/errors.js';
import { type Atomic, EMPTY, integer, type Item, type Sequence, type Whole } from '../../xdm/items.js';
import { checkLength } from '../../runtime/limits.js';
import { define, defineAt, PURE } from './definition.js';
import { collationAt } from './site-collation.js';

function insertBefore(target: Sequence, position: Whole, inserts: Sequence): Sequence {
  checkLength(target.length + inserts.length);
  const index = Math.max(Number(position) - 1, 0);
  return target.slice(0, index).concat(inserts, target.slice(index));
}

function remove(target: Sequence, position: Whole): Sequence {
  return position < 1 || position > target.length ? target : target.toSpliced(Number(position) - 1, 1);
}

function subsequence(source: Sequence, start: number, length?: number): Sequence {
  const first = Math.round(start) - 1;
  const from = Math.max(first, 0);
  const to = length === undefined ? Infinity : first + Math.round(length);
  // Written so that NaN gives nothing.
  return from < to ? source.slice(from, to) : EMPTY;
}

function distinctValues(values: readonly Atomic[], collation: Collation | undefined): Sequence {
  if (values.length < 2) return values;
  const keys = new EqualityKeys(collation);
  const seen = new Set<HashKey>();
  return values.filter((value) => {
    // Comparing sizes takes one look-up, where `has` and `add` would take two.
    const sizeBefore = seen.size;
    seen.add(keys.keyOf(value));
    return seen.size > sizeBefore;
  });
}

function indexOf(values: readonly Atomic[], sought: Atomic, collation: Collation | undefined): Sequence {
  const positions: Item[] = [];
  for (let index = 0; index < values.length; index++) {
    if (lenientEquals(values[index], sought, collation)) positions.push(integer(index + 1));
  }
  return positions;
}

function failCount(w3cCode: string, name: string, sequence: Sequence): never {
  fail(w3cCode, `${name}() was given ${describeSequence(sequence)}.`);
}

export const sequenceFunctions = [
  define('fn:insert-before(item()*, xs:integer, item()*) as item()*', insertBefore, PURE),
  define('fn:remove(item()*, xs:integer) as item()*', remove, PURE),
  define('fn:reverse(item()*) as item()*', (items: Sequence) => items.toReversed(), PURE),
  define('fn:subsequence(item()*, xs:double[, xs:double]) as item()*', subsequence, PURE),
  define('fn:unordered(item()*) as item()*', (items: Sequence) => items, PURE),
  defineAt(
    'fn:distinct-values(xs:anyAtomicType*[, xs:string]) as xs:anyAtomicType*',
    (site) => (values: Atomic[], collation?: string) => distinctValues(values, collationAt(site, collation)),
  ),
  defineAt(
    'fn:index-of(xs:anyAtomicType*, xs:anyAtomicType[, xs:string]) as xs:integer*',
    (site) => (values: Atomic[], sought: Atomic, collation?: string) =>
      indexOf(values, sought, collationAt(site, collation)),
  ),
  defineAt(
    'fn:deep-equal(item()*, item()*[, xs:string]) as xs:boolean',
    (site) => (a: Sequence, b: Sequence, collation?: string) => deepEqual(a, b, collationAt(site, collation)),
  ),
  define(
    'fn:zero-or-one(item()*) as item()?',
    (items: Sequence) => (items.length <= 1 ? items[0] : failCount('FORG0003', 'zero-or-one', items)),
    PURE,
  ),
  define(
    'fn:one-or-more(item()*) as item()+',
    (items: Sequence) => (items.length >= 1 ? items : failCount('FORG0004', 'one-or-more', items)),
    PURE,
  ),
  define(
    'fn:exactly-one(item()*) as item()',
    (items: Sequence) => (items.length === 1 ? items[0] : failCount('FORG0005', 'exactly-one', items)),
    PURE,
  ),
];

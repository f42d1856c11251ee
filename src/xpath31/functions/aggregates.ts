// fn:sum, fn:avg, fn:min and fn:max (F&O 3.1 §14.4).

import { add, asOperand, divide } from '../../xdm/atomic/arithmetic.js';
import { cast } from '../../xdm/atomic/cast.js';
import { type Collation, sortCompare } from '../../xdm/atomic/compare.js';
import { isOrderedDuration } from '../../xdm/atomic/time-arithmetic.js';
import { describeItem, fail } from '../../xdm/errors.js';
import {
  type Atomic,
  atomicTypes,
  Family,
  familyOf,
  integer,
  isNaNValue,
  isNumeric,
} from '../../xdm/items.js';
import { define, defineAt } from './definition.js';
import { collationAt } from './site-collation.js';

type Atomics = readonly Atomic[];

/** Of at least one value. */
function sum(values: Atomics): Atomic {
  let total = asOperand(values[0]);
  const addsNumbers = isNumeric(total);
  if (!addsNumbers && !isOrderedDuration(total)) {
    fail('FORG0006', `Only numbers and durations can be summed, not ${describeItem(total)}.`);
  }
  for (let index = 1; index < values.length; index++) {
    const value = asOperand(values[index]);
    if (addsNumbers ? !isNumeric(value) : familyOf(value) !== familyOf(total)) {
      fail(
        'FORG0006',
        `A sum that starts with ${describeItem(values[0])} cannot include ${describeItem(value)}.`,
      );
    }
    total = add(total, value);
  }
  return total;
}

/** The greatest value if `direction` is 1, the least if it is -1. It is promoted as the other values require. */
function extreme(values: Atomics, direction: number, collation: Collation | undefined): Atomic | undefined {
  if (values.length === 0) return undefined;
  let best = asOperand(values[0]);
  let families = 0;
  for (let index = 0; index < values.length; index++) {
    const value = index === 0 ? best : asOperand(values[index]);
    const order = sortCompare(value, best, collation, 'FORG0006');
    if (isNaNValue(value) || (order * direction > 0 && !isNaNValue(best))) best = value;
    families |= 1 << familyOf(value);
  }
  if (families & (1 << Family.Double)) return cast(best, atomicTypes.double);
  if (families & (1 << Family.Float)) return cast(best, atomicTypes.float);
  return families & (1 << Family.String) && familyOf(best) === Family.AnyUri ? best.toString() : best;
}

export const aggregateFunctions = [
  define('fn:sum(xs:anyAtomicType*) as xs:anyAtomicType', (values: Atomics) =>
    values.length === 0 ? integer(0) : sum(values),
  ),
  define(
    'fn:sum(xs:anyAtomicType*, xs:anyAtomicType?) as xs:anyAtomicType?',
    (values: Atomics, zero?: Atomic) => (values.length === 0 ? zero : sum(values)),
  ),
  define('fn:avg(xs:anyAtomicType*) as xs:anyAtomicType?', (values: Atomics) =>
    values.length === 0 ? undefined : divide(sum(values), integer(values.length)),
  ),
  defineAt(
    'fn:max(xs:anyAtomicType*[, xs:string]) as xs:anyAtomicType?',
    (site) => (values: Atomics, collation?: string) => extreme(values, 1, collationAt(site, collation)),
  ),
  defineAt(
    'fn:min(xs:anyAtomicType*[, xs:string]) as xs:anyAtomicType?',
    (site) => (values: Atomics, collation?: string) => extreme(values, -1, collationAt(site, collation)),
  ),
];

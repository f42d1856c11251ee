// Equality and order as XSD has them (Part 2 §2.2). Unlike XPath, it never compares values of different primitive
// types, and has no implicit timezone.

import { epochDay, SECONDS_PER_DAY } from '../../../runtime/calendar.js';
import { orderOf } from '../../../xdm/atomic/compare.js';
import { DateTimeValue } from '../../../xdm/atomic/date-time.js';
import { decimal, DecimalValue } from '../../../xdm/atomic/decimal.js';
import { DurationValue } from '../../../xdm/atomic/duration.js';
import { MAX_TIMEZONE } from '../../../xdm/atomic/lexical-time.js';
import { doubleOf } from '../../../xdm/atomic/numeric.js';
import { Family } from '../../../xdm/atomic/types.js';
import { type Atomic, type IntegerValue, QNameValue } from '../../../xdm/values.js';
import type { Value } from '../components.js';

export type Key = string | number;

/** Two durations are ordered if they are so from each of these years and months (§3.3.6.2). */
const REFERENCE_MONTHS = [
  [1696, 9],
  [1697, 2],
  [1903, 3],
  [1903, 7],
];

function instantOf({ localSeconds, timezone = 0 }: DateTimeValue): number {
  return localSeconds - timezone * 60;
}

function keyOfAtomic(value: Atomic): Key {
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return `\0${value}`;

  const { family, primitive } = value.type;
  if (family === Family.String || family === Family.Untyped) return value.toString();
  if (family === Family.Integer && typeof (value as IntegerValue).value === 'number') return doubleOf(value);
  if (value instanceof DecimalValue) {
    const { unscaled, scale } = value.normalized();
    if (scale === 0 && typeof unscaled === 'number') return unscaled;
  }

  let text: string;
  if (value instanceof DateTimeValue)
    text = `${instantOf(value)} ${value.nanosecond} ${value.timezone === undefined}`;
  else if (value instanceof DurationValue) text = `${value.months} ${value.seconds}`;
  else if (value instanceof QNameValue) text = `${value.local} ${value.uri}`;
  else if (family === Family.Float || family === Family.Double) text = String(doubleOf(value));
  else text = value.toString();
  return `\0${primitive.name} ${text}`;
}

/** One key for several. No XML text holds the characters that mark and divide them. */
export function joinedKeys(keys: Key[], divider: '\x01' | '\x02'): Key {
  if (keys.length === 1) return keys[0];
  return (
    keys.map((key) => (typeof key === 'number' ? `${divider}\0${key}` : divider + key)).join('') + divider
  );
}

/** Identical for values that are equal or identical. A list of one item is that item. */
export function keyOf(value: Value): Key {
  return Array.isArray(value) ? joinedKeys(value.map(keyOfAtomic), '\x01') : keyOfAtomic(value);
}

function compareDates(a: DateTimeValue, b: DateTimeValue): number {
  const difference = instantOf(a) - instantOf(b) + (a.nanosecond - b.nanosecond) / 1e9;
  const isUncertain = (a.timezone === undefined) !== (b.timezone === undefined);
  return isUncertain && Math.abs(difference) <= MAX_TIMEZONE * 60 ? NaN : difference;
}

function secondsFrom(year: number, month: number, { months, seconds }: DurationValue): DecimalValue {
  const total = year * 12 + month - 1 + months;
  const endYear = Math.floor(total / 12);
  return decimal(epochDay(endYear, total - endYear * 12 + 1, 1))
    .times(decimal(SECONDS_PER_DAY))
    .plus(seconds);
}

function compareDurations(a: DurationValue, b: DurationValue): number {
  const orders = REFERENCE_MONTHS.map(([year, month]) =>
    Math.sign(secondsFrom(year, month, a).compare(secondsFrom(year, month, b))),
  );
  return orders.every((order) => order === orders[0]) ? orders[0] : NaN;
}

/** For two values of one ordered primitive type. NaN if neither is less, equal or greater. */
export function compareValues(a: Atomic, b: Atomic): number {
  if (a instanceof DateTimeValue) return compareDates(a, b as DateTimeValue);
  if (a instanceof DurationValue) return compareDurations(a, b as DurationValue);
  return orderOf(a, b) ?? NaN;
}

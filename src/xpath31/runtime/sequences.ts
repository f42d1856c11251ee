// What generated code does with sequences and positions.

import { doubleOf, numberOf } from '../../xdm/atomic/cast.js';
import { valueEquals } from '../../xdm/atomic/compare.js';
import { addWhole, subtractWhole, truncatedWhole } from '../../xdm/atomic/integers.js';
import { isNumeric, type NumericValue } from '../../xdm/atomic/numeric.js';
import { effectiveBoolean } from '../../xdm/atomize.js';
import { flat, type Held, itemAt, sliced } from '../../xdm/collections/spans.js';
import { fail } from '../../xdm/errors.js';
import {
  type Atomic,
  EMPTY,
  integer,
  isAtomic,
  type Item,
  type Sequence,
  type Whole,
} from '../../xdm/items.js';
import { checkLength } from '../../runtime/limits.js';
import { eachChecked, type ItemTest } from '../../xdm/matching.js';

export function pushAll(list: Item[], items: Sequence): void {
  checkLength(list.length + items.length);
  for (let index = 0; index < items.length; index++) list.push(items[index]);
}

export function bareStrings(texts: Sequence): Sequence {
  return eachChecked(texts, String);
}

export function isInstance(items: Sequence, test: ItemTest, min: number, max: number): boolean {
  return items.length >= min && (max > 1 || items.length <= max) && items.every(test);
}

export function numberOrNaN(atomic: Atomic | undefined): number {
  return atomic === undefined ? NaN : numberOf(atomic);
}

export function rangeLength(from: Whole | undefined, to: Whole | undefined): Whole {
  return from === undefined || to === undefined || from > to ? 0 : addWhole(subtractWhole(to, from), 1);
}

export function integersFrom(from: Whole | undefined, to: Whole | undefined): Sequence {
  const length = rangeLength(from, to);
  checkLength(length);
  const items: Item[] = [];
  for (let index = 0; index < length; index++) items.push(integer(addWhole(from!, index)));
  return items;
}

export function integerAt(
  from: Whole | undefined,
  to: Whole | undefined,
  position: number,
): Whole | undefined {
  const isInside = Number.isSafeInteger(position) && position >= 1 && position <= rangeLength(from, to);
  return isInside ? addWhole(from!, position - 1) : undefined;
}

/** The integer that lies `count` items into a range, or just past its end, plus an offset. */
export function boundAfter(
  from: Whole | undefined,
  to: Whole | undefined,
  count: number,
  offset: number,
): Whole | undefined {
  const length = rangeLength(from, to);
  if (length === 0) return undefined;
  return addWhole(addWhole(from!, count >= length ? length : truncatedWhole(Math.max(count, 0))), offset);
}

/** The whole number that a value equals, or 0. */
export function positionOf(value: NumericValue): number {
  const position = doubleOf(value);
  return Number.isSafeInteger(position) && valueEquals(value, integer(position)) ? position : 0;
}

export function indexOfPosition(position: number): number {
  return Number.isInteger(position) ? position - 1 : -1;
}

/** How many items lie before a position, which may be NaN. */
export function skippedBefore(position: number): number {
  return Number.isNaN(position) ? Infinity : position - 1;
}

/** The position that a predicate's value asks for, or nothing if it is not one number. */
function wantedPosition(value: Sequence): number | undefined {
  const [item] = value;
  return value.length === 1 && isAtomic(item) && isNumeric(item) ? positionOf(item) : undefined;
}

/** A predicate's verdict, where its type is known only now. */
export function acceptsPosition(value: Sequence, position: number): boolean {
  const wanted = wantedPosition(value);
  return wanted === undefined ? effectiveBoolean(value) : wanted === position;
}

/** Applies a predicate that has one value for all the items. */
export function itemsAccepted(items: Held, value: Sequence): Held {
  const wanted = wantedPosition(value);
  if (wanted !== undefined) return sliced(items, wanted - 1, wanted);
  return effectiveBoolean(value) ? items : EMPTY;
}

/** The effective boolean value. */
export function heldIsTrue(held: Held): boolean {
  return typeof itemAt(held, 0) === 'number' || effectiveBoolean(flat(held));
}

export function noFocus(): never {
  return fail('XPDY0002', 'There is no context item here.');
}

// Stand-ins for atomic values, which a JavaScript Map or Set can look up. Text stands for itself and most numbers
// do too; the rest are spelled out after a NUL, which no XML text contains.

import { type Atomic, type AtomicValue, QNameValue } from '../values.js';
import type { Collation } from './compare.js';
import { DateTimeValue } from './date-time.js';
import { DecimalValue } from './decimal.js';
import { DurationValue } from './duration.js';
import { decimalOf, doubleOf, isNumeric, type NumericValue } from './numeric.js';
import { Family, isTextFamily } from './types.js';

export type HashKey = string | number | boolean;

function spelledOut(value: AtomicValue): string {
  if (value instanceof DateTimeValue)
    return `\0${value.type.family} ${value.epochSeconds} ${value.nanosecond}`;
  if (value instanceof DurationValue) return `\0duration ${value.months} ${value.seconds}`;
  if (value instanceof QNameValue) return `\0name ${value.local} ${value.uri}`;
  return `\0${value.type.primitive.name} ${value}`;
}

/** Identical for values that are the same key of a map (F&O 3.1 §17.1.1). */
export function mapKey(atomic: Atomic): HashKey {
  if (typeof atomic !== 'object') return atomic;
  const { family } = atomic.type;
  if (isTextFamily(family)) return atomic.toString();
  if (isNumeric(atomic)) {
    const value = doubleOf(atomic);
    if (Number.isNaN(value)) return '\0NaN';
    if (family >= Family.Float || (family === Family.Integer && Number.isSafeInteger(value))) return value;
    if (Number.isFinite(value) && DecimalValue.exactly(value).compare(decimalOf(atomic)) === 0) return value;
  } else if (atomic instanceof DateTimeValue && atomic.timezone === undefined) {
    return `\0local ${family} ${atomic}`;
  }
  return spelledOut(atomic);
}

/**
 * Gives equal keys to values that are `eq`, and to NaNs: for distinct-values, grouping and xsl:key. Use one for each
 * index, both to fill it and to search it. It remembers what it has seen, because `eq` is not transitive among
 * numeric types, and because not every collation has keys of its own.
 */
export class EqualityKeys {
  /** The first xs:decimal seen that is promoted to each double. */
  private decimals: Map<number, DecimalValue> | undefined = undefined;
  /** The key of the first xs:decimal or xs:float seen that is promoted to each float. */
  private floats: Map<number, { key: HashKey; isFloat: boolean }> | undefined = undefined;
  /** One of each class of equal strings, in order. */
  private readonly strings: string[] = [];

  constructor(private readonly collation?: Collation) {}

  keyOf(atomic: Atomic): HashKey {
    if (typeof atomic === 'boolean') return atomic;
    if (typeof atomic === 'string' || isTextFamily(atomic.type.family))
      return this.keyOfText(atomic.toString());
    return isNumeric(atomic) ? this.keyOfNumber(atomic) : spelledOut(atomic);
  }

  keyOfText(text: string): string {
    const { collation, strings } = this;
    if (collation === undefined) return text;
    if (collation.key !== undefined) return collation.key(text);
    let low = 0;
    for (let high = strings.length; low < high;) {
      const middle = (low + high) >> 1;
      const order = collation.compare(strings[middle], text);
      if (order === 0) return strings[middle];
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    strings.splice(low, 0, text);
    return text;
  }

  private keyOfNumber(numeric: NumericValue): HashKey {
    const value = doubleOf(numeric);
    const { family } = numeric.type;
    if (family === Family.Double || (family === Family.Integer && Math.abs(value) < 2 ** 24)) return value;
    const isFloat = family === Family.Float;
    const key = isFloat || this.isFirstPromotedTo(value, decimalOf(numeric)) ? value : spelledOut(numeric);
    const first = (this.floats ??= new Map()).get(Math.fround(value));
    if (first === undefined) this.floats.set(Math.fround(value), { key, isFloat });
    return first !== undefined && (isFloat || first.isFloat) ? first.key : key;
  }

  private isFirstPromotedTo(value: number, exact: DecimalValue): boolean {
    if (Number.isSafeInteger(value)) return exact.normalized().scale === 0;
    const first = (this.decimals ??= new Map()).get(value);
    if (first === undefined) this.decimals.set(value, exact);
    return first === undefined || first.compare(exact) === 0;
  }
}

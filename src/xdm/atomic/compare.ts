// Value comparisons and general comparisons of one pair (XPath 3.1 §3.7).

import { describeItem, fail } from '../errors.js';
import {
  type Atomic,
  type BinaryValue,
  familyOf,
  type IntegerValue,
  isNaNValue,
  type QNameValue,
  typeOf,
} from '../values.js';
import { cast, type Namespaces } from './cast.js';
import type { DateTimeValue } from './date-time.js';
import { DurationValue } from './duration.js';
import { compareWhole } from './integers.js';
import { decimalOf, doubleOf, floatOf } from './numeric.js';
import { atomicTypes, Family, isNumericFamily, isTextFamily } from './types.js';

/** Wherever one is optional, undefined means the order of code points. */
export interface Collation {
  compare(s: string, t: string): number;
  /** Equal for just those strings that compare as equal. */
  key?(s: string): string;
}

const FIRST_SURROGATE = 0xd800;
const PAST_SURROGATES = 0xe000;

export function compareCodepoints(s: string, t: string): number {
  const common = Math.min(s.length, t.length);
  for (let index = 0; index < common; index++) {
    const a = s.charCodeAt(index);
    const b = t.charCodeAt(index);
    if (a === b) continue;
    // A surrogate stands for a code point above every other unit.
    const isMisordered =
      a >= FIRST_SURROGATE && b >= FIRST_SURROGATE && a < PAST_SURROGATES !== b < PAST_SURROGATES;
    return isMisordered ? b - a : a - b;
  }
  return s.length - t.length;
}

function compareDoubles(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN;
}

function compareNumbers(a: Atomic, b: Atomic, family: Family): number {
  if (family === Family.Integer) return compareWhole((a as IntegerValue).value, (b as IntegerValue).value);
  if (family === Family.Double) return compareDoubles(doubleOf(a), doubleOf(b));
  if (family === Family.Decimal) return decimalOf(a).compare(decimalOf(b));
  return compareDoubles(floatOf(a), floatOf(b));
}

/** Undefined where the two types have no order between them. */
export function orderOf(a: Atomic, b: Atomic, collation?: Collation): number | undefined {
  const left = familyOf(a);
  const right = familyOf(b);
  if (isNumericFamily(left) && isNumericFamily(right)) return compareNumbers(a, b, Math.max(left, right));
  if (isTextFamily(left) && isTextFamily(right)) {
    return collation
      ? collation.compare(a.toString(), b.toString())
      : compareCodepoints(a.toString(), b.toString());
  }
  if (left !== right) return undefined;
  switch (left) {
    case Family.Boolean:
      return Number(a) - Number(b);
    case Family.YearMonthDuration:
    case Family.DayTimeDuration:
      return (a as DurationValue).compare(b as DurationValue);
    case Family.DateTime:
    case Family.Date:
    case Family.Time:
      return (a as DateTimeValue).compare(b as DateTimeValue);
    case Family.HexBinary:
    case Family.Base64Binary:
      return (a as BinaryValue).bytes.compare((b as BinaryValue).bytes);
    default:
      return undefined;
  }
}

/** Undefined where the two types cannot be compared. */
function equalityOf(a: Atomic, b: Atomic, collation?: Collation): boolean | undefined {
  const left = familyOf(a);
  const right = familyOf(b);
  if (collation === undefined && isTextFamily(left) && isTextFamily(right))
    return a.toString() === b.toString();
  const order = orderOf(a, b, collation);
  if (order !== undefined) return order === 0;
  if (a instanceof DurationValue && b instanceof DurationValue) return a.compare(b) === 0;
  if (left !== right) return undefined;
  if (left !== Family.QName) return (a as DateTimeValue).compare(b as DateTimeValue) === 0;
  return (
    (a as QNameValue).local === (b as QNameValue).local && (a as QNameValue).uri === (b as QNameValue).uri
  );
}

export function failComparison(a: Atomic, b: Atomic, w3cCode = 'XPTY0004'): never {
  if (familyOf(a) === familyOf(b)) fail(w3cCode, `Values of the type ${typeOf(a)} have no order.`);
  fail(w3cCode, `Cannot compare ${describeItem(a)} with ${describeItem(b)}.`);
}

export function valueEquals(a: Atomic, b: Atomic, collation?: Collation): boolean {
  return equalityOf(a, b, collation) ?? failComparison(a, b);
}

/** Negative, 0 or positive; NaN if either is NaN. */
export function valueCompare(a: Atomic, b: Atomic, collation?: Collation): number {
  return orderOf(a, b, collation) ?? failComparison(a, b);
}

/** As fn:index-of compares: values that `eq` would refuse are unequal. */
export function lenientEquals(a: Atomic, b: Atomic, collation?: Collation): boolean {
  return equalityOf(a, b, collation) === true;
}

/** As fn:deep-equal compares: NaN also equals NaN. */
export function sameValue(a: Atomic, b: Atomic, collation?: Collation): boolean {
  return lenientEquals(a, b, collation) || (isNaNValue(a) && isNaNValue(b));
}

/** As sorting compares: NaN equals itself and comes before every other number. */
export function sortCompare(a: Atomic, b: Atomic, collation?: Collation, w3cCode?: string): number {
  const order = orderOf(a, b, collation) ?? failComparison(a, b, w3cCode);
  return Number.isNaN(order) ? Number(isNaNValue(b)) - Number(isNaNValue(a)) : order;
}

/** An xs:untypedAtomic takes its type from the value that it is compared with. */
function adapted(atomic: Atomic, other: Atomic, namespaces?: Namespaces): Atomic {
  if (familyOf(atomic) !== Family.Untyped) return atomic;
  const type = typeOf(other);
  const { family } = type;
  if (family === Family.String || family === Family.Untyped) return atomic;
  if (isNumericFamily(family)) return cast(atomic, atomicTypes.double);
  return cast(atomic, other instanceof DurationValue ? type : type.primitive, namespaces);
}

export function generalEquals(a: Atomic, b: Atomic, collation?: Collation, namespaces?: Namespaces): boolean {
  return valueEquals(adapted(a, b, namespaces), adapted(b, a, namespaces), collation);
}

export function generalCompare(a: Atomic, b: Atomic, collation?: Collation, namespaces?: Namespaces): number {
  return valueCompare(adapted(a, b, namespaces), adapted(b, a, namespaces), collation);
}

// Most values are plainly valid, and their bytes show it without a string being made. A quick test never refuses:
// whatever it is not sure of is read in full.

import { daysInMonth } from '../../../runtime/calendar.js';
import { SAFE_DIGITS } from '../../../xdm/atomic/integers.js';
import { TOKEN_TESTS } from '../../../xdm/atomic/lexical.js';
import { doubleOf } from '../../../xdm/atomic/numeric.js';
import { atomicTypes, Family } from '../../../xdm/atomic/types.js';
import { isContinuation, isDigit } from '../../../xml/reader/characters.js';
import type { Bound, SimpleType } from '../components.js';

const enum Shape {
  Unknown,
  AnyText,
  MeasuredText,
  Number,
  Date,
  Base64,
}

const SPACE = 0x20;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const EQUALS = 0x3d;
const DATE_LENGTH = 'YYYY-MM-DD'.length;

const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const BASE64_VALUES = Int8Array.from({ length: 256 }, (_, byte) =>
  BASE64_DIGITS.indexOf(String.fromCharCode(byte)),
);

function shapeOf({ variety, builtIn, facets }: SimpleType): Shape {
  const { family } = builtIn;
  const { patterns, assertions, enumeration, explicitTimezone } = facets;
  if (variety !== 'atomic' || patterns.length + assertions.length > 0 || enumeration !== undefined)
    return Shape.Unknown;

  const hasLength = (facets.length ?? facets.minLength ?? facets.maxLength) !== undefined;
  const bound = facets.minInclusive ?? facets.minExclusive ?? facets.maxInclusive ?? facets.maxExclusive;
  const isText =
    builtIn === atomicTypes.anyAtomicType || (family === Family.String && !(builtIn.name in TOKEN_TESTS));
  if (isText) return hasLength ? Shape.MeasuredText : Shape.AnyText;
  if (family === Family.Decimal || family === Family.Integer || family === Family.Double) return Shape.Number;
  if (family === Family.Date && (bound ?? explicitTimezone) === undefined) return Shape.Date;
  return family === Family.Base64Binary && !hasLength ? Shape.Base64 : Shape.Unknown;
}

function numbersOf(...bounds: (Bound | undefined)[]): number[] {
  return bounds.filter((bound) => bound !== undefined).map(({ value }) => doubleOf(value));
}

/** NaN unless all are digits. */
function numberAt(bytes: Uint8Array, start: number, length: number): number {
  let number = 0;
  for (let at = start; at < start + length; at++)
    number = isDigit(bytes[at]) ? number * 10 + bytes[at] - ZERO : NaN;
  return number;
}

function isDate(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start !== DATE_LENGTH || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return false;
  const year = numberAt(bytes, start, 4);
  const month = numberAt(bytes, start + 5, 2);
  const day = numberAt(bytes, start + 8, 2);
  return year > 0 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

function isBase64(bytes: Uint8Array, start: number, end: number): boolean {
  let digits = 0;
  let padding = 0;
  let last = 0;
  for (let at = start; at < end; at++) {
    const value = BASE64_VALUES[bytes[at]];
    if (value >= 0 && padding === 0) {
      digits++;
      last = value;
    } else if (bytes[at] === EQUALS) padding++;
    else if (bytes[at] > SPACE) return false;
  }
  // Each "=" stands for two bits of the last digit, which must be zero.
  return padding <= 2 && (digits + padding) % 4 === 0 && last % 4 ** padding === 0;
}

export class QuickTest {
  private readonly shape: Shape;
  private readonly collapses: boolean;
  private readonly allowsPoint: boolean;
  /** For a text, its least and greatest length. For a number, what it must lie strictly between. */
  private readonly least: number;
  private readonly most: number;
  private readonly totalDigits: number;
  private readonly fractionDigits: number;

  constructor(type: SimpleType) {
    const { facets } = type;
    this.shape = shapeOf(type);
    this.collapses = facets.whiteSpace === 'collapse';
    this.allowsPoint = type.builtIn.family !== Family.Integer;
    this.totalDigits = Math.min(facets.totalDigits ?? SAFE_DIGITS, SAFE_DIGITS);
    this.fractionDigits = facets.fractionDigits ?? SAFE_DIGITS;
    if (this.shape === Shape.Number) {
      this.least = Math.max(...numbersOf(facets.minInclusive, facets.minExclusive));
      this.most = Math.min(...numbersOf(facets.maxInclusive, facets.maxExclusive));
    } else {
      this.least = Math.max(facets.length ?? 0, facets.minLength ?? 0);
      this.most = Math.min(facets.length ?? Infinity, facets.maxLength ?? Infinity);
    }
  }

  /** Whether the UTF-8 from `start` to `end` is surely valid. */
  passes(bytes: Uint8Array, start: number, end: number): boolean {
    switch (this.shape) {
      case Shape.AnyText:
        return true;
      case Shape.MeasuredText:
        return this.hasLength(bytes, start, end);
      case Shape.Number:
        return this.isNumber(bytes, start, end);
      case Shape.Date:
        return isDate(bytes, start, end);
      case Shape.Base64:
        return isBase64(bytes, start, end);
      default:
        return false;
    }
  }

  private hasLength(bytes: Uint8Array, start: number, end: number): boolean {
    let length = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (!isContinuation(byte)) length++;
      if (byte <= SPACE && this.collapses && (at === start || at === end - 1 || bytes[at - 1] <= SPACE))
        return false;
    }
    return length >= this.least && length <= this.most;
  }

  /** Rounding keeps order, so a double strictly between the rounded bounds stands for a number between the bounds. */
  private isNumber(bytes: Uint8Array, start: number, end: number): boolean {
    const isNegative = start < end && bytes[start] === MINUS;
    let unscaled = 0;
    let digits = 0;
    let point = end;
    for (let at = isNegative ? start + 1 : start; at < end; at++) {
      if (isDigit(bytes[at])) {
        unscaled = unscaled * 10 + bytes[at] - ZERO;
        digits++;
      } else if (bytes[at] === POINT && point === end && this.allowsPoint) point = at;
      else return false;
    }

    const scale = point === end ? 0 : end - point - 1;
    if (digits === 0 || digits > this.totalDigits || scale > this.fractionDigits) return false;
    const value = (isNegative ? -unscaled : unscaled) / POWERS_OF_TEN[scale];
    return value > this.least && value < this.most;
  }
}

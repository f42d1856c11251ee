// Casting (F&O 3.1 §19). A failure is a value, so that `castable as` throws nothing.

import { normalizeSpace } from '../../runtime/strings.js';
import { XML_NAMESPACE } from '../../xml/names.js';
import { isSpace } from '../../xml/reader/characters.js';
import { replaceEach } from '../../xml/replace.js';
import { itemIsTrue } from '../atomize.js';
import { describeItem, fail } from '../errors.js';
import {
  type Atomic,
  BinaryValue,
  double,
  DoubleValue,
  FloatValue,
  integer,
  IntegerValue,
  QNameValue,
  TextValue,
  typeOf,
  type Whole,
} from '../values.js';
import { DateTimeValue } from './date-time.js';
import { DecimalValue } from './decimal.js';
import { DurationValue } from './duration.js';
import { truncatedWhole } from './integers.js';
import { OUT_OF_RANGE, readDateTime, readDuration } from './lexical-time.js';
import {
  readBinary,
  readBoolean,
  readDecimal,
  readDouble,
  readInteger,
  readQName,
  TOKEN_TESTS,
} from './lexical.js';
import { decimalOf, doubleOf, isNumeric, type NumericValue } from './numeric.js';
import { type AtomicType, type AtomicTypeName, atomicTypes, Family, isNumericFamily } from './types.js';

export { doubleToString } from './float-text.js';
export { doubleOf };

/** Prefix to URI; '' is the default element namespace. */
export type Namespaces = ReadonlyMap<string, string>;

const enum Failure {
  Invalid,
  Forbidden,
  NotFinite,
  UnboundPrefix,
  YearOverflow,
  DurationOverflow,
}

const FAILURES: Record<Failure, [w3cCode: string, reason: string]> = {
  [Failure.Invalid]: ['FORG0001', 'it is not a valid value of that type'],
  [Failure.Forbidden]: ['XPTY0004', 'no value of its type can be'],
  [Failure.NotFinite]: ['FOCA0002', 'it is not finite'],
  [Failure.UnboundPrefix]: ['FONS0004', 'its prefix is not declared'],
  [Failure.YearOverflow]: ['FODT0001', 'its year is too large'],
  [Failure.DurationOverflow]: ['FODT0002', 'it is too long'],
};

export const INTEGER_RANGES: Partial<Record<AtomicTypeName, [least: Whole, most: Whole]>> = {
  nonPositiveInteger: [-Infinity, 0],
  negativeInteger: [-Infinity, -1],
  long: [-(2n ** 63n), 2n ** 63n - 1n],
  int: [-(2 ** 31), 2 ** 31 - 1],
  short: [-(2 ** 15), 2 ** 15 - 1],
  byte: [-(2 ** 7), 2 ** 7 - 1],
  nonNegativeInteger: [0, Infinity],
  positiveInteger: [1, Infinity],
  unsignedLong: [0, 2n ** 64n - 1n],
  unsignedInt: [0, 2 ** 32 - 1],
  unsignedShort: [0, 2 ** 16 - 1],
  unsignedByte: [0, 2 ** 8 - 1],
};

export function cast(atomic: Atomic, type: AtomicType, namespaces?: Namespaces): Atomic {
  const result = convert(atomic, type, namespaces);
  return typeof result === 'number' ? failCast(atomic, type, result) : result;
}

export function tryCast(atomic: Atomic, type: AtomicType, namespaces?: Namespaces): Atomic | undefined {
  const result = convert(atomic, type, namespaces);
  return typeof result === 'number' ? undefined : result;
}

export function parseDouble(text: string): number {
  return readDouble(trimmed(text)) ?? failCast(text, atomicTypes.double, Failure.Invalid);
}

export function parseInteger(text: string): Whole {
  return readInteger(trimmed(text)) ?? failCast(text, atomicTypes.integer, Failure.Invalid);
}

export function parseDecimal(text: string): DecimalValue {
  return readDecimal(trimmed(text)) ?? failCast(text, atomicTypes.decimal, Failure.Invalid);
}

/** fn:number. */
export function numberOf(atomic: Atomic): number {
  if (typeof atomic === 'string') return readDouble(trimmed(atomic)) ?? NaN;
  if (atomic instanceof DoubleValue) return atomic.value;
  if (atomic instanceof IntegerValue) return Number(atomic.value);
  const value = convert(atomic, atomicTypes.double);
  return typeof value === 'number' ? NaN : doubleOf(value);
}

function failCast(atomic: Atomic, type: AtomicType, failure: Failure): never {
  const [w3cCode, reason] = FAILURES[failure];
  fail(w3cCode, `Cannot cast ${describeItem(atomic)} to ${type}: ${reason}.`);
}

/** Space inside is left, since it makes the text invalid either way. */
function trimmed(text: string): string {
  return isSpace(text.charCodeAt(0)) || isSpace(text.charCodeAt(text.length - 1))
    ? normalizeSpace(text)
    : text;
}

function convert(atomic: Atomic, type: AtomicType, namespaces?: Namespaces): Atomic | Failure {
  const source = typeOf(atomic);
  if (source === type) return atomic;
  const { family } = type;
  if (family === Family.Abstract) {
    if (source.derivesFrom(type)) return atomic;
    return type === atomicTypes.numeric ? convert(atomic, atomicTypes.double) : Failure.Invalid;
  }
  if (family === Family.String) return toStringType(atomic.toString(), type);
  if (family === Family.Untyped) return new TextValue(atomic.toString(), type);
  if (source.family === Family.String || source.family === Family.Untyped) {
    return fromText(trimmed(atomic.toString()), type, namespaces) ?? Failure.Invalid;
  }
  if (typeof atomic === 'boolean') return fromNumber(integer(Number(atomic)), type);
  if (isNumeric(atomic)) return fromNumber(atomic, type);
  if (atomic instanceof DateTimeValue) return fromDateTime(atomic, type);
  if (atomic instanceof DurationValue && type.primitive === atomicTypes.duration) {
    return new DurationValue(atomic.months, atomic.seconds, type);
  }
  if (atomic instanceof BinaryValue && (family === Family.HexBinary || family === Family.Base64Binary)) {
    return new BinaryValue(atomic.bytes, type);
  }
  return Failure.Forbidden;
}

function toStringType(text: string, type: AtomicType): Atomic | Failure {
  if (type === atomicTypes.string) return text;
  if (type === atomicTypes.normalizedString) return new TextValue(replaceEach(text, /[\t\r\n]/g, ' '), type);
  const token = normalizeSpace(text);
  return TOKEN_TESTS[type.name]?.(token) === false ? Failure.Invalid : new TextValue(token, type);
}

function toIntegerType(value: Whole, type: AtomicType): IntegerValue | Failure {
  const range = type === atomicTypes.integer ? undefined : INTEGER_RANGES[type.name];
  return range && (value < range[0] || value > range[1]) ? Failure.Invalid : new IntegerValue(value, type);
}

function fromText(text: string, type: AtomicType, namespaces?: Namespaces): Atomic | Failure | undefined {
  switch (type.family) {
    case Family.Integer: {
      const value = readInteger(text);
      return value === undefined ? value : toIntegerType(value, type);
    }
    case Family.Decimal:
      return readDecimal(text);
    case Family.Float:
    case Family.Double: {
      const value = readDouble(text);
      return value === undefined
        ? value
        : type.family === Family.Float
          ? new FloatValue(value)
          : double(value);
    }
    case Family.Boolean:
      return readBoolean(text);
    case Family.AnyUri:
      return new TextValue(normalizeSpace(text), type);
    case Family.HexBinary:
    case Family.Base64Binary:
      return readBinary(text, type);
    case Family.QName:
      return toQName(text, namespaces);
    case Family.Duration:
    case Family.YearMonthDuration:
    case Family.DayTimeDuration: {
      const value = readDuration(text, type);
      return value === OUT_OF_RANGE ? Failure.DurationOverflow : value;
    }
    default: {
      const value = readDateTime(text, type);
      return value === OUT_OF_RANGE ? Failure.YearOverflow : value;
    }
  }
}

function toQName(text: string, namespaces?: Namespaces): QNameValue | Failure {
  const name = readQName(text);
  if (name === undefined) return Failure.Invalid;
  const { prefix, local } = name;
  const uri = prefix === 'xml' ? XML_NAMESPACE : (namespaces?.get(prefix) ?? '');
  return uri === '' && prefix !== '' ? Failure.UnboundPrefix : new QNameValue(prefix, local, uri);
}

function fromNumber(numeric: NumericValue, type: AtomicType): Atomic | Failure {
  const { family } = type;
  if (family === Family.Boolean) return itemIsTrue(numeric);
  if (!isNumericFamily(family)) return Failure.Forbidden;
  if (family === Family.Double) return double(doubleOf(numeric));
  if (family === Family.Float) return new FloatValue(doubleOf(numeric));
  if (numeric.type.family <= Family.Decimal) {
    const exact = decimalOf(numeric);
    return family === Family.Decimal ? exact : toIntegerType(exact.truncated(), type);
  }
  const value = doubleOf(numeric);
  if (!Number.isFinite(value)) return Failure.NotFinite;
  return family === Family.Decimal ? DecimalValue.exactly(value) : toIntegerType(truncatedWhole(value), type);
}

function fromDateTime(value: DateTimeValue, type: AtomicType): Atomic | Failure {
  const from = value.type.family;
  const isAllowed = from === Family.DateTime || (from === Family.Date && type.family !== Family.Time);
  if (!isAllowed || type.family < Family.DateTime || type.family > Family.GMonth) return Failure.Forbidden;
  if (type === atomicTypes.dateTimeStamp && value.timezone === undefined) return Failure.Invalid;
  return new DateTimeValue(value, type);
}

// The arithmetic operators (XPath 3.1 §3.5 and §B.2). Each has its own switch, so that V8 can inline its cases.

import { describeItem, fail } from '../errors.js';
import {
  type Atomic,
  double,
  familyOf,
  FloatValue,
  integer,
  type IntegerValue,
  typeOf,
  type Whole,
} from '../values.js';
import { parseDouble } from './cast.js';
import { DecimalValue } from './decimal.js';
import {
  addWhole,
  failDivisionByZero,
  integerDivideWhole,
  moduloWhole,
  multiplyWhole,
  negateWhole,
  subtractWhole,
  truncatedWhole,
} from './integers.js';
import { decimalOf, doubleOf, floatOf } from './numeric.js';
import { addTimes, divideTimes, multiplyTimes, subtractTimes } from './time-arithmetic.js';
import { atomicTypes, Family } from './types.js';

export { addWhole, integerDivideWhole, moduloWhole, multiplyWhole, negateWhole, subtractWhole };

const wholeIn = (atomic: Atomic): Whole => (atomic as IntegerValue).value;

/** For two numbers, the type that both are promoted to. */
const commonFamily = (a: Atomic, b: Atomic): Family => Math.max(familyOf(a), familyOf(b));

/** An operand of arithmetic, or a member of a sum: xs:untypedAtomic becomes xs:double. */
export function asOperand(atomic: Atomic): Atomic {
  return familyOf(atomic) === Family.Untyped ? double(parseDouble(atomic.toString())) : atomic;
}

/** For operands that are not both numbers. */
function otherwise(
  a: Atomic,
  operator: string,
  b: Atomic,
  again: (a: Atomic, b: Atomic) => Atomic,
  onTimes?: (a: Atomic, b: Atomic) => Atomic | undefined,
): Atomic {
  if (familyOf(a) === Family.Untyped || familyOf(b) === Family.Untyped)
    return again(asOperand(a), asOperand(b));
  return (
    onTimes?.(a, b) ??
    fail('XPTY0004', `The operator ${operator} cannot take ${describeItem(a)} and ${describeItem(b)}.`)
  );
}

export function add(a: Atomic, b: Atomic): Atomic {
  switch (commonFamily(a, b)) {
    case Family.Integer:
      return integer(addWhole(wholeIn(a), wholeIn(b)));
    case Family.Decimal:
      return decimalOf(a).plus(decimalOf(b));
    case Family.Float:
      return new FloatValue(floatOf(a) + floatOf(b));
    case Family.Double:
      return double(doubleOf(a) + doubleOf(b));
    default:
      return otherwise(a, '+', b, add, addTimes);
  }
}

export function subtract(a: Atomic, b: Atomic): Atomic {
  switch (commonFamily(a, b)) {
    case Family.Integer:
      return integer(subtractWhole(wholeIn(a), wholeIn(b)));
    case Family.Decimal:
      return decimalOf(a).minus(decimalOf(b));
    case Family.Float:
      return new FloatValue(floatOf(a) - floatOf(b));
    case Family.Double:
      return double(doubleOf(a) - doubleOf(b));
    default:
      return otherwise(a, '-', b, subtract, subtractTimes);
  }
}

export function multiply(a: Atomic, b: Atomic): Atomic {
  switch (commonFamily(a, b)) {
    case Family.Integer:
      return integer(multiplyWhole(wholeIn(a), wholeIn(b)));
    case Family.Decimal:
      return decimalOf(a).times(decimalOf(b));
    case Family.Float:
      return new FloatValue(floatOf(a) * floatOf(b));
    case Family.Double:
      return double(doubleOf(a) * doubleOf(b));
    default:
      return otherwise(a, '*', b, multiply, multiplyTimes);
  }
}

const isLargeOrNegative = (whole: Whole): boolean => whole < 0 || whole >= 2 ** 31;

/**
 * Saxon's count of the places that the dividend has more than the divisor. The zeros that end an xs:decimal count as
 * negative places. Those of an xs:integer do so only between two integers, of which one is large or negative.
 */
function extraPlaces(a: Atomic, b: Atomic): number {
  const countsAll =
    commonFamily(a, b) === Family.Integer && (isLargeOrNegative(wholeIn(a)) || isLargeOrNegative(wholeIn(b)));
  const placesOf = (exact: Atomic): number =>
    countsAll || exact instanceof DecimalValue ? decimalOf(exact).significantScale : 0;
  return placesOf(a) - placesOf(b);
}

export function divide(a: Atomic, b: Atomic): Atomic {
  switch (commonFamily(a, b)) {
    case Family.Integer:
    case Family.Decimal:
      return decimalOf(a).dividedBy(decimalOf(b), extraPlaces(a, b));
    case Family.Float:
      return new FloatValue(floatOf(a) / floatOf(b));
    case Family.Double:
      return double(doubleOf(a) / doubleOf(b));
    default:
      return otherwise(a, 'div', b, divide, divideTimes);
  }
}

function integerPartOfQuotient(quotient: number, divisor: number): Whole {
  if (divisor === 0) failDivisionByZero();
  if (Number.isFinite(quotient)) return truncatedWhole(quotient);
  fail('FOAR0002', 'The result of idiv would be infinite or NaN, which no integer is.');
}

export function integerDivide(a: Atomic, b: Atomic): Atomic {
  switch (commonFamily(a, b)) {
    case Family.Integer:
      return integer(integerDivideWhole(wholeIn(a), wholeIn(b)));
    case Family.Decimal:
      return integer(decimalOf(a).integerDividedBy(decimalOf(b)));
    case Family.Float:
      return integer(integerPartOfQuotient(Math.fround(floatOf(a) / floatOf(b)), floatOf(b)));
    case Family.Double:
      return integer(integerPartOfQuotient(doubleOf(a) / doubleOf(b), doubleOf(b)));
    default:
      return otherwise(a, 'idiv', b, integerDivide);
  }
}

export function modulo(a: Atomic, b: Atomic): Atomic {
  switch (commonFamily(a, b)) {
    case Family.Integer:
      return integer(moduloWhole(wholeIn(a), wholeIn(b)));
    case Family.Decimal:
      return decimalOf(a).modulo(decimalOf(b));
    case Family.Float:
      return new FloatValue(floatOf(a) % floatOf(b));
    case Family.Double:
      return double(doubleOf(a) % doubleOf(b));
    default:
      return otherwise(a, 'mod', b, modulo);
  }
}

export function unaryPlus(a: Atomic): Atomic {
  const operand = asOperand(a);
  if (familyOf(operand) > Family.Double) fail('XPTY0004', `A sign cannot stand before ${describeItem(a)}.`);
  return familyOf(operand) === Family.Integer && typeOf(operand) !== atomicTypes.integer
    ? integer(wholeIn(operand))
    : operand;
}

export function negate(a: Atomic): Atomic {
  const operand = unaryPlus(a);
  switch (familyOf(operand)) {
    case Family.Integer:
      return integer(negateWhole(wholeIn(operand)));
    case Family.Decimal:
      return decimalOf(operand).negated();
    case Family.Float:
      return new FloatValue(-floatOf(operand));
    default:
      return double(-doubleOf(operand));
  }
}

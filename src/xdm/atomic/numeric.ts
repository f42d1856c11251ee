// Promotion among the numeric types (XPath 3.1 §B.1).

import type { Atomic, DoubleValue, FloatValue, IntegerValue } from '../values.js';
import { decimal, DecimalValue } from './decimal.js';
import { Family } from './types.js';

export type NumericValue = IntegerValue | DecimalValue | FloatValue | DoubleValue;

export function isNumeric(atomic: Atomic): atomic is NumericValue {
  return typeof atomic === 'object' && atomic.type.family <= Family.Double;
}

/** Of any numeric value. */
export function doubleOf(numeric: Atomic): number {
  if (numeric instanceof DecimalValue) return numeric.toNumber();
  const { value } = numeric as IntegerValue;
  return typeof value === 'number' ? value : Number(value);
}

export function floatOf(numeric: Atomic): number {
  return Math.fround(doubleOf(numeric));
}

/** Of an xs:decimal or xs:integer. */
export function decimalOf(exact: Atomic): DecimalValue {
  return exact instanceof DecimalValue ? exact : decimal((exact as IntegerValue).value);
}

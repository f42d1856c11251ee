// Most sort keys are all strings or all numbers, which can be compared without looking at their types each time.

import { compareNumbers, type Comparison } from '../../runtime/sorting.js';
import { type Atomic, familyOf, IntegerValue } from '../values.js';
import { type Collation, compareCodepoints } from './compare.js';
import { DecimalValue } from './decimal.js';
import { SAFE_DIGITS } from './integers.js';
import { doubleOf } from './numeric.js';
import { Family, isTextFamily } from './types.js';

/** Without these, the order of UTF-16 units is that of code points. */
const SURROGATE = /[\ud800-\udfff]/;

const isText = (value: Atomic | undefined): value is Atomic =>
  value !== undefined && isTextFamily(familyOf(value));

/** Whether the nearest double keeps the number's place among other such numbers. */
function isPlainNumber(value: Atomic | undefined): value is Atomic {
  if (value instanceof IntegerValue) return Math.abs(Number(value.value)) < 10 ** SAFE_DIGITS;
  if (value instanceof DecimalValue)
    return value.scale <= SAFE_DIGITS && Math.abs(Number(value.unscaled)) < 10 ** SAFE_DIGITS;
  return value !== undefined && familyOf(value) === Family.Double;
}

/** Compares two of the values by their indexes, as `sortCompare` would. Undefined where there is no quicker way. */
export function quickComparison(
  values: readonly (Atomic | undefined)[],
  collation: Collation | undefined,
): Comparison | undefined {
  if (values.every(isText)) {
    const texts = values.map(String);
    if (collation !== undefined) return (left, right) => collation.compare(texts[left], texts[right]);
    if (texts.some((text) => SURROGATE.test(text)))
      return (left, right) => compareCodepoints(texts[left], texts[right]);
    return (left, right) => (texts[left] < texts[right] ? -1 : texts[left] === texts[right] ? 0 : 1);
  }
  if (!values.every(isPlainNumber)) return undefined;
  const numbers = values.map(doubleOf);
  return (left, right) => compareNumbers(numbers[left], numbers[right]);
}

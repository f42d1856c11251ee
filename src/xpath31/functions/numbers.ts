// Functions on numbers (F&O 3.1 §4.4, §4.5 and §4.8).

import { negate, unaryPlus } from '../../xdm/atomic/arithmetic.js';
import { numberOf } from '../../xdm/atomic/cast.js';
import { round } from '../../xdm/atomic/rounding.js';
import {
  type Atomic,
  doubleOf,
  type NumericValue,
  type Rounding,
  type Whole,
  decimalOf,
  Family,
} from '../../xdm/items.js';
import { define, type FunctionDefinition } from './definition.js';

function abs(value: NumericValue): Atomic {
  const number = value.type.family === Family.Decimal ? decimalOf(value).sign : doubleOf(value);
  return number < 0 || Object.is(number, -0) ? negate(value) : unaryPlus(value);
}

function rounder(rounding: Rounding): (value?: NumericValue, places?: Whole) => NumericValue | undefined {
  return (value, places = 0) => value && round(value, Number(places), rounding);
}

function mathFunction(name: string, apply: (value: number) => number): FunctionDefinition[] {
  return define(`math:${name}(xs:double?) as xs:double?`, (value?: number) =>
    value === undefined ? value : apply(value),
  );
}

/** IEEE 754 makes these powers of 1 and -1 equal 1, where JavaScript gives NaN. */
function power(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : powerOf(base, exponent);
}

/** V8's powers of ten can be one bit off, which shows where they are used for rounding. */
function powerOf(base: number, exponent: number): number {
  return base === 10 && Number.isSafeInteger(exponent) ? Number(`1e${exponent}`) : base ** exponent;
}

export const numberFunctions = [
  define('fn:abs(xs:numeric?) as xs:numeric?', (value?: NumericValue) => value && abs(value)),
  define('fn:ceiling(xs:numeric?) as xs:numeric?', rounder('ceiling')),
  define('fn:floor(xs:numeric?) as xs:numeric?', rounder('floor')),
  define('fn:round(xs:numeric?[, xs:integer]) as xs:numeric?', rounder('half-ceiling')),
  define('fn:round-half-to-even(xs:numeric?[, xs:integer]) as xs:numeric?', rounder('half-even')),
  define(
    'fn:number(xs:anyAtomicType?) as xs:double',
    (value?: Atomic) => (value === undefined ? NaN : numberOf(value)),
    {
      contextDefault: 'item',
    },
  ),
  define('math:pi() as xs:double', () => Math.PI),
  ...(['exp', 'log', 'log10', 'sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const).map((name) =>
    mathFunction(name, Math[name]),
  ),
  mathFunction('exp10', (exponent) => power(10, exponent)),
  define(
    'math:pow(xs:double?, xs:numeric) as xs:double?',
    (base: number | undefined, exponent: NumericValue) =>
      base === undefined ? base : power(base, doubleOf(exponent)),
  ),
  define('math:atan2(xs:double, xs:double) as xs:double', Math.atan2),
];

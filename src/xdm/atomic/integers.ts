// Exact integer arithmetic, on numbers for as long as they are safe. Adding 0 turns -0 into 0.

import { fail } from '../errors.js';
import type { Whole } from '../values.js';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
/** Longer numbers would take seconds to multiply or print. */
export const MAX_DIGITS = 100_000;
const TOO_LARGE = 1n << BigInt(Math.ceil(MAX_DIGITS * Math.log2(10)));
const TOO_SMALL = -TOO_LARGE;

export function failOverflow(): never {
  fail('FOAR0002', `An integer or decimal may have at most ${MAX_DIGITS} digits.`);
}

export function failDivisionByZero(): never {
  fail('FOAR0001', 'Division by zero.');
}

export function wholeOf(value: bigint): Whole {
  if (value <= MAX_SAFE && value >= -MAX_SAFE) return Number(value);
  return value < TOO_LARGE && value > TOO_SMALL ? value : failOverflow();
}

/** The integer part of a finite number. */
export function truncatedWhole(value: number): Whole {
  return Math.abs(value) <= MAX_SAFE ? Math.trunc(value) + 0 : BigInt(value);
}

export function addWhole(a: Whole, b: Whole): Whole {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= MAX_SAFE && sum >= -MAX_SAFE) return sum;
  }
  return wholeOf(BigInt(a) + BigInt(b));
}

export function negateWhole(a: Whole): Whole {
  return typeof a === 'number' ? 0 - a : -a;
}

export function subtractWhole(a: Whole, b: Whole): Whole {
  return addWhole(a, negateWhole(b));
}

export function multiplyWhole(a: Whole, b: Whole): Whole {
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    if (product <= MAX_SAFE && product >= -MAX_SAFE) return product + 0;
  }
  return wholeOf(BigInt(a) * BigInt(b));
}

export function integerDivideWhole(a: Whole, b: Whole): Whole {
  if (b === 0) failDivisionByZero();
  if (typeof a === 'number' && typeof b === 'number') return Math.trunc(a / b) + 0;
  return wholeOf(BigInt(a) / BigInt(b));
}

export function moduloWhole(a: Whole, b: Whole): Whole {
  if (b === 0) failDivisionByZero();
  if (typeof a === 'number' && typeof b === 'number') return (a % b) + 0;
  return wholeOf(BigInt(a) % BigInt(b));
}

export function compareWhole(a: Whole, b: Whole): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Digits that a number always holds exactly. */
export const SAFE_DIGITS = 15;

const POWERS_OF_TEN: Whole[] = Array.from({ length: 64 }, (_, power) => wholeOf(10n ** BigInt(power)));

export function powerOfTen(power: number): Whole {
  if (power < POWERS_OF_TEN.length) return POWERS_OF_TEN[power];
  return power > MAX_DIGITS ? failOverflow() : 10n ** BigInt(power);
}

/** From digits with an optional sign. */
export function wholeOfDigits(digits: string): Whole {
  if (digits.length <= SAFE_DIGITS) return Number(digits) + 0;
  return digits.length > MAX_DIGITS ? failOverflow() : wholeOf(BigInt(digits));
}

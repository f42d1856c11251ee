// xs:decimal, exactly. An amount of money is two small integers, so adding two is a few machine instructions.

import { AtomicValue, type Whole } from '../values.js';
import {
  addWhole,
  compareWhole,
  failOverflow,
  integerDivideWhole,
  MAX_DIGITS,
  moduloWhole,
  multiplyWhole,
  negateWhole,
  powerOfTen,
  SAFE_DIGITS,
  subtractWhole,
  wholeOf,
  wholeOfDigits,
} from './integers.js';
import { type AtomicType, atomicTypes } from './types.js';

/** A tie goes up under `half-ceiling`, as in fn:round, and towards zero under `half-down`. */
export type Rounding = 'floor' | 'ceiling' | 'half-ceiling' | 'half-even' | 'half-down';

const DECIMAL = atomicTypes.decimal;
/** The least number of places in a quotient that does not end. */
const QUOTIENT_PLACES = 18;
const ZERO = 0x30;

function roundedQuotient(dividend: Whole, divisor: Whole, rounding: Rounding): Whole {
  const quotient = integerDivideWhole(dividend, divisor);
  const remainder = subtractWhole(dividend, multiplyWhole(quotient, divisor));
  if (remainder === 0) return quotient;
  const sign = dividend < 0 === divisor < 0 ? 1 : -1;
  let goesOutwards;
  if (rounding === 'floor') goesOutwards = sign < 0;
  else if (rounding === 'ceiling') goesOutwards = sign > 0;
  else {
    const pastHalf = compareWhole(
      multiplyWhole(remainder, remainder < 0 ? -2 : 2),
      divisor < 0 ? -divisor : divisor,
    );
    if (pastHalf !== 0) goesOutwards = pastHalf > 0;
    else if (rounding === 'half-even') goesOutwards = moduloWhole(quotient, 2) !== 0;
    else goesOutwards = rounding === 'half-ceiling' && sign > 0;
  }
  return goesOutwards ? addWhole(quotient, sign) : quotient;
}

function trailingZeros(value: Whole): number {
  if (value === 0 || moduloWhole(value, 10) !== 0) return 0;
  const digits = `${value}`;
  let count = 1;
  while (digits.charCodeAt(digits.length - 1 - count) === ZERO) count++;
  return count;
}

/** The number `unscaled` ÷ 10 ^ `scale`. The scale is never negative, and may count trailing zeros. */
export class DecimalValue extends AtomicValue {
  declare readonly type: AtomicType;
  declare readonly unscaled: Whole;
  declare readonly scale: number;

  constructor(unscaled: Whole, scale: number) {
    super();
    this.type = DECIMAL;
    this.unscaled = unscaled;
    this.scale = scale;
  }

  /** The exact value of a finite number, which may have hundreds of digits. */
  static exactly(value: number): DecimalValue {
    let scale = 0;
    for (; !Number.isInteger(value); value *= 2) scale++;
    return new DecimalValue(wholeOf(BigInt(value) * 5n ** BigInt(scale)), scale);
  }

  /** The shortest decimal that is read as a finite number. */
  static nearest(value: number): DecimalValue {
    const [mantissa, exponent = '0'] = `${value}`.split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    return scaled(wholeOfDigits(whole + fraction), fraction.length - Number(exponent));
  }

  get sign(): number {
    return compareWhole(this.unscaled, 0);
  }

  /** Without trailing zeros after the point. */
  normalized(): DecimalValue {
    const { unscaled, scale } = this;
    const zeros = unscaled === 0 || scale === 0 ? scale : Math.min(trailingZeros(unscaled), scale);
    return zeros === 0
      ? this
      : new DecimalValue(integerDivideWhole(unscaled, powerOfTen(zeros)), scale - zeros);
  }

  /** The places after the point that count; -2 for 300. */
  get significantScale(): number {
    return this.unscaled === 0 ? 0 : this.scale - trailingZeros(this.unscaled);
  }

  negated(): DecimalValue {
    return new DecimalValue(negateWhole(this.unscaled), this.scale);
  }

  abs(): DecimalValue {
    return this.unscaled < 0 ? this.negated() : this;
  }

  plus(other: DecimalValue): DecimalValue {
    const scale = Math.max(this.scale, other.scale);
    return new DecimalValue(addWhole(this.unscaledAt(scale), other.unscaledAt(scale)), scale);
  }

  minus(other: DecimalValue): DecimalValue {
    const scale = Math.max(this.scale, other.scale);
    return new DecimalValue(subtractWhole(this.unscaledAt(scale), other.unscaledAt(scale)), scale);
  }

  times(other: DecimalValue): DecimalValue {
    const product = new DecimalValue(multiplyWhole(this.unscaled, other.unscaled), this.scale + other.scale);
    if (product.scale <= SAFE_DIGITS) return product;
    return product.scale > MAX_DIGITS ? failOverflow() : product.normalized();
  }

  /**
   * The specification leaves the precision open. This is Saxon's: 18 places, and as many more as the dividend has
   * more than the divisor, with a tie rounded towards zero.
   */
  dividedBy(other: DecimalValue, extraPlaces: number): DecimalValue {
    const places = QUOTIENT_PLACES + Math.max(extraPlaces, 0);
    return this.shortQuotient(other, places) ?? this.quotient(other, places, 'half-down').normalized();
  }

  /** The quotient with just so many places. */
  quotient(other: DecimalValue, places: number, rounding: Rounding): DecimalValue {
    const scale = Math.max(this.scale, other.scale + places);
    return new DecimalValue(
      roundedQuotient(this.unscaledAt(scale), other.unscaledAt(scale - places), rounding),
      places,
    );
  }

  integerDividedBy(other: DecimalValue): Whole {
    const scale = Math.max(this.scale, other.scale);
    return integerDivideWhole(this.unscaledAt(scale), other.unscaledAt(scale));
  }

  modulo(other: DecimalValue): DecimalValue {
    const scale = Math.max(this.scale, other.scale);
    return new DecimalValue(moduloWhole(this.unscaledAt(scale), other.unscaledAt(scale)), scale);
  }

  compare(other: DecimalValue): number {
    const scale = Math.max(this.scale, other.scale);
    return compareWhole(this.unscaledAt(scale), other.unscaledAt(scale));
  }

  /** To at most so many places after the point; -2 rounds to hundreds. */
  rounded(places: number, rounding: Rounding): DecimalValue {
    if (places >= this.scale) return this;
    // Any coarser unit gives zero too.
    const kept = places < 0 ? Math.max(places, -`${this.unscaled}`.length - 1) : places;
    return scaled(roundedQuotient(this.unscaled, powerOfTen(this.scale - kept), rounding), kept);
  }

  truncated(): Whole {
    return this.scale === 0 ? this.unscaled : integerDivideWhole(this.unscaled, powerOfTen(this.scale));
  }

  /** The nearest double. */
  toNumber(): number {
    const { unscaled, scale } = this;
    // Both operands are exact, so the division rounds correctly.
    if (typeof unscaled === 'number' && scale <= SAFE_DIGITS) return unscaled / (powerOfTen(scale) as number);
    return Number(`${unscaled}e-${scale}`);
  }

  toString(): string {
    const { unscaled, scale } = this;
    if (scale === 0) return `${unscaled}`;
    const digits = `${unscaled < 0 ? -unscaled : unscaled}`.padStart(scale + 1, '0');
    const point = digits.length - scale;
    let end = digits.length;
    while (end > point && digits.charCodeAt(end - 1) === ZERO) end--;
    return `${unscaled < 0 ? '-' : ''}${digits.slice(0, point)}${end > point ? '.' : ''}${digits.slice(point, end)}`;
  }

  private unscaledAt(scale: number): Whole {
    return scale === this.scale
      ? this.unscaled
      : multiplyWhole(this.unscaled, powerOfTen(scale - this.scale));
  }

  /** A quotient that soon ends, as one by 100 does, found without a bigint. */
  private shortQuotient(
    { unscaled: divisor, scale: divisorScale }: DecimalValue,
    places: number,
  ): DecimalValue | undefined {
    let dividend = this.unscaled;
    if (typeof dividend !== 'number' || typeof divisor !== 'number' || divisor === 0) return undefined;
    for (let scale = this.scale - divisorScale; scale <= places && Number.isSafeInteger(dividend); scale++) {
      const quotient = Math.trunc(dividend / divisor);
      if (quotient * divisor === dividend) return scaled(quotient + 0, scale);
      dividend *= 10;
    }
    return undefined;
  }
}

/** Takes a negative scale too. */
function scaled(unscaled: Whole, scale: number): DecimalValue {
  return scale >= 0
    ? new DecimalValue(unscaled, scale)
    : decimal(multiplyWhole(unscaled, powerOfTen(-scale)));
}

export const decimal = (value: Whole): DecimalValue => new DecimalValue(value, 0);

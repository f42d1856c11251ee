// fn:format-number (Functions and Operators 3.1, §4.7).

import { checkSyntaxLength } from '../../runtime/limits.js';
import { shortestFloat } from '../../xdm/atomic/float-text.js';
import { fail, quoted } from '../../xdm/errors.js';
import {
  type Atomic,
  decimal,
  DecimalValue,
  type DoubleValue,
  FloatValue,
  IntegerValue,
} from '../../xdm/items.js';
import { type DecimalSymbols, defaultDecimalSymbols } from '../decimal-symbols.js';
import { DigitPattern, reversed } from './digit-pattern.js';

interface Subpicture {
  prefix: string;
  suffix: string;
  multiplier: number;
  integer: DigitPattern;
  fraction: DigitPattern;
  exponent: DigitPattern | undefined;
  minIntegerDigits: number;
  minFractionDigits: number;
  maxFractionDigits: number;
}

// A picture is checked as a string with one of the default signs in place of each character, and `x` for any other.
const SIGNS = {
  'decimal-separator': '.',
  'grouping-separator': ',',
  'exponent-separator': 'e',
  percent: '%',
  'per-mille': '‰',
  digit: '#',
} as const;
const SUBPICTURE = /^([^0#.,]*)([0#,]*)(?:\.([0#,]*))?(?:e(0+))?([^0#.,]*)$/;
const FAULTS: [RegExp, string][] = [
  [/^[^0#]*(?:$|[.,]e0)/, 'it has no digit'],
  [/[%‰][^%‰]*[%‰]/, 'it has more than one percent or per-mille sign'],
  [/,,|,\.|\.,/, 'a grouping separator stands next to another separator'],
  [/^[^.]*0,?#/, 'an optional digit follows a mandatory one before the point'],
  [/\.[^.]*#,?0/, 'a mandatory digit follows an optional one after the point'],
];

function signOf(character: string, symbols: DecimalSymbols): string {
  const value = character.codePointAt(0)! - symbols['zero-digit'].codePointAt(0)!;
  if (value >= 0 && value <= 9) return '0';
  const found = Object.entries(SIGNS).find(([name]) => symbols[name as keyof typeof SIGNS] === character);
  return found?.[1] ?? 'x';
}

function readSubpicture(text: string, symbols: DecimalSymbols, refuse: (fault: string) => never): Subpicture {
  const characters = [...text];
  const signs = characters.map((character) => signOf(character, symbols)).join('');
  const [, prefix, integerSigns, fractionSigns, exponentSigns, suffix] =
    SUBPICTURE.exec(signs) ??
    refuse('its digits and separators are out of order, or have other text among them');
  for (const [pattern, fault] of FAULTS) if (pattern.test(signs)) refuse(fault);
  if (fractionSigns === undefined && integerSigns.endsWith(',')) refuse('it ends with a grouping separator');
  const multiplier = signs.includes('%') ? 100 : signs.includes('‰') ? 1000 : 1;
  const hasExponent = exponentSigns !== undefined;
  if (hasExponent && multiplier > 1) refuse('it has both an exponent and a percent or per-mille sign');

  const { 'zero-digit': zero, 'grouping-separator': separator } = symbols;
  const integer = DigitPattern.ofSigns(integerSigns, zero, () => separator);
  const fraction = DigitPattern.ofSigns(reversed(fractionSigns ?? ''), zero, () => separator, false);
  return {
    prefix: characters.slice(0, prefix.length).join(''),
    suffix: characters.slice(characters.length - suffix.length).join(''),
    multiplier,
    integer,
    fraction,
    exponent: hasExponent ? new DigitPattern(zero, exponentSigns.length, exponentSigns.length) : undefined,
    ...sizesOf(integer, fraction, hasExponent),
  };
}

/** The adjustments of §4.7.4, which see to it that some digit is always written. */
function sizesOf(
  integer: DigitPattern,
  fraction: DigitPattern,
  hasExponent: boolean,
): Pick<Subpicture, 'minIntegerDigits' | 'minFractionDigits' | 'maxFractionDigits'> {
  let { minDigits: minIntegerDigits } = integer;
  let { minDigits: minFractionDigits, maxDigits: maxFractionDigits } = fraction;
  if (minIntegerDigits === 0 && maxFractionDigits === 0) {
    if (hasExponent) minFractionDigits = maxFractionDigits = 1;
    else minIntegerDigits = 1;
  }
  if (hasExponent && minIntegerDigits === 0 && integer.maxDigits > 0) minIntegerDigits = 1;
  if (minIntegerDigits === 0 && minFractionDigits === 0) minFractionDigits = 1;
  return { minIntegerDigits, minFractionDigits, maxFractionDigits };
}

export class NumberPicture {
  private readonly symbols: DecimalSymbols;
  private readonly positive: Subpicture;
  private readonly negative: Subpicture;

  constructor(picture: string, declared: Partial<DecimalSymbols> | undefined) {
    checkSyntaxLength(picture, 'A picture');
    const symbols = { ...defaultDecimalSymbols, ...declared };
    this.symbols = symbols;
    const refuse = (fault: string): never =>
      fail('FODF1310', `The picture ${quoted(picture)} is not valid: ${fault}.`);
    const parts = picture.split(symbols['pattern-separator']);
    if (parts.length > 2) refuse('it has more than two parts');
    const [positive, negative] = parts.map((part) => readSubpicture(part, symbols, refuse));
    this.positive = positive;
    this.negative = negative ?? { ...positive, prefix: symbols['minus-sign'] + positive.prefix };
  }

  format(value: Atomic | undefined): string {
    if (value instanceof DecimalValue) return this.formatDecimal(value);
    if (value instanceof IntegerValue) return this.formatDecimal(decimal(value.value));
    const number = value === undefined ? NaN : (value as DoubleValue).value;
    if (Number.isNaN(number)) return this.symbols.NaN;
    const part = number < 0 || Object.is(number, -0) ? this.negative : this.positive;
    const product = Math.abs(number) * part.multiplier;
    const magnitude = value instanceof FloatValue ? shortestFloat(Math.fround(product)) : product;
    const text =
      magnitude === Infinity ? this.symbols.infinity : this.digits(DecimalValue.nearest(magnitude), part);
    return part.prefix + text + part.suffix;
  }

  private formatDecimal(value: DecimalValue): string {
    const part = value.unscaled < 0 ? this.negative : this.positive;
    const magnitude = part.multiplier === 1 ? value.abs() : value.abs().times(decimal(part.multiplier));
    return part.prefix + this.digits(magnitude, part) + part.suffix;
  }

  private digits(magnitude: DecimalValue, part: Subpicture): string {
    if (part.exponent === undefined) return this.mantissa(magnitude, part);
    const { unscaled, scale } = magnitude;
    const places = `${unscaled}`.length - part.integer.minDigits;
    const exponent = unscaled === 0 ? 0 : places - scale;
    const padded = places < 0 && unscaled !== 0 ? BigInt(unscaled) * 10n ** BigInt(-places) : unscaled;
    return (
      this.mantissa(new DecimalValue(padded, Math.max(places, 0)), part) +
      this.symbols['exponent-separator'] +
      (exponent < 0 ? this.symbols['minus-sign'] : '') +
      part.exponent.write(`${Math.abs(exponent)}`)
    );
  }

  private mantissa(magnitude: DecimalValue, part: Subpicture): string {
    const text = magnitude.rounded(part.maxFractionDigits, 'half-even').toString();
    const point = text.indexOf('.');
    const whole = point < 0 ? text : text.slice(0, point);
    const integer = part.integer.write(whole === '0' ? '' : whole, part.minIntegerDigits);
    const fraction = part.fraction.writeFraction(
      point < 0 ? '' : text.slice(point + 1),
      part.minFractionDigits,
    );
    return fraction === '' ? integer : integer + this.symbols['decimal-separator'] + fraction;
  }
}

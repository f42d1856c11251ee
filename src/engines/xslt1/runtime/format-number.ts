// format-number() (XSLT 1.0 §12.3), with the pictures of JDK 1.1's DecimalFormat.

import { checkSyntaxLength } from '../../../runtime/limits.js';
import { defaultSymbols, grouped, inDigitsOf } from '../../../runtime/numerals.js';
import { exactNumberToString } from '../../../xpath1/runtime/values.js';

export type DecimalSymbols = typeof defaultSymbols;

interface Subpicture {
  prefix: string;
  suffix: string;
  multiplier: number;
  minIntegerDigits: number;
  minFractionDigits: number;
  maxFractionDigits: number;
  groupSize: number;
  endsWithPoint: boolean;
  isFaulty: boolean;
}

interface Picture {
  positive: Subpicture;
  negative: Pick<Subpicture, 'prefix' | 'suffix'>;
}

const MAX_PICTURES = 256;
const QUOTE = "'";

/** What libxslt puts in the place of a faulty picture. */
const STAND_IN = readSubpicture([...'0.0####'], defaultSymbols);

export class DecimalFormat {
  private readonly symbols: DecimalSymbols;
  private readonly pictures = new Map<string, Picture>();

  constructor(
    symbols: Partial<DecimalSymbols>,
    private readonly browserRules: boolean,
  ) {
    this.symbols = { ...defaultSymbols, ...symbols };
  }

  format(number: number, source: string): string {
    if (Number.isNaN(number)) return this.symbols.NaN;
    const { positive, negative } = this.pictures.get(source) ?? this.learn(source);
    const { prefix, suffix } = number < 0 ? negative : positive;
    const magnitude = Math.abs(number) * positive.multiplier;
    if (magnitude !== Infinity) return prefix + this.digits(magnitude, positive) + suffix;
    const { infinity, 'minus-sign': minus } = this.symbols;
    return this.browserRules ? (number < 0 ? minus : '') + infinity : prefix + infinity + suffix;
  }

  private digits(magnitude: number, picture: Subpicture): string {
    const { symbols } = this;
    const { minIntegerDigits, minFractionDigits, groupSize, endsWithPoint } = picture;
    const [whole, decimals] = rounded(magnitude, picture.maxFractionDigits);
    let length = decimals.length;
    while (length > 0 && decimals[length - 1] === '0') length--;
    const fraction = decimals.slice(0, length).padEnd(minFractionDigits, '0');
    const integer = whole === '0' && minFractionDigits > 0 ? '' : whole;
    const zero = symbols['zero-digit'];
    const text = grouped(
      integer.padStart(minIntegerDigits, '0'),
      groupSize,
      symbols['grouping-separator'],
      zero,
    );
    return fraction === '' && !endsWithPoint
      ? text
      : text + symbols['decimal-separator'] + inDigitsOf(zero, fraction);
  }

  private learn(source: string): Picture {
    checkSyntaxLength(source, 'A picture');
    const characters = [...source];
    const first = readSubpicture(characters, this.symbols);
    const positive = this.browserRules && first.isFaulty ? STAND_IN : first;
    const written =
      positive === first && characters.length > 0 ? readSubpicture(characters, this.symbols) : positive;
    const isDistinct = written.prefix !== positive.prefix || written.suffix !== positive.suffix;
    const negative = isDistinct
      ? written
      : { ...positive, prefix: this.symbols['minus-sign'] + positive.prefix };
    if (this.pictures.size === MAX_PICTURES) this.pictures.clear();
    this.pictures.set(source, { positive, negative });
    return { positive, negative };
  }
}

/** The digits before and after the point. Halves go up, as in libxslt. */
function rounded(magnitude: number, places: number): [string, string] {
  const scaled = Math.floor(magnitude * 10 ** places + 0.5);
  if (Number.isSafeInteger(scaled)) {
    const digits = `${scaled}`.padStart(places + 1, '0');
    return [digits.slice(0, digits.length - places), digits.slice(digits.length - places)];
  }
  const [whole, decimals = ''] = exactNumberToString(magnitude).split('.');
  return decimals.length <= places
    ? [whole, decimals]
    : (magnitude.toFixed(Math.min(places, 100)).split('.') as [string, string]);
}

/** Consumes characters up to and including the pattern separator. A faulty picture is read as best it can be. */
function readSubpicture(characters: string[], symbols: DecimalSymbols): Subpicture {
  const { digit, 'zero-digit': zero, 'decimal-separator': point, 'grouping-separator': comma } = symbols;
  const isActive = (character: string): boolean => [digit, zero, point, comma].includes(character);
  let multiplier = 1;
  let hasStrays = false;

  const readAffix = (endsAt: (character: string) => boolean): string => {
    let text = '';
    let isQuoted = false;
    while (characters.length > 0) {
      if (!isQuoted && (endsAt(characters[0]) || characters[0] === symbols['pattern-separator'])) break;
      const character = characters.shift()!;
      if (character === QUOTE && characters[0] === QUOTE) text += characters.shift();
      else if (character === QUOTE) isQuoted = !isQuoted;
      else if (isQuoted || !isActive(character)) text += character;
      else hasStrays = true;
      if (!isQuoted && character === symbols.percent) multiplier = 100;
      if (!isQuoted && character === symbols['per-mille']) multiplier = 1000;
    }
    return text;
  };

  const prefix = readAffix(isActive);
  const length = characters.findIndex((character) => !isActive(character));
  const number = characters.splice(0, length < 0 ? characters.length : length);
  const suffix = readAffix(() => false);
  characters.shift();

  const pointAt = number.includes(point) ? number.indexOf(point) : number.length;
  const integer = number.slice(0, pointAt);
  const fraction = number.slice(pointAt).filter((character) => character === digit || character === zero);
  const zeros = (part: string[]): number => part.filter((character) => character === zero).length;
  const follows = (part: string[], later: string, earlier: string): boolean =>
    part.includes(earlier) && part.includes(later, part.indexOf(earlier));
  return {
    isFaulty:
      hasStrays ||
      follows(integer, digit, zero) ||
      follows(fraction, zero, digit) ||
      number.includes(point, pointAt + 1),
    prefix,
    suffix,
    multiplier,
    minIntegerDigits: zeros(integer),
    // Java reads `.##` as `.0#`.
    minFractionDigits: Math.max(zeros(fraction), integer.length === 0 && fraction.length > 0 ? 1 : 0),
    maxFractionDigits: fraction.length,
    groupSize: integer.includes(comma) ? integer.length - 1 - integer.lastIndexOf(comma) : 0,
    endsWithPoint: pointAt < number.length && fraction.length === 0,
  };
}

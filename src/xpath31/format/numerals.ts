// Integers in the style of a format token, for fn:format-integer, the dates and xsl:number.

import { checkSyntaxLength } from '../../runtime/limits.js';
import { fail, quoted } from '../../xdm/errors.js';
import type { Whole } from '../../xdm/items.js';
import { DigitPattern, hasDigit, zeroOf } from './digit-pattern.js';
import { sequenceOf } from './sequences.js';
import { languageOf, ordinalSuffix, wordsOf } from './words.js';

export interface NumeralOptions {
  language?: string;
  /** Absent for cardinal numbers. Otherwise empty, or a variation such as `-er`. */
  ordinal?: string;
  letterValue?: 'alphabetic' | 'traditional';
  grouping?: { separator: string; size: number };
}

/** Writes a number that is not negative. */
export type Numeral = (value: Whole) => string;

/** For the token of xsl:number, which is all letters and digits. One that is not known counts as `1`. */
export function numeralOf(token: string, options: NumeralOptions = {}): Numeral {
  const characters = [...token];
  const zero = hasDigit(characters[0]) ? zeroOf(characters[0]) : '0';
  const isDecimal = characters.every((character) => hasDigit(character) && zeroOf(character) === zero);
  const { separator = '', size = 0 } = options.grouping ?? {};
  const separators = new Map(size >= 1 ? [[size, separator]] : []);
  const digits = inDigits(
    new DigitPattern(isDecimal ? zero : '0', isDecimal ? characters.length : 1, 1, separators),
    options,
  );
  if (token === 'w' || token === 'W' || token === 'Ww') {
    const words = wordsOf(token, options.language, options.ordinal);
    return (value) => words(value) ?? digits(value);
  }
  const sequence = sequenceOf(token);
  if (sequence === undefined) return digits;
  return (value) => (typeof value === 'number' ? sequence(value) : undefined) ?? digits(value);
}

export function inDigits(
  pattern: DigitPattern,
  { language, ordinal }: NumeralOptions,
  minDigits?: number,
): Numeral {
  if (ordinal === undefined) return (value) => pattern.write(`${value}`, minDigits);
  const primary = languageOf(language);
  return (value) => pattern.write(`${value}`, minDigits) + ordinalSuffix(value, primary, ordinal);
}

const FORMAT_MODIFIER = /^(?:([co])(?:\((.+)\))?)?([at])?$/s;

/** Such as `o(-er)t`. Gives nothing if the text is not a format modifier. */
export function readModifier(modifier: string, language: string | undefined): NumeralOptions | undefined {
  const [isValid, kind, variation = '', letters] = FORMAT_MODIFIER.exec(modifier) ?? [];
  if (isValid === undefined) return undefined;
  const letterValue = letters === 't' ? 'traditional' : undefined;
  return { language, ordinal: kind === 'o' ? variation : undefined, letterValue };
}

/** For the picture of fn:format-integer (Functions and Operators 3.1, §4.6.1). */
export function numeralOfPicture(picture: string, language: string | undefined): Numeral {
  checkSyntaxLength(picture, 'A picture');
  const semicolon = picture.lastIndexOf(';');
  const token = semicolon < 0 ? picture : picture.slice(0, semicolon);
  const options = readModifier(picture.slice(token.length + 1), language);
  if (token === '' || options === undefined) fail('FODF1310', `${quoted(picture)} is not a valid picture.`);
  return hasDigit(token)
    ? inDigits(DigitPattern.read(token, 'FODF1310'), options)
    : numeralOf(token, options);
}

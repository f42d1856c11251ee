// Decimal digits of any script, with padding and grouping (Functions and Operators 3.1, §4.6.1).

import { grouped, inDigitsOf } from '../../runtime/numerals.js';
import { fail, quoted } from '../../xdm/errors.js';

const DIGIT = /\p{Nd}/u;
const LETTER_OR_NUMBER = /[\p{L}\p{N}]/u;

export const hasDigit = (text: string): boolean => DIGIT.test(text);

/** The zero of a digit's family. Unicode keeps each family together, but some families follow one another. */
export function zeroOf(digit: string): string {
  const codePoint = digit.codePointAt(0)!;
  let first = codePoint;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  return String.fromCodePoint(codePoint - ((codePoint - first) % 10));
}

export const reversed = (text: string): string => [...text].reverse().join('');

export class DigitPattern {
  /** The size of each group, if the separators repeat beyond the pattern; else 0. */
  private readonly groupSize: number;

  constructor(
    readonly zero: string,
    readonly minDigits: number,
    /** The count of digit signs, whether mandatory or optional. */
    readonly maxDigits: number,
    /** By the count of digits to their right. */
    readonly separators: ReadonlyMap<number, string> = new Map(),
    mayRepeat = true,
  ) {
    const size = [...separators.keys()].reduce((least, place) => Math.min(least, place), Infinity);
    const isRegular =
      [...separators].every(([place, sign]) => place % size === 0 && sign === separators.get(size)) &&
      separators.size >= Math.floor((maxDigits - 1) / size);
    this.groupSize = mayRepeat && isRegular && separators.size > 0 ? size : 0;
  }

  /** Reads a token such as `#,##0`, which has at least one digit. */
  static read(token: string, w3cCode: string, mayRepeat = true): DigitPattern {
    const characters = [...token];
    const zero = zeroOf(DIGIT.exec(token)![0]);
    const signOf = (character: string): string => {
      if (DIGIT.test(character)) return zeroOf(character) === zero ? '0' : 'x';
      return character === '#' ? '#' : LETTER_OR_NUMBER.test(character) ? 'x' : ',';
    };
    const signs = characters.map(signOf).join('');
    if (/x|^,|,,|,$|0,?#/.test(signs)) fail(w3cCode, `${quoted(token)} is not a valid pattern of digits.`);
    return DigitPattern.ofSigns(signs, zero, (index) => characters[index], mayRepeat);
  }

  /** From a string of `0`, `#` and `,`. */
  static ofSigns(
    signs: string,
    zero: string,
    separatorAt: (index: number) => string,
    mayRepeat = true,
  ): DigitPattern {
    const separators = new Map<number, string>();
    let count = 0;
    for (let index = signs.length - 1; index >= 0; index--) {
      if (signs[index] === ',') separators.set(count, separatorAt(index));
      else count++;
    }
    return new DigitPattern(zero, signs.replace(/[#,]/g, '').length, count, separators, mayRepeat);
  }

  /** Takes ASCII digits. */
  write(digits: string, minDigits = this.minDigits): string {
    const { zero, groupSize, separators } = this;
    const padded = digits.padStart(minDigits, '0');
    if (separators.size === 0) return inDigitsOf(zero, padded);
    if (groupSize > 0) return grouped(padded, groupSize, separators.get(groupSize)!, zero);
    let text = '';
    for (let index = 0; index < padded.length; index++) {
      if (index > 0) text += separators.get(padded.length - index) ?? '';
      text += inDigitsOf(zero, padded[index]);
    }
    return text;
  }

  /** For a pattern that was read backwards, as that of a fraction is: it pads and groups from the left. */
  writeFraction(digits: string, minDigits = this.minDigits): string {
    if (this.separators.size === 0) return inDigitsOf(this.zero, digits.padEnd(minDigits, '0'));
    return reversed(this.write(reversed(digits), minDigits));
  }
}

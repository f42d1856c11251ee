// The `format` of xsl:number (XSLT 1.0 §7.7.1).

import { numberToString } from '../../../xpath/runtime/values.js';
import { NumberListFormat } from '../../shared/number-list.js';
import { grouped } from './digits.js';

const DECIMAL_DIGITS = /^\p{Nd}+$/u;
const MAX_ROMAN = 5000;
const ROMAN_DIGITS = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const ALPHABETS = [
  'abcdefghijklmnopqrstuvwxyz',
  'αβγδεζηθικλμνξοπρστυφχψω',
  'абвгдежзиклмнопрстуфхцчшщэюя',
].flatMap((letters) => [letters, letters.toUpperCase()]);

function roman(value: number): string {
  let text = '';
  for (const [digit, worth] of ROMAN_DIGITS) for (; value >= worth; value -= worth) text += digit;
  return text;
}

function alphabetic(value: number, alphabet: string): string {
  let text = '';
  for (; value > 0; value = Math.floor((value - 1) / alphabet.length))
    text = alphabet[(value - 1) % alphabet.length] + text;
  return text;
}

/** One format token. An unknown one counts as `1`. */
class Numeral {
  private readonly alphabet: string | undefined;
  private readonly zero: string = '0';
  private readonly width: number = 1;

  constructor(private readonly token: string) {
    this.alphabet = ALPHABETS.find((letters) => letters[0] === token);
    if (!DECIMAL_DIGITS.test(token)) return;
    const digits = Array.from(token, (digit) => digit.codePointAt(0)!);
    const zero = digits.pop()! - 1;
    // Unicode keeps each script's digits together from a zero; only a `1` has no digit two places before it.
    const isOne =
      DECIMAL_DIGITS.test(String.fromCodePoint(zero)) &&
      (zero % 16 === 0 || !DECIMAL_DIGITS.test(String.fromCodePoint(zero - 1)));
    if (!isOne || digits.some((digit) => digit !== zero)) return;
    this.zero = String.fromCodePoint(zero);
    this.width = digits.length + 1;
  }

  format(number: number, groupSize: number, groupSeparator: string): string {
    if (!Number.isFinite(number)) return numberToString(number);
    const value = Math.max(Math.round(number), 0);
    if (value >= 1 && this.alphabet !== undefined) return alphabetic(value, this.alphabet);
    if (value >= 1 && value <= MAX_ROMAN && this.token === 'i') return roman(value);
    if (value >= 1 && value <= MAX_ROMAN && this.token === 'I') return roman(value).toUpperCase();
    return grouped(numberToString(value).padStart(this.width, '0'), groupSize, groupSeparator, this.zero);
  }
}

/** One for each xsl:number, whose format seldom changes. */
export class NumberListFormatter {
  private source: string | undefined = undefined;
  private list: NumberListFormat<Numeral> | undefined = undefined;

  format(numbers: number[], source: string, groupSeparator?: string, groupSize?: string): string {
    if (numbers.length === 0) return '';
    if (source !== this.source) this.list = new NumberListFormat(source, '', (token) => new Numeral(token));
    this.source = source;
    const size = groupSeparator === undefined ? 0 : Math.floor(Number(groupSize));
    return this.list!.write(numbers, (numeral, number) => numeral.format(number, size, groupSeparator ?? ''));
  }
}

// The `format` of xsl:number (XSLT 1.0 §7.7.1).

import { alphabetic, ALPHABETS, grouped, roman } from '../../../runtime/numerals.js';
import { numberToString } from '../../../xpath1/runtime/values.js';
import { NumberListFormat } from '../../shared/number-list.js';

const DECIMAL_DIGITS = /^\p{Nd}+$/u;
const MAX_ROMAN = 5000;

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

// The ways of writing numbers that XSLT 1.0 and XPath 3.1 have in common.

import { replaceEach } from '../xml/replace.js';

/** By the attributes of xsl:decimal-format. */
export const defaultSymbols = {
  'decimal-separator': '.',
  'grouping-separator': ',',
  infinity: 'Infinity',
  'minus-sign': '-',
  NaN: 'NaN',
  percent: '%',
  'per-mille': '‰',
  'zero-digit': '0',
  digit: '#',
  'pattern-separator': ';',
};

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
export const ALPHABETS = [
  'abcdefghijklmnopqrstuvwxyz',
  'αβγδεζηθικλμνξοπρστυφχψω',
  'абвгдежзиклмнопрстуфхцчшщэюя',
].flatMap((letters) => [letters, letters.toUpperCase()]);

export function roman(value: number): string {
  let text = '';
  for (const [digit, worth] of ROMAN_DIGITS) for (; value >= worth; value -= worth) text += digit;
  return text;
}

export function alphabetic(value: number, alphabet: string): string {
  let text = '';
  for (; value > 0; value = Math.floor((value - 1) / alphabet.length))
    text = alphabet[(value - 1) % alphabet.length] + text;
  return text;
}

/** ASCII digits, rewritten in the script whose zero is given. */
export function inDigitsOf(zero: string, digits: string): string {
  if (zero === '0') return digits;
  const base = zero.codePointAt(0)!;
  return replaceEach(digits, /\d/g, (digit) => String.fromCodePoint(base + Number(digit)));
}

/** ASCII digits in groups, counted from the right, and in the script whose zero is given. */
export function grouped(digits: string, size: number, separator: string, zero: string): string {
  if (!(size >= 1) || digits.length <= size) return inDigitsOf(zero, digits);
  let end = digits.length % size || size;
  let text = inDigitsOf(zero, digits.slice(0, end));
  for (; end < digits.length; end += size)
    text += separator + inDigitsOf(zero, digits.slice(end, end + size));
  return text;
}

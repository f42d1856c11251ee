// The numbering sequences other than digits and words, each named by the token that stands for 1 in it.

import { alphabetic, ALPHABETS, roman } from '../../runtime/numerals.js';

/** Gives nothing for a number outside its range. */
type Numbering = (value: number) => string | undefined;

const MAX_ROMAN = 9999;

const OTHER_ALPHABETS = [
  // Unlike libxslt, Saxon counts the final sigma and the yeru.
  'абвгдежзиклмнопрстуфхцчшщыэюя',
  'АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЭЮЯ',
  'αβγδεζηθικλμνξοπρςστυφχψω',
  'אבגדהוזחטיכלמנסעפצקרשת',
  'あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわゐゑをん',
  'アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヰヱヲン',
  'いろはにほへとちりぬるをわかよたれそつねならむうゐのおくやまけふこえてあさきゆめみしゑひもせす',
  'イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセス',
];

/** Sequences with one character for each number: the zero, if there is one, and the runs from 1 upwards. */
// prettier-ignore
const SYMBOLS: { zero?: number; runs: [first: number, count: number][] }[] = [
  { zero: 0x24ea, runs: [[0x2460, 20], [0x3251, 15], [0x32b1, 15]] }, // ①
  { runs: [[0x2474, 20]] }, // ⑴
  { zero: 0x1f100, runs: [[0x2488, 20]] }, // ⒈
  { runs: [[0x24f5, 10]] }, // ⓵
  { zero: 0x24ff, runs: [[0x2776, 10], [0x24eb, 10]] }, // ❶
  { zero: 0x1f10b, runs: [[0x2780, 10]] }, // ➀
  { zero: 0x1f10c, runs: [[0x278a, 10]] }, // ➊
  { runs: [[0x3220, 10]] }, // ㈠
  { runs: [[0x3280, 10]] }, // ㊀
  { runs: [[0x10107, 10]] }, // Aegean
  { runs: [[0x102e1, 10]] }, // Coptic epact
  { runs: [[0x10e60, 10]] }, // Rumi
  { runs: [[0x11052, 10]] }, // Brahmi
  { runs: [[0x111e1, 10]] }, // Sinhala archaic
  { runs: [[0x1d360, 9]] }, // counting rods
  { runs: [[0x1e8c7, 9]] }, // Mende Kikakui
  { zero: 0x1f101, runs: [[0x1f102, 9]] }, // digit and comma
];

function symbolsOf(token: string): Numbering | undefined {
  const found = SYMBOLS.find(({ runs }) => String.fromCodePoint(runs[0][0]) === token);
  if (found === undefined) return undefined;
  const fromOne = found.runs.flatMap(([first, count]) =>
    Array.from({ length: count }, (_, index) => first + index),
  );
  const symbols = [found.zero, ...fromOne].map((code) =>
    code === undefined ? code : String.fromCodePoint(code),
  );
  return (value) => symbols[value];
}

const KANJI_DIGITS = '〇一二三四五六七八九';
const KANJI_POWERS = ['', '十', '百', '千'];

function kanji(value: number): string | undefined {
  if (value > 9999) return undefined;
  if (value === 0) return KANJI_DIGITS[0];
  const places = [...`${value}`].reverse().map((digit, power) => {
    if (digit === '0') return '';
    return (digit === '1' && power > 0 ? '' : KANJI_DIGITS[Number(digit)]) + KANJI_POWERS[power];
  });
  return places.reverse().join('');
}

const romanInRange: Numbering = (value) => (value >= 1 && value <= MAX_ROMAN ? roman(value) : undefined);

export function sequenceOf(token: string): Numbering | undefined {
  if (token === 'i') return romanInRange;
  if (token === 'I') return (value) => romanInRange(value)?.toUpperCase();
  if (token === '一') return kanji;
  const alphabet = [...OTHER_ALPHABETS, ...ALPHABETS].find((letters) => letters[0] === token);
  if (alphabet === undefined) return symbolsOf(token);
  return (value) => (value >= 1 ? alphabetic(value, alphabet) : undefined);
}

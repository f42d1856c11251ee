// XPath 1.0 §4.2. A character is a code point, so strings with surrogate pairs take a slower path.

import { replaceEach } from '../xml/replace.js';
import { checkLength, checkMatchCount } from './limits.js';
import { LONG_STRING, LongString } from './long-strings.js';

const SURROGATE = /[\ud800-\udbff]/;
const WORD = /[^ \t\r\n]+/g;
const UNTIDY_SPACE = /[\t\r\n]| {2}/;
const UNTIDY_RUN = /[ \t\r\n]{2,}|[\t\r\n]/g;

export function words(text: string): string[] {
  checkMatchCount(text, WORD);
  return text.match(WORD) ?? [];
}

const isSpace = (unit: number): boolean => unit === 0x20 || unit === 0x0a || unit === 0x09 || unit === 0x0d;

/** Without XML's white space at either end. */
export function trimSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (start < end && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export function normalizeSpace(text: string): string {
  const trimmed = trimSpace(text);
  return trimmed.length > 2 && UNTIDY_SPACE.test(trimmed) ? replaceEach(trimmed, UNTIDY_RUN, ' ') : trimmed;
}

export function stringLength(text: string): number {
  if (text.length >= LONG_STRING) return LongString.of(text).characterCount;
  return SURROGATE.test(text) ? [...text].length : text.length;
}

/** If the characters of a long text have been counted, those of the part need not be. */
function partOf(text: string, start: number, end: number): string {
  const known = end - start >= LONG_STRING ? LongString.known(text) : undefined;
  return known === undefined ? text.slice(start, end) : known.slice(start, end);
}

export function substringBefore(text: string, part: string): string {
  const index = text.indexOf(part);
  return index < 0 ? '' : partOf(text, 0, index);
}

export function substringAfter(text: string, part: string): string {
  const index = text.indexOf(part);
  return index < 0 ? '' : partOf(text, index + part.length, text.length);
}

/** Scanning this many characters by hand is quicker than starting a regular expression. */
const SHORT_SCAN = 12;

function hasSurrogateBefore(text: string, limit: number): boolean {
  if (limit > SHORT_SCAN) return SURROGATE.test(text);
  for (let index = 0; index < limit; index++) if (text.charCodeAt(index) >> 11 === 0x1b) return true;
  return false;
}

export function substring(text: string, start: number, length?: number): string {
  const first = Math.round(start);
  const from = Math.max(first - 1, 0);
  const to = Math.min(length === undefined ? Infinity : first + Math.round(length) - 1, text.length);
  // Written so that NaN gives nothing.
  if (!(from < to)) return '';

  if (text.length >= LONG_STRING) {
    const long = LongString.of(text);
    return long.slice(long.unitAfter(from), long.unitAfter(to));
  }
  const counted = length === undefined ? from : to;
  return hasSurrogateBefore(text, counted) ? [...text].slice(from, to).join('') : text.slice(from, to);
}

/** One for each call of translate() in a stylesheet, whose last two arguments seldom change. */
export class Translator {
  private from = '';
  private to = '';
  private readonly ascii = new Array<string | undefined>(128).fill(undefined);
  private readonly others = new Map<number, string>();

  translate(text: string, from: string, to: string): string {
    if (from !== this.from || to !== this.to) this.learn(from, to);
    let result = '';
    let copiedUpTo = 0;
    for (let index = 0; index < text.length;) {
      const unit = text.charCodeAt(index);
      const codePoint = unit < 0xd800 ? unit : text.codePointAt(index)!;
      const next = index + (codePoint > 0xffff ? 2 : 1);
      const replacement = codePoint < 128 ? this.ascii[codePoint] : this.others.get(codePoint);
      if (replacement !== undefined) {
        result += copiedUpTo === index ? replacement : text.slice(copiedUpTo, index) + replacement;
        copiedUpTo = next;
      }
      index = next;
    }
    return copiedUpTo === 0 ? text : result + text.slice(copiedUpTo);
  }

  private learn(from: string, to: string): void {
    checkLength(Math.max(from.length, to.length));
    this.from = from;
    this.to = to;
    this.ascii.fill(undefined);
    this.others.clear();
    const sources = [...from];
    const targets = [...to];
    // Backwards, because the first occurrence of a character decides.
    for (let index = sources.length - 1; index >= 0; index--) {
      const codePoint = sources[index].codePointAt(0)!;
      if (codePoint < 128) this.ascii[codePoint] = targets[index] ?? '';
      else this.others.set(codePoint, targets[index] ?? '');
    }
  }
}

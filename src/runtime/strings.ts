// XPath 1.0 §4.2. A character is a code point, so strings with surrogate pairs take a slower path.

const SURROGATE = /[\ud800-\udbff]/;
const SPACE_RUN = /[ \t\r\n]+/g;
const UNTIDY_SPACE = /[\t\r\n]| {2}/;
const UNTIDY_RUN = /[ \t\r\n]{2,}|[\t\r\n]/g;

export function words(text: string): string[] {
  return text.split(SPACE_RUN).filter((word) => word !== '');
}

const isSpace = (unit: number): boolean => unit === 0x20 || unit === 0x0a || unit === 0x09 || unit === 0x0d;

export function normalizeSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (start < end && isSpace(text.charCodeAt(end - 1))) end--;
  const trimmed = text.slice(start, end);
  return end - start > 2 && UNTIDY_SPACE.test(trimmed) ? trimmed.replace(UNTIDY_RUN, ' ') : trimmed;
}

export function stringLength(text: string): number {
  return SURROGATE.test(text) ? [...text].length : text.length;
}

export function substringBefore(text: string, part: string): string {
  const index = text.indexOf(part);
  return index < 0 ? '' : text.slice(0, index);
}

export function substringAfter(text: string, part: string): string {
  const index = text.indexOf(part);
  return index < 0 ? '' : text.slice(index + part.length);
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

// Compares our PDF of some FO with Apache FOP's, by the words that poppler finds in each.

import { type PageOfWords, type Word, wordsIn } from './words.js';

export interface Comparison {
  pages: number;
  fopPages: number;
  /** Words of the flows that we have fewer or more of than both the FO and FOP. */
  lost: string[];
  repeated: string[];
  /** How many more words than FOP's cross the edge of the page, or lie on another word. */
  offPage: number;
  overlapping: number;
  /** FOP's lines, and those of them that we have too. */
  lines: number;
  sameLines: number;
  /** FOP's words, and those that we have in the same place. */
  words: number;
  wordsInPlace: number;
}

/** In points. */
const NEAR = 1.5;
/** What pages repeat or make up, and what is no text. */
const REPEATING =
  /<((?:[\w.-]+:)?(?:static-content|marker|table-header|table-footer|leader))\b(?:[^>]*[^/>])?>.*?<\/\1>/gs;
const UNSEEN =
  /<((?:[\w.-]+:)?(?:declarations|bookmark-tree|title|instream-foreign-object))\b(?:[^>]*[^/>])?>.*?<\/\1>|<!--.*?-->/gs;
const INLINE_TAG = /<\/?(?:[\w.-]+:)?(?:inline|basic-link|wrapper|bidi-override)(?:\s[^>]*)?>/g;

function counted(texts: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

const tokensOf = (text: string): string[] => text.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];

function textOf(markup: string): string {
  return markup
    .replace(INLINE_TAG, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(x?)(\w+);/g, (_, x: string, code: string) =>
      String.fromCodePoint(parseInt(code, x ? 16 : 10)),
    )
    .replace(/&\w+;/g, ' ')
    .normalize('NFKC');
}

function lostAndRepeated(fo: string, ours: Word[], fops: Word[]): Pick<Comparison, 'lost' | 'repeated'> {
  const seen = fo.replace(UNSEEN, ' ');
  const inFlow = counted(tokensOf(textOf(seen.replace(REPEATING, ' '))));
  const repeating = new Set(tokensOf(textOf((seen.match(REPEATING) ?? []).join(' '))));
  const [inOurs, inFops] = [ours, fops].map((words) => counted(words.flatMap(({ text }) => tokensOf(text))));
  const hasPageNumbers = fo.includes('page-number');

  const lost: string[] = [];
  const repeated: string[] = [];
  for (const [token, wanted] of inFlow) {
    const [our, fop] = [inOurs.get(token) ?? 0, inFops.get(token) ?? 0];
    const mayRepeat = repeating.has(token) || (hasPageNumbers && /^(\d{1,4}|[ivxl]+)$/.test(token));
    for (let count = our; count < Math.min(wanted, fop); count++) lost.push(token);
    for (let count = Math.max(wanted, fop); count < our && !mayRepeat; count++) repeated.push(token);
  }
  return { lost, repeated };
}

function offPageIn({ width, height, lines }: PageOfWords): number {
  const isOff = ({ left, top, right, bottom }: Word): boolean =>
    left < -NEAR || right > width + NEAR || (top + bottom) / 2 < 0 || (top + bottom) / 2 > height;
  return lines.flat().filter(isOff).length;
}

/** A box is as high as its font, so the boxes of tight lines overlap a little though their letters do not. */
function overlapsIn({ lines }: PageOfWords): number {
  const words = lines.flat().sort((one, other) => one.top - other.top);
  let count = 0;
  words.forEach((word, index) => {
    for (let next = index + 1; next < words.length && words[next].top < word.bottom; next++) {
      const other = words[next];
      const across = Math.min(word.right, other.right) - Math.max(word.left, other.left);
      const down = Math.min(word.bottom, other.bottom) - other.top;
      if (across > NEAR && down > 0.6 * Math.min(word.bottom - word.top, other.bottom - other.top)) count++;
    }
  });
  return count;
}

/** Without the dots of leaders, and without spaces, which poppler only guesses at. */
export function linesOf(pages: PageOfWords[]): string[] {
  const lines = pages.flatMap((page) => page.lines.map((words) => words.map(({ text }) => text).join('')));
  return lines.map((line) => line.replace(/\.{2,}|^\.$/g, '')).filter((line) => line !== '');
}

export function isInPlace(word: Word, page: PageOfWords | undefined): boolean {
  const isNear = (other: Word): boolean =>
    other.text === word.text &&
    Math.abs(other.left - word.left) < NEAR &&
    Math.abs(other.bottom - word.bottom) < 2 * NEAR;
  return page !== undefined && page.lines.some((line) => line.some(isNear));
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

export function compare(fo: string, ours: PageOfWords[], fops: PageOfWords[]): Comparison {
  const excess = (countIn: (page: PageOfWords) => number): number =>
    Math.max(0, sum(ours.map(countIn)) - sum(fops.map(countIn)));
  const ourLines = counted(linesOf(ours));
  const fopLines = counted(linesOf(fops));
  const fopWords = fops.map(({ lines }) => lines.flat().filter(({ text }) => !/^\.+$/.test(text)));
  return {
    pages: ours.length,
    fopPages: fops.length,
    ...lostAndRepeated(fo, wordsIn(ours), wordsIn(fops)),
    offPage: excess(offPageIn),
    overlapping: excess(overlapsIn),
    lines: sum([...fopLines.values()]),
    sameLines: sum([...fopLines].map(([line, count]) => Math.min(count, ourLines.get(line) ?? 0))),
    words: sum(fopWords.map((words) => words.length)),
    wordsInPlace: sum(
      fopWords.map((words, index) => words.filter((word) => isInPlace(word, ours[index])).length),
    ),
  };
}

export const MIN_SAME_LINES = 0.85;

/** What keeps a comparison from passing. Page counts may differ by one, or by 3%. */
export function faultsOf(comparison: Comparison): string[] {
  const { pages, fopPages, lost, repeated, offPage, overlapping, lines, sameLines } = comparison;
  const some = (words: string[]): string => `${words.length} (${[...new Set(words)].slice(0, 4).join(' ')})`;
  const faults: [isFound: boolean, description: string][] = [
    [lost.length > 0, `lost ${some(lost)}`],
    [repeated.length > 0, `repeated ${some(repeated)}`],
    [offPage > 0, `off the page ${offPage}`],
    [overlapping > 0, `overlapping ${overlapping}`],
    [Math.abs(pages - fopPages) > Math.max(1, 0.03 * fopPages), `pages ${pages} for ${fopPages}`],
    [sameLines < MIN_SAME_LINES * lines, `lines ${sameLines} of ${lines}`],
  ];
  return faults.filter(([isFound]) => isFound).map(([, description]) => description);
}

// Where words may be hyphenated, by TeX's patterns (XSL 1.1 §7.10).

import { library, packageFile } from '../libraries.js';
import { quoted } from '../mistakes.js';
import type { Item, Span } from './items.js';

type Hyphenate = (word: string) => string;

const createHyphenator = library<(patterns: unknown, options: object) => Hyphenate>('hyphen/hyphen.js');

/** The library's names for the languages that it has several sets of patterns for. */
const PATTERNS = new Map(
  Object.entries({ en: 'en-us', de: 'de-1996', el: 'el-monoton', mn: 'mn-cyrl', sr: 'sr-cyrl' }),
);
const MARK = '\u00ad';
const LETTERS = /[\p{L}\p{M}]{4,}/gu;
const MAX_WORD_LENGTH = 64;
/** The library remembers every word, so a hyphenator is replaced after so many. */
const MAX_WORDS = 100_000;

class Hyphenator {
  private hyphenate: Hyphenate | undefined;
  private count = 0;

  constructor(private readonly file: string) {}

  syllablesOf(word: string): string[] {
    if (this.hyphenate === undefined || this.count++ === MAX_WORDS) {
      const options = { html: false, hyphenChar: MARK, minWordLength: 4 };
      this.hyphenate = createHyphenator()(library(this.file)(), options);
      this.count = 0;
    }
    return this.hyphenate(word).split(MARK);
  }
}

const MAX_LANGUAGES = 500;
const hyphenators = new Map<string, Hyphenator | undefined>();

function hyphenatorOf(span: Span): Hyphenator | undefined {
  const { language, country } = span.style.values;
  if (language === 'none') return undefined;
  const tag = `${language}-${country}`.toLowerCase();

  if (!hyphenators.has(tag)) {
    const [main, region] = tag.split(/[-_]/);
    const names = [`${main}-${region}`, PATTERNS.get(main) ?? main].filter((name) =>
      /^[a-z\d-]+$/.test(name),
    );
    const file = names.map((name) => packageFile(`hyphen/patterns/${name}.js`)).find(Boolean);
    if (hyphenators.size === MAX_LANGUAGES) hyphenators.clear();
    hyphenators.set(tag, file === undefined ? undefined : new Hyphenator(file));
  }
  const hyphenator = hyphenators.get(tag);
  if (hyphenator === undefined)
    span.object.warn(`is not hyphenated: there are no patterns for ${quoted(language)}`);
  return hyphenator;
}

/** The offsets at which a hyphen may end a line. A word that has soft hyphens is left to them. */
export function hyphenationPoints(items: Item[]): number[] {
  const points: number[] = [];
  items.forEach((item, index) => {
    const { values } = item.span.style;
    if (item.kind !== 'word' || !values.hyphenate || values['keep-together.within-line'] > 0) return;
    if (items[index - 1]?.text === MARK || items[index + 1]?.text === MARK) return;

    for (const { 0: word, index: start } of item.text.matchAll(LETTERS)) {
      const syllables =
        word.length > MAX_WORD_LENGTH ? [] : (hyphenatorOf(item.span)?.syllablesOf(word) ?? []);
      let before = 0;
      for (const syllable of syllables.slice(0, -1)) {
        before += syllable.length;
        const leavesEnough =
          before >= values['hyphenation-remain-character-count'] &&
          word.length - before >= values['hyphenation-push-character-count'];
        if (leavesEnough && syllable !== '') points.push(item.offset + start + before);
      }
    }
  });
  return points;
}

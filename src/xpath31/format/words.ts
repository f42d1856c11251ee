// Numbers as words, and ordinals. A language's rules are loaded when it is first used.

import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Whole } from '../../xdm/items.js';

interface Speller {
  toCardinal(value: Whole): string;
  toOrdinal(value: Whole): string;
}

const require = createRequire(import.meta.url);
/** Like Saxon, it says "one hundred and one". */
const ENGLISH = 'en-GB';
let spelledLocales: string[] | undefined;

/** The primary language of a tag, which is English if there is none. */
export function languageOf(tag: string | undefined): string {
  return /^([a-z]{2,3})(-|$)/i.exec(tag ?? '')?.[1].toLowerCase() ?? 'en';
}

function spelledLocale(tag: string | undefined): string {
  const language = languageOf(tag);
  if (language === 'en') return ENGLISH;
  spelledLocales ??= readdirSync(dirname(require.resolve(`n2words/${ENGLISH}`)))
    .filter((file) => file.endsWith('.js'))
    .map((file) => file.slice(0, -'.js'.length));
  const candidates = spelledLocales.filter((locale) => locale.startsWith(`${language}-`));
  const named = (wanted: string): string | undefined =>
    candidates.find((locale) => locale.toLowerCase() === wanted.toLowerCase());
  return named(tag!) ?? named(`${language}-${language}`) ?? candidates[0] ?? ENGLISH;
}

/** The variation is an ending such as `-er`, or the name of a CLDR rule set. */
function inflected(ordinal: string, variation: string): string {
  if (variation.startsWith('-')) return ordinal.replace(/[aeo]$/, () => variation.slice(1));
  return variation.endsWith('-feminine') ? ordinal.replace(/o$/, 'a') : ordinal;
}

function inCaseOf(token: string, words: string): string {
  if (token === 'w') return words.toLowerCase();
  if (token === 'W') return words.toUpperCase();
  return words.replace(/(?<![^ -])(?!and )\p{L}/gu, (letter) => letter.toUpperCase());
}

/** For the tokens `w`, `W` and `Ww`. The result gives nothing for a number that the language has no words for. */
export function wordsOf(
  token: string,
  tag: string | undefined,
  ordinal: string | undefined,
): (value: Whole) => string | undefined {
  const locale = spelledLocale(tag);
  const speller: Speller = require(`n2words/${locale}`);
  const spell = (value: Whole): string => {
    if (locale !== ENGLISH) {
      return ordinal === undefined ? speller.toCardinal(value) : inflected(speller.toOrdinal(value), ordinal);
    }
    // Saxon has a hyphen only in ordinals.
    const cardinal = speller.toCardinal(value);
    return ordinal === undefined ? cardinal.replaceAll('-', ' ') : englishOrdinal(cardinal);
  };
  return (value) => {
    try {
      return inCaseOf(token, spell(value));
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  };
}

const IRREGULAR_ORDINALS = new Map(
  Object.entries({
    one: 'first',
    two: 'second',
    three: 'third',
    five: 'fifth',
    eight: 'eighth',
    nine: 'ninth',
    twelve: 'twelfth',
  }),
);

/** The library's own English ordinals lack "zeroth" and the "and". */
function englishOrdinal(cardinal: string): string {
  return cardinal
    .replace(/-(?=.* )/g, ' ')
    .replace(/\w+$/, (last) => IRREGULAR_ORDINALS.get(last) ?? `${last.replace(/y$/, 'ie')}th`);
}

const ENGLISH_SUFFIXES = ['th', 'st', 'nd', 'rd'];
const WITH_FULL_STOP = /^(cs|da|de|et|fi|hr|hu|is|lv|nb|nn|no|pl|sk|sl|sr|tr)$/;

/** What follows digits to make an ordinal. A language whose custom we do not know gets the English. */
export function ordinalSuffix(value: Whole, language: string, variation: string): string {
  if (WITH_FULL_STOP.test(language)) return '.';
  if (language === 'fr' || language === 'nl') return language === 'fr' && value === 1 ? 'er' : 'e';
  if (/^(es|it|pt)$/.test(language)) return /-(a|ª|feminine)$/.test(variation) ? 'ª' : 'º';
  const lastTwo = Number(`${value}`.slice(-2));
  return lastTwo >= 11 && lastTwo <= 13 ? 'th' : (ENGLISH_SUFFIXES[lastTwo % 10] ?? 'th');
}

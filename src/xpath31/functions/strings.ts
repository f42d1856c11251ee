// Functions on strings (Functions and Operators 3.1, §5.2 to §5.5). A character is a code point.

import {
  normalizeSpace,
  stringLength,
  substring,
  substringAfter,
  substringBefore,
  Translator,
  words,
} from '../../runtime/strings.js';
import { compareCodepoints } from '../../xdm/atomic/compare.js';
import { fail, quoted } from '../../xdm/errors.js';
import { atomicTypes, BinaryValue, integer, type IntegerValue, type Sequence } from '../../xdm/items.js';
import { checkLength } from '../../runtime/limits.js';
import { isCharacter } from '../../xml/reader/characters.js';
import { collationKey } from '../collations/collation-keys.js';
import type { SearchingCollation } from '../collations/searching-collation.js';
import { define, defineAt, type FunctionDefinition } from './definition.js';
import { collationAt } from './site-collation.js';

const NORMALIZATION_FORM = /^NFK?[CD]$/;

function codepointsToString(codePoints: Sequence): string {
  let text = '';
  for (const item of codePoints) {
    const { value } = item as IntegerValue;
    if (!isCharacter(Number(value))) fail('FOCH0001', `XML has no character with the code point ${value}.`);
    text += String.fromCodePoint(value as number);
  }
  return text;
}

function stringToCodepoints(text = ''): Sequence {
  checkLength(text.length);
  const codePoints: IntegerValue[] = [];
  for (let index = 0; index < text.length; index++) {
    const codePoint = text.codePointAt(index)!;
    if (codePoint > 0xffff) index++;
    codePoints.push(integer(codePoint));
  }
  return codePoints;
}

function normalizeUnicode(text = '', named = 'NFC'): string {
  const form = normalizeSpace(named).toUpperCase();
  if (form === '') return text;
  if (!NORMALIZATION_FORM.test(form))
    fail('FOCH0003', `The normalization form ${quoted(named)} is not supported.`);
  return text.normalize(form);
}

/** A function of two arguments and an optional collation, with its form for code points and its form for the rest. */
function defineCollated<First, Second>(
  signature: string,
  byCodepoints: (first: First, second: Second) => unknown,
  byCollation: (collation: SearchingCollation, first: First, second: Second) => unknown,
): FunctionDefinition[] {
  return defineAt(signature, (site) => (first: First, second: Second, uri?: string) => {
    const collation = collationAt(site, uri);
    return collation === undefined ? byCodepoints(first, second) : byCollation(collation, first, second);
  });
}

type Text = string | undefined;

function compareBy(
  compare: (left: string, right: string) => number,
  left: Text,
  right: Text,
): number | undefined {
  return left === undefined || right === undefined ? undefined : Math.sign(compare(left, right)) || 0;
}

function hasToken(
  texts: Sequence,
  token: string,
  equals: (word: string, wanted: string) => boolean,
): boolean {
  const wanted = normalizeSpace(token);
  return wanted !== '' && texts.some((text) => words(text as string).some((word) => equals(word, wanted)));
}

const SEARCH = '(xs:string?, xs:string?[, xs:string])';

export const stringFunctions = [
  define('fn:codepoints-to-string(xs:integer*) as xs:string', codepointsToString),
  define('fn:string-to-codepoints(xs:string?) as xs:integer*', stringToCodepoints),
  define('fn:codepoint-equal(xs:string?, xs:string?) as xs:boolean?', (left: Text, right: Text) =>
    left === undefined || right === undefined ? undefined : left === right,
  ),
  define('fn:string-join(xs:anyAtomicType*[, xs:string]) as xs:string', (parts: Sequence, separator = '') =>
    parts.join(separator),
  ),
  define(
    'fn:substring(xs:string?, xs:double[, xs:double]) as xs:string',
    (text: Text, start: number, length?: number) => substring(text ?? '', start, length),
  ),
  define('fn:string-length(xs:string?) as xs:integer', (text = '') => stringLength(text), {
    contextDefault: 'string',
  }),
  define('fn:normalize-space(xs:string?) as xs:string', (text = '') => normalizeSpace(text), {
    contextDefault: 'string',
  }),
  define('fn:normalize-unicode(xs:string?[, xs:string]) as xs:string', normalizeUnicode),
  define('fn:upper-case(xs:string?) as xs:string', (text: Text) => text?.toUpperCase() ?? ''),
  define('fn:lower-case(xs:string?) as xs:string', (text: Text) => text?.toLowerCase() ?? ''),
  defineAt('fn:translate(xs:string?, xs:string, xs:string) as xs:string', () => {
    const translator = new Translator();
    return (text: Text, from: string, to: string) => translator.translate(text ?? '', from, to);
  }),
  defineCollated<Text, Text>(
    `fn:compare${SEARCH} as xs:integer?`,
    (left, right) => compareBy(compareCodepoints, left, right),
    (collation, left, right) => compareBy(collation.compare, left, right),
  ),
  defineCollated<Text, Text>(
    `fn:contains${SEARCH} as xs:boolean`,
    (text = '', part = '') => text.includes(part),
    (collation, text = '', part = '') => collation.find(text, part) !== undefined,
  ),
  defineCollated<Text, Text>(
    `fn:starts-with${SEARCH} as xs:boolean`,
    (text = '', part = '') => text.startsWith(part),
    (collation, text = '', part = '') => collation.startsWith(text, part),
  ),
  defineCollated<Text, Text>(
    `fn:ends-with${SEARCH} as xs:boolean`,
    (text = '', part = '') => text.endsWith(part),
    (collation, text = '', part = '') => collation.endsWith(text, part),
  ),
  defineCollated<Text, Text>(
    `fn:substring-before${SEARCH} as xs:string`,
    (text = '', part = '') => substringBefore(text, part),
    (collation, text = '', part = '') => text.slice(0, collation.find(text, part)?.[0] ?? 0),
  ),
  defineCollated<Text, Text>(
    `fn:substring-after${SEARCH} as xs:string`,
    (text = '', part = '') => substringAfter(text, part),
    (collation, text = '', part = '') => text.slice(collation.find(text, part)?.[1] ?? text.length),
  ),
  defineCollated<Sequence, string>(
    'fn:contains-token(xs:string*, xs:string[, xs:string]) as xs:boolean',
    (texts, token) => hasToken(texts, token, Object.is),
    (collation, texts, token) =>
      hasToken(texts, token, (word, wanted) => collation.compare(word, wanted) === 0),
  ),
  defineAt(
    'fn:collation-key(xs:string[, xs:string]) as xs:base64Binary',
    (site) => (text: string, uri?: string) => {
      const key = collationKey(text, uri ?? site.defaultCollation, site);
      return new BinaryValue(key, atomicTypes.base64Binary);
    },
  ),
];

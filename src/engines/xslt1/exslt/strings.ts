import { checkLength, checkSyntaxLength, MAX_ITEMS } from '../../../runtime/limits.js';
import { stringLength, substring } from '../../../runtime/strings.js';
import { names } from '../../../xml/names.js';
import { replaceEach } from '../../../xml/replace.js';
import { stringValue } from '../../../xml/string-value.js';
import { isNodeSet, type NodeSet, toString, type Value } from '../../../xpath1/runtime/values.js';
import type { Run } from '../runtime/run.js';
import { extension, type ExtensionModule, MAKES_NODES, newElements, newNodes } from './extension.js';

const MAX_PADDING = 100_000;

const textsOf = (value: Value): string[] => (isNodeSet(value) ? value.map(stringValue) : [toString(value)]);

function charactersOf(text: string): string[] {
  checkLength(text.length);
  return [...text];
}

/** The source of a regular expression that matches any of the texts, and prefers the earlier ones. */
function anyOf(texts: string[]): string {
  checkSyntaxLength(texts.join(''), 'What is searched for');
  return texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')).join('|');
}

/** Splits at any of the separators, or with none into characters. Like libexslt, it makes no empty token. */
function tokens(run: Run, text: string, separators: string[]): NodeSet {
  const pieces =
    separators.length === 0
      ? charactersOf(text)
      : text.split(new RegExp(anyOf(separators), 'u'), MAX_ITEMS + 1);
  checkLength(pieces.length);
  const filled = pieces.filter((piece) => piece !== '');
  return newElements(run, names.intern('', 'token', ''), filled);
}

/** At each place the longest search string wins. An empty one matches between characters. */
function replace(text: string, searches: string[], replacements: string[]): string {
  const replacementOf = new Map<string, string>();
  for (const [index, search] of searches.entries()) {
    if (!replacementOf.has(search)) replacementOf.set(search, replacements[index] ?? '');
  }
  const between = replacementOf.get('') ?? '';
  replacementOf.delete('');
  const spacedOut = (piece: string): string => (between === '' ? piece : charactersOf(piece).join(between));
  if (replacementOf.size === 0) return spacedOut(text);

  const longestFirst = [...replacementOf.keys()].sort((left, right) => right.length - left.length);
  // The group makes `split` give each match too, between the pieces around it.
  const pieces = text.split(new RegExp(`(${anyOf(longestFirst)})`, 'u'), MAX_ITEMS + 1);
  checkLength(pieces.length);
  return pieces
    .map((piece, index) => (index % 2 === 1 ? replacementOf.get(piece) : spacedOut(piece)))
    .join('');
}

function align(text: string, padding: string, alignment: string): string {
  const length = stringLength(text);
  const room = stringLength(padding) - length;
  if (room <= 0) return substring(text, 1, length + room);
  const before = alignment === 'right' ? room : alignment === 'center' ? room >> 1 : 0;
  return substring(padding, 1, before) + text + substring(padding, before + length + 1);
}

/** A lone surrogate, or escapes that are not UTF-8, give the empty string. */
function orEmpty(convert: () => string): string {
  try {
    return convert();
  } catch (error) {
    if (error instanceof URIError) return '';
    throw error;
  }
}

const isUtf8 = (encoding: string): boolean => encoding.toUpperCase() === 'UTF-8';

function encodeUri(text: string, escapesReserved: boolean): string {
  if (escapesReserved) return encodeURIComponent(text);
  // libexslt counts brackets among the reserved characters, and not `#`.
  return replaceEach(encodeURI(text), /#|%5B|%5D/g, (found) =>
    found === '#' ? '%23' : decodeURIComponent(found),
  );
}

export const strings: ExtensionModule = {
  tokenize: extension(
    ['string', 'string'],
    'nodes',
    (run, text, delimiters = ' \t\r\n') => tokens(run, text, charactersOf(delimiters)),
    { optional: 1, uses: MAKES_NODES },
  ),
  split: extension(
    ['string', 'string'],
    'nodes',
    (run, text, pattern = ' ') => tokens(run, text, pattern === '' ? [] : [pattern]),
    { optional: 1, uses: MAKES_NODES },
  ),
  concat: extension(['nodes'], 'string', (_, set) => set.map(stringValue).join('')),
  replace: extension(
    ['string', 'any', 'any'],
    'nodes',
    (run, text, search, by) =>
      newNodes(run, (builder) => builder.text(replace(text, textsOf(search), textsOf(by)))),
    { uses: MAKES_NODES },
  ),
  padding: extension(
    ['number', 'string'],
    'string',
    (_, wanted, filler = ' ') => {
      const length = Math.min(Math.floor(wanted), MAX_PADDING);
      if (!(length > 0) || filler === '') return '';
      return substring(filler.repeat(Math.ceil(length / stringLength(filler))), 1, length);
    },
    { optional: 1 },
  ),
  align: extension(
    ['string', 'string', 'string'],
    'string',
    (_, text, padding, alignment) => align(text, padding, alignment),
    { optional: 1 },
  ),
  'encode-uri': extension(
    ['string', 'boolean', 'string'],
    'string',
    (_, text, escapesReserved, encoding = 'UTF-8') =>
      isUtf8(encoding) ? orEmpty(() => encodeUri(text, escapesReserved)) : '',
    { optional: 1 },
  ),
  'decode-uri': extension(
    ['string', 'string'],
    'string',
    (_, text, encoding = 'UTF-8') =>
      isUtf8(encoding) ? orEmpty(() => replaceEach(text, /(?:%[\da-f]{2})+/gi, decodeURIComponent)) : '',
    { optional: 1 },
  ),
};

import { stringLength, substring } from '../../../runtime/strings.js';
import { names } from '../../../xml/names.js';
import { stringValue } from '../../../xml/string-value.js';
import { isNodeSet, type NodeSet, toString, type Value } from '../../../xpath1/runtime/values.js';
import type { Run } from '../runtime/run.js';
import { extension, type ExtensionModule, MAKES_NODES, newElements, newNodes } from './extension.js';

const MAX_PADDING = 100_000;

const escapedForRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
const textsOf = (value: Value): string[] => (isNodeSet(value) ? value.map(stringValue) : [toString(value)]);

/** Splits at any of the separators, or with none into characters. Like libexslt, it makes no empty token. */
function tokens(run: Run, text: string, separators: string[]): NodeSet {
  const pieces =
    separators.length === 0
      ? [...text]
      : text.split(new RegExp(separators.map(escapedForRegExp).join('|'), 'u'));
  return newElements(
    run,
    names.intern('', 'token', ''),
    pieces.filter((piece) => piece !== ''),
  );
}

/** At each place the longest search string wins. An empty one matches between characters. */
function replace(text: string, searches: string[], replacements: string[]): string {
  const replacementOf = new Map(
    searches.map((search, index) => [search, replacements[index] ?? ''] as const).reverse(),
  );
  const longestFirst = [...replacementOf.keys()]
    .filter((search) => search !== '')
    .sort((a, b) => b.length - a.length);
  const between = replacementOf.get('') ?? '';
  const pieces =
    longestFirst.length === 0
      ? [text]
      : text.split(new RegExp(`(${longestFirst.map(escapedForRegExp).join('|')})`, 'u'));
  return pieces
    .map((piece, index) =>
      index % 2 === 1 ? replacementOf.get(piece) : between === '' ? piece : [...piece].join(between),
    )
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
  } catch {
    return '';
  }
}

const isUtf8 = (encoding: string): boolean => encoding.toUpperCase() === 'UTF-8';

export const strings: ExtensionModule = {
  tokenize: extension(
    ['string', 'string'],
    'nodes',
    (run, text, delimiters = ' \t\r\n') => tokens(run, text, [...delimiters]),
    {
      optional: 1,
      uses: MAKES_NODES,
    },
  ),
  split: extension(
    ['string', 'string'],
    'nodes',
    (run, text, pattern = ' ') => tokens(run, text, pattern === '' ? [] : [pattern]),
    {
      optional: 1,
      uses: MAKES_NODES,
    },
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
    {
      optional: 1,
    },
  ),
  'encode-uri': extension(
    ['string', 'boolean', 'string'],
    'string',
    (_, text, escapesReserved, encoding = 'UTF-8') => {
      if (!isUtf8(encoding)) return '';
      return orEmpty(() =>
        escapesReserved
          ? encodeURIComponent(text)
          : encodeURI(text)
              .replaceAll('#', '%23')
              .replace(/%5B|%5D/g, decodeURIComponent),
      );
    },
    { optional: 1 },
  ),
  'decode-uri': extension(
    ['string', 'string'],
    'string',
    (_, text, encoding = 'UTF-8') =>
      isUtf8(encoding) ? orEmpty(() => text.replace(/(%[\da-f]{2})+/gi, decodeURIComponent)) : '',
    { optional: 1 },
  ),
};

// Character expansion (Serialization 3.1 §4): character maps, escaping, and what the encoding cannot hold. Where the
// specification leaves the form of a reference open, it is Saxon's.

import { codePointLabel } from '../../xml/reader/characters.js';
import type { OutputEncoding } from '../../xml/serialize/encoding.js';
import { controls, escapes, type Escapes, firstByteOf, Treatment } from '../../xml/serialize/escapes.js';
import { fail } from '../errors.js';
import { jsonEscape, SHORT_ESCAPES } from '../json-escapes.js';

export type CharacterMap = Record<string, string>;

/** The rules of a kind of text. */
export interface Context {
  readonly ascii: Record<string, string>;
  /** The characters that `special` may replace; of those beyond ASCII, one for each first byte is enough. */
  readonly asks?: string;
  readonly special?: (codePoint: number, next: number) => string | undefined;
  /** For a character that the encoding lacks. */
  readonly unencodable: (codePoint: number) => string;
}

export const reference = (codePoint: number): string => `&#x${codePoint.toString(16)};`;

function refuse(codePoint: number): never {
  return fail(
    'SERE0008',
    `The output encoding has no ${codePointLabel(codePoint)}, and no reference can stand here.`,
  );
}

const isC1Control = (codePoint: number): boolean => codePoint >= 0x7f && codePoint <= 0x9f;
/** A parser would change these, or they cannot be seen. */
export const needsReference = (codePoint: number): boolean => isC1Control(codePoint) || codePoint === 0x2028;

/** XML 1.1 allows a reference to any control character but the first, U+0000. */
const controlReferences = Object.fromEntries(
  Object.keys(controls)
    .slice(1)
    .map((character) => [character, reference(character.charCodeAt(0))]),
);
const IN_TEXT = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '\r': '&#xD;' };
const IN_ATTRIBUTE = { ...IN_TEXT, '"': '&#34;', '\t': '&#x9;', '\n': '&#xA;' };

function xml(ascii: Record<string, string>): Context {
  return {
    ascii: { ...controls, ...ascii },
    asks: '\x7f\x85\u2028',
    special: (codePoint) => (needsReference(codePoint) ? reference(codePoint) : undefined),
    unencodable: reference,
  };
}

function html(ascii: Record<string, string>, isHtml5: boolean, inAttribute: boolean): Context {
  const special = (codePoint: number, next: number): string | undefined => {
    // §7.2: an "&" before "{" is not escaped in an attribute.
    if (codePoint === 0x26) return next === 0x7b ? '&' : '&amp;';
    if (codePoint === 0xa0) return '&nbsp;';
    if (!isC1Control(codePoint)) return undefined;
    return isHtml5
      ? reference(codePoint)
      : fail('SERE0014', `HTML 4 cannot hold ${codePointLabel(codePoint)}.`);
  };
  const asks = inAttribute ? '&\x7f\xa0' : '\x7f\xa0';
  return { ascii: { ...controls, ...ascii }, asks, special, unencodable: reference };
}

const inJson = (codePoint: number): string => String.fromCodePoint(codePoint).replace(/[^]/g, jsonEscape);

export const contexts = {
  xmlText: xml(IN_TEXT),
  xmlAttribute: xml(IN_ATTRIBUTE),
  xml11Text: xml({ ...controlReferences, ...IN_TEXT }),
  xml11Attribute: xml({ ...controlReferences, ...IN_ATTRIBUTE }),
  html4Text: html(IN_TEXT, false, false),
  html4Attribute: html({ ...IN_ATTRIBUTE, '<': '<' }, false, true),
  html5Text: html(IN_TEXT, true, false),
  html5Attribute: html({ ...IN_ATTRIBUTE, '<': '<' }, true, true),
  /** Names, comments, instructions and scripts. */
  verbatim: { ascii: controls, unencodable: refuse },
  /** Where output escaping is disabled. */
  unescaped: { ascii: controls, unencodable: reference },
  plainText: { ascii: {}, unencodable: refuse },
  jsonString: {
    ascii: Object.fromEntries(
      [...Object.keys(controls), ...SHORT_ESCAPES.values()].map((unit) => [unit, jsonEscape(unit)]),
    ),
    asks: '\x7f\x80',
    special: (codePoint) => (isC1Control(codePoint) ? inJson(codePoint) : undefined),
    unencodable: inJson,
  },
} satisfies Record<string, Context>;

export const holdsEverything = ({ name }: OutputEncoding): boolean => name.startsWith('UTF');

function makeEscapes(context: Context, encoding: OutputEncoding, map: CharacterMap): Escapes {
  const { treatments, replacement } = escapes(context.ascii);
  const mapped = new Map(Object.entries(map).map(([character, text]) => [character.codePointAt(0)!, text]));
  const isLimited = !holdsEverything(encoding);
  if (isLimited) treatments.fill(Treatment.Asked, 0xc0);
  for (const character of [...(context.asks ?? ''), ...Object.keys(map)]) {
    treatments[firstByteOf(character.codePointAt(0)!)] = Treatment.Asked;
  }
  const ask = (codePoint: number, next: number): string | undefined => {
    const text = mapped.get(codePoint) ?? context.special?.(codePoint, next);
    if (text !== undefined) return text;
    return isLimited && !encoding.canEncode(codePoint) ? context.unencodable(codePoint) : undefined;
  };
  return { treatments, replacement, ask };
}

const NO_MAP: CharacterMap = {};
const made = new WeakMap<CharacterMap, WeakMap<OutputEncoding, Map<Context, Escapes>>>();

/** The same object each time, so that a stylesheet's literals stay packed from one run to the next. */
export function escapesFor(context: Context, encoding: OutputEncoding, map = NO_MAP): Escapes {
  let byEncoding = made.get(map);
  if (byEncoding === undefined) {
    byEncoding = new WeakMap();
    made.set(map, byEncoding);
  }
  let byContext = byEncoding.get(encoding);
  if (byContext === undefined) {
    byContext = new Map();
    byEncoding.set(encoding, byContext);
  }
  let found = byContext.get(context);
  if (found === undefined) {
    found = makeEscapes(context, encoding, map);
    byContext.set(context, found);
  }
  return found;
}

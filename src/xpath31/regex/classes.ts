// Sets of characters, as parts of a JavaScript pattern for the `u` flag.

import { NAME_REST, NAME_START } from '../../xml/reader/characters.js';
import { rangesOfBlock } from './blocks.js';

/** What stands between the brackets of a class, or the complement of that. */
export interface CharacterSet {
  body: string;
  isComplement: boolean;
}

const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

/** By the letter after the backslash. Its capital is the complement. */
const ESCAPED_SETS = new Map([
  ['s', ' \\t\\n\\r'],
  ['i', `${NAME_START}:`],
  ['c', `${NAME_REST}:`],
  ['d', '\\p{Nd}'],
  ['w', '\\p{L}\\p{M}\\p{N}\\p{S}'],
]);

/** Safe both inside and outside brackets. */
export function literal(character: string): string {
  return /[a-z]/i.test(character) ? character : escaped(character.codePointAt(0)!);
}

function escaped(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}

/** Such as `\s` or `\S`. */
export function escapedSet(letter: string): CharacterSet | undefined {
  const isComplement = letter >= 'A' && letter <= 'Z';
  const body = ESCAPED_SETS.get(isComplement ? letter.toLowerCase() : letter);
  return body === undefined ? undefined : { body, isComplement };
}

/** The body for a category such as `Lu`, or a block such as `IsGreek`. */
export function propertyBody(name: string): string | undefined {
  if (CATEGORY.test(name)) return `\\p{${name}}`;
  const ranges = name.startsWith('Is') ? rangesOfBlock(name.slice(2)) : [];
  return ranges.map(([first, last]) => `${escaped(first)}-${escaped(last)}`).join('') || undefined;
}

export function sourceOfSet({ body, isComplement }: CharacterSet): string {
  return `[${isComplement ? '^' : ''}${body}]`;
}

/** Brackets cannot hold a complement, so a union with one is a choice. Its branches never overlap. */
export function sourceOfUnion(sets: CharacterSet[], isNegated: boolean): string {
  const bodiesOf = (isComplement: boolean): string[] => [
    ...new Set(sets.filter((set) => set.isComplement === isComplement).map((set) => set.body)),
  ];
  const body = bodiesOf(false).join('');
  const complements = bodiesOf(true);
  if (complements.length === 0) return sourceOfSet({ body, isComplement: isNegated });
  const outside = `${complements.map((each) => `(?=[${each}])`).join('')}[^${body}]`;
  return isNegated ? `(?:${outside})` : `(?:(?!${outside})[^])`;
}

const LAST_CASED = 0x1e943;
let casedCharacters: string | undefined;

function allCasedCharacters(): string {
  let found = '';
  for (let codePoint = 0x41; codePoint <= LAST_CASED; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    if (/\p{Changes_When_Casemapped}/u.test(character)) found += character;
  }
  return found;
}

/** A body that also has the other cases of its letters. */
export function withCaseVariants(body: string): string {
  casedCharacters ??= allCasedCharacters();
  return body + (casedCharacters.match(new RegExp(`[${body}]`, 'giu')) ?? []).join('');
}

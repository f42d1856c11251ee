// The kinds of value that an attribute can have. Each reads the attribute's text, or refuses it.

import { normalizeSpace, words } from '../../../runtime/strings.js';
import { isNCName } from '../../../xdm/atomic/lexical.js';
import type { ItemType, SequenceType } from '../../../xdm/sequence-type.js';
import { clarkName } from '../../../xml/names.js';
import { parseEnclosed, parseSequenceType, parseXPath } from '../../../xpath31/parse/parser.js';
import { StaticError } from '../../../xpath31/parse/scanner.js';
import type { Expression } from '../../../xpath31/parse/syntax.js';
import { uriOfPrefix } from '../../shared/names.js';
import { BOOLEANS, FORMS, mustBeMessage } from '../attribute-forms.js';
import { Declined } from '../declined.js';
import { resolveName } from '../names.js';
import { refuse, RESERVED_NAMESPACES, type StaticContext } from './context.js';

export type Value<T> = (text: string, context: StaticContext, attribute: string) => T;
export type RequiredValue<T> = Value<T> & { isRequired: true };

/** The fixed and computed parts of a value template (XSLT 3.0 §5.6). */
export type ValueTemplate = (string | Expression)[];

export interface Pattern {
  source: string;
  expression: Expression;
}

/** What it leaves out may be anything. */
export interface NameTest {
  uri?: string;
  local?: string;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const MAX_QUOTED = 120;

export function required<T>(value: Value<T>): RequiredValue<T> {
  const read: Value<T> = (source, context, attribute) => value(source, context, attribute);
  return Object.assign(read, { isRequired: true as const });
}

function mustBe(attribute: string, wanted: string, source: string, w3cCode = 'XTSE0020'): never {
  return refuse(w3cCode, mustBeMessage(attribute, wanted, source));
}

export const text: Value<string> = (source) => source;
export const token: Value<string> = (source) => normalizeSpace(source);
export const tokens: Value<string[]> = (source) => words(source);

export const boolean: Value<boolean> = (source, _, attribute) =>
  BOOLEANS.get(normalizeSpace(source)) ?? mustBe(attribute, '"yes" or "no"', source);

export const character: Value<string> = (source, _, attribute) =>
  /^.$/su.test(source) ? source : mustBe(attribute, 'one character', source);

export const ncName: Value<string> = (source, _, attribute) =>
  isNCName(source.trim()) ? source.trim() : mustBe(attribute, 'a name without a colon', source);

export function matching(form: RegExp, wanted: string): Value<string> {
  return (source, _, attribute) =>
    form.test(source.trim()) ? source.trim() : mustBe(attribute, wanted, source);
}

export function decimal(w3cCode: string): Value<number> {
  return (source, _, attribute) =>
    DECIMAL.test(source.trim()) ? Number(source) : mustBe(attribute, 'a number', source, w3cCode);
}

export function oneOf<const Word extends string>(...choices: Word[]): Value<Word> {
  return (source, _, attribute) =>
    choices.find((choice) => choice === source.trim()) ??
    mustBe(attribute, `one of ${choices.join(', ')}`, source);
}

export function booleanOr<const Word extends string>(...choices: Word[]): Value<boolean | Word> {
  const word = oneOf(...choices, ...BOOLEANS.keys());
  return (source, context, attribute) =>
    BOOLEANS.get(source.trim()) ?? (word(source, context, attribute) as Word);
}

/** As `local` or `{uri}local`. */
export function expandedName(
  source: string,
  { namespaces }: StaticContext,
  defaultUri = '',
  w3cCode = 'XTSE0020',
): string {
  const { uri, local } = resolveName(source, namespaces, defaultUri, (message, isUndeclared) =>
    refuse(isUndeclared ? 'XTSE0280' : w3cCode, message),
  );
  return clarkName(uri, local);
}

export const name: Value<string> = (source, context) => expandedName(source, context);

export function nameList(w3cCode: string): Value<string[]> {
  return (source, context) => words(source).map((each) => expandedName(each, context, '', w3cCode));
}

export const declaredName: Value<string> = (source, context) => {
  const expanded = expandedName(source, context);
  if (expanded[0] === '{' && RESERVED_NAMESPACES.has(expanded.slice(1, expanded.lastIndexOf('}'))))
    refuse('XTSE0080', `"${source}" is in a namespace that the W3C reserves.`);
  return expanded;
};

/** The unnamed mode is the empty string. */
export function modeName(source: string, context: StaticContext, w3cCode?: string): string {
  if (source.trim() === '#default') return context.defaultMode;
  if (source.trim() === '#unnamed') return '';
  // Read first only so that a bad name fails with the caller's code.
  expandedName(source, context, '', w3cCode);
  return declaredName(source, context, 'mode');
}

export const appliedMode: Value<string> = (source, context) =>
  source.trim() === '#current' ? '#current' : modeName(source, context);

function distinctOrAll(
  w3cCode: string,
  read: (word: string, context: StaticContext) => string,
): Value<string[] | '#all'> {
  return (source, context, attribute) => {
    if (source.trim() === '#all') return '#all';
    const list = words(source);
    if (new Set(list).size < list.length) mustBe(attribute, 'a list without repeats', source, w3cCode);
    return [...new Set(list.map((word) => read(word, context)))];
  };
}

export const modeList = distinctOrAll('XTSE0550', (word, context) => modeName(word, context, 'XTSE0550'));
export const accumulatorList = distinctOrAll('XTSE3300', (word, context) =>
  expandedName(word, context, '', 'XTSE3300'),
);

export function nameTest(source: string, context: StaticContext, defaultUri: string): NameTest {
  if (source === '*') return {};
  if (source.startsWith('*:') && isNCName(source.slice(2))) return { local: source.slice(2) };
  const isWild = /[:}]\*$/.test(source);
  const { uri, local } = resolveName(
    isWild ? `${source.slice(0, -1)}any` : source,
    context.namespaces,
    defaultUri,
    (_, isUndeclared) =>
      isUndeclared
        ? refuse('XTSE0280', `The prefix of "${source}" is not declared.`)
        : refuse('XTSE0020', `"${source}" is not a name or a wildcard.`),
  );
  return isWild ? { uri } : { uri, local };
}

export function passes({ uri, local }: NameTest, named: { uri: string; local: string }): boolean {
  return (uri ?? named.uri) === named.uri && (local ?? named.local) === named.local;
}

export const elementTests: Value<NameTest[]> = (source, context) =>
  words(source).map((word) => nameTest(word, context, context.defaultElementNamespace));
export const errorTests: Value<NameTest[]> = (source, context) =>
  words(source).map((word) => nameTest(word, context, ''));

/** One side of xsl:namespace-alias. */
export const aliasPrefix: Value<{ prefix: string; uri: string }> = (source, { namespaces }) => {
  const prefix = source.trim();
  if (prefix === '#default') return { prefix: '', uri: namespaces.get('') ?? '' };
  const uri = prefix === '' ? undefined : uriOfPrefix(prefix, namespaces);
  return { prefix, uri: uri ?? refuse('XTSE0812', `The prefix "${prefix}" is not declared.`) };
};

const validations = oneOf('strict', 'lax', 'preserve', 'strip');

/** Without a schema, lax validation leaves everything untyped, as the other two do (XSLT 3.0 §27.2). */
export const validation: Value<string> = (source, context, attribute) => {
  const word = validations(source, context, attribute);
  if (word === 'strict')
    throw new Declined(`schema awareness (${attribute}="strict")`, context.place, 'XTSE1660');
  return word;
};

/** Says in which text the XPath parser found a fault. */
function inText<T>(source: string, parse: () => T, syntaxCode = 'XPST0003'): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof StaticError)) throw error;
    const start = source.length > MAX_QUOTED ? Math.max((error.offset ?? 0) - MAX_QUOTED / 2, 0) : 0;
    const excerpt = normalizeSpace(source.slice(start, start + MAX_QUOTED)).replace(/\p{Cs}/gu, '');
    const where = `${start > 0 ? '…' : ''}${excerpt}${start + MAX_QUOTED < source.length ? '…' : ''}`;
    return refuse(
      error.w3cCode === 'XPST0003' ? syntaxCode : error.w3cCode,
      `In "${where}": ${error.message}`,
    );
  }
}

export const expression: Value<Expression> = (source, context) =>
  inText(source, () => parseXPath(source, context));

/** It is read as an expression; whether that is a pattern is checked when it is planned. */
export const pattern: Value<Pattern> = (source, context) => ({
  source,
  expression: inText(source, () => parseXPath(source, context), 'XTSE0340'),
});

export const sequenceType: Value<SequenceType> = (source, context) =>
  inText(source, () => parseSequenceType(source, context));

export const itemType: Value<ItemType> = (source, context, attribute) => {
  const { item, min, max } = sequenceType(source, context, attribute);
  return min === 1 && max === 1 ? item : mustBe(attribute, 'an item type', source);
};

export function valueTemplate(source: string, context: StaticContext): ValueTemplate {
  const parts: ValueTemplate = [];
  let fixed = '';
  for (let index = 0; index < source.length;) {
    const next = source[index++];
    if (next !== '{' && next !== '}') fixed += next;
    else if (source[index] === next) fixed += source[index++];
    else if (next === '}')
      refuse('XTSE0370', `"${source}" has a "}" that closes nothing; write "}}" for a brace.`);
    else {
      const enclosed = inText(source, () => parseEnclosed(source, index, context));
      if (fixed !== '') parts.push(fixed);
      parts.push(enclosed.expression);
      fixed = '';
      index = enclosed.end;
    }
  }
  return fixed === '' ? parts : [...parts, fixed];
}

/** Its text, if it has no computed part. */
export function fixedText(parts: ValueTemplate): string | undefined {
  return parts.every((part) => typeof part === 'string') ? parts.join('') : undefined;
}

export const template: Value<ValueTemplate> = (source, context) => valueTemplate(source, context);

/** A value template that is checked now, if it has no computed part. */
export function templateOf(value: Value<unknown>): Value<ValueTemplate> {
  return (source, context, attribute) => {
    const parts = valueTemplate(source, context);
    const fixed = fixedText(parts);
    if (fixed !== undefined) value(fixed, context, attribute);
    return parts;
  };
}

export const formed = (attribute: keyof typeof FORMS): Value<ValueTemplate> =>
  templateOf(matching(...FORMS[attribute]));

// Restricts a simple type by facets (Part 2 §4.3), and checks that they agree with each other and with the base's.

import { normalizeSpace } from '../../../runtime/strings.js';
import { readBoolean } from '../../../xdm/atomic/lexical.js';
import { atomicTypes, Family } from '../../../xdm/atomic/types.js';
import { quoted } from '../../../xdm/errors.js';
import type { Atomic, QNameValue } from '../../../xdm/values.js';
import { clarkName } from '../../../xml/names.js';
import { parseSchemaPattern } from '../../../xpath31/regex/schema-pattern.js';
import { LIST_FACETS } from '../built-ins.js';
import type { Bound, Facets, Pattern, SimpleType, WhiteSpace } from '../components.js';
import { describeType } from '../derivation.js';
import type { Source } from '../read/source.js';
import { FACETS } from '../read/vocabulary.js';
import { compareValues, keyOf } from '../values/comparison.js';
import { patternOf } from '../values/patterns.js';
import { readValue } from '../values/reading.js';
import { Refusal } from '../values/refusal.js';
import type { Builder } from './builder.js';

const LENGTHS = ['length', 'minLength', 'maxLength'] as const;
const DIGITS = ['totalDigits', 'fractionDigits'] as const;
const BOUNDS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'] as const;
const REPEATABLE = ['pattern', 'enumeration', 'assertion'];
const WHITE_SPACES: WhiteSpace[] = ['preserve', 'replace', 'collapse'];

type Count = (typeof LENGTHS)[number] | (typeof DIGITS)[number];
type BoundName = (typeof BOUNDS)[number];

function isAmong<Name extends string>(names: readonly Name[], name: string): name is Name {
  return (names as readonly string[]).includes(name);
}

function applies(facet: string, { variety, builtIn }: SimpleType): boolean {
  if (REPEATABLE.includes(facet)) return true;
  if (variety !== 'atomic') return variety === 'list' && (facet === 'whiteSpace' || isAmong(LENGTHS, facet));

  const { family } = builtIn;
  const isMoment = family >= Family.DateTime && family <= Family.GMonth;
  const isOrdered = family <= Family.Double || isMoment || builtIn.primitive === atomicTypes.duration;
  if (isAmong(LENGTHS, facet)) return !isOrdered && family !== Family.Boolean;
  if (isAmong(DIGITS, facet)) return family <= Family.Decimal;
  if (isAmong(BOUNDS, facet)) return isOrdered;
  return facet === 'whiteSpace' || isMoment;
}

function countOf(source: Source, text: string): number {
  const least = source.kind === 'totalDigits' ? 1 : 0;
  if (/^(\+?\d+|-0+)$/.test(text) && Number(text) >= least) return Math.abs(Number(text));
  return source.fault(`${source.kind} must be a whole number of at least ${least}, not ${quoted(text)}.`);
}

function boundOf(source: Source, text: string, base: SimpleType): Bound {
  const value = readValue({ ...base, facets: LIST_FACETS }, text, source);
  if (value instanceof Refusal) source.fault(`The ${source.kind} ${quoted(text)} ${value.reason}.`);
  return { text, value: value as Atomic };
}

function wordOf<Word extends string>(source: Source, text: string, allowed: Word[]): Word {
  return isAmong(allowed, text) ? text : source.fault(`${source.kind} must be one of ${allowed.join(', ')}.`);
}

function setFacet(facets: Facets, source: Source, base: SimpleType): void {
  const { kind } = source;
  const text = normalizeSpace(source.get('value')!);
  if (isAmong(BOUNDS, kind)) facets[kind] = boundOf(source, text, base);
  else if (kind === 'whiteSpace') facets.whiteSpace = wordOf(source, text, WHITE_SPACES);
  else if (kind === 'explicitTimezone')
    facets.explicitTimezone = wordOf(source, text, ['required', 'prohibited', 'optional']);
  else facets[kind as Count] = countOf(source, text);

  const isFixed = readBoolean(normalizeSpace(source.get('fixed') ?? 'false'));
  if (isFixed === undefined) source.warn('The attribute fixed must be true or false.');
  if (isFixed) facets.fixed = [...facets.fixed, kind];
}

/** Whether a facet allows something that the base's of the same name does not. */
function widens(facet: string, own: Facets, base: Facets): boolean {
  if (facet === 'whiteSpace')
    return WHITE_SPACES.indexOf(own.whiteSpace) < WHITE_SPACES.indexOf(base.whiteSpace);
  if (facet === 'explicitTimezone')
    return (base[facet] ?? 'optional') !== 'optional' && own[facet] !== base[facet];
  if (isAmong(BOUNDS, facet)) return false;

  const [given, inherited] = [own[facet as Count]!, base[facet as Count]];
  if (inherited === undefined) return false;
  if (facet === 'length') return given !== inherited;
  return facet === 'minLength' ? given < inherited : given > inherited;
}

function isSame(facet: string, own: Facets, base: Facets): boolean {
  if (!isAmong(BOUNDS, facet)) return own[facet as Count] === base[facet as Count];
  return base[facet] !== undefined && keyOf(own[facet]!.value) === keyOf(base[facet].value);
}

function checkAgainstBase(source: Source, own: Facets, base: SimpleType): void {
  const { kind } = source;
  if (isSame(kind, own, base.facets)) return;
  if (base.facets.fixed.includes(kind))
    source.warn(`The base type has fixed its ${kind}, so it cannot be changed.`);
  if (widens(kind, own, base.facets)) source.warn(`This ${kind} allows more than the base type does.`);

  const value = isAmong(BOUNDS, kind) ? readValue(base, own[kind]!.text, source) : undefined;
  if (value instanceof Refusal) source.warn(`This ${kind} is no value of the base type: it ${value.reason}.`);
}

function checkAgreement(restriction: Source, facets: Facets, given: Set<string>, base: Facets): void {
  const clash = (a: string, b: string): void => {
    if (given.has(a) || given.has(b)) restriction.warn(`The facets ${a} and ${b} contradict each other.`);
  };
  const counts: [Count, Count][] = [
    ['minLength', 'maxLength'],
    ['minLength', 'length'],
    ['length', 'maxLength'],
    ['fractionDigits', 'totalDigits'],
  ];
  for (const [low, high] of counts) if ((facets[low] ?? 0) > (facets[high] ?? Infinity)) clash(low, high);

  for (const low of ['minInclusive', 'minExclusive'] as BoundName[])
    for (const high of ['maxInclusive', 'maxExclusive'] as BoundName[]) {
      const order = facets[low] && facets[high] ? compareValues(facets[low].value, facets[high].value) : -1;
      if (order > 0 || (order === 0 && low.slice(3) !== high.slice(3))) clash(low, high);
    }

  for (const pair of [
    'length minLength',
    'length maxLength',
    'minInclusive minExclusive',
    'maxInclusive maxExclusive',
  ]) {
    const [a, b] = pair.split(' ');
    if (given.has(a) && given.has(b) && !isSame(b, facets, base))
      restriction.warn(`One restriction cannot have both ${a} and ${b}.`);
  }
}

function patternFrom(sources: Source[]): Pattern {
  const parts = sources.map((source) => {
    const text = source.get('value')!;
    const message = (fault: string): string => `The pattern ${quoted(text)} is not valid: ${fault}.`;
    return parseSchemaPattern(
      text,
      (fault) => source.fault(message(fault)),
      (fault) => source.warn(message(fault)),
    );
  });
  return patternOf(sources.map((source) => source.get('value')).join('|'), parts);
}

function enumerationFrom(sources: Source[], base: SimpleType, builder: Builder): Facets['enumeration'] {
  const enumeration: Facets['enumeration'] = new Map();
  for (const source of sources) {
    const text = source.get('value')!;
    const value = readValue(base, text, source);
    if (value instanceof Refusal) {
      source.warn(`The enumerated value ${quoted(text)} can never occur: it ${value.reason}.`);
      continue;
    }

    enumeration.set(keyOf(value), text);
    const { uri, local } = value as QNameValue;
    if (base.builtIn === atomicTypes.NOTATION && !builder.hasNotation(clarkName(uri, local)))
      source.warn(`There is no notation ${text}.`);
  }
  return enumeration;
}

/** The facets of a restriction, with those that it inherits. */
export function restrictedFacets(restriction: Source, base: SimpleType, builder: Builder): Facets {
  const sources = restriction.children(...FACETS);
  if (sources.length === 0) return base.facets;

  const facets = { ...base.facets };
  const given = new Set<string>();
  for (const source of sources) {
    const { kind } = source;
    if (REPEATABLE.includes(kind)) continue;
    if (!applies(kind, base))
      source.fault(`The facet ${kind} does not apply to the type ${describeType(base)}.`);
    if (given.has(kind)) source.warn(`The facet ${kind} is given twice.`);
    given.add(kind);
    setFacet(facets, source, base);
    builder.check(() => checkAgainstBase(source, facets, base));
  }
  builder.check(() => checkAgreement(restriction, facets, given, base.facets));

  const ofKind = (kind: string): Source[] => sources.filter((source) => source.kind === kind);
  if (ofKind('pattern').length > 0) facets.patterns = [...facets.patterns, patternFrom(ofKind('pattern'))];
  if (ofKind('enumeration').length > 0)
    facets.enumeration = enumerationFrom(ofKind('enumeration'), base, builder);
  facets.assertions = [...facets.assertions, ...ofKind('assertion').map(builder.test)];
  return facets;
}

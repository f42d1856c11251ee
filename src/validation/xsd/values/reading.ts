// From a text to its value under a simple type (Part 2 §4.1.4).

import { normalizeSpace, words } from '../../../runtime/strings.js';
import { tryCast } from '../../../xdm/atomic/cast.js';
import { DateTimeValue } from '../../../xdm/atomic/date-time.js';
import { MAX_DIGITS } from '../../../xdm/atomic/integers.js';
import { readInteger, TOKEN_TESTS } from '../../../xdm/atomic/lexical.js';
import { type AtomicType, atomicTypes, Family } from '../../../xdm/atomic/types.js';
import { type Atomic, IntegerValue, TextValue, untyped } from '../../../xdm/values.js';
import { replaceEach } from '../../../xml/replace.js';
import type { XsdVersion } from '../../validator.js';
import type { Namespaces, SimpleType, Value, WhiteSpace } from '../components.js';
import { describeType } from '../derivation.js';
import { checkFacets, checkPatterns } from './facet-checks.js';
import { alternatives, Refusal } from './refusal.js';

export interface ValueContext {
  readonly version: XsdVersion;
  /** Read only for a QName. */
  readonly namespaces: Namespaces;
}

/** What escaping cannot mend in a URI (RFC 2396 and 2732). */
const URI_FAULTS = [
  /%(?![\da-f]{2})/,
  /#[^#]*#/,
  // A scheme that is ill-formed, and a URI that ends where its main part should begin.
  /^(?![a-z][a-z\d+.-]*:)[^/?#:]*:/,
  /^(?:[a-z][a-z\d+.-]*:(?:$|#)|(?:[a-z][a-z\d+.-]*:)?\/\/$)/,
  // Brackets in a path, or in a host unless they enclose it.
  /^(?![a-z][a-z\d+.-]*:[^/])(?![^/?#]*\/\/(?:[^/?#@]*@)?\[[^\]]*\][^?#[\]]*(?:[?#]|$))[^?#[\]]*[[\]]/,
];
const BROKEN_URI = new RegExp(URI_FAULTS.map(({ source }) => source).join('|'), 'i');

const EXAMPLES: Partial<Record<Family, string>> = {
  [Family.Decimal]: '1234.50',
  [Family.Boolean]: 'true or false',
  [Family.Date]: '2024-12-31',
  [Family.Time]: '23:59:00',
  [Family.DateTime]: '2024-12-31T23:59:00Z',
  [Family.Duration]: 'P1DT12H',
};

function normalized(text: string, whiteSpace: WhiteSpace): string {
  if (whiteSpace === 'preserve') return text;
  return whiteSpace === 'collapse' ? normalizeSpace(text) : replaceEach(text, /[\t\r\n]/g, ' ');
}

/** XSD 1.1 allows a few texts more than 1.0 does. */
function isRefusedBy10(text: string, value: Atomic, { family }: AtomicType): boolean {
  if (family === Family.Float || family === Family.Double) return text === '+INF';
  if (family === Family.AnyUri) return BROKEN_URI.test(text);
  return value instanceof DateTimeValue && value.year === 0;
}

function parse(text: string, type: AtomicType, context: ValueContext): Atomic | undefined {
  const { family } = type;
  if (type === atomicTypes.string) return text;
  if (family === Family.String)
    return TOKEN_TESTS[type.name]?.(text) === false ? undefined : new TextValue(text, type);
  if (type === atomicTypes.anyAtomicType) return untyped(text);
  if (family === Family.QName || type === atomicTypes.NOTATION)
    return tryCast(text, atomicTypes.QName, context.namespaces);

  const hasDigits = family <= Family.Decimal || type.primitive === atomicTypes.duration;
  if (hasDigits && text.length > MAX_DIGITS / 2) return undefined;
  if (family === Family.Integer) {
    // Its range is left to the facets, which give the better message.
    const whole = readInteger(text);
    return whole === undefined ? undefined : new IntegerValue(whole, type);
  }

  const value = tryCast(text, type);
  return value !== undefined && context.version === '1.0' && isRefusedBy10(text, value, type)
    ? undefined
    : value;
}

function readAtomic({ builtIn }: SimpleType, text: string, context: ValueContext): Atomic | Refusal {
  const value = parse(text, builtIn, context);
  if (value !== undefined) return value;

  const example = EXAMPLES[builtIn.family];
  const hint =
    builtIn.family === Family.QName ? ' with a declared prefix' : example && `, such as ${example}`;
  return new Refusal('cvc-datatype-valid.1.2.1', `is not a valid ${builtIn}${hint ?? ''}`);
}

function readList({ members: [itemType] }: SimpleType, text: string, context: ValueContext): Value | Refusal {
  const items: Atomic[] = [];
  for (const word of words(text)) {
    const item = readValue(itemType, word, context);
    if (item instanceof Refusal)
      return new Refusal(item.rule, `has an item, number ${items.length + 1}, that ${item.reason}`);
    items.push(item as Atomic);
  }
  return items;
}

function readUnion(type: SimpleType, text: string, context: ValueContext): Value | Refusal {
  for (const member of type.members) {
    const value = readValue(member, text, context);
    if (value instanceof Refusal) continue;

    // The member that took the text decides about its white space.
    const keepsSpace = typeof value === 'string' && member.facets.whiteSpace === 'preserve';
    return checkPatterns(type.facets, keepsSpace ? text : normalizeSpace(text)) ?? value;
  }

  const names = [...new Set(type.members.map(describeType))];
  const reason =
    names.length === 0
      ? 'is not allowed, and nor is any other'
      : `fits no member of its union type (${alternatives(names)})`;
  return new Refusal('cvc-datatype-valid.1.2.3', reason);
}

export function readValue(type: SimpleType, given: string, context: ValueContext): Value | Refusal {
  const { variety, facets } = type;
  let value: Value | Refusal;
  if (variety === 'union') value = readUnion(type, given, context);
  else {
    const text = normalized(given, facets.whiteSpace);
    const read = variety === 'list' ? readList : readAtomic;
    value = checkPatterns(facets, text) ?? read(type, text, context);
  }
  return value instanceof Refusal ? value : (checkFacets(facets, value) ?? value);
}

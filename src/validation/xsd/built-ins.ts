// The types and attributes that every schema has (Part 2 §3, Part 1 §3.2.7).

import { INTEGER_RANGES } from '../../xdm/atomic/cast.js';
import { type AtomicType, atomicTypes, Family } from '../../xdm/atomic/types.js';
import { integer, type Whole } from '../../xdm/values.js';
import { clarkName, XSD_NAMESPACE, XSI_NAMESPACE } from '../../xml/names.js';
import {
  type AttributeDeclaration,
  type Bound,
  type ComplexType,
  Derivation,
  type Facets,
  type SimpleType,
  type Type,
  type Wildcard,
} from './components.js';

export const TYPES_OF_1_1 = [
  'anyAtomicType',
  'dateTimeStamp',
  'dayTimeDuration',
  'yearMonthDuration',
  'error',
];

export const NO_FACETS: Facets = {
  whiteSpace: 'preserve',
  length: undefined,
  minLength: undefined,
  maxLength: undefined,
  totalDigits: undefined,
  fractionDigits: undefined,
  minInclusive: undefined,
  minExclusive: undefined,
  maxInclusive: undefined,
  maxExclusive: undefined,
  explicitTimezone: undefined,
  enumeration: undefined,
  patterns: [],
  assertions: [],
  fixed: [],
};

export const LIST_FACETS: Facets = { ...NO_FACETS, whiteSpace: 'collapse' };

const ANYTHING: Wildcard = {
  kind: 'wildcard',
  isNegated: true,
  namespaces: new Set(),
  refusedNames: new Set(),
  process: 'lax',
};

export const ANY_TYPE: ComplexType = {
  kind: 'complex',
  id: 0,
  name: clarkName(XSD_NAMESPACE, 'anyType'),
  base: undefined,
  method: Derivation.Restriction,
  final: Derivation.None,
  block: Derivation.None,
  isAbstract: false,
  content: 'mixed',
  simpleType: undefined,
  particle: { min: 0, max: Infinity, term: ANYTHING },
  openContent: undefined,
  attributes: new Map(),
  attributeWildcard: ANYTHING,
  assertions: [],
};

export const ANY_SIMPLE_TYPE: SimpleType = {
  kind: 'simple',
  id: 1,
  name: clarkName(XSD_NAMESPACE, 'anySimpleType'),
  base: ANY_TYPE,
  method: Derivation.Restriction,
  final: Derivation.None,
  block: Derivation.None,
  variety: 'atomic',
  builtIn: atomicTypes.anyAtomicType,
  members: [],
  facets: NO_FACETS,
};

/** In the order of their ids. */
export const BUILT_IN_TYPES: Type[] = [ANY_TYPE, ANY_SIMPLE_TYPE];

const byLocalName = new Map([['anySimpleType', ANY_SIMPLE_TYPE]]);

function define(local: string | undefined, traits: Partial<SimpleType>): SimpleType {
  const id = BUILT_IN_TYPES.length;
  const name = local && clarkName(XSD_NAMESPACE, local);
  const type = { ...ANY_SIMPLE_TYPE, id, name, base: ANY_SIMPLE_TYPE, ...traits };
  BUILT_IN_TYPES.push(type);
  if (local !== undefined) byLocalName.set(local, type);
  return type;
}

export function builtInType(local: string): SimpleType {
  return byLocalName.get(local)!;
}

function boundAt(limit: Whole): Bound | undefined {
  return Number.isFinite(Number(limit)) ? { text: String(limit), value: integer(limit) } : undefined;
}

function facetsOf({ name, family }: AtomicType): Facets {
  if (name === 'anyAtomicType' || name === 'string') return NO_FACETS;
  if (name === 'normalizedString') return { ...NO_FACETS, whiteSpace: 'replace' };
  if (name === 'dateTimeStamp') return { ...LIST_FACETS, explicitTimezone: 'required' };
  if (family !== Family.Integer) return LIST_FACETS;

  const [least, most] = INTEGER_RANGES[name] ?? [-Infinity, Infinity];
  return { ...LIST_FACETS, fractionDigits: 0, minInclusive: boundAt(least), maxInclusive: boundAt(most) };
}

for (const builtIn of Object.values(atomicTypes)) {
  // These belong to XPath, and xs:error is no atomic type in XSD.
  if (['untypedAtomic', 'numeric', 'error'].includes(builtIn.name)) continue;
  const baseName = builtIn.base === atomicTypes.numeric ? 'anyAtomicType' : builtIn.base?.name;
  define(builtIn.name, {
    base: builtInType(baseName ?? 'anySimpleType'),
    builtIn,
    facets: facetsOf(builtIn),
  });
}

for (const [local, item] of Object.entries({ NMTOKENS: 'NMTOKEN', IDREFS: 'IDREF', ENTITIES: 'ENTITY' }))
  define(local, { variety: 'list', members: [builtInType(item)], facets: { ...LIST_FACETS, minLength: 1 } });

export const ERROR_TYPE = define('error', { variety: 'union' });

const URI_LIST = define(undefined, {
  variety: 'list',
  members: [builtInType('anyURI')],
  facets: LIST_FACETS,
});

export const XSI_ATTRIBUTES: AttributeDeclaration[] = Object.entries({
  type: builtInType('QName'),
  nil: builtInType('boolean'),
  schemaLocation: URI_LIST,
  noNamespaceSchemaLocation: builtInType('anyURI'),
}).map(([local, type]) => ({
  name: clarkName(XSI_NAMESPACE, local),
  type,
  constraint: undefined,
  isInheritable: false,
}));

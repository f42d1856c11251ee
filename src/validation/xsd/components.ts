// The components of a schema (XSD 1.1 Part 1 §2.2), which serve XSD 1.0 too. A name is `local` or `{uri}local`.

import type { AtomicType } from '../../xdm/atomic/types.js';
import type { Atomic } from '../../xdm/values.js';
import type { XsdVersion } from '../validator.js';

/** Bits, as `block` and `final` list them. */
export const enum Derivation {
  None = 0,
  Extension = 1,
  Restriction = 2,
  Substitution = 4,
  List = 8,
  Union = 16,
}

/** What a text means under a simple type. That of a list type is an array. */
export type Value = Atomic | Atomic[];

export type Namespaces = ReadonlyMap<string, string>;

/** Gives the typed value of a node, or nothing if it has no type. */
export type TypedValues = (node: number) => Atomic[] | undefined;

/** The XPath of an assertion or a type alternative. */
export interface Test {
  text: string;
  /** The author's own words for a failure. */
  message: string | undefined;
  /** A string is the message of a dynamic error, which counts as false. */
  evaluate(element: number | undefined, value: Atomic[], typedValues?: TypedValues): boolean | string;
}

export interface Pattern {
  text: string;
  matches(text: string): boolean;
}

export interface Bound {
  text: string;
  value: Atomic;
}

export type WhiteSpace = 'preserve' | 'replace' | 'collapse';

/** Those of a type and of all its bases. */
export interface Facets {
  whiteSpace: WhiteSpace;
  length: number | undefined;
  minLength: number | undefined;
  maxLength: number | undefined;
  totalDigits: number | undefined;
  fractionDigits: number | undefined;
  minInclusive: Bound | undefined;
  minExclusive: Bound | undefined;
  maxInclusive: Bound | undefined;
  maxExclusive: Bound | undefined;
  explicitTimezone: string | undefined;
  /** From the key of each value to its text. */
  enumeration: Map<string | number, string> | undefined;
  /** One for each step of the derivation. All must match. */
  patterns: readonly Pattern[];
  assertions: readonly Test[];
  /** The facets that a derived type may not change. */
  fixed: readonly string[];
}

interface TypeDefinition {
  /** Its index in `Schema.types`. */
  id: number;
  name: string | undefined;
  /** Only xs:anyType has none. */
  base: Type | undefined;
  method: Derivation;
  final: number;
  block: number;
}

export interface SimpleType extends TypeDefinition {
  kind: 'simple';
  variety: 'atomic' | 'list' | 'union';
  /** The nearest built-in type, or xs:anyAtomicType. */
  builtIn: AtomicType;
  /** The members of a union, or the one type of a list's items. */
  members: readonly SimpleType[];
  facets: Facets;
}

export interface ComplexType extends TypeDefinition {
  kind: 'complex';
  isAbstract: boolean;
  content: 'empty' | 'simple' | 'elements' | 'mixed';
  simpleType: SimpleType | undefined;
  particle: Particle | undefined;
  openContent: OpenContent | undefined;
  attributes: Map<string, AttributeUse>;
  attributeWildcard: Wildcard | undefined;
  assertions: readonly Test[];
}

export type Type = SimpleType | ComplexType;

export interface OpenContent {
  mode: 'interleave' | 'suffix';
  wildcard: Wildcard;
}

/** A default or fixed value. */
export interface ValueConstraint {
  text: string;
  isFixed: boolean;
  namespaces: Namespaces;
}

export interface AttributeDeclaration {
  name: string;
  type: SimpleType;
  constraint: ValueConstraint | undefined;
  isInheritable: boolean;
}

/** Its constraint is its own, or else its declaration's. */
export interface AttributeUse extends AttributeDeclaration {
  declaration: AttributeDeclaration;
  isRequired: boolean;
}

export interface Alternative {
  /** The last may have none. */
  test: Test | undefined;
  type: Type;
}

export interface ElementDeclaration {
  kind: 'element';
  name: string;
  type: Type;
  alternatives: Alternative[];
  constraint: ValueConstraint | undefined;
  isNillable: boolean;
  isAbstract: boolean;
  block: number;
  final: number;
  /** The heads of the substitution groups that it joins directly. */
  heads: ElementDeclaration[];
  identities: IdentityConstraint[];
}

export interface Wildcard {
  kind: 'wildcard';
  /** Whether `namespaces` are those that it refuses. No namespace is the empty string. */
  isNegated: boolean;
  namespaces: ReadonlySet<string>;
  /** Names, and the keywords `##defined` and `##definedSibling`. */
  refusedNames: ReadonlySet<string>;
  process: 'strict' | 'lax' | 'skip';
}

export interface ModelGroup {
  kind: 'sequence' | 'choice' | 'all';
  particles: Particle[];
  /** How many particles it has once every reference to a group is written out. */
  size: number;
  isEmptiable: boolean;
}

export interface Particle {
  min: number;
  /** Infinity stands for `unbounded`. */
  max: number;
  term: ElementDeclaration | Wildcard | ModelGroup;
}

/** What it leaves out may be anything. */
export interface NameTest {
  uri: string | undefined;
  local: string | undefined;
}

/** One branch of a selector or a field (§3.11.6.2). */
export interface Path {
  startsAnywhere: boolean;
  steps: NameTest[];
  attribute: NameTest | undefined;
}

export interface IdentityConstraint {
  kind: 'unique' | 'key' | 'keyref';
  name: string;
  selector: Path[];
  fields: { text: string; paths: Path[] }[];
  /** What a keyref refers to. */
  key: IdentityConstraint | undefined;
}

export interface Schema {
  version: XsdVersion;
  types: Type[];
  namedTypes: Map<string, Type>;
  elements: Map<string, ElementDeclaration>;
  attributes: Map<string, AttributeDeclaration>;
  /** Whether identity constraints or assertions will ask for the types of nodes. */
  needsNodeTypes: boolean;
}

export function isGroup(term: Particle['term']): term is ModelGroup {
  return term.kind !== 'element' && term.kind !== 'wildcard';
}

/** The type of an element's text, if it may hold nothing else. */
export function textTypeOf(type: Type): SimpleType | undefined {
  return type.kind === 'simple' ? type : type.simpleType;
}

export function namespaceOf(name: string): string {
  return name.startsWith('{') ? name.slice(1, name.lastIndexOf('}')) : '';
}

export function localOf(name: string): string {
  return name.slice(name.lastIndexOf('}') + 1);
}

export function isEmptiable(particle: Particle | undefined): boolean {
  if (particle === undefined || particle.min === 0) return true;
  return isGroup(particle.term) && particle.term.isEmptiable;
}

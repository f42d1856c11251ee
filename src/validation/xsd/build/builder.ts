// What the parts that build components ask of the whole, and what they share.

import { clarkName } from '../../../xml/names.js';
import {
  type AttributeDeclaration,
  type AttributeUse,
  Derivation,
  type ElementDeclaration,
  type IdentityConstraint,
  type ModelGroup,
  type Schema,
  type Test,
  type Type,
  type ValueConstraint,
  type Wildcard,
} from '../components.js';
import type { Source } from '../read/source.js';

export interface AttributeGroup {
  uses: Map<string, AttributeUse>;
  prohibited: Set<string>;
  wildcard: Wildcard | undefined;
}

/** Compiles the `test` of an element. Only XSD 1.1 needs one. */
export type TestCompiler = (source: Source) => Test;

/** A method that takes a QName and where it is written throws if there is no such component. */
export interface Builder {
  readonly schema: Schema;
  readonly identities: Map<string, IdentityConstraint>;
  /** A complex type may not be filled in yet, since types and elements refer to each other in circles. */
  type(qName: string, from: Source): Type;
  /** The type that an xs:simpleType or xs:complexType defines. */
  typeOf(source: Source): Type;
  /** As `type`, but filled in. */
  baseType(qName: string, from: Source): Type;
  element(qName: string, from: Source): ElementDeclaration;
  attribute(qName: string, from: Source): AttributeDeclaration;
  group(qName: string, from: Source): ModelGroup;
  attributeGroup(qName: string, from: Source): AttributeGroup;
  hasNotation(name: string): boolean;
  test: TestCompiler;
  /** Gives a new type its id. */
  register<T extends Type>(type: T): T;
  /** Runs once every component exists. */
  link(work: () => void): void;
  /** Runs after that, and only while the schema is first compiled. */
  check(work: () => void): void;
}

const DERIVATIONS: Record<string, number> = {
  extension: Derivation.Extension,
  restriction: Derivation.Restriction,
  substitution: Derivation.Substitution,
  list: Derivation.List,
  union: Derivation.Union,
  '#all': -1,
};

/** Those of `allowed` that the attribute names, or else the document's default. */
export function derivationsOf(source: Source, attribute: 'block' | 'final', allowed: number): number {
  const listed =
    source.get(attribute) === undefined
      ? source.setting.schema.words(`${attribute}Default`)
      : source.words(attribute);
  return listed.reduce((bits, word) => bits | DERIVATIONS[word], 0) & allowed;
}

export function valueConstraintOf(source: Source): ValueConstraint | undefined {
  const fixed = source.get('fixed');
  const text = fixed ?? source.get('default');
  if (fixed !== undefined && source.get('default') !== undefined)
    source.fault('A declaration cannot have both a default and a fixed value.');
  return text === undefined
    ? undefined
    : { text, isFixed: fixed !== undefined, namespaces: source.namespaces };
}

/** The name of a local element or attribute. */
export function localNameOf(source: Source): string {
  const { kind, setting } = source;
  const name = source.get('name') ?? source.fault(`A local ${kind} needs the attribute name or ref.`);
  const own = source.get('targetNamespace');
  if (own !== undefined && source.get('form') !== undefined)
    source.fault('A declaration cannot have both form and targetNamespace.');

  const form = source.get('form') ?? setting.schema.get(`${kind}FormDefault`);
  return clarkName(own ?? (form === 'qualified' ? setting.targetNamespace : ''), name);
}

/** A reference may not also declare. */
export function checkReference(source: Source, forbidden: string[]): void {
  const extra = forbidden.find((name) => source.get(name) !== undefined) ?? source.child()?.kind;
  if (extra !== undefined) source.fault(`A reference cannot also have ${extra}.`);
}

/** The type that an attribute names or a child defines, if either does. */
export function givenType(source: Source, attribute: string, builder: Builder): Type | undefined {
  const qName = source.get(attribute);
  const inline = source.child('simpleType', 'complexType');
  if (qName === undefined) return inline && builder.typeOf(inline);
  if (inline !== undefined)
    source.fault(`There cannot be both the attribute ${attribute} and a type inside.`);
  return builder.type(qName, source);
}

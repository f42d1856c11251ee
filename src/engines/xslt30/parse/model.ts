// A stylesheet as the compiler sees it: its elements, checked, with each attribute read as its kind of value.
// Names of templates, modes, variables and the like are `local` or `{uri}local`.

import type { Name } from '../../shared/modules.js';
import type { StaticContext } from './context.js';
import type { RequiredValue, Value, ValueTemplate } from './values.js';
import type { declarations, instructions, parts, Vocabulary } from './vocabulary.js';

export type Kind = keyof Vocabulary;

type Read<V> = V extends Value<infer T> ? T : never;
type Attributes<Table> = {
  [Key in keyof Table as Table[Key] extends RequiredValue<unknown> ? Key : never]: Read<Table[Key]>;
} & {
  [Key in keyof Table as Table[Key] extends RequiredValue<unknown> ? never : Key]?: Read<Table[Key]>;
};

export interface Container {
  context: StaticContext;
  /** Its sequence constructor, without xsl:fallback. */
  body: Instruction[];
}

/** An element in the XSLT namespace. */
export type Xsl<K extends Kind> = K extends Kind
  ? Attributes<Vocabulary[K]['attributes']> & Container & { kind: K; parts: Part[] }
  : never;

export interface LiteralElement extends Container {
  kind: 'literal-element';
  name: Name;
  attributes: { name: Name; value: ValueTemplate }[];
  'use-attribute-sets'?: string[];
  'inherit-namespaces'?: boolean;
}

export interface LiteralText {
  kind: 'literal-text';
  context: StaticContext;
  value: ValueTemplate;
}

/** An extension instruction, or one of a later XSLT. */
export interface UnknownInstruction {
  kind: 'unknown';
  context: StaticContext;
  name: Name;
  fallbacks: Xsl<'fallback'>[];
}

export type Instruction =
  Xsl<Exclude<keyof typeof instructions, 'fallback'>> | LiteralElement | LiteralText | UnknownInstruction;
export type Part = Xsl<keyof typeof parts>;
export type Binding = Xsl<'variable' | 'param' | 'with-param'>;

export interface Rank {
  precedence: number;
  /** The lowest precedence among the modules that its own imports, directly or not. */
  lowestImported: number;
}

export type DeclarationKind = keyof typeof declarations;
export type Declared<K extends DeclarationKind = DeclarationKind> = Xsl<K> & Rank;

export function partsOf<K extends Part['kind']>(element: { parts: Part[] }, kind: K): Xsl<K>[] {
  return element.parts.filter((part) => part.kind === kind) as Xsl<K>[];
}

export const hasValue = (element: Container & { select?: unknown }): boolean =>
  element.select !== undefined || element.body.length > 0;

/** Whether leaving a parameter out is an error (XSLT 3.0 §9.2.2). */
export const isMandatory = (parameter: Xsl<'param'>): boolean =>
  parameter.required === true || (!hasValue(parameter) && parameter.as?.min === 1);

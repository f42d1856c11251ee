// A stylesheet as the compiler sees it: its elements, checked, with each attribute read as its kind of value.
// Names of templates, modes, variables and the like are `local` or `{uri}local`.

import type { SerializationParameters } from '../../../xdm/serialize/parameters.js';
import type { Name } from '../../../xml/outline.js';
import type { DecimalSymbols } from '../../../xpath31/decimal-symbols.js';
import type { SpaceRule } from '../../shared/strip-space.js';
import type { StaticContext } from './context.js';
import type { RequiredValue, Value, ValueTemplate } from './values.js';
import type { declarations, instructions, parts, Vocabulary } from './vocabulary/index.js';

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

/** A module that is imported along several paths is read once. Its declarations have the highest of its ranks. */
export type Declared<K extends DeclarationKind = DeclarationKind> = Xsl<K> &
  Rank & {
    /** One for each time that its module is imported, lowest first. */
    ranks: readonly Rank[];
  };

export function partsOf<K extends Part['kind']>(element: { parts: Part[] }, kind: K): Xsl<K>[] {
  return element.parts.filter((part) => part.kind === kind) as Xsl<K>[];
}

export const hasValue = (element: Container & { select?: unknown }): boolean =>
  element.select !== undefined || element.body.length > 0;

/** Whether leaving a parameter out is an error (XSLT 3.0 §9.2.2). */
export const isMandatory = (parameter: Xsl<'param'>): boolean =>
  parameter.required === true || (!hasValue(parameter) && parameter.as?.min === 1);

export type TopElement = Xsl<'stylesheet' | 'transform' | 'package'>;
export type Global = Declared<'variable' | 'param'>;

export const MODE_PROPERTIES = [
  ...(['streamable', 'use-accumulators', 'on-no-match', 'on-multiple-match', 'typed', 'visibility'] as const),
  ...(['warning-on-no-match', 'warning-on-multiple-match'] as const),
];
export type ModeProperties = Partial<Pick<Xsl<'mode'>, (typeof MODE_PROPERTIES)[number]>>;

/** By name, each a character to its string. */
export type CharacterMaps = Map<string, Record<string, string>>;

export interface StylesheetModel {
  top: TopElement;
  /** With those that others override; by rising precedence, and then in declaration order. */
  declared: Declared[];
  templates: Declared<'template'>[];
  namedTemplates: Map<string, Declared<'template'>>;
  /** By `functionKey`. */
  functions: Map<string, Declared<'function'>>;
  globals: Map<string, Global>;
  accumulators: Map<string, Declared<'accumulator'>>;
  attributeSets: Map<string, Declared<'attribute-set'>[]>;
  keys: Map<string, Declared<'key'>[]>;
  /** Those that are declared, if only by a template's naming them. The unnamed mode, output definition and decimal format are the empty string. */
  modes: Map<string, ModeProperties>;
  outputs: Map<string, SerializationParameters>;
  decimalFormats: Map<string, Partial<DecimalSymbols>>;
  characterMaps: CharacterMaps;
  /** By the URI in the stylesheet. */
  aliases: Map<string, { prefix: string; uri: string }>;
  spaceRules: SpaceRule[];
  globalContextItem: Xsl<'global-context-item'> | undefined;
}

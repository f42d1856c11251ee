// A stylesheet as the compiler sees it. Names of templates, modes, variables and the like are `{uri}local`.
// An attribute value template is an Expression too.

import type { Name, Origin } from '../../../xml/outline.js';
import type { OutputProperties } from '../../../xml/serialize/output.js';
import type { Expression, Path } from '../../../xpath1/parse/syntax.js';
import type { SpaceRule } from '../../shared/strip-space.js';
import type { DecimalSymbols } from '../runtime/format-number.js';
import type { ResultDialect } from '../runtime/result-documents.js';

export type { Name, Origin };

/** The alternatives of a pattern. */
export type Pattern = Path[];

/** An xsl:variable, xsl:param or xsl:with-param. With neither `select` nor a body, it is the empty string. */
export interface Binding {
  origin: Origin;
  name: string;
  select?: Expression;
  body: Instruction[];
  /** An xsl:param that follows other content: it is both a parameter and, where it stands, a variable. */
  isLate?: boolean;
}

export interface Sort {
  origin: Origin;
  select: Expression;
  order?: Expression;
  dataType?: Expression;
  lang?: Expression;
  caseOrder?: Expression;
}

/** An xsl:if or xsl:when; without a test, an xsl:otherwise or xsl:fallback. */
export interface Branch {
  origin: Origin;
  test?: Expression;
  body: Instruction[];
}

type Bodies = {
  text: { value: string; isRaw: boolean };
  'value-of': { select: Expression; isRaw: boolean };
  'copy-of': { select: Expression };
  'literal-element': {
    name: Name;
    namespaces: [prefix: string, uri: string][];
    attributeSets: string[];
    attributes: { name: Name; value: Expression }[];
    body: Instruction[];
  };
  element: { name: Expression; namespace?: Expression; attributeSets: string[]; body: Instruction[] };
  attribute: { name: Expression; namespace?: Expression; body: Instruction[] };
  comment: { body: Instruction[] };
  'processing-instruction': { name: Expression; body: Instruction[] };
  copy: { attributeSets: string[]; body: Instruction[] };
  number: {
    value?: Expression;
    level: 'single' | 'multiple' | 'any';
    count?: Pattern;
    from?: Pattern;
    format: Expression;
    groupingSeparator?: Expression;
    groupingSize?: Expression;
  };
  'apply-templates': { select: Expression; mode: string; sorts: Sort[]; args: Binding[] };
  'apply-imports': object;
  'call-template': { name: string; args: Binding[] };
  'for-each': { select: Expression; sorts: Sort[]; body: Instruction[] };
  choose: { branches: Branch[] };
  variable: { binding: Binding };
  message: { terminates: boolean; body: Instruction[] };
  /** exsl:document and its like. The first of `hrefs` that is not empty names the result. */
  document: {
    dialect: ResultDialect;
    hrefs: Expression[];
    attributes: [name: string, value: Expression][];
    body: Instruction[];
  };
  /** EXSLT's func:result. */
  result: { binding: Binding };
  /** An instruction that is an error only if it is reached. */
  failure: { w3cCode: string; message: string };
};

export type InstructionKind = keyof Bodies;
export type InstructionOf<K extends InstructionKind> = { kind: K; origin: Origin } & Bodies[K];
export type Instruction = { [K in InstructionKind]: InstructionOf<K> }[InstructionKind];

/** A template or a func:function. */
export interface Routine {
  origin: Origin;
  /** How a template stack names it. */
  label: string;
  parameters: Binding[];
  body: Instruction[];
}

export interface Template extends Routine {
  match?: Pattern;
  priority?: number;
  mode: string;
  /** Higher wins. */
  precedence: number;
  /** The precedences of the modules that this template's module imports, directly or not. */
  imported: ReadonlySet<number>;
}

export interface Key {
  origin: Origin;
  match: Pattern;
  use: Expression;
}

export interface AttributeSet {
  origin: Origin;
  attributeSets: string[];
  body: Instruction[];
}

export interface Global extends Binding {
  isParameter: boolean;
}

/** All modules merged. Lists are in order of rising precedence, then as written; maps hold only what won. */
export interface StylesheetModel {
  templates: Template[];
  namedTemplates: Map<string, Template>;
  functions: Map<string, Routine>;
  globals: Map<string, Global>;
  keys: Map<string, Key[]>;
  attributeSets: Map<string, AttributeSet[]>;
  decimalFormats: Map<string, Partial<DecimalSymbols>>;
  /** By the URI in the stylesheet. */
  aliases: Map<string, { prefix: string; uri: string }>;
  spaceRules: SpaceRule[];
  output: OutputProperties;
}

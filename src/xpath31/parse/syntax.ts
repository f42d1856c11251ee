// The syntax tree of XPath 3.1. Prefixes are resolved, and abbreviations are written out.

import type { ItemType, SequenceType } from '../../xdm/sequence-type.js';
import type { Axis } from '../../xml/axes.js';
import type { NodeKind } from '../../xml/tree.js';

export interface Name {
  uri: string;
  local: string;
  /** As written, for messages. */
  lexical: string;
}

/** A name test or a kind test. What it leaves out may be anything. */
export interface StepTest {
  nodeKind?: NodeKind;
  uri?: string;
  local?: string;
  /** The whole test, if it asks for more than a kind and a name. */
  type?: ItemType;
}

export interface AxisStep {
  kind: 'step';
  axis: Axis;
  test: StepTest;
  predicates: Expression[];
}

/** An argument is absent where a `?` stands for it. */
export type Argument = Expression | undefined;

export interface Call {
  kind: 'call';
  name: Name;
  args: Argument[];
}

export interface InlineFunction {
  kind: 'inline-function';
  parameters: { name: Name; type: SequenceType | undefined }[];
  result: SequenceType | undefined;
  body: Expression;
}

export type Relation = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type ArithmeticOperator = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';

export interface Comparison {
  kind: 'general-comparison' | 'value-comparison' | 'node-comparison';
  relation: Relation;
  left: Expression;
  right: Expression;
}

export interface Cast {
  kind: 'cast' | 'castable';
  operand: Expression;
  /** The local name of an atomic or list type. */
  target: string;
  allowsEmpty: boolean;
}

export type Expression =
  | { kind: 'string'; value: string }
  | { kind: 'integer' | 'decimal' | 'double'; text: string }
  | { kind: 'variable'; name: Name }
  | { kind: 'context' | 'root' }
  | { kind: 'sequence' | 'and' | 'or' | 'concat' | 'union' | 'square-array'; operands: Expression[] }
  | { kind: 'for' | 'let' | 'some' | 'every'; name: Name; source: Expression; body: Expression }
  | { kind: 'if'; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  | { kind: 'range' | 'intersect' | 'except' | 'simple-map' | 'path'; left: Expression; right: Expression }
  | { kind: 'arithmetic'; operator: ArithmeticOperator; left: Expression; right: Expression }
  | { kind: 'negation' | 'unary-plus' | 'curly-array'; operand: Expression }
  | { kind: 'instance' | 'treat'; operand: Expression; type: SequenceType }
  | { kind: 'filter'; base: Expression; predicate: Expression }
  /** Without a key, it is `?*`. */
  | { kind: 'lookup'; base: Expression; key: Expression | undefined }
  | { kind: 'dynamic-call'; callee: Expression; args: Argument[] }
  | { kind: 'function-reference'; name: Name; arity: number }
  | { kind: 'map'; entries: { key: Expression; value: Expression }[] }
  | AxisStep
  | Call
  | Cast
  | Comparison
  | InlineFunction;

/** The list types that a cast may name, with the type of their items. */
export const LIST_TYPES: ReadonlyMap<string, 'NMTOKEN' | 'IDREF' | 'ENTITY'> = new Map([
  ['NMTOKENS', 'NMTOKEN'],
  ['IDREFS', 'IDREF'],
  ['ENTITIES', 'ENTITY'],
]);

export const CONTEXT_ITEM: Expression = { kind: 'context' };
export const NOTHING: Expression = { kind: 'sequence', operands: [] };
/** What `//` abbreviates. */
export const ANY_DEPTH: AxisStep = { kind: 'step', axis: 'descendant-or-self', test: {}, predicates: [] };

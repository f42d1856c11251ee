import type { Code } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import type { Call, Expression } from '../parse/syntax.js';

/**
 * What is known of a value before it exists, and so how generated code holds it: `node` is a node-set of at most
 * one, held as the node or NO_NODE; `nodes` is an array in document order; `any` is a run-time Value.
 */
export type StaticType = 'string' | 'number' | 'boolean' | 'node' | 'nodes' | 'any';

/** What a value can depend on, as bits. */
export const enum Uses {
  Nothing = 0,
  Node = 1,
  Position = 2,
  Size = 4,
  /** The context node's document, though not the node itself. */
  Document = 8,
  /** Something that changes within a run and is not the focus: a local variable, current(), a random number. */
  Locals = 16,
  /** Something that differs between runs on one document, such as a global variable. */
  Run = 32,
  /** Another document, the clock or chance; it comes with Run. */
  Outside = 64,
  Focus = Node | Position | Size,
  Everything = Focus | Document | Locals | Run | Outside,
}

export interface FunctionDefinition {
  returns: StaticType;
  /** The least and the most arguments. */
  arity: readonly [number, number];
  /** Beyond what its arguments use. */
  uses?: Uses;
  /** Without arguments, it takes the context node. */
  defaultsToContext?: boolean;
  /** Two calls give equal strings exactly when they are given the same first node. */
  identifiesNode?: boolean;
  generate(args: Expression[], context: Context): Code;
}

export interface Variable {
  type: StaticType;
  uses: Uses;
  generate(): Code;
}

/** The variables and functions in scope. For an unknown name it gives one that fails when evaluated. */
export interface Environment {
  variable(reference: { name: string; lexical: string }): Variable;
  function(call: Call): FunctionDefinition;
}

/** Where an expression is being generated: the three parts of the focus are cheap to repeat. */
export interface Context<E extends Environment = Environment> {
  emit: Emitter;
  environment: E;
  /** Turns off joins, and remembered searches and totals. Tests compare results with and without. */
  isPlain?: boolean;
  node: Code;
  position: Code;
  size: Code;
}

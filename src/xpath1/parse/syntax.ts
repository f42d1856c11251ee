// The syntax tree of XPath 1.0. Prefixes are resolved; names of variables and functions are `{uri}local`.

import type { Axis, NodeTest } from '../../xml/axes.js';

export interface Step {
  axis: Axis;
  test: NodeTest;
  predicates: Expression[];
}

export interface Path {
  kind: 'path';
  start: 'context' | 'root' | Expression;
  steps: Step[];
}

export interface Filter {
  kind: 'filter';
  base: Expression;
  predicates: Expression[];
}

export interface Call {
  kind: 'call';
  name: string;
  /** As written, for messages. */
  lexical: string;
  args: Expression[];
}

export type ComparisonOperator = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type ArithmeticOperator = '+' | '-' | '*' | 'div' | 'mod';

export interface Comparison {
  kind: 'comparison';
  operator: ComparisonOperator;
  left: Expression;
  right: Expression;
}

export type Expression =
  | { kind: 'string'; value: string }
  | { kind: 'number'; value: number }
  | { kind: 'variable'; name: string; lexical: string }
  | { kind: 'and' | 'or' | 'union'; operands: Expression[] }
  | { kind: 'arithmetic'; operator: ArithmeticOperator; left: Expression; right: Expression }
  | { kind: 'negation'; operand: Expression }
  /** Stands for an expression whose fault is reported only if it is evaluated. */
  | { kind: 'failure'; w3cCode: string; message: string }
  | Comparison
  | Call
  | Path
  | Filter;

export const CONTEXT_NODE: Path = { kind: 'path', start: 'context', steps: [] };

export function relativePath(step: Step): Path {
  return { kind: 'path', start: 'context', steps: [step] };
}

/** Whether a step is what `//` abbreviates. */
export function isDoubleSlash({ axis, test, predicates }: Step): boolean {
  return axis === 'descendant-or-self' && test.kind === 'node' && predicates.length === 0;
}

/** The parts of an expression that are evaluated with its own context node, position and size. */
export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'and':
    case 'or':
    case 'union':
      return expression.operands;
    case 'arithmetic':
    case 'comparison':
      return [expression.left, expression.right];
    case 'negation':
      return [expression.operand];
    case 'call':
      return expression.args;
    case 'filter':
      return [expression.base];
    case 'path':
      return typeof expression.start === 'string' ? [] : [expression.start];
    default:
      return [];
  }
}

export function predicatesOf(expression: Expression): Expression[] {
  if (expression.kind === 'filter') return expression.predicates;
  return expression.kind === 'path' ? expression.steps.flatMap((step) => step.predicates) : [];
}

/** Visits an expression and everything in it. */
export function walk(expression: Expression, visit: (part: Expression) => void): void {
  visit(expression);
  for (const operand of operandsOf(expression)) walk(operand, visit);
  for (const predicate of predicatesOf(expression)) walk(predicate, visit);
}

// What can be told of an expression without evaluating it.

import { Order, orderOnAxis } from '../../xml/axes.js';
import { type Expression, operandsOf, predicatesOf, type Step } from '../parse/syntax.js';
import { type Environment, type StaticType, Uses } from './environment.js';

export function typeOf(expression: Expression, environment: Environment): StaticType {
  switch (expression.kind) {
    case 'string':
    case 'number':
      return expression.kind;
    case 'arithmetic':
    case 'negation':
      return 'number';
    case 'and':
    case 'or':
    case 'comparison':
      return 'boolean';
    case 'variable':
      return environment.variable(expression).type;
    case 'call':
      return environment.function(expression).returns;
    case 'failure':
      return 'any';
    case 'union':
      return 'nodes';
    case 'filter': {
      const picksOne = expression.predicates.some((predicate) => picksOneNode(predicate, environment));
      return picksOne || typeOf(expression.base, environment) === 'node' ? 'node' : 'nodes';
    }
    case 'path': {
      const { start, steps } = expression;
      const startsFromOne = typeof start === 'string' || typeOf(start, environment) === 'node';
      return startsFromOne && steps.every((step) => givesOneNode(step, environment)) ? 'node' : 'nodes';
    }
  }
}

export function isNodeSet(type: StaticType): boolean {
  return type === 'node' || type === 'nodes';
}

export function usesOf(expression: Expression, environment: Environment): Uses {
  let uses = ownUses(expression, environment);
  for (const operand of operandsOf(expression)) uses |= usesOf(operand, environment);
  for (const predicate of predicatesOf(expression)) {
    uses |= usesOf(predicate, environment) & (Uses.Locals | Uses.Run);
  }
  return uses;
}

function ownUses(expression: Expression, environment: Environment): Uses {
  switch (expression.kind) {
    case 'variable':
      return environment.variable(expression).uses;
    case 'call': {
      const { uses = Uses.Nothing, defaultsToContext } = environment.function(expression);
      return defaultsToContext && expression.args.length === 0 ? uses | Uses.Node : uses;
    }
    case 'path':
      if (expression.start === 'context') return Uses.Node;
      return expression.start === 'root' ? Uses.Document : Uses.Nothing;
    default:
      return Uses.Nothing;
  }
}

/** Whether an expression has one value for all the nodes that a predicate tests. */
export function ignoresFocus(expression: Expression, environment: Environment): boolean {
  return (usesOf(expression, environment) & (Uses.Focus | Uses.Document)) === 0;
}

/** Whether a predicate's verdict on a node can depend on the nodes around it. */
export function isPositional(predicate: Expression, environment: Environment): boolean {
  const type = typeOf(predicate, environment);
  return (
    type === 'number' ||
    type === 'any' ||
    (usesOf(predicate, environment) & (Uses.Position | Uses.Size)) !== 0
  );
}

export function hasPositionalPredicate({ predicates }: Step, environment: Environment): boolean {
  return predicates.some((predicate) => isPositional(predicate, environment));
}

export function isCallTo(name: string, expression: Expression): boolean {
  return expression.kind === 'call' && expression.name === name && expression.args.length === 0;
}

/** `[position() = x]` means `[x]` when x is a number. */
export function simplifiedPredicate(predicate: Expression, environment: Environment): Expression {
  if (predicate.kind !== 'comparison' || predicate.operator !== '=') return predicate;
  const { left, right } = predicate;
  return isCallTo('position', left) && typeOf(right, environment) === 'number' ? right : predicate;
}

function picksOneNode(predicate: Expression, environment: Environment): boolean {
  const index = simplifiedPredicate(predicate, environment);
  return (
    isCallTo('last', index) || (typeOf(index, environment) === 'number' && ignoresFocus(index, environment))
  );
}

function givesOneNode({ axis, test, predicates }: Step, environment: Environment): boolean {
  if (axis === 'self' || axis === 'parent' || (axis === 'attribute' && test.kind === 'name')) return true;
  return predicates.some((predicate) => picksOneNode(predicate, environment));
}

/** The order after taking a step from each of some nodes in turn. */
export function orderAfter(before: Order, step: Step, environment: Environment): Order {
  return before === Order.Single && givesOneNode(step, environment) ? before : orderOnAxis(before, step.axis);
}

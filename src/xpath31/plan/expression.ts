// From the syntax tree to a plan. An unknown variable or function is thrown as a StaticError.

import { ANYTHING, type ItemType } from '../../xdm/sequence-type.js';
import { clarkName } from '../../xml/names.js';
import { NodeKind } from '../../xml/tree.js';
import { isOn } from '../optimizations.js';
import { StaticError } from '../parse/scanner.js';
import {
  ANY_DEPTH,
  type Argument,
  type Expression,
  type InlineFunction,
  type Name,
} from '../parse/syntax.js';
import { arithmetic, signed } from './arithmetic.js';
import { dynamicCall, functionItem, functionReference, staticCall } from './calls.js';
import { cast, castable, instanceOf } from './casts.js';
import { coerce, treat } from './coercion.js';
import { curlyArray, lookup, mapConstructor, squareArray } from './collections.js';
import { generalComparison, nodeComparison, valueComparison } from './comparisons.js';
import { compatibleArgument } from './compatibility.js';
import { isPositional, type Predicate } from './filters.js';
import { choose, connective, forEach, forIn, quantified, sequence } from './flow.js';
import { FocusBindings } from './focus.js';
import { concatenation } from './intrinsics.js';
import { typeNamed } from './library.js';
import { numberLiteral, stringLiteral } from './literals.js';
import {
  combined,
  contextDocument,
  contextNode,
  filterAny,
  inFocus,
  pathTo,
  type PlannedStep,
  startOfPath,
  takeStep,
} from './paths.js';
import type { Plan } from './plan.js';
import { range } from './ranges.js';
import { movable } from './reuse.js';
import type { Scope } from './scope.js';
import { type Moves, typeOfMoves } from './steps.js';
import { letIn } from './variables.js';

export function planExpression(expression: Expression, scope: Scope): Plan {
  return movable(planByKind(expression, scope));
}

const keyOf = ({ uri, local }: Name): string => clarkName(uri, local);

function planByKind(expression: Expression, scope: Scope): Plan {
  const plan = (inner: Expression): Plan => planExpression(inner, scope);
  const planArguments = (args: Argument[]): (Plan | undefined)[] =>
    args.map((argument) => argument && plan(argument));
  const compatible = (inner: Expression, type: string): Plan =>
    scope.context.isBackwardsCompatible ? compatibleArgument(plan(inner), typeNamed(type)) : plan(inner);
  switch (expression.kind) {
    case 'string':
      return stringLiteral(expression.value);
    case 'integer':
    case 'decimal':
    case 'double':
      return numberLiteral(expression.kind, expression.text);
    case 'variable':
      return variable(expression.name, scope);
    case 'context':
      return inFocus(scope, 'item');
    case 'root':
      return contextDocument(scope);
    case 'sequence':
      return sequence(expression.operands.map(plan));
    case 'and':
    case 'or':
      return connective(expression.kind, expression.operands.map(plan));
    case 'concat': {
      const type = 'xs:anyAtomicType?';
      return concatenation(
        expression.operands.map((operand) =>
          coerce(compatible(operand, type), typeNamed(type), 'XPTY0004', 'An operand of "||"'),
        ),
      );
    }
    case 'for':
    case 'let':
    case 'some':
    case 'every': {
      const { kind, name, source, body } = expression;
      const planBody = (bound: Plan): Plan => planExpression(body, scope.withVariable(keyOf(name), bound));
      if (kind === 'some' || kind === 'every') return quantified(kind, plan(source), planBody);
      return (kind === 'for' ? forIn : letIn)(plan(source), planBody);
    }
    case 'if':
      return choose(
        [{ condition: plan(expression.condition), result: plan(expression.whenTrue) }],
        plan(expression.whenFalse),
      );
    case 'range':
      return range(compatible(expression.left, 'xs:integer?'), compatible(expression.right, 'xs:integer?'));
    case 'arithmetic':
      return arithmetic(expression.operator, plan(expression.left), plan(expression.right), scope);
    case 'negation':
    case 'unary-plus':
      return signed(expression.kind, plan(expression.operand), scope);
    case 'general-comparison':
      return generalComparison(expression.relation, plan(expression.left), plan(expression.right), scope);
    case 'value-comparison':
      return valueComparison(expression.relation, plan(expression.left), plan(expression.right), scope);
    case 'node-comparison':
      return nodeComparison(expression.relation, plan(expression.left), plan(expression.right));
    case 'instance':
      return instanceOf(plan(expression.operand), expression.type);
    case 'treat':
      return treat(plan(expression.operand), expression.type, 'XPDY0050', 'The operand of "treat as"');
    case 'cast':
    case 'castable':
      return (expression.kind === 'cast' ? cast : castable)(
        plan(expression.operand),
        expression.target,
        expression.allowsEmpty,
        scope,
      );
    case 'step':
    case 'union': {
      const step = asStep(expression, scope);
      if (step !== undefined) return takeStep(contextNode(scope), step);
      return combined('union', expression.kind === 'union' ? expression.operands.map(plan) : []);
    }
    case 'intersect':
    case 'except':
      return combined(expression.kind, [plan(expression.left), plan(expression.right)]);
    case 'path':
      return path(expression.left, expression.right, scope);
    case 'simple-map':
      return forEach(plan(expression.left), (focus) =>
        planExpression(expression.right, scope.withFocus(focus)),
      );
    case 'filter': {
      const base = plan(expression.base);
      return filterAny(base, planPredicate(expression.predicate, base.type.item, scope));
    }
    case 'call':
      return staticCall(expression.name, planArguments(expression.args), scope);
    case 'dynamic-call':
      return dynamicCall(plan(expression.callee), planArguments(expression.args));
    case 'function-reference':
      return functionReference(expression.name, expression.arity, scope);
    case 'inline-function':
      return inlineFunction(expression, scope);
    case 'map':
      return mapConstructor(
        expression.entries.map(({ key, value }) => ({ key: plan(key), value: plan(value) })),
      );
    case 'square-array':
      return squareArray(expression.operands.map(plan));
    case 'curly-array':
      return curlyArray(plan(expression.operand));
    case 'lookup':
      return lookup(plan(expression.base), expression.key && plan(expression.key));
  }
}

function variable(name: Name, scope: Scope): Plan {
  const plan = scope.local(keyOf(name)) ?? scope.context.variable(name);
  if (plan === undefined) throw new StaticError('XPST0008', `The variable $${name.lexical} is not declared.`);
  return plan;
}

export function planPredicate(expression: Expression, item: ItemType, scope: Scope): Predicate {
  const focus = new FocusBindings(item);
  return { focus, test: planExpression(expression, scope.withFocus(focus)) };
}

const isDownward = ({ axis }: Moves[number]): boolean => axis === 'child' || axis === 'attribute';

/** The moves of a union that one loop serves, such as `@* | node()` or `following-sibling::a | following-sibling::b`. */
function movesOfUnion(expression: Expression): Moves | undefined {
  const moves = stepsOfUnion(expression);
  if (moves === undefined || moves.every(isDownward)) return moves;
  const [{ axis }] = moves;
  const isOneSiblingAxis = axis.endsWith('-sibling') && moves.every((move) => move.axis === axis);
  return isOneSiblingAxis && isOn('siblings') ? moves : undefined;
}

function stepsOfUnion(expression: Expression): Moves | undefined {
  if (expression.kind === 'step') return expression.predicates.length === 0 ? [expression] : undefined;
  if (expression.kind !== 'union' && !(expression.kind === 'sequence' && expression.operands.length === 1))
    return undefined;
  const moves = expression.operands.map(stepsOfUnion);
  return moves.every((each) => each !== undefined) ? moves.flat() : undefined;
}

function asStep(expression: Expression, scope: Scope): PlannedStep | undefined {
  const moves = expression.kind === 'step' ? [expression] : movesOfUnion(expression);
  if (moves === undefined) return undefined;
  const predicates = expression.kind === 'step' ? expression.predicates : [];
  return {
    moves,
    predicates: predicates.map((predicate) => planPredicate(predicate, typeOfMoves(moves).item, scope)),
  };
}

function path(left: Expression, right: Expression, scope: Scope): Plan {
  const step = asStep(right, scope);
  const start = (expression: Expression): Plan => startOfPath(planExpression(expression, scope));
  if (step === undefined)
    return pathTo(start(left), (focus) => planExpression(right, scope.withFocus(focus)));
  // `//x` is `/descendant::x` where positions do not tell the two apart.
  const isBelow = left.kind === 'path' && left.right === ANY_DEPTH && !step.predicates.some(isPositional);
  if (isBelow && step.moves.every(({ axis }) => axis === 'child'))
    return takeStep(start(left.left), {
      ...step,
      moves: step.moves.map(({ test }) => ({ axis: 'descendant', test })),
    });
  const [{ axis, test }, ...others] = step.moves;
  const isNamedAttribute =
    test.nodeKind === NodeKind.Attribute && test.uri !== undefined && test.local !== undefined && !test.type;
  if (isBelow && axis === 'attribute' && isNamedAttribute && others.length === 0)
    return takeStep(start(left.left), {
      ...step,
      moves: [{ axis: 'descendant', test, findsAttributes: true }],
    });
  return takeStep(start(left), step);
}

function inlineFunction({ parameters, result = ANYTHING, body }: InlineFunction, scope: Scope): Plan {
  const keys = parameters.map(({ name }) => keyOf(name));
  const repeated = parameters.find((_, index) => keys.indexOf(keys[index]) < index);
  if (repeated !== undefined)
    throw new StaticError('XQST0039', `The parameter $${repeated.name.lexical} is declared twice.`);
  const types = parameters.map(({ type }) => type ?? ANYTHING);
  return functionItem(undefined, { parameters: types, result }, scope, (args) => {
    const bindFrom = (index: number, inner: Scope): Plan => {
      if (index === args.length)
        return coerce(planExpression(body, inner), result, 'XPTY0004', 'The result of the function');
      const argument = coerce(
        args[index],
        types[index],
        'XPTY0004',
        `The parameter $${parameters[index].name.lexical}`,
      );
      return letIn(argument, (bound) => bindFrom(index + 1, inner.withVariable(keys[index], bound)), true);
    };
    return bindFrom(0, scope.withFocus(undefined));
  });
}

// Predicates (XPath 1.0 §2.4) filter nodes as a loop reaches them. A list is made only when last() needs one.

import type { NodeBody } from '../../codegen/axes.js';
import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { eachInList } from '../../codegen/lists.js';
import { type Context, Uses } from '../analyze/environment.js';
import {
  ignoresFocus,
  isCallTo,
  isPositional,
  simplifiedPredicate,
  typeOf,
  usesOf,
} from '../analyze/properties.js';
import type { Expression } from '../parse/syntax.js';
import { generateAs } from './expression.js';

/** Writes a loop, calling `body` exactly once to write what is done with each node. */
export type NodeLoop = (body: NodeBody) => void;

export function collect(loop: NodeLoop, emit: Emitter): Code {
  const list = emit.variable(js`[]`);
  loop((node) => emit.line(js`${list}.push(${node});`));
  return list;
}

export function filtered(loop: NodeLoop, predicates: Expression[], context: Context): NodeLoop {
  return predicates.reduce<NodeLoop>(
    (inner, predicate) => (body) =>
      applyPredicate(inner, simplifiedPredicate(predicate, context.environment), context, body),
    loop,
  );
}

function applyPredicate(loop: NodeLoop, predicate: Expression, context: Context, body: NodeBody): void {
  const { emit, environment } = context;
  const test = (node: Code, position: Code, size: Code): void =>
    emit.when(verdict(predicate, { ...context, node, position, size }), () => body(node));

  if (!isPositional(predicate, environment)) return loop((node) => test(node, js`0`, js`0`));
  if (isCallTo('last', predicate)) {
    const last = emit.variable(js`-1`);
    loop((node) => emit.line(js`${last} = ${node};`));
    return emit.when(js`${last} >= 0`, () => body(last));
  }
  if (usesOf(predicate, environment) & Uses.Size) {
    const list = collect(loop, emit);
    return eachInList(list, emit, (node, index) => test(node, js`(${index} + 1)`, js`${list}.length`));
  }
  const position = emit.variable(js`0`);
  const limit = lastUsefulPosition(predicate, context);
  emit.escapable((leave) =>
    loop((node) => {
      emit.line(js`${position}++;`);
      test(node, position, js`0`);
      if (limit !== undefined) emit.line(js`if (${position} >= ${limit}) ${leave}`);
    }),
  );
}

function verdict(predicate: Expression, context: Context): Code {
  switch (typeOf(predicate, context.environment)) {
    case 'number':
      return js`${context.position} === ${generateAs('number', predicate, context)}`;
    case 'any':
      return js`acceptsPosition(${generateAs('any', predicate, context)}, ${context.position})`;
    default:
      return generateAs('boolean', predicate, context);
  }
}

/** A position past which the predicate accepts nothing, if it has the form of `[n]` or `[position() < n]`. */
function lastUsefulPosition(predicate: Expression, context: Context): Code | undefined {
  const { emit, environment } = context;
  let bound = predicate;
  const condition = predicate.kind === 'and' ? predicate.operands[0] : predicate;
  if (condition.kind === 'comparison' && isCallTo('position', condition.left)) {
    if (condition.operator === '=' || condition.operator.startsWith('<')) bound = condition.right;
  }
  const type = typeOf(bound, environment);
  if ((type !== 'number' && type !== 'any') || !ignoresFocus(bound, environment)) return undefined;
  const value = generateAs(type, bound, context);
  return emit.constant(type === 'number' ? value : js`positionLimit(${value})`);
}

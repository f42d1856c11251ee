// A node-set expression becomes nested loops. Its nodes are gathered and sorted only where the loops could reach
// them out of order or twice, and the consumer minds.

import {
  eachAttributeOrChild,
  eachOnAxis,
  NARROWERS,
  nodeTestWithAxis,
  typeConstant,
} from '../../codegen/axes.js';
import { type Code, joined, js } from '../../codegen/code.js';
import { eachInList } from '../../codegen/lists.js';
import { Order } from '../../xml/axes.js';
import { NodeKind } from '../../xml/tree.js';
import { type Context, type Environment, Uses } from '../analyze/environment.js';
import {
  hasPositionalPredicate,
  ignoresFocus,
  isCallTo,
  isPositional,
  orderAfter,
  simplifiedPredicate,
  typeOf,
  usesOf,
} from '../analyze/properties.js';
import { type Expression, type Filter, isDoubleSlash, type Path, type Step } from '../parse/syntax.js';
import { generateAs } from './expression.js';
import { candidates, joinIn, splitAtJoin } from './joins.js';
import { collect, filtered, type NodeLoop } from './predicates.js';

/** Nothing is written until one of its functions is called, and only one is called, once. */
export interface NodeSource {
  order: Order;
  each: NodeLoop;
  /** The nodes as an array in document order, where that costs no loop. */
  list?: () => Code;
  /** The one node or NO_NODE, where that costs no loop. */
  single?: () => Code;
}

export function nodeSource(expression: Expression, context: Context): NodeSource {
  switch (expression.kind) {
    case 'path':
      return !context.isPlain && isWorthRemembering(expression, context.environment)
        ? rememberedPath(expression, context)
        : pathSource(expression, context);
    case 'filter':
      return filterSource(expression, context);
    case 'union':
      return unionSource(expression.operands, context);
    default:
      return typeOf(expression, context.environment) === 'node'
        ? singleSource(() => generateAs('node', expression, context), context)
        : listSource(() => generateAs('nodes', expression, context), context);
  }
}

export function listOf(source: NodeSource, { emit }: Context): Code {
  if (source.list !== undefined) return source.list();
  if (source.single !== undefined) return js`nodeSetOf(${source.single()})`;
  if (source.order <= Order.Document) return collect(source.each, emit);
  if (source.order === Order.Distinct) return js`inDocumentOrder(${collect(source.each, emit)})`;

  const list = emit.variable(js`[]`);
  source.each((node) =>
    emit.line(js`if (${list}.push(${node}) === MAX_GATHERED) ${list} = thinned(${list});`),
  );
  return js`inDocumentOrder(${list})`;
}

/** The same nodes, in at least the given order. */
export function inOrder(
  order: Order.Document | Order.Distinct,
  source: NodeSource,
  context: Context,
): NodeSource {
  return source.order <= order ? source : listSource(() => listOf(source, context), context);
}

export function firstOf(source: NodeSource, { emit }: Context): Code {
  if (source.single !== undefined) return source.single();
  if (source.list !== undefined) return js`firstNode(${source.list()})`;
  const first = emit.variable(js`-1`);
  if (source.order > Order.Document)
    source.each((node) => emit.line(js`${first} = earlier(${first}, ${node});`));
  else emit.escapable((leave) => source.each((node) => emit.line(js`${first} = ${node}; ${leave}`)));
  return first;
}

/** Whether some node meets a condition; by default, whether there is a node. */
export function someOf(source: NodeSource, { emit }: Context, condition?: (node: Code) => Code): Code {
  if (source.single !== undefined) {
    if (condition === undefined) return js`(${source.single()} >= 0)`;
    const node = emit.constant(source.single());
    return js`(${node} >= 0 && ${condition(node)})`;
  }
  if (source.list !== undefined && condition === undefined) return js`(${source.list()}.length > 0)`;
  const found = emit.variable(js`false`);
  emit.escapable((leave) =>
    source.each((node) =>
      emit.when(condition?.(node) ?? js`true`, () => emit.line(js`${found} = true; ${leave}`)),
    ),
  );
  return found;
}

/**
 * A value that is the same wherever `key` is, computed once a run for each key, with `from` as the context node.
 * `generate` writes the computation, in a function of its own, so it must use no local.
 */
export function remembered(
  key: Code,
  from: Code,
  context: Context,
  generate: (inner: Context) => Code,
): Code {
  const { emit } = context;
  const node = emit.name(js`node`);
  const compute = emit.declareFunction(emit.name(js`compute`), [node], () =>
    emit.line(js`return ${generate({ ...context, node })};`),
  );
  return js`(${emit.runVariable()} ??= new Memo(${compute})).get(${key}, ${from})`;
}

function singleSource(single: () => Code, { emit }: Context): NodeSource {
  const each: NodeLoop = (body) => {
    const node = emit.constant(single());
    emit.when(js`${node} >= 0`, () => body(node));
  };
  return { order: Order.Single, each, single };
}

function listSource(list: () => Code, { emit }: Context): NodeSource {
  return { order: Order.Document, each: (body) => eachInList(emit.constant(list()), emit, body), list };
}

/** A search of the whole document that gives the same nodes wherever it is made from. */
function isWorthRemembering(path: Path, environment: Environment): boolean {
  if (path.start !== 'root' || usesOf(path, environment) & Uses.Locals) return false;
  return (
    typeOf(path, environment) === 'nodes' && path.steps.some(({ axis }) => axis.startsWith('descendant'))
  );
}

function rememberedPath(path: Path, context: Context): NodeSource {
  const compute = (inner: Context): Code => listOf(pathSource(path, inner), inner);
  return listSource(() => remembered(js`rootOf(${context.node})`, context.node, context, compute), context);
}

function pathSource(path: Path, context: Context): NodeSource {
  const { start } = path;
  const steps = simplifiedSteps(path.steps, context.environment);
  const join = splitAtJoin({ ...path, steps }, context);
  let source: NodeSource;
  if (join !== undefined) {
    const { order, each } = listSource(join.list, context);
    source = { order, each: filtered(each, join.step.predicates, context) };
  } else if (typeof start !== 'string') source = nodeSource(start, context);
  else {
    const node = (): Code => (start === 'root' ? js`rootOf(${context.node})` : context.node);
    source = { order: Order.Single, each: (body) => body(context.emit.constant(node())), single: node };
  }
  for (const step of join?.rest ?? steps) source = afterStep(source, step, context);
  return source;
}

/** Drops each `.`, and turns `//x` into `descendant::x` where positions do not tell the two apart. */
function simplifiedSteps(steps: Step[], environment: Environment): Step[] {
  const result: Step[] = [];
  for (const step of steps) {
    const previous = result.at(-1);
    if (step.axis === 'self' && step.test.kind === 'node' && step.predicates.length === 0) continue;
    if (
      previous &&
      isDoubleSlash(previous) &&
      step.axis === 'child' &&
      !hasPositionalPredicate(step, environment)
    ) {
      result[result.length - 1] = { ...step, axis: 'descendant' };
    } else result.push(step);
  }
  return result;
}

function afterStep(before: NodeSource, step: Step, context: Context): NodeSource {
  const { emit, environment } = context;
  const { axis, test, predicates } = step;
  const narrower = NARROWERS[axis];
  let from = inOrder(Order.Distinct, before, context);
  let order = orderAfter(from.order, step, environment);
  if (order === Order.Unknown && narrower !== undefined && !hasPositionalPredicate(step, environment)) {
    from = listSource(() => js`${narrower}(${listOf(before, context)})`, context);
    order = axis === 'descendant' || axis === 'following' ? Order.Document : Order.Distinct;
  }
  if (from.single !== undefined && axis === 'attribute' && test.kind === 'name' && predicates.length === 0) {
    const type = typeConstant(NodeKind.Attribute, test.uri, test.local, emit);
    return singleSource(() => js`attributeOf(${from.single!()}, ${type})`, context);
  }
  return { order, each: (body) => from.each((node) => stepLoop(step, node, context)(body)) };
}

/** The nodes that one step reaches from one node. */
function stepLoop({ axis, test, predicates }: Step, from: Code, context: Context): NodeLoop {
  const { emit, environment } = context;
  const index = predicates.findIndex((predicate) => isPositional(predicate, environment));
  if (
    axis === 'child' &&
    index >= 0 &&
    isCallTo('last', simplifiedPredicate(predicates[index], environment))
  ) {
    const fromTheEnd = predicates.with(index, { kind: 'number', value: 1 });
    return filtered((body) => eachOnAxis('reverse-child', test, from, emit, body), fromTheEnd, context);
  }
  return filtered((body) => eachOnAxis(axis, test, from, emit, body), predicates, context);
}

function filterSource({ base, predicates }: Filter, context: Context): NodeSource {
  const all = nodeSource(base, context);
  const join =
    base.kind === 'variable' && all.list !== undefined ? joinIn(predicates[0], context) : undefined;
  return predicates.reduce(
    (source, predicate) => afterPredicate(source, predicate, context),
    join === undefined ? all : listSource(() => candidates(all.list!(), join, context), context),
  );
}

function afterPredicate(unordered: NodeSource, written: Expression, context: Context): NodeSource {
  const { environment } = context;
  const predicate = simplifiedPredicate(written, environment);
  const source = isPositional(predicate, environment)
    ? inOrder(Order.Document, unordered, context)
    : unordered;
  const { list } = source;
  const type = typeOf(predicate, environment);
  if (list !== undefined && isCallTo('last', predicate))
    return singleSource(() => js`lastNode(${list()})`, context);
  if (list !== undefined && ignoresFocus(predicate, environment)) {
    const index = (): Code => generateAs(type, predicate, context);
    if (type === 'number') return singleSource(() => js`nodeAt(${list()}, ${index()})`, context);
    if (type === 'any') return listSource(() => js`nodesAccepted(${list()}, ${index()})`, context);
  }
  return { order: source.order, each: filtered(source.each, [predicate], context) };
}

function unionSource(operands: Expression[], context: Context): NodeSource {
  const steps = operands.map(plainDownwardStep);
  if (steps.every((step) => step !== undefined)) {
    const { emit } = context;
    const passes = (node: Code): Code =>
      joined(
        steps.map(({ axis, test }) => nodeTestWithAxis(test, axis, node, emit)),
        js` || `,
      );
    return {
      order: Order.Peers,
      each: (body) =>
        eachAttributeOrChild(context.node, emit, (node) => emit.when(passes(node), () => body(node))),
    };
  }
  const merged = (): Code =>
    operands
      .map((operand) => listOf(nodeSource(operand, context), context))
      .reduce((left, right) => context.emit.constant(js`union(${left}, ${right})`));
  return listSource(merged, context);
}

/** The step of an operand such as `@*`, `text()` or `item`. */
function plainDownwardStep(operand: Expression): Step | undefined {
  if (operand.kind !== 'path' || operand.start !== 'context' || operand.steps.length !== 1) return undefined;
  const [step] = operand.steps;
  return (step.axis === 'child' || step.axis === 'attribute') && step.predicates.length === 0
    ? step
    : undefined;
}

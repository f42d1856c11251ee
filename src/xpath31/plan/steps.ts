// An axis step without its predicates, as a loop over the store.

import {
  eachAttributeOrChild,
  eachOnAxis,
  type NodeBody,
  principalKind,
  typeConstant,
} from '../../codegen/axes.js';
import { type Code, data, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { type ItemType, MANY, type SequenceType } from '../../xdm/sequence-type.js';
import { type Axis, type NodeTest, Order, orderOnAxis } from '../../xml/axes.js';
import { KIND_MASK, NodeKind } from '../../xml/tree.js';
import { Effects } from '../effects.js';
import type { StepTest } from '../parse/syntax.js';
import { eachOf } from './generate.js';
import type { Plan } from './plan.js';
import { commonItemType, isOne, repeatedType } from './types.js';

/** One step, or a union of steps which one loop serves. */
export type Moves = readonly {
  axis: Axis;
  test: StepTest;
  /** For `//@name`, as a descendant step: an element's attributes lie among its descendants. */
  findsAttributes?: boolean;
}[];

export function orderOf({ type, order }: Plan): Order {
  return type.max <= 1 ? Order.Single : (order ?? Order.Unknown);
}

/** Whether a node of any kind passes. */
export function passesTest({ nodeKind, uri, local, type }: StepTest, node: Code, emit: Emitter): Code {
  if (type !== undefined) return js`${emit.shared(js`itemTest(${data(type)})`)}(${node})`;
  if (nodeKind === undefined) return js`true`;
  if (uri !== undefined && local !== undefined)
    return js`nodes.type[${node}] === ${typeConstant(nodeKind, uri, local, emit)}`;
  const hasKind = js`(nodes.type[${node}] & ${KIND_MASK}) === ${nodeKind}`;
  if (uri !== undefined) return js`${hasKind} && nameOf(${node}).uri === ${uri}`;
  return local === undefined ? hasKind : js`${hasKind} && nameOf(${node}).local === ${local}`;
}

const ANY_NODE: NodeTest = { kind: 'node' };

/**
 * The search is left to functions of the run time. A validator's templates are too long for V8 to optimize, and in
 * a short one it inlines them.
 */
function eachNamed(
  axis: 'child' | 'descendant',
  type: Code,
  from: Code,
  emit: Emitter,
  body: NodeBody,
): void {
  const node = emit.name(js`node`);
  const [first, next] =
    axis === 'child'
      ? [js`childNamed(${from}, ${type})`, js`siblingNamed(${node}, ${type})`]
      : [js`descendantNamed(${from}, ${from}, ${type})`, js`descendantNamed(${from}, ${node}, ${type})`];
  emit.block(js`for (let ${node} = ${first}; ${node} >= 0; ${node} = ${next})`, () => body(node));
}

function eachReached(moves: Moves, from: Code, emit: Emitter, body: NodeBody): void {
  const [{ axis, test, findsAttributes }] = moves;
  const { nodeKind, uri, local, type } = test;
  if (findsAttributes)
    return eachNamed('descendant', typeConstant(NodeKind.Attribute, uri!, local!, emit), from, emit, body);
  if (
    moves.length === 1 &&
    nodeKind === principalKind(axis) &&
    uri !== undefined &&
    local !== undefined &&
    !type
  ) {
    if (axis === 'child' || axis === 'descendant')
      return eachNamed(axis, typeConstant(nodeKind, uri, local, emit), from, emit, body);
    if (axis !== 'attribute') return eachOnAxis(axis, { kind: 'name', uri, local }, from, emit, body);
    const attribute = emit.constant(js`attributeOf(${from}, ${typeConstant(nodeKind, uri, local, emit)})`);
    return emit.when(js`${attribute} >= 0`, () => body(attribute));
  }
  const isMixed = moves.some((move) => move.axis !== axis);
  const passes = (move: Moves[number], node: Code): Code => {
    const tested = passesTest(move.test, node, emit);
    if (!isMixed) return tested;
    return js`(nodes.type[${node}] & ${KIND_MASK}) ${move.axis === 'attribute' ? js`===` : js`!==`} ${NodeKind.Attribute} && ${tested}`;
  };
  const visit: NodeBody = (node) =>
    emit.when(
      moves.map((move) => passes(move, node)).reduce((left, right) => js`${left} || ${right}`),
      () => body(node),
    );
  if (isMixed) return eachAttributeOrChild(from, emit, visit);
  const isPrincipal = moves.every((move) => move.test.nodeKind === principalKind(axis));
  const asksMore = moves.some((move) => (move.test.uri ?? move.test.local ?? move.test.type) !== undefined);
  eachOnAxis(
    axis,
    isPrincipal ? { kind: 'any-name' } : ANY_NODE,
    from,
    emit,
    isPrincipal && !asksMore ? body : visit,
  );
}

function typeOfMove({ axis, test: { nodeKind, uri, local, type } }: Moves[number]): ItemType {
  const kind = nodeKind ?? (axis === 'attribute' || axis === 'namespace' ? principalKind(axis) : undefined);
  return (
    type ?? {
      kind: 'node',
      nodeKind: kind,
      name: uri === undefined || local === undefined ? undefined : { uri, local },
    }
  );
}

/** What the moves reach from one node. */
export function typeOfMoves(moves: Moves): SequenceType {
  const [{ axis, test }] = moves;
  const isNamedAttribute = axis === 'attribute' && test.uri !== undefined && test.local !== undefined;
  const reachesOne = moves.length === 1 && (axis === 'self' || axis === 'parent' || isNamedAttribute);
  return { item: moves.map(typeOfMove).reduce(commonItemType), min: 0, max: reachesOne ? 1 : MANY };
}

export function orderAfter(before: Order, moves: Moves): Order {
  return moves.map(({ axis }) => orderOnAxis(before, axis)).reduce((left, right) => Math.max(left, right));
}

/** The nodes that the moves reach from each of some nodes in turn, in the order of the axis. */
export function reached(from: Plan, moves: Moves): Plan {
  const own = typeOfMoves(moves);
  return {
    type: repeatedType(from.type, own),
    free: from.free,
    effects:
      from.effects |
      (own.max > 1 ? Effects.Costly : 0) |
      (moves[0].axis === 'namespace' ? Effects.MakesNodes : 0),
    order: orderAfter(orderOf(from), moves),
    namePath: namePathAfter(from, moves),
    each: (emit, body) => eachOf(from, emit, (node) => eachReached(moves, node, emit, body)),
  };
}

function namePathAfter(from: Plan, [{ axis, test }, ...others]: Moves): Plan['namePath'] {
  const { nodeKind, uri, local, type } = test;
  const isDownward = (axis === 'child' || axis === 'attribute') && nodeKind === principalKind(axis);
  if (!isDownward || others.length > 0 || uri === undefined || local === undefined || type !== undefined)
    return undefined;
  const before = isOne(from.type) ? { start: from, types: (): Code[] => [] } : from.namePath;
  return (
    before && {
      start: before.start,
      types: (emit) => [...before.types(emit), typeConstant(nodeKind, uri, local, emit)],
    }
  );
}

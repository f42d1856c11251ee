// Paths and the operators on sets of nodes (XPath 3.1 §3.3 and §3.4.2). A path becomes nested loops, and its nodes
// are gathered and sorted only where the loops could reach them out of order or twice, and the consumer minds.

import { NARROWERS } from '../../codegen/axes.js';
import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { Order } from '../../xml/axes.js';
import { NodeKind } from '../../xml/tree.js';
import { Effects } from '../effects.js';
import { treat } from './coercion.js';
import { filter, isPositional, type Predicate } from './filters.js';
import { forEach, sequence } from './flow.js';
import type { FocusBindings } from './focus.js';
import { appendTo, listOf, valueOf } from './generate.js';
import { joinIn } from './joins.js';
import { failure } from './literals.js';
import { Binding, computed, type Plan } from './plan.js';
import { first } from './positions.js';
import { movable } from './reuse.js';
import type { Scope } from './scope.js';
import { siblingShortcuts } from './siblings.js';
import { type Moves, orderAfter, orderOf, reached } from './steps.js';
import { isAtomics, isNodes, many, NODE, nodeOfKind, one } from './types.js';
import { letIn } from './variables.js';

export interface PlannedStep {
  moves: Moves;
  predicates: Predicate[];
}

const NO_FOCUS = failure('XPDY0002', 'There is no context item here.');

export function inFocus({ focus }: Scope, part: 'item' | 'position' | 'size'): Plan {
  return focus?.[part] ?? NO_FOCUS;
}

export function contextNode(scope: Scope): Plan {
  return treat(inFocus(scope, 'item'), one(NODE), 'XPTY0020', 'The context item of a step');
}

export function contextDocument({ focus }: Scope): Plan {
  if (focus === undefined) return NO_FOCUS;
  return computed(
    one(nodeOfKind(NodeKind.Root)),
    [focus.root],
    (emit) => js`asDocument(${valueOf(focus.root, emit)})`,
  );
}

/** The same nodes, in document order and each once. */
export function sorted(given: Plan): Plan {
  if (orderOf(given) <= Order.Document) return given;
  const unordered = movable(given);
  const value = (emit: Emitter): Code => {
    const list = emit.variable(js`[]`);
    appendTo(list, unordered, emit);
    return js`inDocumentOrder(${list})`;
  };
  return { ...computed(given.type, [given], value), order: Order.Document, unordered };
}

/** Each node once, in whatever order comes cheapest. */
export function distinct(plan: Plan): Plan {
  return plan.unordered !== undefined && orderOf(plan.unordered) <= Order.Distinct ? plan.unordered : plan;
}

export function startOfPath(plan: Plan): Plan {
  return treat(plan, many(NODE), 'XPTY0019', 'What stands before "/"');
}

/** Filters nodes before they are sorted, where the predicate does not mind. */
export function filterAny(base: Plan, predicate: Predicate): Plan {
  if (base.unordered === undefined || base.order !== Order.Document || isPositional(predicate))
    return filter(base, predicate);
  return sorted(filter(distinct(base), predicate));
}

export function takeStep(start: Plan, step: PlannedStep): Plan {
  const { moves, predicates } = step;
  const filtered = (base: Plan): Plan =>
    predicates.reduce((inner, predicate) => movable(filter(inner, predicate)), base);
  const from = distinct(start);
  if (predicates.some(isPositional)) {
    const each = forEach(from, (focus) => filtered(reached(focus.item, moves)));
    return sorted({ ...each, order: orderAfter(orderOf(from), moves) });
  }
  // A join wants to know its list by the one node that the step starts from, such as `..`.
  const isJoin = predicates.length > 0 && joinIn(predicates[0]) !== undefined;
  if (
    isJoin &&
    from.type.max === 1 &&
    !(from instanceof Binding) &&
    from.free.some(({ role }) => role === 'context')
  )
    return letIn(from, (anchor) => takeStep(anchor, step));
  return { ...sorted(filtered(reachedOnce(start, moves))), ...siblingShortcuts(from, moves, predicates) };
}

/** On some axes, most of the starting nodes would reach only what another does. */
function reachedOnce(start: Plan, moves: Moves): Plan {
  const [{ axis }] = moves;
  const direct = reached(distinct(start), moves);
  const narrower = NARROWERS[axis];
  if (narrower === undefined || orderOf(direct) !== Order.Unknown) return direct;
  const narrowed = computed(start.type, [start], (emit) => js`${narrower}(${listOf(sorted(start), emit)})`);
  return {
    ...reached(narrowed, moves),
    order: axis === 'descendant' || axis === 'following' ? Order.Document : Order.Distinct,
  };
}

/** `start/expression`, for an expression that is no axis step. */
export function pathTo(start: Plan, planBody: (focus: FocusBindings) => Plan): Plan {
  let order = Order.Unknown;
  const each = forEach(start, (focus) => {
    const body = planBody(focus);
    if (start.type.max <= 1) order = orderOf(body);
    return body;
  });
  if (isNodes(each.type)) return sorted({ ...each, order });
  if (isAtomics(each.type) || each.type.max <= 1) return each;
  return computed(each.type, [each], (emit) => js`pathResult(${listOf(each, emit)})`);
}

const COMBINERS = { union: js`union`, intersect: js`intersection`, except: js`difference` };

export function combined(kind: keyof typeof COMBINERS, given: Plan[]): Plan {
  const operands = given.map((plan) => treat(plan, many(NODE), 'XPTY0004', `An operand of "${kind}"`));
  const all = sequence(operands.map((operand) => operand.unordered ?? operand));
  const value = (emit: Emitter): Code =>
    operands
      .map((operand) => emit.constant(listOf(sorted(operand), emit)))
      .reduce((left, right) => emit.constant(js`${COMBINERS[kind]}(${left}, ${right})`));
  const { item } = kind === 'union' ? all.type : operands[0].type;
  const unordered = kind === 'union' && all.type.max > 1 ? all : undefined;
  const hasLongOperand = kind === 'union' && operands.some(({ type }) => type.max > 1);
  const head = hasLongOperand ? (): Plan => first(combined(kind, operands.map(firstInOrder))) : undefined;
  return { ...computed(many(item), operands, value, Effects.Costly), order: Order.Document, unordered, head };
}

/** An index of siblings knows at once if there is none, which a loop learns only at their end. */
function firstInOrder(nodes: Plan): Plan {
  const ordered = sorted(nodes);
  return first(ordered.held === undefined ? ordered : { ...ordered, each: undefined });
}

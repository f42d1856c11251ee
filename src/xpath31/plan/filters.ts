// Predicates (XPath 3.1 §3.2.1).

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import type { Relation } from '../parse/syntax.js';
import { CONVERSES } from './comparisons.js';
import { toBoolean } from './flow.js';
import type { FocusBindings } from './focus.js';
import { doubleOfItem } from './forms.js';
import { freeingTrees } from './freeing.js';
import { heldOf, listOf, valueOf } from './generate.js';
import { candidatesFor } from './joins.js';
import { mapOptional } from './mapping.js';
import { computed, Effects, type Plan, traitsOf } from './plan.js';
import { atPosition, first, last, slice } from './positions.js';
import { movable } from './reuse.js';
import { BOOLEAN, isA, isOne, mayBeNumeric } from './types.js';

export interface Predicate {
  focus: FocusBindings;
  test: Plan;
}

/** Whether its verdict on an item can depend on the items around it. */
export function isPositional({ focus, test }: Predicate): boolean {
  return mayBeNumeric(test.type.item) || focus.isCountedBy(test);
}

/** Positions count in the order in which `base` gives its items. */
export function filter(base: Plan, predicate: Predicate): Plan {
  const { focus } = predicate;
  const picked = isPositional(predicate) ? byPosition(base, predicate) : undefined;
  if (picked !== undefined) return { ...picked, ...traitsOf([picked], undefined, focus.bindings) };
  const accepts = freeingTrees(verdict(predicate));
  const source = isPositional(predicate) ? base : candidatesFor(movable(base), predicate);
  return {
    type: { ...base.type, min: 0 },
    order: base.order,
    ...traitsOf([source, accepts], base.type.max > 1 ? Effects.Costly : Effects.None, focus.bindings),
    each: (emit, body) =>
      focus.loop(source, accepts, emit, (item) => emit.when(valueOf(accepts, emit), () => body(item))),
  };
}

/** Whether the item in focus passes. */
function verdict({ focus, test }: Predicate): Plan {
  if (!mayBeNumeric(test.type.item)) return toBoolean(test);
  return computed(
    BOOLEAN,
    [test, focus.position],
    (emit) => js`acceptsPosition(${listOf(test, emit)}, ${valueOf(focus.position, emit)})`,
  );
}

/** For the predicates that say which positions they want without looking at any item. */
function byPosition(base: Plan, { focus, test }: Predicate): Plan | undefined {
  const ignoresItem = (plan: Plan): boolean =>
    !plan.free.some((binding) => binding !== focus.boundSize && focus.bindings.includes(binding)) &&
    !(plan.effects & Effects.Acts);
  const compared = positionComparison(test, focus);
  const index = compared?.relation === '=' ? compared.bound : test;
  if (ignoresItem(index) && index.type.max === 1 && isA(index.type.item, 'numeric')) {
    if (index === focus.size) return last(base);
    if (index.literals?.[0].toString() === '1') return first(base);
    return atPosition(base, index, focus.isReadBy(index), (emit, length) => {
      focus.boundSize.bind(emit, length);
      return mapOptional(index, emit, (item) => positionCode(item, index), js`0`);
    });
  }
  if (compared !== undefined && !focus.isReadBy(compared.bound))
    return between(base, compared.relation, compared.bound);
  if (focus.isReadBy(test) || !ignoresItem(test) || base.type.max < 2 || base.each !== undefined)
    return undefined;
  const held = (emit: Emitter): Code => {
    const items = emit.variable(heldOf(base, emit));
    emit.when(js`lengthOf(${items}) > 0`, () =>
      emit.line(js`${items} = itemsAccepted(${items}, ${listOf(test, emit)});`),
    );
    return items;
  };
  return { type: { ...base.type, min: 0 }, order: base.order, ...traitsOf([base, test]), held };
}

function positionCode(item: Code, { type }: Plan): Code {
  // A decimal just beside a whole number would round to it.
  return isA(type.item, 'integer') || isA(type.item, 'double')
    ? doubleOfItem(item, type.item)
    : js`positionOf(${item})`;
}

function positionComparison(
  { comparison }: Plan,
  focus: FocusBindings,
): { relation: Relation; bound: Plan } | undefined {
  if (comparison === undefined) return undefined;
  const { relation, left, right } = comparison;
  if (left === focus.position) return { relation, bound: right };
  return right === focus.position ? { relation: CONVERSES[relation], bound: left } : undefined;
}

function between(base: Plan, relation: Relation, bound: Plan): Plan | undefined {
  if (!isOne(bound.type) || !isA(bound.type.item, 'integer')) return undefined;
  const plus = (offset: number) => (emit: Emitter) =>
    js`${doubleOfItem(valueOf(bound, emit), bound.type.item)} + ${offset}`;
  if (relation === '>' || relation === '>=') return slice(base, [bound], plus(relation === '>' ? 0 : -1));
  if (relation === '<' || relation === '<=')
    return slice(base, [bound], () => js`0`, plus(relation === '<' ? -1 : 0));
  return bound.literals?.[0].toString() === '1' ? slice(base, [], () => js`1`) : undefined;
}

// Predicates (XPath 3.1 §3.2.1).

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { Effects } from '../effects.js';
import { isOn } from '../optimizations.js';
import { connective, toBoolean } from './flow.js';
import type { FocusBindings } from './focus.js';
import { doubleOfItem } from './forms.js';
import { freeingTrees } from './freeing.js';
import { heldOf, listOf, valueOf } from './generate.js';
import { candidatesFor } from './joins.js';
import { mapOptional } from './mapping.js';
import { computed, type Plan, traitsOf } from './plan.js';
import { atPosition, first, last, slice } from './positions.js';
import { movable } from './reuse.js';
import { BOOLEAN, isA, mayBeNumeric } from './types.js';
import { positionComparison, windowIn } from './windows.js';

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
  const picked = isPositional(predicate) && isOn('positions') ? byPosition(base, predicate) : undefined;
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
  const window = windowIn(test, focus);
  if (window !== undefined) {
    const within = slice(base, window.bounds, window.skip, window.end);
    return window.others.length === 0
      ? within
      : filter(within, { focus, test: connective('and', window.others) });
  }
  if (focus.isReadBy(test) || !ignoresItem(test) || base.type.max <= 1 || base.each !== undefined)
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

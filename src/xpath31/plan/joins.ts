// Finds the predicates that an index can answer (see runtime/joins.ts).

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { writeJoin } from '../../codegen/joins.js';
import { eachInList } from '../../codegen/lists.js';
import { Effects, isRepeatable } from '../effects.js';
import { isOn } from '../optimizations.js';
import type { Predicate } from './filters.js';
import { boxed, itemAs } from './forms.js';
import { eachOf, listOf, streams, valueOf } from './generate.js';
import { type Plan, traitsOf } from './plan.js';
import { keptValue, mayBeKept, settledEffects } from './reuse.js';
import { ITEM } from './types.js';

/** The two sides of the predicate's first comparison, if it has the form of a join. */
export function joinIn({ focus, test }: Predicate): { key: Plan; probe: Plan } | undefined {
  const { comparison } = test.conjuncts?.[0] ?? test;
  if (comparison?.relation !== '=' || !isRepeatable(test.effects & ~Effects.Unsettled)) return undefined;
  const { left, right } = comparison;
  const [key, probe] = focus.isReadBy(left) ? [left, right] : [right, left];
  const isKey = focus.isReadBy(key) && key.free.every((binding) => focus.bindings.includes(binding));
  // A probe that never changes makes the whole filter a value that is kept.
  return isKey && probe.free.length > 0 && !focus.isReadBy(probe) ? { key, probe } : undefined;
}

/** Those items of `base` that could pass a predicate which is not positional. */
export function candidatesFor(base: Plan, predicate: Predicate): Plan {
  const isStable = base.type.max > 1 && !(base.effects & Effects.MakesNodes);
  const join = isStable && isOn('joins') ? joinIn(predicate) : undefined;
  if (join === undefined) return base;
  const { focus } = predicate;
  const { key, probe } = join;
  const { item } = base.type;
  const each: Plan['each'] = (emit, body) => {
    const stable = isRepeatable(settledEffects(predicate.test, emit)) ? stableList(base, emit) : undefined;
    if (stable === undefined) return eachOf(base, emit, body);
    const eachKey = (member: Code, add: (key: Code) => void): void => {
      focus.bind(emit, emit.constant(itemAs(member, ITEM, item, emit)));
      eachOf(key, emit, (value) => add(boxed(value, key.type.item, emit)));
    };
    const list = writeJoin(stable, emit, eachKey, () => listOf(probe, emit));
    eachInList(list, emit, (member) => body(emit.constant(itemAs(member, ITEM, item, emit))));
  };
  return { type: base.type, ...traitsOf([base, probe]), each };
}

/** The items, if they are likely to be the same array next time. */
function stableList(base: Plan, emit: Emitter): Code | undefined {
  if (!streams(base, emit)) return valueOf(base, emit);
  const [anchor, ...others] = base.free;
  if (!mayBeKept(base, emit) || anchor === undefined || anchor.role !== undefined || others.length > 0)
    return undefined;
  // A path from a variable, which is often a parameter that each call is given again.
  return keptValue(base, js`new AnchorMemo()`, listOf(anchor, emit), emit, () => valueOf(base, emit));
}

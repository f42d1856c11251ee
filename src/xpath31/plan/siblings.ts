// Stylesheets ask each of many siblings how many like it come before, or put those after it in a variable. Both would
// take quadratic time, so they are answered from an index (see runtime/siblings.ts).

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { Effects, isRepeatable } from '../effects.js';
import { isOn } from '../optimizations.js';
import type { Predicate } from './filters.js';
import { toBoolean } from './flow.js';
import { boxed } from './forms.js';
import { freeingTrees } from './freeing.js';
import { valueAs, valueOf } from './generate.js';
import { joinIn } from './joins.js';
import { stringLiteral } from './literals.js';
import { mapOptional } from './mapping.js';
import { computed, type Plan } from './plan.js';
import { type Moves, passesTest } from './steps.js';
import { INTEGER, isA, isOne, ITEM, optional } from './types.js';

const NO_KEY = stringLiteral('');

/** Whether its verdict on a node is the same whenever it is asked. */
function isFixed({ focus, test }: Predicate): boolean {
  return test.free.every((binding) => focus.bindings.includes(binding));
}

/** The two sides of a predicate such as `[name() = $name]`, if they are equal only when their hashes are. */
function exactJoinIn(predicate: Predicate): { key: Plan; probe: Plan } | undefined {
  const join = predicate.test.comparison && joinIn(predicate);
  if (join === undefined) return undefined;
  const areAll = (...names: ('string' | 'untypedAtomic' | 'QName')[]): boolean =>
    [join.key, join.probe].every(({ type }) => type.max === 1 && names.some((name) => isA(type.item, name)));
  return areAll('string', 'untypedAtomic') || areAll('QName') ? join : undefined;
}

/** For a sibling step from one node whose predicates are not positional. The last may be a join, and the others fixed. */
export function siblingShortcuts(
  from: Plan,
  moves: Moves,
  predicates: Predicate[],
): Pick<Plan, 'held' | 'length'> {
  const [{ axis }] = moves;
  if (!axis.endsWith('-sibling') || !isOne(from.type) || !isOn('siblings')) return {};
  if (!predicates.every(({ test }) => isRepeatable(test.effects))) return {};

  const last = predicates.at(-1);
  const joined = last === undefined || isFixed(last) ? undefined : last;
  if (!predicates.every((predicate) => predicate === joined || isFixed(predicate))) return {};

  const join = joined === undefined ? { key: NO_KEY, probe: NO_KEY } : exactJoinIn(joined);
  if (join === undefined) return {};
  const { key, probe } = join;

  const writeKeyOf = (emit: Emitter): void => {
    const passes = moves.map(({ test }) => passesTest(test, js`sibling`, emit));
    emit.line(js`if (!(${passes.reduce((left, right) => js`${left} || ${right}`)})) return;`);
    for (const predicate of predicates) {
      predicate.focus.bind(emit, js`sibling`);
      if (predicate !== joined)
        emit.line(js`if (!(${valueOf(freeingTrees(toBoolean(predicate.test)), emit)})) return;`);
    }
    emit.line(js`return ${valueAs(freeingTrees(key), optional(ITEM), emit)};`);
  };

  const held = (emit: Emitter): Code => {
    const keyOf = emit.declareFunction(emit.name(js`keyOf`), [js`sibling`], () => writeKeyOf(emit));
    const index = js`(${emit.runVariable()} ??= new SiblingIndex(${keyOf}, ${axis === 'preceding-sibling'}))`;
    const node = emit.constant(valueOf(from, emit));
    const find = (wanted: Code): Code => js`${index}.find(${node}, ${boxed(wanted, probe.type.item, emit)})`;
    return mapOptional(probe, emit, find, js`EMPTY`);
  };
  const length = (): Plan =>
    computed(INTEGER, [from, probe], (emit) => js`lengthOf(${held(emit)})`, Effects.Costly);
  return { held, length };
}

// Stylesheets ask each of many siblings how many like it come before, which would take quadratic time.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import type { Predicate } from './filters.js';
import { boxed } from './forms.js';
import { valueAs, valueOf } from './generate.js';
import { joinIn } from './joins.js';
import { stringLiteral } from './literals.js';
import { mapOptional } from './mapping.js';
import { computed, Effects, type Plan } from './plan.js';
import { type Moves, passesTest } from './steps.js';
import { INTEGER, isA, isOne, ITEM, optional } from './types.js';

const NO_KEY = stringLiteral('');

/** For a sibling step from one node that has no predicate, or one such as `[name() = $name]`. */
export function siblingCount(
  from: Plan,
  [{ axis, test }]: Moves,
  [predicate, ...others]: Predicate[],
): Plan['length'] {
  if (!axis.endsWith('-sibling') || !isOne(from.type) || others.length > 0) return undefined;
  const join =
    predicate === undefined ? { key: NO_KEY, probe: NO_KEY } : predicate.test.comparison && joinIn(predicate);
  if (join === undefined) return undefined;
  const { key, probe } = join;
  const areAll = (...names: ('string' | 'untypedAtomic' | 'QName')[]): boolean =>
    [key, probe].every(({ type }) => type.max === 1 && names.some((name) => isA(type.item, name)));
  if (!areAll('string', 'untypedAtomic') && !areAll('QName')) return undefined;

  const value = (emit: Emitter): Code => {
    const keyOf = emit.declareFunction(emit.name(js`keyOf`), [js`sibling`], () =>
      emit.when(passesTest(test, js`sibling`, emit), () => {
        predicate?.focus.bind(emit, js`sibling`);
        emit.line(js`return ${valueAs(key, optional(ITEM), emit)};`);
      }),
    );
    const counts = js`(${emit.runVariable()} ??= new SiblingCounts(${keyOf}, ${axis === 'preceding-sibling'}))`;
    const node = emit.constant(valueOf(from, emit));
    return mapOptional(
      probe,
      emit,
      (wanted) => js`${counts}.of(${node}, ${boxed(wanted, probe.type.item, emit)})`,
      js`0`,
    );
  };
  return () => computed(INTEGER, [from, probe], value, Effects.Costly);
}

import { Effects } from '../../../xpath31/effects.js';
import { valueOf } from '../../../xpath31/plan/generate.js';
import { computed, type Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { BOOLEAN } from '../../../xpath31/plan/types.js';
import { placed } from '../parse/context.js';
import type { Container } from '../parse/model.js';
import type { Pattern } from '../parse/values.js';
import { inPattern } from './context.js';
import { programOf } from './expressions.js';
import { type Alternative, matchCode, planPattern } from './patterns.js';

/** For the `match` attribute of a declaration. */
export function planAlternatives(
  { match, context }: Container & { match?: Pattern },
  scope: Scope,
): Alternative[] {
  return placed(context, () =>
    planPattern(match!.expression, inPattern(scope.at(programOf(scope).contextOf(context)))),
  );
}

/** Whether one item matches a pattern. */
export function planMatch({ expression }: Pattern, item: Plan, scope: Scope): Plan {
  const alternatives = planPattern(expression, inPattern(scope));
  return computed(
    BOOLEAN,
    [item, ...alternatives],
    (emit) => matchCode(alternatives, valueOf(item, emit), item.type.item, emit),
    Effects.Costly,
  );
}

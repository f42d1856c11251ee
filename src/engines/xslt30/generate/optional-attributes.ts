// The plans of attributes that an instruction may lack.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { valueOf } from '../../../xpath31/plan/generate.js';
import type { Plan } from '../../../xpath31/plan/plan.js';

export const optionalValue = (plan: Plan | undefined, emit: Emitter): Code =>
  plan === undefined ? js`undefined` : valueOf(plan, emit);
export const present = (...plans: (Plan | undefined)[]): Plan[] => plans.filter((plan) => plan !== undefined);

/** Makes an object of some attribute values: once in a run, if they are all fixed. */
export function madeOf(
  attributes: (Plan | undefined)[],
  emit: Emitter,
  make: (values: Code[]) => Code,
): Code {
  const made = make(attributes.map((plan) => optionalValue(plan, emit)));
  const isFixed = present(...attributes).every(({ literals }) => literals !== undefined);
  return emit.constant(isFixed ? js`(${emit.runVariable()} ??= ${made})` : made);
}

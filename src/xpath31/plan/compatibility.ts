// XPath 1.0 compatibility mode (XPath 3.1 §3.1.5.2, §3.5 and §3.7.2).

import { js } from '../../codegen/code.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import { atomize, stringOfOne } from './coercion.js';
import { valueAs } from './generate.js';
import { computed, type Plan } from './plan.js';
import { first } from './positions.js';
import { ANY_ATOMIC, DOUBLE, isA, isText, ITEM, one, optional } from './types.js';

/** fn:number, for at most one atomic item. */
export function numberOf(plan: Plan): Plan {
  const isCastable = isText(plan.type.item) && !isA(plan.type.item, 'anyURI');
  const text = plan.ofNodes !== undefined || isCastable ? stringOfOne(plan) : plan;
  return computed(DOUBLE, [text], (emit) => js`numberOrNaN(${valueAs(text, optional(ITEM), emit)})`);
}

/** An operand of arithmetic, already atomized. Dates and durations stay as they are. */
export function firstNumber(plan: Plan): Plan {
  const operand = plan.ofNodes === undefined ? first(plan) : atomize(first(plan.ofNodes));
  const { item } = operand.type;
  if (operand.ofNodes !== undefined || isText(item) || isA(item, 'numeric') || isA(item, 'boolean'))
    return numberOf(operand);
  return computed(
    one(ANY_ATOMIC),
    [operand],
    (emit) => js`compatibleOperand(${valueAs(operand, optional(ITEM), emit)})`,
  );
}

export function compatibleArgument(plan: Plan, { item, max }: SequenceType): Plan {
  if (max > 1) return plan;
  const only = first(plan);
  if (item.kind !== 'atomic') return only;
  if (item.name === 'string') return stringOfOne(only);
  return item.name === 'double' || item.name === 'numeric' ? numberOf(first(atomize(only))) : only;
}

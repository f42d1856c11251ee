import { type Code, js } from '../../codegen/code.js';
import { parseDecimal, parseInteger } from '../../xdm/atomic/cast.js';
import { type Atomic, double, integer } from '../../xdm/items.js';
import { NOTHING, type SequenceType } from '../../xdm/sequence-type.js';
import { Effects } from '../effects.js';

import type { Plan } from './plan.js';
import { atomic, BOOLEAN, DOUBLE, INTEGER, NEVER, one, STRING } from './types.js';

function literal(type: SequenceType, literals: Atomic[], code: Code, isShared = false): Plan {
  return {
    type,
    free: [],
    effects: Effects.None,
    literals,
    value: (emit) => (isShared ? emit.shared(code) : code),
  };
}

export const EMPTY_PLAN = literal(NOTHING, [], js`undefined`);

export const stringLiteral = (value: string): Plan => literal(STRING, [value], js`${value}`);
export const booleanLiteral = (value: boolean): Plan => literal(BOOLEAN, [value], js`${value}`);

export function numberLiteral(kind: 'integer' | 'decimal' | 'double', text: string): Plan {
  if (kind === 'decimal')
    return literal(one(atomic('decimal')), [parseDecimal(text)], js`parseDecimal(${text})`, true);
  if (kind === 'double') return literal(DOUBLE, [double(Number(text))], js`${Number(text)}`);
  const value = parseInteger(text);
  const isSmall = typeof value === 'number';
  return literal(INTEGER, [integer(value)], isSmall ? js`${value}` : js`parseInteger(${text})`, !isSmall);
}

/** An error that is raised only if it is evaluated. */
export function failure(w3cCode: string, message: string): Plan {
  return { type: NEVER, free: [], effects: Effects.None, value: () => js`fail(${w3cCode}, ${message})` };
}

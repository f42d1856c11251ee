// `from to to` (XPath 3.1 §3.4.1). A range is counted, sliced and looped over without being made into a list.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { coerce } from './coercion.js';
import { valueAs } from './generate.js';
import { computed, type Plan, traitsOf } from './plan.js';
import { atomic, INTEGER, many, optional } from './types.js';

type Bounds = NonNullable<Plan['range']>;

const BOUND = optional(INTEGER.item);

/** The code for both bounds. Each gives an integer as a number or a bigint, or `undefined` if it is empty. */
export function boundsOf({ from, to }: Bounds, emit: Emitter): Code[] {
  return [from, to].map((bound) => emit.constant(valueAs(bound, BOUND, emit)));
}

export function range(first: Plan, last: Plan): Plan {
  const [from, to] = [first, last].map((plan) =>
    coerce(plan, optional(atomic('integer')), 'XPTY0004', 'An operand of "to"'),
  );
  const bounds = { from, to };
  return {
    type: many(INTEGER.item),
    ...traitsOf([from, to]),
    range: bounds,
    value: (emit) => js`integersFrom(${boundsOf(bounds, emit)})`,
    each: (emit, body) => {
      const [start, end] = boundsOf(bounds, emit);
      const number = emit.name(js`number`);
      // A comparison with `undefined` is false, so an empty bound gives an empty range.
      emit.block(
        js`for (let ${number} = ${start}; ${number} <= ${end}; ${number} = addWhole(${number}, 1))`,
        () => body(number),
      );
    },
  };
}

/** See `slice` in positions.ts. */
export function sliceOfRange(
  bounds: Bounds,
  parts: Plan[],
  skip: (emit: Emitter) => Code,
  end?: (emit: Emitter) => Code,
): Plan {
  const after = (count: (emit: Emitter) => Code, offset: number): Plan =>
    computed(
      BOUND,
      [bounds.from, bounds.to, ...parts],
      (emit) => js`boundAfter(${boundsOf(bounds, emit)}, ${count(emit)}, ${offset})`,
    );
  return range(after(skip, 0), end === undefined ? bounds.to : after(end, -1));
}

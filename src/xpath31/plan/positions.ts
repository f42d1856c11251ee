// Parts of a sequence, by position. A loop stops at the last position that is wanted, and a Span is not flattened.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { isOn } from '../optimizations.js';
import { converted } from './forms.js';
import { eachInHeld, eachOf, heldOf, streams } from './generate.js';
import { computed, type Plan, traitsOf } from './plan.js';
import { boundsOf, sliceOfRange } from './ranges.js';
import { INTEGER, ITEM, optional } from './types.js';

function itemOfHeld(plan: Plan, held: Code, index: Code, emit: Emitter): Code {
  return converted(js`itemAt(${held}, ${index})`, optional(ITEM), optional(plan.type.item), emit);
}

export function first(plan: Plan): Plan {
  if (plan.type.max <= 1) return plan;
  if (plan.head !== undefined && isOn('positions')) return plan.head();
  return computed({ ...plan.type, max: 1 }, [plan], (emit) => {
    if (!streams(plan, emit)) return itemOfHeld(plan, heldOf(plan, emit), js`0`, emit);
    const found = emit.variable(js`undefined`);
    emit.escapable((leave) => eachOf(plan, emit, (item) => emit.line(js`${found} = ${item}; ${leave}`)));
    return found;
  });
}

export function last(plan: Plan): Plan {
  if (plan.type.max <= 1) return plan;
  return computed({ ...plan.type, max: 1 }, [plan], (emit) => {
    if (streams(plan, emit)) {
      const found = emit.variable(js`undefined`);
      eachOf(plan, emit, (item) => emit.line(js`${found} = ${item};`));
      return found;
    }
    const held = emit.constant(heldOf(plan, emit));
    return itemOfHeld(plan, held, js`lengthOf(${held}) - 1`, emit);
  });
}

/** `position` writes a JavaScript number, given the code for the length. One that is no position finds nothing. */
export function atPosition(
  plan: Plan,
  index: Plan,
  needsLength: boolean,
  position: (emit: Emitter, length: Code) => Code,
): Plan {
  return computed(optional(plan.type.item), [plan, index], (emit) => {
    if (plan.range !== undefined && !needsLength)
      return js`integerAt(${boundsOf(plan.range, emit)}, ${position(emit, js`0`)})`;
    const found = emit.variable(js`undefined`);
    if (needsLength || !streams(plan, emit)) {
      const held = emit.constant(heldOf(plan, emit));
      const length = emit.constant(js`lengthOf(${held})`);
      emit.when(js`${length} > 0`, () =>
        emit.line(
          js`${found} = ${itemOfHeld(plan, held, js`indexOfPosition(${position(emit, length)})`, emit)};`,
        ),
      );
      return found;
    }
    const left = emit.variable(js`undefined`);
    emit.escapable((leave) =>
      eachOf(plan, emit, (item) => {
        emit.when(js`${left} === undefined`, () => emit.line(js`${left} = ${position(emit, js`0`)};`));
        emit.line(js`if (--${left} === 0) ${found} = ${item};`);
        emit.line(js`if (!(${left} > 0)) ${leave}`);
      }),
    );
    return found;
  });
}

/** The items after the first `skip`, and up to position `end`. Each writes a JavaScript integer, if there is an item. */
export function slice(
  plan: Plan,
  bounds: Plan[],
  skip: (emit: Emitter) => Code,
  end?: (emit: Emitter) => Code,
): Plan {
  if (plan.range !== undefined) return sliceOfRange(plan.range, bounds, skip, end);
  const sliceOfHeld = (emit: Emitter): Code => {
    const items = emit.variable(heldOf(plan, emit));
    emit.when(js`lengthOf(${items}) > 0`, () =>
      emit.line(js`${items} = sliced(${items}, ${skip(emit)}, ${end?.(emit) ?? js`Infinity`});`),
    );
    return items;
  };
  const each: Plan['each'] = (emit, body) => {
    if (plan.type.max > 1 && !streams(plan, emit))
      return eachInHeld(sliceOfHeld(emit), plan.type.item, emit, body);

    const [count, from, to] = [js`0`, js`0`, js`Infinity`].map((initial) => emit.variable(initial));
    emit.escapable((leave) =>
      eachOf(plan, emit, (item) => {
        emit.when(js`++${count} === 1`, () => {
          emit.line(js`${from} = ${skip(emit)};`);
          if (end !== undefined) emit.line(js`${to} = ${end(emit)};`);
        });
        emit.when(js`${count} > ${from} && ${count} <= ${to}`, () => body(item));
        if (end !== undefined) emit.line(js`if (!(${count} < ${to})) ${leave}`);
      }),
    );
  };

  const common = {
    type: { ...plan.type, min: 0 as const },
    order: plan.order,
    ...traitsOf([plan, ...bounds]),
  };
  if (plan.type.max <= 1) return { ...common, each };
  if (plan.each === undefined) return { ...common, held: sliceOfHeld };
  return { ...common, each, held: plan.held && sliceOfHeld };
}

export function count(given: Plan): Plan {
  return computed(INTEGER, [given], (emit) => {
    const plan = given.ofNodes ?? given;
    if (plan.range !== undefined) return js`rangeLength(${boundsOf(plan.range, emit)})`;
    if (plan.type.max > 1 && !streams(plan, emit)) return js`lengthOf(${heldOf(plan, emit)})`;
    const total = emit.variable(js`0`);
    eachOf(plan, emit, () => emit.line(js`${total}++;`));
    return total;
  });
}

// Plans that turn each item of another into one item.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import type { ItemType, SequenceType } from '../../xdm/sequence-type.js';
import { Effects } from '../effects.js';
import { sequence } from './flow.js';
import { atOrigin, eachOf, valueOf } from './generate.js';
import { computed, type Plan } from './plan.js';

/** `convert` gives an expression, and writes no statement. */
export type ItemConversion = (item: Code, emit: Emitter) => Code;

/** For a plan of at most one item. */
export function mapOptional(plan: Plan, emit: Emitter, convert: ItemConversion, ifEmpty: Code): Code {
  const item = emit.constant(valueOf(plan, emit));
  return plan.type.min === 1
    ? convert(item, emit)
    : js`(${item} === undefined ? ${ifEmpty} : ${convert(item, emit)})`;
}

export function mapItems(plan: Plan, item: ItemType, convert: ItemConversion): Plan {
  const { free, effects } = plan;
  const type = { ...plan.type, item };
  const each: Plan['each'] = (emit, body) =>
    eachOf(plan, emit, (code) => body(emit.constant(convert(code, emit))));
  if (type.max > 1) return { type, free, effects, each };
  return { type, free, effects, each, value: (emit) => mapOptional(plan, emit, convert, js`undefined`) };
}

/**
 * Applies a conversion inside the branches of a plan that has some, and inside its parts if the conversion goes item
 * by item. Nothing if the plan has neither, or if its value may be kept whole.
 */
export function distributed(
  plan: Plan,
  type: SequenceType,
  convert: (piece: Plan) => Plan,
  isItemwise = true,
): Plan | undefined {
  const { select, parts, operands, free, effects, order, origin } = plan;
  if (plan.isMovable) return undefined;
  if (select !== undefined)
    return {
      type,
      free,
      effects,
      order,
      origin,
      select: (emit, result) =>
        select(emit, (branch) => atOrigin(branch, emit, () => result(convert(branch)))),
    };
  if (!isItemwise) return undefined;
  if (operands !== undefined) return { ...sequence(operands.map(convert)), origin };
  if (parts === undefined || !(effects & Effects.MakesNodes)) return undefined;
  return {
    type,
    free,
    effects,
    order,
    origin,
    parts: (emit, part) => parts(emit, (piece, isLast) => part(convert(piece), isLast)),
  };
}

/** An operation on operands of at most one item each, which is empty if any of them is. */
export function ofOperands(
  operands: Plan[],
  item: ItemType,
  combine: (items: Code[], emit: Emitter) => Code,
): Plan {
  const isSure = operands.every(({ type }) => type.min === 1);
  return computed({ item, min: isSure ? 1 : 0, max: 1 }, operands, (emit) => {
    const items = operands.map((operand) => emit.constant(valueOf(operand, emit)));
    const result = combine(items, emit);
    return items.reduce(
      (inner, code, index) =>
        operands[index].type.min === 1 ? inner : js`(${code} === undefined ? undefined : ${inner})`,
      result,
    );
  });
}

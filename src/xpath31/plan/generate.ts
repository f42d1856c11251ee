// The ways to ask a plan for its code. Each uses the best generator that the plan has.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { eachInList } from '../../codegen/lists.js';
import { ANYTHING, type ItemType, type SequenceType } from '../../xdm/sequence-type.js';
import { boxed, converted, isUnboxed, itemAs } from './forms.js';
import type { ItemBody, Plan } from './plan.js';
import { isReused, reusedValue } from './reuse.js';
import { isA, isExact, isNodes, ITEM } from './types.js';

export function atOrigin<T>({ origin }: Plan, emit: Emitter, write: () => T): T {
  if (origin === undefined) return write();
  const outer = emit.origin;
  emit.origin = origin;
  const result = write();
  emit.origin = outer;
  return result;
}

/** An expression is evaluated on the line that uses it, so one from another place needs a line of its own. */
function expressionOf(plan: Plan, emit: Emitter, write: () => Code): Code {
  if (plan.origin === undefined || plan.origin === emit.origin) return write();
  return atOrigin(plan, emit, () => emit.constant(write()));
}

/** Gathers the results of a plan's branches in one variable. */
function selected(plan: Plan, emit: Emitter, valueIn: (branch: Plan) => Code): Code {
  const result = emit.variable(js`undefined`);
  plan.select!(emit, (branch) => emit.line(js`${result} = ${valueIn(branch)};`));
  return result;
}

/** The value, in the form of the plan's type. Use the expression once, in the current block. */
export function valueOf(plan: Plan, emit: Emitter): Code {
  return expressionOf(plan, emit, () =>
    isReused(plan, emit) ? reusedValue(plan, emit, () => ownValue(plan, emit)) : ownValue(plan, emit),
  );
}

function ownValue(plan: Plan, emit: Emitter): Code {
  const { type } = plan;
  if (plan.value !== undefined) return plan.value(emit);
  if (plan.select !== undefined) return selected(plan, emit, (branch) => valueAs(branch, type, emit));
  if (plan.each === undefined && plan.parts === undefined) return js`flat(${plan.held!(emit)})`;
  if (type.max > 1) {
    const list = emit.variable(js`[]`);
    if (plan.parts !== undefined) plan.parts(emit, (part) => appendTo(list, part, emit));
    else
      plan.each!(emit, (item) => emit.line(js`checkLength(${list}.push(${boxed(item, type.item, emit)}));`));
    return list;
  }
  const result = emit.variable(js`undefined`);
  if (plan.each !== undefined) plan.each(emit, (item) => emit.line(js`${result} = ${item};`));
  else {
    plan.parts!(emit, (part) =>
      eachOf(part, emit, (item) =>
        emit.line(js`${result} = ${itemAs(item, part.type.item, type.item, emit)};`),
      ),
    );
  }
  return result;
}

/** The value, in the form of another type that it is known to have. */
export function valueAs(plan: Plan, type: SequenceType, emit: Emitter): Code {
  if (type.max > 1 && plan.type.max === 1 && plan.literals !== undefined)
    return emit.shared(converted(valueOf(plan, emit), plan.type, type, emit));
  return converted(valueOf(plan, emit), plan.type, type, emit);
}

/** The value as an array of Items. */
export function listOf(plan: Plan, emit: Emitter): Code {
  return valueAs(plan, ANYTHING, emit);
}

export function mayBeSpan({ type, held, select }: Plan): boolean {
  return type.max > 1 && (held !== undefined || select !== undefined);
}

/** The value as an array or a Span. */
export function heldOf(plan: Plan, emit: Emitter): Code {
  if (!mayBeSpan(plan) || isReused(plan, emit)) return listOf(plan, emit);
  return expressionOf(
    plan,
    emit,
    () => plan.held?.(emit) ?? selected(plan, emit, (branch) => heldOf(branch, emit)),
  );
}

/** The value as a variable, parameter or function result of that type holds it. */
export function storedAs(plan: Plan, type: SequenceType, emit: Emitter): Code {
  return type.max > 1 ? heldOf(plan, emit) : valueAs(plan, type, emit);
}

/** Whether the plan gives its items in a loop, with no list. */
export function streams(plan: Plan, emit: Emitter): boolean {
  // A long run of computed values is not worth the memory that keeping it takes.
  return plan.each !== undefined && !((isNodes(plan.type) || plan.type.max <= 1) && isReused(plan, emit));
}

/** Writes `body` at most once. It gets each item in the form of the plan's item type. */
export function eachOf(plan: Plan, emit: Emitter, body: ItemBody): void {
  if (streams(plan, emit)) return atOrigin(plan, emit, () => plan.each!(emit, body));
  const { item, min, max } = plan.type;
  if (mayBeSpan(plan)) return eachInHeld(emit.constant(heldOf(plan, emit)), item, emit, body);
  const value = emit.constant(valueOf(plan, emit));
  if (max > 1) eachInList(value, emit, (member) => body(emit.constant(itemAs(member, ITEM, item, emit))));
  else if (max === 1) emit.when(min === 1 ? js`true` : js`${value} !== undefined`, () => body(value));
}

/** A Span is not flattened, since the loop may end early. */
export function eachInHeld(held: Code, item: ItemType, emit: Emitter, body: ItemBody): void {
  const index = emit.name(js`index`);
  emit.block(js`for (let ${index} = 0; ${index} < ${held}.length; ${index}++)`, () =>
    body(emit.constant(itemAs(js`itemAt(${held}, ${index})`, ITEM, item, emit))),
  );
}

/** Hands over, in order, the plans that are no mere control flow. For what can write its code many times. */
export function eachPiece(
  plan: Plan,
  emit: Emitter,
  piece: (plan: Plan) => void,
  isWhole?: (plan: Plan) => boolean,
): void {
  const visit = (inner: Plan): void => eachPiece(inner, emit, piece, isWhole);
  atOrigin(plan, emit, () => {
    const split = plan.select ?? plan.parts;
    if (split === undefined || isWhole?.(plan) || isReused(plan, emit)) piece(plan);
    else split(emit, visit);
  });
}

export function appendTo(list: Code, plan: Plan, emit: Emitter): void {
  eachPiece(plan, emit, (piece) => {
    if (piece.type.max > 1 && !streams(piece, emit))
      emit.line(js`pushAll(${list}, ${valueOf(piece, emit)});`);
    else
      eachOf(piece, emit, (item) =>
        emit.line(js`checkLength(${list}.push(${boxed(item, piece.type.item, emit)}));`),
      );
  });
}

/** Sends the value to an Output. */
export function writeTo(out: Code, plan: Plan, emit: Emitter): void {
  const writePiece = (piece: Plan): void => {
    const { item, max } = piece.type;
    if (piece.write !== undefined) piece.write(emit, out);
    else if (max > 1 && !streams(piece, emit)) emit.line(js`${out}.items(${valueOf(piece, emit)});`);
    else if (item.kind === 'node') eachOf(piece, emit, (node) => emit.line(js`${out}.node(${node});`));
    else eachOf(piece, emit, (member) => emit.line(js`${out}.item(${boxed(member, item, emit)});`));
  };
  eachPiece(plan, emit, writePiece, ({ write }) => write !== undefined);
}

/** The first two arguments of the functions in runtime/named-steps.ts. Both are cheap to repeat. */
export function namePathArguments({ start, types }: NonNullable<Plan['namePath']>, emit: Emitter): Code[] {
  return [emit.constant(valueOf(start, emit)), emit.shared(js`[${types(emit)}]`)];
}

/** `left && right`, or `left || right`. The statements that `right` writes run only if its value is needed. */
export function shortCircuit(kind: 'and' | 'or', left: Code, right: () => Code, emit: Emitter): Code {
  const { result, lines } = emit.capture(right);
  if (lines.length === 0) return kind === 'and' ? js`${left} && ${result}` : js`${left} || ${result}`;
  const sofar = emit.variable(left);
  emit.block(js`if (${kind === 'and' ? sofar : js`!${sofar}`})`, () => {
    emit.replay(lines);
    emit.line(js`${sofar} = ${result};`);
  });
  return sofar;
}

/** Whether some item meets a condition; by default, whether there is an item. */
export function someOf(ordered: Plan, emit: Emitter, condition?: (item: Code) => Code): Code {
  const plan = ordered.unordered ?? ordered;
  const { min, max } = plan.type;
  if (condition === undefined && plan.namePath !== undefined)
    return js`hasPath(${namePathArguments(plan.namePath, emit)})`;
  const hasPieces = condition === undefined && max > 1 && plan.parts !== undefined && !isReused(plan, emit);
  if (!hasPieces && (!streams(plan, emit) || (max <= 1 && plan.value !== undefined))) {
    if (condition === undefined)
      return max > 1 ? js`(lengthOf(${heldOf(plan, emit)}) > 0)` : js`(${valueOf(plan, emit)} !== undefined)`;
    if (max === 1) {
      const item = emit.constant(valueOf(plan, emit));
      return min === 1
        ? condition(item)
        : js`(${shortCircuit('and', js`${item} !== undefined`, () => condition(item), emit)})`;
    }
  }
  const found = emit.variable(js`false`);
  emit.escapable((leave) => {
    const stopIf = (test: Code): void => emit.when(test, () => emit.line(js`${found} = true; ${leave}`));
    if (hasPieces) atOrigin(plan, emit, () => plan.parts!(emit, (part) => stopIf(someOf(part, emit))));
    else eachOf(plan, emit, (item) => stopIf(condition?.(item) ?? js`true`));
  });
  return found;
}

/** The effective boolean value (XPath 3.1 §2.4.3). */
export function booleanOf(plan: Plan, emit: Emitter): Code {
  const { item, min, max } = plan.type;
  if (item.kind === 'node') return expressionOf(plan, emit, () => someOf(plan, emit));
  if (max <= 1 && isA(item, 'boolean'))
    return min === 1 ? valueOf(plan, emit) : js`(${valueOf(plan, emit)} === true)`;
  return expressionOf(plan, emit, () => {
    if (plan.select !== undefined && !isReused(plan, emit))
      return selected(plan, emit, (branch) => booleanOf(branch, emit));
    if (plan.held !== undefined) return js`heldIsTrue(${heldOf(plan, emit)})`;
    if (max > 1) return js`effectiveBoolean(${valueOf(plan, emit)})`;
    if (max === 0 || isUnboxed(item) || (isExact(item) && isA(item, 'string')))
      return js`!!${valueOf(plan, emit)}`;
    return js`itemIsTrue(${valueOf(plan, emit)} ?? false)`;
  });
}

// How generated code holds a value of each static type.
//
// Many items are an array of Items. At most one is the item itself, or `undefined`. A single item is an Item too,
// except where its type leaves no doubt: exactly xs:integer is a Whole, xs:double a number, xs:untypedAtomic a string.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import type { ItemType, SequenceType } from '../../xdm/sequence-type.js';
import { isA, isExact, ITEM } from './types.js';

const BOXES = { integer: js`integer`, double: js`double`, untypedAtomic: js`untyped` };
const IS_LITERAL = /^(?:\d+|"[^"]*")$/;

function boxOf(item: ItemType): Code | undefined {
  if (item.kind !== 'atomic') return undefined;
  if (item.name === 'integer') return item.exact && BOXES.integer;
  return item.name === 'double' || item.name === 'untypedAtomic' ? BOXES[item.name] : undefined;
}

export function isUnboxed(item: ItemType): boolean {
  return boxOf(item) !== undefined;
}

/** An item that has both types, from the form of one to that of the other. */
export function itemAs(code: Code, from: ItemType, to: ItemType, emit: Emitter): Code {
  const box = boxOf(from);
  if (from.kind === 'none' || box === boxOf(to)) return code;
  if (box === undefined) return js`${code}.value`;
  return IS_LITERAL.test(code.source) ? emit.shared(js`${box}(${code})`) : js`${box}(${code})`;
}

export function boxed(code: Code, from: ItemType, emit: Emitter): Code {
  return itemAs(code, from, ITEM, emit);
}

/** A value that has both types, from the form of one to that of the other. */
export function converted(code: Code, from: SequenceType, to: SequenceType, emit: Emitter): Code {
  if (from.max > 1)
    return to.max > 1 ? code : converted(js`${code}[0]`, { item: ITEM, min: to.min, max: 1 }, to, emit);
  if (to.max > 1) {
    if (from.min === 1) return js`[${boxed(code, from.item, emit)}]`;
    if (code.source === 'undefined') return js`EMPTY`;
    const item = emit.constant(code);
    return js`(${item} === undefined ? EMPTY : [${boxed(item, from.item, emit)}])`;
  }
  if (from.item.kind === 'none' || boxOf(from.item) === boxOf(to.item)) return code;
  if (from.min === 1) return itemAs(code, from.item, to.item, emit);
  const item = emit.constant(code);
  return js`(${item} === undefined ? undefined : ${itemAs(item, from.item, to.item, emit)})`;
}

/** The string value of an item. */
export function textOfItem(code: Code, item: ItemType): Code {
  if (item.kind === 'node') return js`stringValue(${code})`;
  if (isA(item, 'untypedAtomic') || (isA(item, 'string') && isExact(item))) return code;
  if (isA(item, 'string')) return js`textOf(${code})`;
  if (isA(item, 'double')) return js`doubleToString(${code})`;
  return isA(item, 'integer') && isExact(item) ? js`("" + ${code})` : js`stringOf(${code})`;
}

/** The Whole of an xs:integer. */
export function wholeOfItem(code: Code, item: ItemType): Code {
  return isExact(item) ? code : js`${code}.value`;
}

/** The number of a numeric or untyped item. */
export function doubleOfItem(code: Code, item: ItemType): Code {
  if (isA(item, 'double') || (isExact(item) && /^\d+$/.test(code.source))) return code;
  if (isA(item, 'untypedAtomic')) return js`parseDouble(${code})`;
  return isA(item, 'integer') ? js`Number(${wholeOfItem(code, item)})` : js`doubleOf(${code})`;
}

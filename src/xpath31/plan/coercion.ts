// Atomization, and the function conversion rules (XPath 3.1 §2.4.2 and §3.1.5.2). Checks that the static types
// make needless are left out.

import { type Code, data, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { describeType, isItemSubtype, type ItemType, type SequenceType } from '../../xdm/sequence-type.js';
import { castItem } from './casts.js';
import { boxed, doubleOfItem, itemAs, textOfItem } from './forms.js';
import { eachOf, heldOf, listOf, namePathArguments, storedAs, streams, valueOf } from './generate.js';
import { distributed, mapItems, mapOptional } from './mapping.js';
import { computed, type Plan } from './plan.js';
import { atomizedType, isA, isAtomics, isExact, isOne, ITEM, STRING } from './types.js';

/** `inList` names the function that atomizes items of unknown kinds. */
export function atomize(plan: Plan, inList = js`atomized`): Plan {
  const { item } = plan.type;
  if (isAtomics(plan.type)) return plan;
  if (plan.atomized !== undefined) return plan.atomized();
  const type = atomizedType(plan.type);
  if (item.kind === 'node') {
    const convert = (node: Code): Code =>
      isA(type.item, 'untypedAtomic') || isExact(type.item)
        ? js`stringValue(${node})`
        : js`atomizeNode(${node})`;
    return {
      ...(distributed(plan, type, (piece) => atomize(piece)) ?? mapItems(plan, type.item, convert)),
      ofNodes: plan,
    };
  }
  return (
    distributed(plan, type, (piece) => atomize(piece)) ??
    computed(type, [plan], (emit) => js`${inList}(${listOf(plan, emit)})`)
  );
}

/** For messages: the error's code, and what the value is, such as "The first argument of name()". */
export interface Blame {
  w3cCode: string;
  role: string;
}

/** Whether the value may be a Span, of which nothing is known that would spare a test of each item. */
function narrowsHeld(plan: Plan, wanted: SequenceType): boolean {
  if (plan.held === undefined || (plan.select ?? plan.parts) !== undefined) return false;
  return plan.type.max > 1 && wanted.max > 1 && plan.type.item.kind === 'item' && wanted.item.kind !== 'item';
}

/** The value converted to a type. Its own static type may be narrower. */
export function coerce(plan: Plan, type: SequenceType, w3cCode: string, role: string): Plan {
  if (narrowsHeld(plan, type)) {
    const checker = (emit: Emitter): Code =>
      emit.shared(js`heldCoercion(${data(type)}, ${w3cCode}, ${role})`);
    const held = (emit: Emitter): Code => js`${checker(emit)}(${heldOf(plan, emit)})`;
    return { type, free: plan.free, effects: plan.effects, order: plan.order, held };
  }
  const inList = type.item.kind === 'atomic' && type.item.name === 'string' ? js`atomizedForText` : undefined;
  return conform(type.item.kind === 'atomic' ? atomize(plan, inList) : plan, type, { w3cCode, role }, true);
}

/** The value as it is, if it has the type. */
export function treat(plan: Plan, type: SequenceType, w3cCode: string, role: string): Plan {
  return conform(plan, type, { w3cCode, role }, false);
}

function conform(plan: Plan, type: SequenceType, blame: Blame, converts: boolean): Plan {
  const { item, min, max } = plan.type;
  // A function item takes on the signature that it is coerced to.
  const wraps = converts && type.item.kind === 'function' && type.item.signature !== undefined;
  const itemsFit = item.kind === 'none' || (!wraps && isItemSubtype(item, type.item));
  const countFits = (min >= type.min && max <= type.max) || (item.kind === 'none' && min === 1);
  if (itemsFit && countFits) return plan;

  // Each branch is checked by itself, which often needs no check, and keeps a tail call in its place.
  const takesAnyCount = type.min === 0 && type.max > 1;
  if (plan.select !== undefined || takesAnyCount) {
    const checked = {
      item: itemsFit ? item : type.item,
      min: Math.max(min, type.min),
      max: Math.min(max, type.max),
    };
    const split = distributed(
      plan,
      checked as SequenceType,
      (piece) => conform(piece, type, blame, converts),
      takesAnyCount,
    );
    if (split !== undefined && checked.min <= checked.max) return split;
  }
  if (!countFits && plan.ofNodes !== undefined)
    return conform(atomize(counted(plan.ofNodes, type, blame)), type, blame, converts);
  const sized = countFits ? plan : counted(plan, type, blame);
  return itemsFit || type.max === 0 ? sized : withItemsOf(sized, type.item, blame, converts);
}

function counted(plan: Plan, wanted: SequenceType, { w3cCode, role }: Blame): Plan {
  const { item, min, max } = plan.type;
  const problem = (what: string): Code =>
    js`fail(${w3cCode}, ${`${role} must be ${describeType(wanted)}, but ${what}.`})`;
  const isEmpty = problem('it is empty');
  const isSeveral = problem('it has several items');
  const type = {
    item,
    min: wanted.min,
    max: wanted.max === 0 ? 0 : Math.max(1, Math.min(max, wanted.max)),
  } as SequenceType;
  if (type.max > 1) {
    const held = (emit: Emitter): Code => {
      const value = emit.constant(storedAs(plan, plan.type, emit));
      return js`(lengthOf(${value}) > 0 ? ${value} : ${isEmpty})`;
    };
    return { type, free: plan.free, effects: plan.effects, order: plan.order, held };
  }
  return computed(type, [plan], (emit) => {
    if (wanted.max === 0) {
      eachOf(plan, emit, () => emit.line(js`${problem('it is not empty')};`));
      return js`undefined`;
    }
    let only: Code;
    if (max <= 1) only = valueOf(plan, emit);
    else if (plan.namePath !== undefined && streams(plan, emit)) {
      const node = emit.variable(js`onlyOnPath(${namePathArguments(plan.namePath, emit)})`);
      only = js`(${node} >= 0 ? ${node} : ${node} === SEVERAL_NODES ? ${isSeveral} : undefined)`;
    } else if (streams(plan, emit)) {
      const found = (only = emit.variable(js`undefined`));
      eachOf(plan, emit, (member) =>
        emit.line(js`${found} = ${found} === undefined ? ${member} : ${isSeveral};`),
      );
    } else {
      const list = emit.constant(valueOf(plan, emit));
      emit.line(js`if (${list}.length > 1) ${isSeveral};`);
      only = js`(${list}.length === 0 ? undefined : ${itemAs(js`${list}[0]`, ITEM, item, emit)})`;
    }
    return min < wanted.min ? js`(${only} ?? ${isEmpty})` : only;
  });
}

function withItemsOf(plan: Plan, wanted: ItemType, { w3cCode, role }: Blame, converts: boolean): Plan {
  const { item } = plan.type;
  if (converts && wanted.kind === 'atomic') {
    if (wanted.name === 'string' && plan.ofNodes !== undefined && plan.select === undefined)
      return mapItems(plan.ofNodes, STRING.item, (node) => js`stringValue(${node})`);
    if (wanted.name === 'double' && isA(item, 'numeric'))
      return mapItems(plan, wanted, (code) => doubleOfItem(code, item));
    // A failed cast here has the code of the cast, and some hosts ask for their own.
    const isCastable = ['string', 'double', 'integer', 'decimal'].includes(wanted.name);
    if (isA(item, 'untypedAtomic') && isCastable && (wanted.name === 'string' || w3cCode === 'XPTY0004')) {
      const { type, convert } = castItem(item, wanted.name);
      return mapItems(plan, type, convert);
    }
  }
  const checker = (emit: Emitter): Code =>
    emit.shared(js`${converts ? js`itemCoercion` : js`itemCheck`}(${data(wanted)}, ${w3cCode}, ${role})`);
  const check = (code: Code, emit: Emitter): Code => {
    let checked = js`${checker(emit)}(${boxed(code, item, emit)})`;
    const usual = item.kind === 'item' || isA(wanted, 'string') ? usualForm(wanted) : undefined;
    if (usual !== undefined && boxed(code, item, emit) === code)
      checked = js`(typeof ${code} === ${usual} ? ${code} : ${checked})`;
    return itemAs(checked, ITEM, wanted, emit);
  };
  const mapped = { ...mapItems(plan, wanted, check), order: plan.order };
  if (plan.type.max <= 1 || plan.each !== undefined) return mapped;
  return { ...mapped, value: (emit) => js`eachChecked(${valueOf(plan, emit)}, ${checker(emit)})` };
}

/** What `typeof` gives only for items of the type. */
function usualForm(type: ItemType): string | undefined {
  if (type.kind === 'node') return type.nodeKind === undefined ? 'number' : undefined;
  return type.kind === 'atomic' && (type.name === 'string' || type.name === 'boolean')
    ? type.name
    : undefined;
}

/** The string value of at most one item; of none, the empty string. */
export function stringOfOne(plan: Plan): Plan {
  const source = plan.ofNodes ?? plan;
  const { item } = source.type;
  if (isOne(source.type) && isExact(item) && isA(item, 'string')) return source;
  return computed(STRING, [source], (emit) =>
    mapOptional(source, emit, (code) => textOfItem(code, item), js`""`),
  );
}

/** The string values of the atomized items, with a separator (an expression for one string) between them. */
export function joinedText(given: Plan, separator: Plan): Plan {
  const plan = atomize(given);
  if (plan.type.max <= 1 && separator.literals !== undefined) return stringOfOne(plan);
  const source = plan.ofNodes ?? plan;
  return computed(STRING, [source, separator], (emit) => {
    const between = emit.constant(valueOf(separator, emit));
    const text = emit.variable(js`undefined`);
    eachOf(source, emit, (code) => {
      const next = textOfItem(code, source.type.item);
      emit.line(js`${text} = (${text} === undefined ? "" : ${text} + ${between}) + ${next};`);
    });
    return js`(${text} ?? "")`;
  });
}

// cast, castable and instance of (XPath 3.1 §3.14).

import { type Code, data, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import type { AtomicTypeName } from '../../xdm/items.js';
import type { ItemType, SequenceType } from '../../xdm/sequence-type.js';
import { LIST_TYPES } from '../parse/syntax.js';
import { atomize, treat } from './coercion.js';
import { boxed, doubleOfItem, itemAs, textOfItem, wholeOfItem } from './forms.js';
import { listOf, valueAs } from './generate.js';
import { type ItemConversion, mapItems, mapOptional } from './mapping.js';
import { computed, type Plan } from './plan.js';
import type { Scope } from './scope.js';
import { ANY_ATOMIC, atomic, BOOLEAN, exactly, isA, ITEM, many, one, optional } from './types.js';

const PARSERS: Partial<Record<AtomicTypeName, Code>> = {
  double: js`parseDouble`,
  integer: js`parseInteger`,
  decimal: js`parseDecimal`,
};

/** How an atomic item of one static type becomes one of another type. */
export function castItem(
  from: ItemType,
  target: AtomicTypeName,
  scope?: Scope,
): { type: ItemType; convert: ItemConversion } {
  const type = target === 'string' || target === 'integer' ? exactly(target) : atomic(target);
  const parser = isA(from, 'untypedAtomic') || isA(from, 'string') ? PARSERS[target] : undefined;
  const convert: ItemConversion = (item, emit) => {
    if (target === 'string' || target === 'untypedAtomic') return textOfItem(item, from);
    if (parser !== undefined) return js`${parser}(${textOfItem(item, from)})`;
    if (target === 'double' && isA(from, 'numeric')) return doubleOfItem(item, from);
    if (target === 'integer' && isA(from, 'integer')) return wholeOfItem(item, from);
    return itemAs(js`cast(${boxed(item, from, emit)}, ${targetCode(target, emit, scope)})`, ITEM, type, emit);
  };
  return { type, convert };
}

function targetCode(target: string, emit: Emitter, scope: Scope | undefined): Code[] {
  const type = emit.shared(js`atomicTypes[${target}]`);
  return target === 'QName' && scope !== undefined ? [type, scope.namespacesCode(emit)] : [type];
}

export function cast(operand: Plan, target: string, allowsEmpty: boolean, scope: Scope): Plan {
  const wanted = (allowsEmpty ? optional : one)(ANY_ATOMIC);
  const source = treat(atomize(operand), wanted, 'XPTY0004', `What is cast to xs:${target}`);
  const member = LIST_TYPES.get(target);
  if (member !== undefined) {
    return computed(
      many(atomic(member)),
      [source],
      (emit) => js`castToList(${valueAs(source, optional(ITEM), emit)}, ${targetCode(member, emit, scope)})`,
    );
  }
  const { type, convert } = castItem(source.type.item, target as AtomicTypeName, scope);
  return mapItems(source, type, convert);
}

export function castable(operand: Plan, target: string, allowsEmpty: boolean, scope: Scope): Plan {
  const source = atomize(operand);
  const member = LIST_TYPES.get(target);
  return computed(BOOLEAN, [source], (emit) => {
    const test = (item: Code): Code =>
      js`(${member ? js`tryCastToList` : js`tryCast`}(${item}, ${targetCode(member ?? target, emit, scope)}) !== undefined)`;
    if (source.type.max <= 1)
      return mapOptional(
        source,
        emit,
        (item) => test(boxed(item, source.type.item, emit)),
        js`${allowsEmpty}`,
      );
    const list = emit.constant(listOf(source, emit));
    return js`(${list}.length === 1 ? ${test(js`${list}[0]`)} : ${allowsEmpty} && ${list}.length === 0)`;
  });
}

export function instanceOf(operand: Plan, type: SequenceType): Plan {
  return computed(BOOLEAN, [operand], (emit) => {
    const test = emit.shared(js`itemTest(${data(type.item)})`);
    if (operand.type.max > 1)
      return js`isInstance(${listOf(operand, emit)}, ${test}, ${type.min}, ${type.max})`;
    return mapOptional(
      operand,
      emit,
      (item) => js`${test}(${boxed(item, operand.type.item, emit)})`,
      js`${type.min === 0}`,
    );
  });
}

// Function items, maps and arrays in generated code.

import { XdmArray } from '../../xdm/collections/arrays.js';
import { MapBuilder, XdmMap } from '../../xdm/collections/maps.js';
import { flat, type Held } from '../../xdm/collections/spans.js';
import { describeItem, fail } from '../../xdm/errors.js';
import { type Atomic, EMPTY, FunctionItem, type Item, QNameValue, type Sequence } from '../../xdm/items.js';
import { coercion } from '../../xdm/matching.js';
import { oneAtomic, type SequenceType } from '../../xdm/sequence-type.js';
import { FN_NAMESPACE } from '../../xml/names.js';
import { pushAll } from './sequences.js';

export function withArity(callee: FunctionItem, arity: number): FunctionItem {
  if (callee.arity === arity) return callee;
  return fail('XPTY0004', `The call has ${arity} arguments, but ${callee.describe()} takes ${callee.arity}.`);
}

/** An argument is `undefined` where a `?` stands for it. */
export function partiallyApplied(callee: FunctionItem, given: (Held | undefined)[]): FunctionItem {
  const { parameters, result } = callee.signature;
  const fixed = given.map(
    (value, index) =>
      value && coercion(parameters[index], 'XPTY0004', `Argument ${index + 1} of the function`)(flat(value)),
  );
  const signature = { parameters: parameters.filter((_, index) => given[index] === undefined), result };
  return new FunctionItem(undefined, signature, (...args) =>
    callee.invoke(...fixed.map((value) => value ?? args.shift()!)),
  );
}

export function concatOfArity(arity: number, parameter: SequenceType): FunctionItem {
  const coerce = coercion(parameter, 'XPTY0004', 'An argument of concat()');
  const signature = {
    parameters: new Array<SequenceType>(arity).fill(parameter),
    result: oneAtomic('string'),
  };
  return new FunctionItem(new QNameValue('fn', 'concat', FN_NAMESPACE), signature, (...args) => [
    args.flatMap((value) => coerce(flat(value))).join(''),
  ]);
}

export function mapOf(keys: Atomic[], values: Sequence[]): XdmMap {
  const builder = new MapBuilder();
  for (let index = 0; index < keys.length; index++) {
    if (!builder.set(keys[index], values[index]))
      fail('XQDY0137', `The map has ${describeItem(keys[index])} as a key twice.`);
  }
  return builder.finish();
}

export const arrayOf = (members: Sequence[]): XdmArray => XdmArray.of(members);
export const arrayOfItems = (items: Sequence): XdmArray => XdmArray.ofItems(items);

function collectionOf(item: Item): XdmMap | XdmArray {
  if (item instanceof XdmMap || item instanceof XdmArray) return item;
  return fail('XPTY0004', `"?" looks into a map or an array, not ${describeItem(item)}.`);
}

export function valueFor(item: Item, key: Atomic): Sequence {
  return item instanceof XdmMap ? (item.get(key) ?? EMPTY) : collectionOf(item).call([key]);
}

export function valuesFor(items: Sequence, keys: readonly Atomic[]): Sequence {
  if (items.length === 1 && keys.length === 1) return valueFor(items[0], keys[0]);
  const values: Item[] = [];
  for (const collection of items.map(collectionOf))
    for (const key of keys) pushAll(values, valueFor(collection, key));
  return values;
}

export function allValues(items: Sequence): Sequence {
  const values: Item[] = [];
  for (const collection of items.map(collectionOf)) {
    if (collection instanceof XdmArray) for (const member of collection.members) pushAll(values, member);
    else for (const { value } of collection.entries()) pushAll(values, value);
  }
  return values;
}

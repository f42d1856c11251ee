// XDM's values, to and from the operator's functions in JavaScript.

import { stringOf } from '../../../xdm/atomize.js';
import {
  double,
  doubleOf,
  integer,
  IntegerValue,
  isAtomic,
  isNumeric,
  type Item,
  type Sequence,
  XdmArray,
  XdmMap,
} from '../../../xdm/items.js';
import type { CallSite } from '../../../xpath31/functions/definition.js';
import { argumentOf, callExtension, extensionFault } from '../../extension-functions.js';
import type { Run } from './run.js';

function itemToJavaScript(item: Item, name: string): unknown {
  if (typeof item === 'boolean') return item;
  if (item instanceof IntegerValue) return item.value;
  if (item instanceof XdmArray) return item.members!.map((member) => toJavaScript(member, name));
  if (item instanceof XdmMap)
    return Object.fromEntries(
      item.entries().map(({ key, value }) => [String(key), toJavaScript(value, name)]),
    );
  if (typeof item === 'number') return stringOf(item);
  if (!isAtomic(item)) throw extensionFault(name, 'cannot be given a function.');
  return isNumeric(item) ? doubleOf(item) : String(item);
}

function toJavaScript(sequence: Sequence, name: string): unknown {
  return argumentOf(sequence.map((item) => itemToJavaScript(item, name)));
}

function fromJavaScript(value: unknown, name: string): Sequence {
  if (value === undefined || value === null) return [];
  if (typeof value === 'string' || typeof value === 'boolean') return [value];
  // A whole number is then fit for a position or a range, and prints without an exponent.
  if (typeof value === 'number') return [Number.isSafeInteger(value) ? integer(value + 0) : double(value)];
  if (typeof value === 'bigint')
    return [integer(Number.isSafeInteger(Number(value)) ? Number(value) : value)];
  if (Array.isArray(value)) return value.flatMap((member) => fromJavaScript(member, name));
  if (Object.getPrototypeOf(value) !== Object.prototype)
    throw extensionFault(
      name,
      'must return a string, a number, a boolean, an array, a plain object, or nothing.',
    );
  return [XdmMap.of(Object.entries(value).map(([key, member]) => [key, fromJavaScript(member, name)]))];
}

export function callInJavaScript(site: CallSite, name: string, args: Sequence[]): Sequence {
  const values = args.map((argument) => toJavaScript(argument, name));
  return fromJavaScript(callExtension(name, values, (site.run as Run).invocation), name);
}

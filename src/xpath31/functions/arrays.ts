// The array: functions (F&O 3.1 §17.3).

import { fail } from '../../xdm/errors.js';
import {
  type FunctionItem,
  type IntegerValue,
  type Item,
  type Sequence,
  type Whole,
  XdmArray,
} from '../../xdm/items.js';
import { checkLength } from '../../runtime/limits.js';
import { define, defineAt, PURE } from './definition.js';
import { folded, holds, sortedByKey } from './higher-order.js';
import { collationAt } from './site-collation.js';

function subarray(array: XdmArray, start: Whole, length?: Whole): XdmArray {
  const from = array.indexOf(start, array.size + 1);
  if (length === undefined) return array.sliced(from, array.size);
  if (length < 0) fail('FOAY0002', `The length of a subarray cannot be ${length}.`);
  return array.sliced(from, length === 0 ? from : array.indexOf(from + Number(length)) + 1);
}

function remove(array: XdmArray, positions: readonly IntegerValue[]): XdmArray {
  const indexes = new Set(positions.map(({ value }) => array.indexOf(value)));
  if (indexes.size !== 1) return XdmArray.of(array.members.filter((_, index) => !indexes.has(index)));
  const [index] = indexes;
  return XdmArray.join([array.sliced(0, index), array.sliced(index + 1, array.size)]);
}

function insertBefore(array: XdmArray, position: Whole, member: Sequence): XdmArray {
  const index = array.indexOf(position, array.size + 1);
  return XdmArray.join([array.sliced(0, index), XdmArray.of([member]), array.sliced(index, array.size)]);
}

function forEachPair(a: XdmArray, b: XdmArray, action: FunctionItem): XdmArray {
  return XdmArray.of(
    a.members.slice(0, b.size).map((member, index) => action.call(member, b.members[index])),
  );
}

function flattenInto(flattened: Item[], items: Sequence): Sequence {
  checkLength(flattened.length + items.length);
  for (const item of items) {
    if (!(item instanceof XdmArray)) flattened.push(item);
    else for (const member of item.members) flattenInto(flattened, member);
  }
  return flattened;
}

export const arrayFunctions = [
  define('array:size(array(*)) as xs:integer', (array: XdmArray) => array.size),
  define(
    'array:get(array(*), xs:integer) as item()*',
    (array: XdmArray, position: Whole) => array.get(position),
    PURE,
  ),
  define(
    'array:put(array(*), xs:integer, item()*) as array(*)',
    (array: XdmArray, position: Whole, member: Sequence) => array.put(position, member),
    PURE,
  ),
  define(
    'array:append(array(*), item()*) as array(*)',
    (array: XdmArray, member: Sequence) => array.append(member),
    PURE,
  ),
  define('array:subarray(array(*), xs:integer[, xs:integer]) as array(*)', subarray, PURE),
  define('array:remove(array(*), xs:integer*) as array(*)', remove, PURE),
  define('array:insert-before(array(*), xs:integer, item()*) as array(*)', insertBefore, PURE),
  define('array:head(array(*)) as item()*', (array: XdmArray) => array.get(1), PURE),
  define(
    'array:tail(array(*)) as array(*)',
    (array: XdmArray) => array.sliced(array.indexOf(1) + 1, array.size),
    PURE,
  ),
  define(
    'array:reverse(array(*)) as array(*)',
    (array: XdmArray) => XdmArray.of(array.members.toReversed()),
    PURE,
  ),
  define('array:join(array(*)*) as array(*)', XdmArray.join, PURE),
  define(
    'array:for-each(array(*), function(item()*) as item()*) as array(*)',
    (array: XdmArray, action: FunctionItem) =>
      XdmArray.of(array.members.map((member) => action.call(member))),
    PURE,
  ),
  define(
    'array:filter(array(*), function(item()*) as xs:boolean) as array(*)',
    (array: XdmArray, test: FunctionItem) =>
      XdmArray.of(array.members.filter((member) => holds(test, member))),
    PURE,
  ),
  define(
    'array:fold-left(array(*), item()*, function(item()*, item()*) as item()*) as item()*',
    ({ members }: XdmArray, zero: Sequence, step: FunctionItem) =>
      folded(members, zero, (result, member) => step.invoke(result, member)),
    PURE,
  ),
  define(
    'array:fold-right(array(*), item()*, function(item()*, item()*) as item()*) as item()*',
    ({ members }: XdmArray, zero: Sequence, step: FunctionItem) =>
      folded(members.toReversed(), zero, (result, member) => step.invoke(member, result)),
    PURE,
  ),
  define(
    'array:for-each-pair(array(*), array(*), function(item()*, item()*) as item()*) as array(*)',
    forEachPair,
    PURE,
  ),
  defineAt(
    'array:sort(array(*)[, xs:string?[, function(item()*) as xs:anyAtomicType*]]) as array(*)',
    (site) =>
      ({ members }: XdmArray, collation?: string, key?: FunctionItem) =>
        XdmArray.of(
          sortedByKey(members, (member) => key?.call(member) ?? member, collationAt(site, collation)),
        ),
    PURE,
  ),
  define('array:flatten(item()*) as item()*', (items: Sequence) => flattenInto([], items), PURE),
];

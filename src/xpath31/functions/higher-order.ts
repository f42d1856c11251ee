// Functions that take functions (F&O 3.1 §16), with the parts that array: functions share.

import { sortedBy } from '../../runtime/sorting.js';
import { type Collation, failComparison, orderOf, sameValue, sortCompare } from '../../xdm/atomic/compare.js';
import { quickComparison } from '../../xdm/atomic/ordering.js';
import { atomize } from '../../xdm/atomize.js';
import { flat } from '../../xdm/collections/spans.js';
import { fail } from '../../xdm/errors.js';
import type { Atomic, FunctionItem, Held, Item, Sequence, XdmArray } from '../../xdm/items.js';
import { checkLength } from '../../runtime/limits.js';
import { Sweeper } from '../../xdm/sweeping.js';
import { nodes } from '../../xml/tree.js';
import { define, defineAt, PURE } from './definition.js';
import { collationAt } from './site-collation.js';

export function appendAll(items: Item[], more: Sequence): void {
  checkLength(items.length + more.length);
  for (let index = 0; index < more.length; index++) items.push(more[index]);
}

/** The concatenation of the parts with the indexes from 0 up to `count`. */
function gather(count: number, partAt: (index: number) => Held): Sequence {
  const items: Item[] = [];
  for (let index = 0; index < count; index++) appendAll(items, flat(partAt(index)));
  return items;
}

/** Only the last result is needed, so the trees of earlier ones are freed along the way. */
export function folded<Member>(
  members: readonly Member[],
  zero: Sequence,
  step: (result: Held, member: Member) => Held,
): Sequence {
  const sweeper = new Sweeper();
  const mark = nodes.count;
  let result: Held = zero;
  for (const member of members) {
    result = step(result, member);
    if (sweeper.isDue(mark)) [result] = sweeper.sweep(mark, [result]);
  }
  return flat(result);
}

/** Of a function that has been coerced to give one xs:boolean. */
export function holds(test: FunctionItem, argument: Sequence): boolean {
  return flat(test.invoke(argument))[0] === true;
}

function compareKeys(a: Atomic[], b: Atomic[], collation: Collation | undefined): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    let order = orderOf(a[index], b[index], collation);
    // Equal values need no order between them.
    order ??= sameValue(a[index], b[index]) ? 0 : failComparison(a[index], b[index]);
    if (Number.isNaN(order)) order = sortCompare(a[index], b[index]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** A stable sort, which finds each key once. */
export function sortedByKey<T>(
  values: readonly T[],
  keyOf: (value: T) => Sequence,
  collation: Collation | undefined,
): T[] {
  const keys = values.map((value) => atomize(keyOf(value)));
  const quick = quickComparison(
    keys.map((key) => (key.length === 1 ? key[0] : undefined)),
    collation,
  );
  return sortedBy(values, [quick ?? ((left, right) => compareKeys(keys[left], keys[right], collation))]);
}

function apply(action: FunctionItem, args: XdmArray): Sequence {
  if (action.arity === args.size) return action.call(...args.members);
  fail('FOAP0001', `apply() was given ${args.size} arguments for a function that takes ${action.arity}.`);
}

function loadXQueryModule(): never {
  fail('FOQM0006', 'load-xquery-module() needs an XQuery processor, and there is none.');
}

export const higherOrderFunctions = [
  define('fn:function-name(function(*)) as xs:QName?', (item: FunctionItem) => item.name),
  define('fn:function-arity(function(*)) as xs:integer', (item: FunctionItem) => item.arity),
  define(
    'fn:for-each(item()*, function(item()) as item()*) as item()*',
    (items: Sequence, action: FunctionItem) => gather(items.length, (index) => action.invoke([items[index]])),
    PURE,
  ),
  define(
    'fn:filter(item()*, function(item()) as xs:boolean) as item()*',
    (items: Sequence, test: FunctionItem) => items.filter((item) => holds(test, [item])),
    PURE,
  ),
  define(
    'fn:fold-left(item()*, item()*, function(item()*, item()) as item()*) as item()*',
    (items: Sequence, zero: Sequence, step: FunctionItem) =>
      folded(items, zero, (result, item) => step.invoke(result, [item])),
    PURE,
  ),
  define(
    'fn:fold-right(item()*, item()*, function(item(), item()*) as item()*) as item()*',
    (items: Sequence, zero: Sequence, step: FunctionItem) =>
      folded(items.toReversed(), zero, (result, item) => step.invoke([item], result)),
    PURE,
  ),
  define(
    'fn:for-each-pair(item()*, item()*, function(item(), item()) as item()*) as item()*',
    (a: Sequence, b: Sequence, action: FunctionItem) =>
      gather(Math.min(a.length, b.length), (index) => action.invoke([a[index]], [b[index]])),
    PURE,
  ),
  defineAt(
    'fn:sort(item()*[, xs:string?[, function(item()) as xs:anyAtomicType*]]) as item()*',
    (site) => (items: Sequence, collation?: string, key?: FunctionItem) =>
      sortedByKey(items, (item) => key?.call([item]) ?? [item], collationAt(site, collation)),
    PURE,
  ),
  define('fn:apply(function(*), array(*)) as item()*', apply, PURE),
  define('fn:load-xquery-module(xs:string[, map(*)]) as map(*)', loadXQueryModule),
];

// Tail calls between functions, remembered calls, and the steps of the built-in template rules.

import { flat } from '../../../xdm/collections/spans.js';
import { describeItem, fail } from '../../../xdm/errors.js';
import { AtomicValue, FunctionItem, type Held, type Item } from '../../../xdm/items.js';
import type { Output } from '../../../xdm/output/output.js';
import { kindOf, NodeKind, nodes } from '../../../xml/tree.js';
import { checkTailCalls, finishCalls } from '../../shared/calls.js';
import type { Inherited } from './inherited.js';
import type { Arguments, ModeFunction } from './program.js';

/** What a function gives in place of its result, for its caller to call. */
export class TailCall {
  constructor(readonly call: () => unknown) {}
}

export function resultAfterTailCalls(result: unknown): unknown {
  for (let count = 0; result instanceof TailCall; checkTailCalls(++count)) result = result.call();
  return result;
}

interface CacheEntry {
  /** `null` until it is known. */
  result: unknown;
  next: Map<unknown, CacheEntry> | undefined;
}

const END_OF_ARGUMENT = Symbol('end of argument');
const newEntry = (): CacheEntry => ({ result: null, next: undefined });

function entryAfter(entry: CacheEntry, key: unknown): CacheEntry {
  let next = (entry.next ??= new Map()).get(key);
  if (next === undefined) entry.next.set(key, (next = newEntry()));
  return next;
}

/** The results of a function with cache="yes", as a trie over the items of its arguments. */
export class CallCache {
  private readonly root = newEntry();

  result(args: Held[], compute: () => unknown): unknown {
    let entry = this.root;
    for (const argument of args) {
      for (const item of flat(argument))
        entry =
          item instanceof AtomicValue
            ? entryAfter(entryAfter(entry, item.type), identityOf(item))
            : entryAfter(entry, item);
      entry = entryAfter(entry, END_OF_ARGUMENT);
    }
    if (entry.result !== null) return entry.result;
    entry.result = compute();
    // Node numbers are among the keys, so they must not be used again.
    nodes.pin();
    return entry.result;
  }
}

const identityOf = (value: AtomicValue): string =>
  'uri' in value ? `${value} ${value.uri}` : value.toString();

export function countSiblings(first: number, end: number): number {
  let count = 0;
  for (let node = first; node < end; node = nodes.end[node]) count++;
  return count;
}

/** The built-in rule for an array. */
export function applyToMembers(
  mode: ModeFunction,
  out: Output,
  item: Item,
  inherited: Inherited,
  args: Arguments,
): void {
  const items = item instanceof FunctionItem ? item.members?.flat() : undefined;
  items?.forEach((member, index) => finishCalls(mode(out, member, index + 1, items.length, inherited, args)));
}

/** For a mode with typed="lax". Without a schema, no node has a type. */
export function refuseUntyped(item: Item): void {
  if (typeof item === 'number' && (kindOf(item) === NodeKind.Element || kindOf(item) === NodeKind.Attribute))
    fail('XTTE3100', `This mode takes only typed nodes, not ${describeItem(item)}.`);
}

export const noMatch = (item: Item): string => `No template rule matches ${describeItem(item)}.`;
export const severalMatches = (item: Item): string =>
  `Several template rules match ${describeItem(item)} equally well.`;

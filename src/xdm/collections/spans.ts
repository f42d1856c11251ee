// Recursive functions grow a sequence by an item, or drop its first. On a Span both take constant time.

import { checkLength } from '../../runtime/limits.js';
import { EMPTY, type Held, type Item, type Sequence } from '../values.js';
import { Backing, View } from './growing-list.js';

export type { Held };
export type Span = View<Item>;

/** Up to this length, copying is quicker than sharing. */
const SHORT = 32;

export function isSpan(held: Held): held is Span {
  return !Array.isArray(held);
}

export function flat(held: Held): Sequence {
  return isSpan(held) ? held.flat() : held;
}

export function lengthOf(held: Held): number {
  return held.length;
}

export function itemAt(held: Held, index: number): Item | undefined {
  return isSpan(held) ? held.item(index) : held[index];
}

export function concatenated(first: Held, second: Held): Held {
  if (first.length === 0) return second;
  if (second.length === 0) return first;
  const length = first.length + second.length;
  if (length <= SHORT) return flat(first).concat(flat(second));
  checkLength(length);
  return first.length >= second.length ? appended(first, flat(second)) : prepended(flat(first), second);
}

function copied(held: Held): Span {
  return new View(new Backing(isSpan(held) ? held.toArray() : held.slice(), true), 0, held.length);
}

function appended(held: Held, items: Sequence): Span {
  const isOpen = isSpan(held) && held.backing.mayGrow && held.end === held.backing.back.length;
  const { backing, start, length } = isOpen ? held : copied(held);
  for (let index = 0; index < items.length; index++) backing.back.push(items[index]);
  return new View(backing, start, length + items.length);
}

function prepended(items: Sequence, held: Held): Span {
  const isOpen = isSpan(held) && held.backing.mayGrow && held.start + held.backing.front.length === 0;
  const { backing, start, length } = isOpen ? held : copied(held);
  for (let index = items.length - 1; index >= 0; index--) backing.front.push(items[index]);
  return new View(backing, start - items.length, length + items.length);
}

/** The items from index `start` up to `end`. Both are whole or infinite, and may lie outside the sequence. */
export function sliced(held: Held, start: number, end: number): Held {
  const from = Math.max(start, 0);
  const length = Math.min(end, held.length) - from;
  if (!(length > 0)) return EMPTY;
  if (length === held.length) return held;
  if (isSpan(held)) {
    const span = new View(held.backing, held.start + from, length);
    return length <= SHORT ? span.toArray() : span;
  }
  if (length <= SHORT) return held.slice(from, from + length);
  return new View(new Backing(held as Item[], false), from, length);
}

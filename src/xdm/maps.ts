// A map and all the maps made from it share one JavaScript Map, from keys to slots, which only grows. Each has its
// own persistent Vector of entries by slot. So a look-up uses V8's hashing, and a change copies one path of a trie.

import { atomize } from './atomize.js';
import { describeSequence, fail } from './errors.js';
import { type HashKey, mapKey } from './hash-keys.js';
import { mapSignature } from './sequence-type.js';
import { flat } from './spans.js';
import { type Atomic, EMPTY, FunctionItem, type Sequence } from './values.js';
import { type Check, Vector } from './vector.js';

export interface MapEntry {
  readonly key: Atomic;
  readonly value: Sequence;
}

const SIGNATURE = mapSignature();
const SPARE_SLOTS = 16;

function keyIn(argument: Sequence): Atomic {
  const atomics = atomize(argument);
  if (atomics.length === 1) return atomics[0];
  fail('XPTY0004', `The key of a map must be one atomic value, not ${describeSequence(atomics)}.`);
}

/** Gathers the entries of a new map. It must not be used after `finish`. */
export class MapBuilder {
  readonly slots = new Map<HashKey, number>();
  readonly entries: MapEntry[] = [];

  get(key: Atomic): Sequence | undefined {
    const slot = this.slots.get(mapKey(key));
    return slot === undefined ? undefined : this.entries[slot].value;
  }

  /** Replaces any entry with the same key, and returns whether there was none. */
  set(key: Atomic, value: Sequence): boolean {
    const hashKey = mapKey(key);
    const slot = this.slots.get(hashKey);
    if (slot === undefined) this.slots.set(hashKey, this.entries.length);
    this.entries[slot ?? this.entries.length] = { key, value };
    return slot === undefined;
  }

  finish(): XdmMap {
    return new XdmMap(this.slots, Vector.of(this.entries), this.entries.length);
  }
}

function builderOf(entries: Iterable<readonly [Atomic, Sequence]>): MapBuilder {
  const builder = new MapBuilder();
  for (const [key, value] of entries) builder.set(key, value);
  return builder;
}

export class XdmMap extends FunctionItem {
  /** Use `XdmMap.of` or a MapBuilder. */
  constructor(
    private slots: Map<HashKey, number>,
    private bySlot: Vector<MapEntry | undefined>,
    readonly size: number,
  ) {
    super(undefined, SIGNATURE, (key) => this.get(keyIn(flat(key))) ?? EMPTY);
  }

  /** Of two entries with the same key, the last is kept. */
  static of(entries: Iterable<readonly [Atomic, Sequence]> = EMPTY): XdmMap {
    return builderOf(entries).finish();
  }

  /** A new list, in the order in which the keys were first added. */
  entries(): MapEntry[] {
    return this.bySlot.toArray() as MapEntry[];
  }

  get(key: Atomic): Sequence | undefined {
    const slot = this.slots.get(mapKey(key));
    return slot === undefined ? undefined : this.bySlot.get(slot)?.value;
  }

  put(key: Atomic, value: Sequence): XdmMap {
    this.dropSpareSlots();
    const { slots, bySlot } = this;
    const hashKey = mapKey(key);
    let slot = slots.get(hashKey);
    if (slot === undefined) slots.set(hashKey, (slot = slots.size));
    return new XdmMap(slots, bySlot.with(slot, { key, value }), this.size + (bySlot.get(slot) ? 0 : 1));
  }

  remove(key: Atomic): XdmMap {
    this.dropSpareSlots();
    const slot = this.slots.get(mapKey(key));
    if (slot === undefined || this.bySlot.get(slot) === undefined) return this;
    return new XdmMap(this.slots, this.bySlot.with(slot, undefined), this.size - 1);
  }

  passes(check: Check<MapEntry>): boolean {
    return this.bySlot.passes(check);
  }

  override describe(): string {
    return 'a map';
  }

  /** Once most slots are for keys that this map lacks, it takes slots of its own. The changes before pay for that. */
  private dropSpareSlots(): void {
    if (this.slots.size <= 2 * this.size + SPARE_SLOTS) return;
    const { slots, entries } = builderOf(this.entries().map(({ key, value }) => [key, value]));
    this.slots = slots;
    this.bySlot = Vector.of(entries);
  }
}

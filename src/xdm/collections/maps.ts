// A map and all the maps made from it share one JavaScript Map, from keys to slots, which only grows. Each has its
// own persistent Vector of entries by slot. So a look-up uses V8's hashing, and a change copies one path of a trie.

import { type HashKey, mapKey } from '../atomic/hash-keys.js';
import { atomize } from '../atomize.js';
import { describeSequence, fail } from '../errors.js';
import { mapSignature } from '../sequence-type.js';
import { type Atomic, EMPTY, FunctionItem, type Sequence } from '../values.js';
import { flat } from './spans.js';
import { type Check, Vector } from './vector.js';

export interface MapEntry {
  readonly key: Atomic;
  readonly value: Sequence;
  readonly hashKey: HashKey;
}

const SIGNATURE = mapSignature();
/** A map with fewer entries has no Map of slots: searching them is as quick, and most maps are that small. */
const FEW = 8;

function keyIn(argument: Sequence): Atomic {
  const atomics = atomize(argument);
  if (atomics.length === 1) return atomics[0];
  fail('XPTY0004', `The key of a map must be one atomic value, not ${describeSequence(atomics)}.`);
}

type Slots = Map<HashKey, number>;

const entryOf = (key: Atomic, value: Sequence): MapEntry => ({ key, value, hashKey: mapKey(key) });

/** Gathers the entries of a new map. It must not be used after `finish`. */
export class MapBuilder {
  slots: Slots | undefined = undefined;
  readonly entries: MapEntry[] = [];

  get(key: Atomic): Sequence | undefined {
    const slot = this.slotOf(mapKey(key));
    return slot < 0 ? undefined : this.entries[slot].value;
  }

  /** Replaces any entry with the same key, and returns whether there was none. */
  set(key: Atomic, value: Sequence): boolean {
    return this.add(entryOf(key, value));
  }

  /** As `set` does. */
  add(entry: MapEntry): boolean {
    const { entries } = this;
    const slot = this.slotOf(entry.hashKey);
    if (slot >= 0) {
      entries[slot] = entry;
      return false;
    }
    this.slots?.set(entry.hashKey, entries.length);
    entries.push(entry);
    if (entries.length === FEW) this.slots = new Map(entries.map(({ hashKey }, index) => [hashKey, index]));
    return true;
  }

  finish(): XdmMap {
    const { slots, entries } = this;
    // A list that has grown has room to spare, which would outweigh a small map.
    return new XdmMap(slots, Vector.of(slots ? entries : entries.slice()), entries.length);
  }

  private slotOf(hashKey: HashKey): number {
    return this.slots
      ? (this.slots.get(hashKey) ?? -1)
      : this.entries.findIndex((entry) => entry.hashKey === hashKey);
  }
}

export class XdmMap extends FunctionItem {
  /** Use `XdmMap.of` or a MapBuilder. */
  constructor(
    private slots: Slots | undefined,
    private bySlot: Vector<MapEntry | undefined>,
    readonly size: number,
  ) {
    super(undefined, SIGNATURE, (key) => this.get(keyIn(flat(key))) ?? EMPTY);
  }

  /** Of two entries with the same key, the last is kept. */
  static of(entries: Iterable<readonly [Atomic, Sequence]> = EMPTY): XdmMap {
    const builder = new MapBuilder();
    for (const [key, value] of entries) builder.set(key, value);
    return builder.finish();
  }

  static ofEntry(key: Atomic, value: Sequence): XdmMap {
    return new XdmMap(undefined, Vector.of([entryOf(key, value)]), 1);
  }

  /** A new list, in the order in which the keys were first added. */
  entries(): MapEntry[] {
    return this.bySlot.toArray() as MapEntry[];
  }

  get(key: Atomic): Sequence | undefined {
    const slot = this.slotOf(mapKey(key));
    return slot < 0 ? undefined : this.bySlot.get(slot)?.value;
  }

  put(key: Atomic, value: Sequence): XdmMap {
    this.tidySlots();
    const { slots, bySlot } = this;
    const entry = entryOf(key, value);
    let slot = this.slotOf(entry.hashKey);
    if (slot < 0) {
      slot = slots?.size ?? bySlot.length;
      slots?.set(entry.hashKey, slot);
    }
    return new XdmMap(slots, bySlot.with(slot, entry), this.size + (bySlot.get(slot) ? 0 : 1));
  }

  remove(key: Atomic): XdmMap {
    this.tidySlots();
    const slot = this.slotOf(mapKey(key));
    if (slot < 0 || this.bySlot.get(slot) === undefined) return this;
    return new XdmMap(this.slots, this.bySlot.with(slot, undefined), this.size - 1);
  }

  passes(check: Check<MapEntry>): boolean {
    return this.bySlot.passes(check);
  }

  override describe(): string {
    return 'a map';
  }

  /** -1 if the key has none. */
  private slotOf(hashKey: HashKey): number {
    const { slots, bySlot } = this;
    if (slots !== undefined) return slots.get(hashKey) ?? -1;
    let slot = bySlot.length - 1;
    while (slot >= 0 && bySlot.get(slot)?.hashKey !== hashKey) slot--;
    return slot;
  }

  /**
   * Takes slots of its own once it is too long to search, or once most of the shared ones are for keys that it lacks.
   * The changes that led there pay for the copy.
   */
  private tidySlots(): void {
    if (this.slots ? this.slots.size <= 2 * (this.size + FEW) : this.bySlot.length < FEW) return;
    const builder = new MapBuilder();
    for (const entry of this.entries()) builder.add(entry);
    this.slots = builder.slots;
    this.bySlot = Vector.of(builder.entries);
  }
}

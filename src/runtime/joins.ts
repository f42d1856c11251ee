// A predicate such as `[@g = $g]` that is applied again and again to one list would take quadratic time. So the list
// is indexed by the side that looks at the item. The index may find too much, since the predicate is still applied.

import { MAX_ITEMS } from './limits.js';

/** A list is indexed once it is this long, and has been searched this often in a row. */
const LONG_LIST = 12;
const SEARCHES = 3;

/** What a key is looked up by. Nothing if it cannot be compared in this way, which the predicate must then report. */
export type Hashing<Key> = (key: Key) => string | number | undefined;
type Groups = Map<string | number, number[]>;

export class JoinIndex<Item, Key> {
  private state: 'new' | 'filling' | 'full' | 'abandoned' = 'new';
  private readonly keys: Key[] = [];
  private readonly positions: number[] = [];
  private readonly byHashing = new Map<Hashing<Key>, Groups | undefined>();

  constructor(readonly list: readonly Item[]) {}

  /** Whether the caller is to fill it now. One that an error left half full is never used. */
  begin(): boolean {
    if (this.state !== 'new') return false;
    this.state = 'filling';
    return true;
  }

  add(key: Key, position: number): void {
    // An item may have any number of keys.
    if (this.keys.length === MAX_ITEMS) this.state = 'abandoned';
    if (this.state === 'abandoned') return;
    this.keys.push(key);
    this.positions.push(position);
  }

  finish(): void {
    if (this.state === 'filling') this.state = 'full';
  }

  /** The items that have a key with one of the hashes, in their order; nothing if the index cannot tell. */
  find(hashing: Hashing<Key>, hashes: readonly (string | number | undefined)[]): readonly Item[] | undefined {
    if (this.state !== 'full' || hashes.includes(undefined)) return undefined;
    if (!this.byHashing.has(hashing)) this.byHashing.set(hashing, this.grouped(hashing));
    const groups = this.byHashing.get(hashing);
    if (groups === undefined) return undefined;
    const found =
      hashes.length === 1
        ? (groups.get(hashes[0]!) ?? [])
        : merged([...new Set(hashes)].flatMap((hash) => groups.get(hash!) ?? []));
    return found.map((position) => this.list[position]);
  }

  private grouped(hashing: Hashing<Key>): Groups | undefined {
    const groups: Groups = new Map();
    for (let index = 0; index < this.keys.length; index++) {
      const hash = hashing(this.keys[index]);
      if (hash === undefined) return undefined;
      const group = groups.get(hash);
      if (group === undefined) groups.set(hash, [this.positions[index]]);
      else if (group.at(-1) !== this.positions[index]) group.push(this.positions[index]);
    }
    return groups;
  }
}

const merged = (positions: number[]): number[] => [...new Set(positions)].sort((left, right) => left - right);

/** One for each join in a program. It knows the list that was searched last. */
export class Joins<Item, Key> {
  private list: readonly Item[] = [];
  private searches = 0;
  private index: JoinIndex<Item, Key> | undefined = undefined;

  indexOf(list: readonly Item[]): JoinIndex<Item, Key> | undefined {
    if (list.length < LONG_LIST) return undefined;
    if (list !== this.list) {
      this.list = list;
      this.searches = 0;
      this.index = undefined;
    }
    this.searches++;
    if (this.searches >= SEARCHES) this.index ??= new JoinIndex(list);
    return this.index;
  }
}

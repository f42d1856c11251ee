// The index behind a join (see plan/joins.ts). It may find too much, since the predicate is still applied.

import { numberOf } from '../../xdm/cast.js';
import { type Atomic, EMPTY, Family, familyOf, type Item, type Sequence } from '../../xdm/items.js';

/** A list is indexed once it is this long, and has been searched this often in a row. */
const LONG_LIST = 12;
const SEARCHES = 3;

type Positions<Key> = Map<Key, number[]>;

const isText = (atomic: Atomic): boolean =>
  familyOf(atomic) === Family.String || familyOf(atomic) === Family.Untyped;
/** A float equals the decimals that round to it, so floats cannot go by their doubles. */
const isNumber = (atomic: Atomic): boolean =>
  familyOf(atomic) <= Family.Double && familyOf(atomic) !== Family.Float;

class JoinIndex {
  private state: 'new' | 'filling' | 'full' = 'new';
  private readonly keys: Atomic[] = [];
  private readonly positions: number[] = [];
  /** Null if some key cannot be compared that way, which the predicate must then report. */
  private byText: Positions<string> | null | undefined = undefined;
  private byNumber: Positions<number> | null | undefined = undefined;

  constructor(private readonly list: Sequence) {}

  /** Whether the caller is to fill it now. One that an error left half full is never used. */
  begin(): boolean {
    if (this.state !== 'new') return false;
    this.state = 'filling';
    return true;
  }

  add(key: Atomic, position: number): void {
    this.keys.push(key);
    this.positions.push(position);
  }

  finish(): void {
    this.state = 'full';
  }

  candidates(probes: readonly Atomic[]): Sequence {
    const found: number[] = [];
    for (const probe of probes) {
      const positions = this.state === 'full' ? this.find(probe) : undefined;
      if (positions === undefined) return this.list;
      for (const position of positions) found.push(position);
    }
    return (probes.length === 1 ? found : [...new Set(found)].sort((a, b) => a - b)).map(
      (position): Item => this.list[position],
    );
  }

  private find(probe: Atomic): readonly number[] | undefined {
    if (isText(probe)) {
      if (this.byText === undefined)
        this.byText = this.grouped((key) => (isText(key) ? key.toString() : undefined));
      if (this.byText !== null) return this.byText.get(probe.toString()) ?? EMPTY;
    }
    const number = numberKey(probe);
    if (number === undefined) return undefined;
    if (this.byNumber === undefined) this.byNumber = this.grouped(numberKey);
    return this.byNumber === null ? undefined : (this.byNumber.get(number) ?? EMPTY);
  }

  private grouped<Key>(keyOf: (atomic: Atomic) => Key | undefined): Positions<Key> | null {
    const groups: Positions<Key> = new Map();
    for (let index = 0; index < this.keys.length; index++) {
      const key = keyOf(this.keys[index]);
      if (key === undefined) return null;
      const group = groups.get(key);
      if (group === undefined) groups.set(key, [this.positions[index]]);
      else if (group.at(-1) !== this.positions[index]) group.push(this.positions[index]);
    }
    return groups;
  }
}

function numberKey(atomic: Atomic): number | undefined {
  const number = isNumber(atomic) || familyOf(atomic) === Family.Untyped ? numberOf(atomic) : NaN;
  return Number.isNaN(number) ? undefined : number;
}

/** One for each join in a program. It knows the list that was searched last. */
export class Joins {
  private list: Sequence = EMPTY;
  private searches = 0;
  private index: JoinIndex | undefined = undefined;

  indexOf(list: Sequence): JoinIndex | undefined {
    if (list.length < LONG_LIST) return undefined;
    if (list !== this.list) {
      this.list = list;
      this.searches = 0;
      this.index = undefined;
    }
    return ++this.searches < SEARCHES ? undefined : (this.index ??= new JoinIndex(list));
  }
}

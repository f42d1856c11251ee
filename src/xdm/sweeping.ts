// Frees the trees made since a mark that some values do not refer to. The others may move, so the values are given
// back with the new numbers of their nodes. Nothing else may refer to a tree made since the mark.

import { compact, isAnchored, type Move } from '../xml/compaction.js';
import { countBelow } from '../xml/node-sets.js';
import { BYTES_PER_NODE, documentOf, nodes, type TreeDocument, treeMember } from '../xml/tree.js';
import { XdmArray } from './collections/arrays.js';
import { View } from './collections/growing-list.js';
import { type MapEntry, XdmMap } from './collections/maps.js';
import { flat } from './collections/spans.js';
import { Check } from './collections/vector.js';
import { EMPTY, FunctionItem, type Held, isAtomic, type Item, type Sequence } from './values.js';

/** A value as generated code holds it, if its type is not atomic. Null is an argument that is left out. */
export type Stored = Item | Held | undefined | null;

/** How long a sweeper waits between sweeps, in bytes of new trees. */
interface Pace {
  atLeast: number;
  /** For each byte that its last sweep looked at or moved. */
  perByteOfWork: number;
}

/** What a loop skips is found by its next sweep, so it can wait. */
const IN_LOOP: Pace = { atLeast: 1 << 17, perByteOfWork: 2 };
/** What a call skips stays until its caller sweeps. */
const AFTER_CALL: Pace = { atLeast: 0, perByteOfWork: 0.25 };

/** Maps and arrays that are nested more deeply are not looked into. */
const MAX_DEPTH = 200;

// A collection remembers which of its parts have passed these, so one that grows is not searched again and again.
const ATOMIC_ENTRIES = new Check<MapEntry>(({ value }) => value.every(isAtomic));
const ATOMIC_MEMBERS = new Check<Sequence>((member) => member.every(isAtomic));

const isHeld = (value: Stored): value is Held => Array.isArray(value) || value instanceof View;

/** Finds the trees that values refer to. */
class Search {
  readonly found: TreeDocument[] = [];
  /** The maps, arrays and sequences that hold a node above the mark, however deep. */
  readonly holders = new Set<object>();
  steps = 0;
  private readonly seen = new Set<object>();

  /** Nothing below `floor` is freed or moved. The search raises it above whatever cannot move. */
  constructor(public floor: number) {}

  /** Whether the value holds a node that may move. */
  visit(value: Stored, depth = 0): boolean {
    this.steps++;
    if (typeof value === 'number') return this.visitNode(value);
    if (!(value instanceof FunctionItem) && !isHeld(value)) return false;
    if (this.seen.has(value)) return this.holders.has(value);

    this.seen.add(value);
    if (depth > MAX_DEPTH) this.floor = nodes.count;
    if (this.floor >= nodes.count) return false;
    for (const part of this.partsOf(value)) if (this.visit(part, depth + 1)) this.holders.add(value);
    return this.holders.has(value);
  }

  private partsOf(value: FunctionItem | Held): readonly Stored[] {
    if (value instanceof XdmMap)
      return value.passes(ATOMIC_ENTRIES) ? EMPTY : value.entries().map((entry) => entry.value);
    if (value instanceof XdmArray) return value.passes(ATOMIC_MEMBERS) ? EMPTY : value.members;
    if (!(value instanceof FunctionItem)) return value.every(isAtomic) ? EMPTY : flat(value);
    this.keepBelow(value.capturesBelow);
    return EMPTY;
  }

  private visitNode(node: number): boolean {
    if (node < this.floor) return false;
    // An element's namespace nodes lie apart from its tree.
    if (treeMember(node) !== node) this.floor = nodes.count;
    const document = documentOf(node);
    if (isAnchored(document)) this.keepBelow(nodes.end[document.root]);
    if (document !== this.found.at(-1)) this.found.push(document);
    return true;
  }

  /** Raises the floor to the first tree that starts at `limit` or later. */
  private keepBelow(limit: number): void {
    if (limit <= this.floor) return;
    const { documents } = nodes;
    let index = documents.length;
    while (index > 0 && documents[index - 1].root >= limit) index--;
    this.steps += documents.length - index;
    this.floor = documents[index]?.root ?? nodes.count;
  }
}

/** Rebuilds values with the new numbers of their nodes. */
class Renumbering {
  private readonly roots: number[];
  private readonly rebuilt = new Map<object, Stored>();

  constructor(
    private readonly moves: Move[],
    private readonly holders: Set<object>,
  ) {
    this.roots = moves.map(({ root }) => root);
  }

  of<Value extends Stored>(value: Value): Value {
    if (typeof value === 'number') {
      const move = this.moves[countBelow(this.roots, value + 1) - 1];
      return (move === undefined ? value : value + move.distance) as Value;
    }
    if (typeof value !== 'object' || value === null || !this.holders.has(value)) return value;
    if (!this.rebuilt.has(value)) this.rebuilt.set(value, this.rebuild(value as XdmMap | XdmArray | Held));
    return this.rebuilt.get(value) as Value;
  }

  private rebuild(holder: XdmMap | XdmArray | Held): Stored {
    if (holder instanceof XdmMap)
      return XdmMap.of(holder.entries().map(({ key, value }) => [key, this.of(value)]));
    if (holder instanceof XdmArray) return XdmArray.of(holder.members.map((member) => this.of(member)));
    return flat(holder).map((item) => this.of(item));
  }
}

/** Skips sweeps as needed to keep their cost in proportion to what is built. A loop has one of its own. */
export class Sweeper {
  private resumesAt: number;

  constructor(private readonly pace = IN_LOOP) {
    this.resumesAt = nodes.bytesMade + pace.atLeast;
  }

  /** Whether `sweep` would look for trees to free. In the store's checking mode it always does. */
  isDue(mark: number): boolean {
    const isPaidFor = nodes.bytesMade >= this.resumesAt || nodes.onFree !== undefined;
    return isPaidFor && nodes.count > Math.max(mark, nodes.pinned);
  }

  sweep<Value extends Stored>(mark: number, values: Value[]): Value[] {
    if (!this.isDue(mark)) return values;

    const search = new Search(Math.max(mark, nodes.pinned));
    for (const value of values) search.visit(value);
    const { floor, found, holders, steps } = search;
    const kept = [...new Set(found)]
      .filter(({ root }) => root >= floor)
      .sort((left, right) => left.root - right.root);
    const moves = compact(floor, kept);

    const movedNodes = moves.reduce((sum, { root, end }) => sum + end - root, 0);
    const movedText =
      moves.length === 0 ? 0 : nodes.textLength - nodes.offset[moves[0].root + moves[0].distance];
    const work = (steps + movedNodes) * BYTES_PER_NODE + movedText;
    this.resumesAt = nodes.bytesMade + this.pace.atLeast + work * this.pace.perByteOfWork;

    if (moves.length === 0) return values;

    const renumbering = new Renumbering(moves, holders);
    return values.map((value) => renumbering.of(value));
  }
}

/** For the calls and passes that sweep once, at their end. */
export const sharedSweeper = new Sweeper(AFTER_CALL);

export function swept<Value extends Stored>(mark: number, value: Value): Value {
  // Most often the value is the one tree that was built.
  const only = Array.isArray(value) && value.length === 1 ? value[0] : value;
  if (only === mark && nodes.end[mark] === nodes.count) return value;
  return sharedSweeper.isDue(mark) ? sharedSweeper.sweep(mark, [value])[0] : value;
}

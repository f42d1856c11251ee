// A position automaton with counters, for content models and for patterns. No bound is unrolled and no table is
// made beforehand: a move is worked out from the shape of the expression, and states are kept as they are reached.

import { SymbolMap } from './symbol-map.js';

export interface Expression<Label> {
  min: number;
  max: number;
  /** A leaf has a label, and anything else has parts. */
  label?: Label;
  parts?: Expression<Label>[];
  isChoice?: boolean;
}

/** States with higher counts are seldom met twice, so they are not kept. */
const MAX_KEPT_COUNT = 64;
/** How many states and steps are kept: this many, and this many more for each leaf. */
const BASE_ROOM = 4096;
const ROOM_PER_LEAF = 16;

/** A place in the expression. */
export class Position<Label> {
  readonly depth: number;
  readonly max: number;
  readonly isSequence: boolean;
  /** It is 0 if one round of it can be empty. */
  min: number;
  /** Its place among its siblings, and how many of those before it cannot be empty. */
  index = 0;
  requiredBefore = 0;
  /** The depth of the outermost position that it can begin, and of the outermost that it can end. */
  firstDepth = 0;
  lastDepth = 0;
  /** Those among its ancestors and itself whose rounds must be counted, outermost first. */
  counters: readonly Position<Label>[] = [];

  constructor(
    readonly id: number,
    readonly parent: Position<Label> | undefined,
    readonly label: Label | undefined,
    { min, max, isChoice }: Expression<Label>,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.min = min;
    this.max = max;
    this.isSequence = !isChoice;
  }

  get isCounted(): boolean {
    return this.min > 1 || (this.max > 1 && this.max < Infinity);
  }
}

/** One way to have read the input so far: the leaf that matched last, and the round of each of its counters. */
export interface Configuration<Label> {
  leaf: Position<Label> | undefined;
  counts: readonly number[];
}

export interface State<Label, Step> {
  configurations: Configuration<Label>[];
  isFinal: boolean;
  /** What its user has found to follow each symbol. Only a state that is kept has it. */
  steps: SymbolMap<Step> | undefined;
}

function mayLeave<Label>({ leaf, counts }: Configuration<Label>, kept: number): boolean {
  for (let index = kept; index < counts.length; index++)
    if (counts[index] < leaf!.counters[index].min) return false;
  return true;
}

/** Whether every input that completes `b` completes `a` too. */
function covers<Label>(a: Configuration<Label>, b: Configuration<Label>): boolean {
  if (a.leaf !== b.leaf) return false;
  return a.leaf!.counters.every(({ min, max }, index) => {
    const [own, other] = [a.counts[index], b.counts[index]];
    if (max === Infinity) return own >= other;
    return own === other || (own >= min && own < other);
  });
}

/** Adds the move that keeps the counters of `holder`, and with `repeats` begins its next round. */
function addMove<Label>(
  reached: Configuration<Label>[],
  from: Configuration<Label>,
  leaf: Position<Label>,
  holder: Position<Label> | undefined,
  repeats: boolean,
): void {
  const kept = holder === undefined ? 0 : holder.counters.length;
  if (!mayLeave(from, kept)) return;

  const counts = leaf.counters.map((_, index) => (index < kept ? from.counts[index] : 1));
  if (repeats && holder!.isCounted) {
    const { min, max } = holder!;
    if (counts[kept - 1] === max) return;
    if (max < Infinity || counts[kept - 1] < min) counts[kept - 1]++;
  }

  const added = { leaf, counts };
  if (reached.some((other) => covers(other, added))) return;
  for (let index = reached.length - 1; index >= 0; index--)
    if (covers(added, reached[index])) reached.splice(index, 1);
  reached.push(added);
}

function addMoves<Label>(
  reached: Configuration<Label>[],
  from: Configuration<Label>,
  to: Position<Label>,
): void {
  const { leaf } = from;
  if (leaf === undefined) {
    if (to.firstDepth === 0) addMove(reached, from, to, undefined, false);
    return;
  }

  let left = leaf;
  let right = to;
  while (left.depth > right.depth) left = left.parent!;
  while (right.depth > left.depth) right = right.parent!;
  while (left.parent !== right.parent) {
    left = left.parent!;
    right = right.parent!;
  }

  const outermost = Math.max(leaf.lastDepth, to.firstDepth);
  let common: Position<Label> | undefined = left;
  if (left !== right) {
    common = left.parent!;
    const skipsRequired = right.requiredBefore > left.requiredBefore + (left.min > 0 ? 1 : 0);
    if (common.isSequence && left.index < right.index && !skipsRequired && outermost <= left.depth)
      addMove(reached, from, to, common, false);
  }
  for (; common !== undefined && common.depth >= outermost; common = common.parent)
    if (common.max > 1) addMove(reached, from, to, common, true);
}

export class Automaton<Label, Step> {
  /** In the order in which they are written. */
  readonly leaves: Position<Label>[] = [];
  readonly start: State<Label, Step>;
  private readonly states = new Map<string, State<Label, Step>>();
  private room: number;

  constructor(expression: Expression<Label>) {
    const positions: Position<Label>[] = [];
    const requiredCounts: number[] = [];
    const top = this.place(expression, undefined, positions, requiredCounts);
    for (const position of positions) inherit(position, requiredCounts);

    this.room = BASE_ROOM + ROOM_PER_LEAF * this.leaves.length;
    this.start = {
      configurations: [{ leaf: undefined, counts: [] }],
      isFinal: top.min === 0,
      steps: new SymbolMap(),
    };
  }

  /** Where a symbol leads that these leaves match. */
  advance(state: State<Label, Step>, leaves: readonly Position<Label>[]): Configuration<Label>[] {
    const reached: Configuration<Label>[] = [];
    for (const leaf of leaves) for (const from of state.configurations) addMoves(reached, from, leaf);
    return reached;
  }

  stateOf(configurations: Configuration<Label>[]): State<Label, Step> {
    const isFinal = configurations.some((each) => each.leaf!.lastDepth === 0 && mayLeave(each, 0));
    const state: State<Label, Step> = { configurations, isFinal, steps: undefined };
    if (configurations.some(({ counts }) => counts.some((count) => count > MAX_KEPT_COUNT))) return state;

    const key = configurations.map(({ leaf, counts }) => `${leaf!.id},${counts}`).join(' ');
    const known = this.states.get(key);
    if (known !== undefined) return known;
    if (this.room > 0) {
      this.room -= configurations.length;
      state.steps = new SymbolMap();
      this.states.set(key, state);
    }
    return state;
  }

  remember(state: State<Label, Step>, symbol: number, step: Step): void {
    if (state.steps === undefined || this.room <= 0) return;
    this.room--;
    state.steps.set(symbol, step);
  }

  /** Lists the positions, parents first, with how many parts of each cannot be empty. */
  private place(
    expression: Expression<Label>,
    parent: Position<Label> | undefined,
    positions: Position<Label>[],
    requiredCounts: number[],
  ): Position<Label> {
    const { label, parts, isChoice } = expression;
    const position = new Position(positions.length, parent, label, expression);
    positions.push(position);
    requiredCounts.push(0);
    if (parts === undefined) {
      this.leaves.push(position);
      return position;
    }

    let required = 0;
    for (const [index, part] of parts.entries()) {
      const child = this.place(part, position, positions, requiredCounts);
      child.index = index;
      child.requiredBefore = required;
      if (child.min > 0) required++;
    }
    requiredCounts[position.id] = required;
    if (isChoice ? required < parts.length : required === 0) position.min = 0;
    return position;
  }
}

/** Fills in what depends on a position's parent. */
function inherit<Label>(position: Position<Label>, requiredCounts: number[]): void {
  const { parent, depth, requiredBefore } = position;
  const outer = parent?.counters ?? [];
  position.counters = position.isCounted ? [...outer, position] : outer;
  if (parent === undefined) return;

  const requiredAfter = requiredCounts[parent.id] - requiredBefore - (position.min > 0 ? 1 : 0);
  position.firstDepth = parent.isSequence && requiredBefore > 0 ? depth : parent.firstDepth;
  position.lastDepth = parent.isSequence && requiredAfter > 0 ? depth : parent.lastDepth;
}

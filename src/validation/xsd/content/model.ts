// Content models: which child may come next (§3.4.4.2, §3.8.4). An element declaration wins over a wildcard, and
// either over open content.

import {
  type ComplexType,
  isGroup,
  type ModelGroup,
  type OpenContent,
  type Particle,
  type Schema,
} from '../components.js';
import { Automaton, type Expression, type Position, type State } from './automaton.js';
import type { SymbolMap } from './symbol-map.js';
import { type Matches, type Term, TermIndex } from './terms.js';

/** How far a model has been read. Only the model that made it knows more. */
export interface Progress {
  readonly isFinal: boolean;
  readonly steps: SymbolMap<Step> | undefined;
  /** Only one that a step changes has it. */
  copy?(): Progress;
}

export interface Step {
  next: Progress;
  term: Term;
}

export interface ContentModel {
  start(): Progress;
  /** Look in `steps` first. Nothing if the element may not come here. */
  step(from: Progress, symbol: number, name: () => string): Step | undefined;
  /** What may come next, in the schema's order. */
  expected(from: Progress): Term[];
  /** What governs an element that is out of place, so that its content can still be checked. */
  anywhere(name: string): Term | undefined;
}

/** A wildcard lets a document bring any number of names. */
const MAX_REMEMBERED_NAMES = 50_000;

const NOTHING: Particle = {
  min: 1,
  max: 1,
  term: { kind: 'sequence', particles: [], size: 1, isEmptiable: true },
};

/** After the first element of open content in the mode `suffix`. */
const IN_SUFFIX: Progress = { isFinal: true, steps: undefined };

abstract class Model<Leaf> {
  private readonly matches = new Map<number, Matches<Leaf> & { name: string }>();

  constructor(
    protected readonly index: TermIndex<Leaf>,
    private readonly openContent: OpenContent | undefined,
  ) {}

  step(from: Progress, symbol: number, nameOf: () => string): Step | undefined {
    let matches = this.matches.get(symbol);
    if (matches === undefined) {
      const name = nameOf();
      matches = { name, ...this.index.matchesOf(name) };
      if (this.matches.size < MAX_REMEMBERED_NAMES) this.matches.set(symbol, matches);
    }

    const { name, elements, wildcards } = matches;
    if (from === IN_SUFFIX) return this.openStep(from, name);
    return (
      this.take(from, elements, name, symbol) ??
      this.take(from, wildcards, name, symbol) ??
      this.openStep(from, name)
    );
  }

  expected(from: Progress): Term[] {
    const own = from === IN_SUFFIX ? [] : this.following(from);
    const open = this.openAt(from);
    return [...new Set(open === undefined ? own : [...own, open.wildcard])];
  }

  anywhere(name: string): Term | undefined {
    const { elements, wildcards } = this.index.matchesOf(name);
    const leaf = elements[0] ?? wildcards[0];
    return leaf === undefined ? undefined : this.index.governing(leaf, name);
  }

  protected abstract take(from: Progress, leaves: Leaf[], name: string, symbol: number): Step | undefined;
  protected abstract following(from: Progress): Term[];

  private openAt(from: Progress): OpenContent | undefined {
    return this.openContent?.mode === 'interleave' || from.isFinal ? this.openContent : undefined;
  }

  private openStep(from: Progress, name: string): Step | undefined {
    const open = this.openAt(from);
    if (open === undefined || !this.index.allows(open.wildcard, name)) return undefined;
    return { next: open.mode === 'suffix' ? IN_SUFFIX : from, term: open.wildcard };
  }
}

export function expressionOf({ min, max, term }: Particle): Expression<Term> {
  if (!isGroup(term)) return { min, max, label: term };
  return { min, max, parts: term.particles.map(expressionOf), isChoice: term.kind === 'choice' };
}

/** Sequences and choices. */
class OrderedModel extends Model<Position<Term>> implements ContentModel {
  private readonly automaton: Automaton<Term, Step>;

  constructor(schema: Schema, particle: Particle, openContent: OpenContent | undefined) {
    const automaton = new Automaton<Term, Step>(expressionOf(particle));
    super(new TermIndex(schema, automaton.leaves, (leaf) => leaf.label!), openContent);
    this.automaton = automaton;
  }

  start(): Progress {
    return this.automaton.start;
  }

  protected take(
    from: State<Term, Step>,
    leaves: Position<Term>[],
    name: string,
    symbol: number,
  ): Step | undefined {
    const reached = this.automaton.advance(from, leaves);
    if (reached.length === 0) return undefined;

    const step = {
      next: this.automaton.stateOf(reached),
      term: this.index.governing(reached[0].leaf!, name),
    };
    this.automaton.remember(from, symbol, step);
    return step;
  }

  protected following(from: State<Term, Step>): Term[] {
    const { automaton } = this;
    return automaton.leaves
      .filter((leaf) => automaton.advance(from, [leaf]).length > 0)
      .map((leaf) => leaf.label!);
  }
}

/** It changes as it is read, since the states of xs:all are too many to keep. */
class Tally implements Progress {
  readonly steps = undefined;

  constructor(
    /** How many particles have not yet reached their minimum. */
    public lacking: number,
    private readonly isOptional: boolean,
    readonly counts = new Map<Particle, number>(),
  ) {}

  copy(): Tally {
    return new Tally(this.lacking, this.isOptional, new Map(this.counts));
  }

  get isFinal(): boolean {
    return this.lacking === 0 || (this.isOptional && this.counts.size === 0);
  }

  countOf(particle: Particle): number {
    return this.counts.get(particle) ?? 0;
  }
}

/** xs:all. */
class UnorderedModel extends Model<Particle> implements ContentModel {
  private readonly particles: Particle[];
  private readonly required: number;
  private readonly isOptional: boolean;

  constructor(schema: Schema, { min, term }: Particle, openContent: OpenContent | undefined) {
    const { particles } = term as ModelGroup;
    super(new TermIndex(schema, particles, (particle) => particle.term as Term), openContent);
    this.particles = particles;
    this.required = particles.filter((particle) => particle.min > 0).length;
    this.isOptional = min === 0;
  }

  start(): Progress {
    return new Tally(this.required, this.isOptional);
  }

  protected take(tally: Tally, particles: Particle[], name: string): Step | undefined {
    const particle = particles.find((each) => tally.countOf(each) < each.max);
    if (particle === undefined) return undefined;

    const count = tally.countOf(particle) + 1;
    tally.counts.set(particle, count);
    if (count === particle.min) tally.lacking--;
    return { next: tally, term: this.index.governing(particle, name) };
  }

  protected following(tally: Tally): Term[] {
    return this.particles.filter((each) => tally.countOf(each) < each.max).map((each) => each.term as Term);
  }
}

export function contentModelOf(
  schema: Schema,
  { particle = NOTHING, openContent }: ComplexType,
): ContentModel {
  return particle.term.kind === 'all'
    ? new UnorderedModel(schema, particle, openContent)
    : new OrderedModel(schema, particle, openContent);
}

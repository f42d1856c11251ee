// Element Declarations Consistent and Unique Particle Attribution (§3.8.6.3, §3.8.6.4). The automaton copes with a
// model that breaks them, so both are warnings.

import { type ComplexType, isGroup, localOf, type Particle, type Schema, type Type } from '../components.js';
import { Automaton, type Position } from '../content/automaton.js';
import { expressionOf } from '../content/model.js';
import { type Term, termsOf } from '../content/terms.js';
import { headsOf } from '../derivation.js';
import type { Source } from '../read/source.js';
import { allowsName, intersectionOf } from '../wildcards.js';

/** The search gives up after trying this many moves. */
const MAX_MOVES = 20_000;

function namesOf(term: Term): string[] {
  return term.kind === 'wildcard' ? [] : [term.name, ...headsOf(term).map(({ name }) => name)];
}

/** In XSD 1.1 an element declaration simply wins over a wildcard. */
function compete(a: Term, b: Term, { version }: Schema): boolean {
  if (a.kind === 'wildcard' && b.kind === 'wildcard') {
    const shared = intersectionOf(a, b);
    return shared.isNegated || shared.namespaces.size > 0;
  }
  if (a.kind === 'wildcard') return version === '1.0' && b.kind === 'element' && allowsName(a, b.name);
  if (b.kind === 'wildcard') return version === '1.0' && allowsName(b, a.name);
  return namesOf(a).includes(b.name) || namesOf(b).includes(a.name);
}

function leavesOf({ term }: Particle): Term[] {
  return isGroup(term) ? term.particles.flatMap(leavesOf) : [term];
}

/** Most models name each element once, and need no search. */
function suspectsAmong(terms: Term[]): Set<Term> {
  const counts = new Map<string, number>();
  for (const name of terms.flatMap(namesOf)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const hasWildcard = terms.some(({ kind }) => kind === 'wildcard');
  return new Set(terms.filter((term) => hasWildcard || namesOf(term).some((name) => counts.get(name)! > 1)));
}

function ambiguousTerm(particle: Particle, schema: Schema): Term | undefined {
  const terms = leavesOf(particle);
  const suspects = suspectsAmong(terms);
  if (suspects.size === 0) return undefined;

  let moves = 0;
  const rivalAmong = (possible: Term[]): Term | undefined => {
    const rivals = possible.filter((term) => suspects.has(term));
    moves += rivals.length ** 2;
    if (moves > MAX_MOVES) return undefined;
    return rivals.find((a, index) => rivals.slice(index + 1).some((b) => compete(a, b, schema)));
  };
  if (particle.term.kind === 'all') return rivalAmong(terms);

  const automaton = new Automaton<Term, never>(expressionOf(particle));
  const states = new Set([automaton.start]);
  for (const state of states) {
    const possible: Position<Term>[] = [];
    for (const leaf of automaton.leaves) {
      const reached = automaton.advance(state, [leaf]);
      if (reached.length === 0) continue;
      possible.push(leaf);
      const next = automaton.stateOf(reached);
      if (next.steps !== undefined) states.add(next);
    }

    moves += automaton.leaves.length;
    const rival = rivalAmong(possible.map(({ label }) => label!));
    if (rival !== undefined || moves > MAX_MOVES) return rival;
  }
  return undefined;
}

export function checkContentModel({ particle }: ComplexType, source: Source, schema: Schema): void {
  if (particle === undefined) return;

  const types = new Map<string, Type>();
  for (const term of termsOf(particle)) {
    if (term.kind === 'wildcard') continue;
    if ((types.get(term.name) ?? term.type) !== term.type)
      source.warn(`The elements named ${localOf(term.name)} in one content model must have the same type.`);
    types.set(term.name, term.type);
  }

  if (isGroup(particle.term) && particle.term.size > MAX_MOVES) return;
  const term = ambiguousTerm(particle, schema);
  if (term === undefined) return;
  const what =
    term.kind === 'wildcard' ? 'an element that a wildcard allows' : `the element ${localOf(term.name)}`;
  source.warn(`The content model is ambiguous: ${what} can match in two places.`);
}

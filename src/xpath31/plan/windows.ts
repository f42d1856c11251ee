// Finds the run of positions that a predicate such as `[position() = $i to $i + 2 and @ok]` confines itself to.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { Effects } from '../effects.js';
import type { Relation } from '../parse/syntax.js';
import { CONVERSES } from './comparisons.js';
import type { FocusBindings } from './focus.js';
import { doubleOfItem } from './forms.js';
import { mapOptional } from './mapping.js';
import type { Plan } from './plan.js';
import { isA } from './types.js';

/** Writes a JavaScript number, which is whole or infinite. */
type Limit = (emit: Emitter) => Code;

interface Limits {
  /** What the limits are computed from. */
  bounds: Plan[];
  /** How many items lie before the run. */
  skip?: Limit;
  /** The last position in it. */
  end?: Limit;
}

export interface Window extends Limits {
  skip: Limit;
  /** The conditions that remain. None of them reads the position or the size. */
  others: Plan[];
}

export function windowIn(test: Plan, focus: FocusBindings): Window | undefined {
  const all: Limits[] = [];
  const others: Plan[] = [];
  for (const condition of test.conjuncts ?? [test]) {
    const limits = limitsOf(condition, focus);
    // A condition may guard a later bound that would fail.
    const isUsable =
      limits !== undefined && (others.length === 0 || limits.bounds.every(({ literals }) => literals));
    if (isUsable) all.push(limits);
    else if (focus.isCountedBy(condition)) return undefined;
    else others.push(condition);
  }
  if (all.length === 0) return undefined;

  return {
    bounds: all.flatMap(({ bounds }) => bounds),
    skip:
      tightest(
        js`Math.max`,
        all.flatMap(({ skip }) => skip ?? []),
      ) ?? (() => js`0`),
    end: tightest(
      js`Math.min`,
      all.flatMap(({ end }) => end ?? []),
    ),
    others,
  };
}

function tightest(choose: Code, limits: Limit[]): Limit | undefined {
  if (limits.length < 2) return limits[0];
  return (emit) => js`${choose}(${limits.map((limit) => emit.constant(limit(emit)))})`;
}

function limitsOf(condition: Plan, focus: FocusBindings): Limits | undefined {
  const compared = positionComparison(condition, focus);
  if (compared === undefined || focus.isReadBy(compared.bound) || compared.bound.effects & Effects.Acts)
    return undefined;

  const { relation, bound } = compared;
  if (relation === '=' && bound.range !== undefined) {
    const { from, to } = bound.range;
    return { bounds: [from, to], skip: skipOf(from, -1), end: endOf(to, 0) };
  }
  if (bound.type.max !== 1 || !isA(bound.type.item, 'integer')) return undefined;

  const bounds = [bound];
  switch (relation) {
    case '=':
      return { bounds, skip: skipOf(bound, -1), end: endOf(bound, 0) };
    case '>':
    case '>=':
      return { bounds, skip: skipOf(bound, relation === '>' ? 0 : -1) };
    case '<':
    case '<=':
      return { bounds, end: endOf(bound, relation === '<' ? -1 : 0) };
    case '!=':
      return bound.literals?.[0].toString() === '1' ? { bounds, skip: () => js`1` } : undefined;
  }
}

// A comparison with an empty bound is false for every position.
const skipOf = (bound: Plan, offset: number): Limit => limitOf(bound, offset, js`Infinity`);
const endOf = (bound: Plan, offset: number): Limit => limitOf(bound, offset, js`0`);

function limitOf(bound: Plan, offset: number, ifEmpty: Code): Limit {
  const plus = (item: Code): Code => js`${doubleOfItem(item, bound.type.item)} + ${offset}`;
  return (emit) => mapOptional(bound, emit, plus, ifEmpty);
}

export function positionComparison(
  { comparison }: Plan,
  focus: FocusBindings,
): { relation: Relation; bound: Plan } | undefined {
  if (comparison === undefined) return undefined;
  const { relation, left, right } = comparison;
  if (left === focus.position) return { relation, bound: right };
  return right === focus.position ? { relation: CONVERSES[relation], bound: left } : undefined;
}

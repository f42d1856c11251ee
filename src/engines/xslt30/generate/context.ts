// The dynamic context that XSLT adds to XPath's (XSLT 3.0 §5.3.4). Variables are evaluated lazily, so none of it is
// state of the run: each part is a variable of the scope, or else a field of the record that the caller handed down.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import type { SequenceType } from '../../../xdm/sequence-type.js';
import { heldOf, listOf, valueOf } from '../../../xpath31/plan/generate.js';
import { Binding, computed, type Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { ITEM, one } from '../../../xpath31/plan/types.js';
import { programOf } from './expressions.js';

// Keys of the scope that no variable's name can equal.
export const MODE = '#mode';
export const RULE = '#rule';
export const INHERITED = '#inherited';
export const MERGE_GROUP = '#merge-group';
export const ITERATION = '#iteration';
export const IN_PATTERN = '#in-pattern';
/** Set inside xsl:try. */
export const TENTATIVE = '#tentative';
export const OUTPUT_URI = '#output-uri';
export const GROUP = '#group';
export const GROUPING_KEY = '#grouping-key';
export const CAPTURED = '#captured';

/** In the order of the record's constructor. */
const FIELDS = {
  [OUTPUT_URI]: js`outputUri`,
  [GROUP]: js`group`,
  [GROUPING_KEY]: js`groupingKey`,
  [CAPTURED]: js`captured`,
};
export type InheritedPart = keyof typeof FIELDS;

/** For what is no XDM value: generated code only passes it on. */
export const OPAQUE: SequenceType = one(ITEM);
export const opaqueBinding = (): Binding => new Binding(OPAQUE);
export const opaque = (code: Code): Plan => computed(OPAQUE, [], () => code);
export const ABSENT = opaque(js`undefined`);
const NOTHING_INHERITED = opaque(js`NOTHING_INHERITED`);

/** Its value is `undefined` where the part is absent. */
export function inheritedPart(part: InheritedPart, scope: Scope): Plan {
  const own = scope.local(part);
  if (own !== undefined) return own;
  const record = scope.local(INHERITED);
  if (record === undefined) return ABSENT;
  programOf(scope).inheritedParts.add(part);
  return computed(OPAQUE, [record], (emit) => js`${valueOf(record, emit)}.${FIELDS[part]}`);
}

export const inTemporaryState = (scope: Scope): Scope =>
  scope.local(OUTPUT_URI) === ABSENT ? scope : scope.withVariable(OUTPUT_URI, ABSENT);

export const withoutRule = (scope: Scope): Scope => scope.withVariable(RULE, ABSENT);

export function inPattern(scope: Scope): Scope {
  return inTemporaryState(scope)
    .withFocus(undefined)
    .withVariable(CAPTURED, ABSENT)
    .withVariable(IN_PATTERN, ABSENT);
}

/** The record for a template that is called from here. A new one is made only if some template could tell. */
export function handedDown(scope: Scope, tunnel: { index: number; value: Plan }[] = []): Plan {
  const record = scope.local(INHERITED) ?? NOTHING_INHERITED;
  const parts = Object.keys(FIELDS) as InheritedPart[];
  const own = parts.map((part) => scope.local(part));
  const value = (emit: Emitter): Code => {
    const outer = valueOf(record, emit);
    const changed = own.map((plan, index) =>
      programOf(scope).inheritedParts.has(parts[index]) ? plan : undefined,
    );
    if (tunnel.length === 0 && changed.every((plan) => plan === undefined)) return outer;
    const parameters = tunnel.length === 0 ? js`${outer}.tunnel` : emit.variable(js`${outer}.tunnel.slice()`);
    for (const { index, value } of tunnel) emit.line(js`${parameters}[${index}] = ${heldOf(value, emit)};`);
    const fields = changed.map((plan, index) =>
      plan === undefined
        ? js`${outer}.${FIELDS[parts[index]]}`
        : plan.type === OPAQUE
          ? valueOf(plan, emit)
          : listOf(plan, emit),
    );
    return js`new Inherited(${parameters}, ${fields})`;
  };
  return computed(
    OPAQUE,
    [record, ...own.filter((plan) => plan !== undefined), ...tunnel.map(({ value }) => value)],
    value,
  );
}

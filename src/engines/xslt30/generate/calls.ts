// Calls of templates (XSLT 3.0 §6.8, §10.1) and of attribute sets, and the parameters that they pass.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import { isOn } from '../../../xpath31/optimizations.js';
import { coerce } from '../../../xpath31/plan/coercion.js';
import { sequence } from '../../../xpath31/plan/flow.js';
import { freeingTreesIn, writeSweep } from '../../../xpath31/plan/freeing.js';
import { heldOf, storedAs, valueAs, valueOf } from '../../../xpath31/plan/generate.js';
import { failure } from '../../../xpath31/plan/literals.js';
import { computed, type Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { isAtomics, ITEM, optional } from '../../../xpath31/plan/types.js';
import { refuse } from '../parse/context.js';
import { type Part, partsOf, type Xsl } from '../parse/model.js';
import { planBinding } from './bindings.js';
import { ABSENT, handedDown, MODE, OPAQUE, RULE } from './context.js';
import { programOf } from './expressions.js';
import type { ModePlan } from './modes.js';
import { written } from './nodes.js';
import { present } from './optional-attributes.js';
import type { Callee } from './templates.js';

export interface TemplateCall extends Plan {
  /** Writes the call as the last thing that `caller` does. */
  asTail?(emit: Emitter, out: Code, caller: Callee): void;
}

export interface Passed {
  /** The Inherited, with the tunnel parameters. */
  inherited: Plan;
  values: Map<string, Plan>;
  /** Whether no tunnel parameter can refer to a tree. */
  tunnelsAtomics: boolean;
}

export function planPassed(call: { parts: Part[] }, scope: Scope): Passed {
  const all = partsOf(call, 'with-param').map((passed) => ({ passed, value: planBinding(passed, scope) }));
  const { tunnelNames } = programOf(scope);
  const tunnel = all
    .filter(({ passed }) => passed.tunnel && tunnelNames.includes(passed.name))
    .map(({ passed, value }) => ({ index: tunnelNames.indexOf(passed.name), value }));
  const values = new Map(
    all.filter(({ passed }) => !passed.tunnel).map(({ passed, value }) => [passed.name, value]),
  );
  return {
    inherited: handedDown(scope, tunnel),
    values,
    tunnelsAtomics: tunnel.every(({ value }) => isAtomics(value.type)),
  };
}

/** The object in which a template rule gets its parameters. It leaves out those that no rule declares. */
export function argumentsOf({ values }: Passed, scope: Scope): Plan {
  const { argumentNames } = programOf(scope);
  const wanted = [...values].filter(([name]) => argumentNames.includes(name));
  return computed(
    OPAQUE,
    wanted.map(([, value]) => value),
    (emit) => {
      const fields = wanted.map(
        ([name, value]) => js`p${argumentNames.indexOf(name)}: ${heldOf(value, emit)}`,
      );
      return fields.length === 0 ? js`NO_ARGUMENTS` : js`{ ${fields} }`;
    },
  );
}

export const currentMode = (scope: Scope): ModePlan => scope.local(MODE) ?? programOf(scope).unnamedMode.plan;

/** Once a template has written its result, the trees that it made can go. */
export function writeFinishedCall(out: Code, emit: Emitter, call: () => Code): void {
  freeingTreesIn(out, emit, () => emit.line(js`finishCalls(${call()});`));
}

/** The focus as it is bound. A position or size that no template needs may be wrong, and then costs nothing. */
function focusCodes({ focus }: Scope, emit: Emitter): Code[] {
  if (focus === undefined) return [js`undefined`, js`1`, js`1`];
  return [
    valueAs(focus.boundItem, optional(ITEM), emit),
    valueOf(focus.boundPosition, emit),
    valueOf(focus.boundSize, emit),
  ];
}

/** xsl:apply-imports and xsl:next-match. */
export function planOverriddenRule(instruction: Xsl<'apply-imports' | 'next-match'>, scope: Scope): Plan {
  const passed = planPassed(instruction, scope);
  const args = argumentsOf(passed, scope);
  const rule = scope.local(RULE) ?? ABSENT;
  const mode = currentMode(scope);
  if (rule === ABSENT || scope.focus === undefined)
    return failure('XTDE0560', `xsl:${instruction.kind} needs a current template rule.`);
  return written(
    ANYTHING,
    [scope.focus.boundItem, rule, mode, passed.inherited, args],
    scope,
    (emit, out) => {
      const current = emit.constant(js`${valueOf(rule, emit)} ?? noRule()`);
      const range =
        instruction.kind === 'next-match'
          ? js`${current}.next`
          : js`${current}.firstImported, ${current}.lastImported`;
      const codes = [
        out,
        ...focusCodes(scope, emit),
        valueOf(passed.inherited, emit),
        valueOf(args, emit),
        range,
      ];
      emit.line(js`finishCalls(${valueOf(mode, emit)}(${codes}));`);
    },
    Effects.Unknown,
  );
}

/** One argument of a template's function, after those of its frame. */
interface Argument {
  /** Absent if the call leaves the parameter to its default. */
  value?: Plan;
  code(emit: Emitter): Code;
  /** `trees` may hold nodes that a sweep can find, and `hidden` some that it cannot. */
  holds: 'atomics' | 'trees' | 'hidden';
}

/** What a call reads of its caller's focus and rule. A kept value that makes the call is stale once any changes. */
function contextReadBy(callee: Callee, isPlanned: boolean, { focus }: Scope, rule: Plan): Plan[] {
  const { needs } = callee;
  const read: Plan[] = [];
  if (needs.rule && rule !== callee.rule) read.push(rule);
  if (focus === undefined) return read;

  read.push(focus.boundItem);
  // A template that calls itself with its own focus needs no more of it for that.
  if (!isPlanned && focus === callee.focus) return read;
  if (needs.position) read.push(focus.boundPosition);
  if (needs.size) read.push(focus.boundSize);
  return read;
}

function planCall(
  callee: Callee,
  { inherited, tunnelsAtomics }: Passed,
  args: Argument[],
  scope: Scope,
): TemplateCall {
  const isPlanned = callee.prepare();
  const mode = currentMode(scope);
  const rule = scope.local(RULE) ?? ABSENT;
  const parts = [
    inherited,
    mode,
    ...present(...args.map(({ value }) => value)),
    ...contextReadBy(callee, isPlanned, scope, rule),
  ];

  const frame = (emit: Emitter, out: Code): Code[] => [
    out,
    ...focusCodes(scope, emit),
    ...[inherited, mode, rule].map((plan) => valueOf(plan, emit)),
  ];
  const call = (emit: Emitter, out: Code): Code =>
    js`${callee.name}(${[...frame(emit, out), ...args.map(({ code }) => code(emit))]})`;
  const write = (emit: Emitter, out: Code): void => writeFinishedCall(out, emit, () => call(emit, out));

  const asTail = (emit: Emitter, out: Code, caller: Callee): void => {
    if (!callee.reaches(caller)) return emit.line(js`return ${call(emit, out)};`);

    const frameValues = frame(emit, out).map((code) => emit.constant(code));
    const values = args.map(({ code }) => emit.variable(code(emit)));
    const seesAllNodes =
      tunnelsAtomics && scope.focus === caller.focus && args.every(({ holds }) => holds !== 'hidden');
    if (seesAllNodes && isOn('freeing')) {
      const carriers = values.filter((_, index) => args[index].holds === 'trees');
      writeSweep(js`sharedSweeper`, js`treesAtStart`, carriers, emit, out);
    }

    emit.line(js`return ${callee.name}.bind(undefined, ${[...frameValues, ...values]});`);
  };

  const hasOwnType = isPlanned && callee.body!.type.item.kind !== 'none';
  const type = hasOwnType ? callee.body!.type : callee.declaredType;
  return { ...written(type, parts, scope, write, callee.effects | Effects.Costly), asTail };
}

export function planCallTemplate(instruction: Xsl<'call-template'>, scope: Scope): Plan {
  const { name } = instruction;
  const template =
    programOf(scope).namedTemplate(name) ?? refuse('XTSE0650', `There is no template named "${name}".`);
  const passed = planPassed(instruction, scope);
  const declared = template.parameters.filter(({ tunnel }) => !tunnel);
  const unknown = [...passed.values.keys()].find(
    (given) => !declared.some((parameter) => parameter.name === given),
  );
  if (unknown !== undefined && !scope.context.isBackwardsCompatible)
    refuse('XTSE0680', `The template "${name}" has no parameter "${unknown}".`);
  const missing = declared.find((parameter) => parameter.required && !passed.values.has(parameter.name));
  if (missing !== undefined)
    refuse('XTSE0690', `The template "${name}" needs the parameter "${missing.name}".`);
  if (template.positional === undefined) {
    const value = argumentsOf(passed, scope);
    const holds = [...passed.values.values()].every(({ type }) => isAtomics(type)) ? 'atomics' : 'hidden';
    return planCall(template, passed, [{ value, code: (emit) => valueOf(value, emit), holds }], scope);
  }

  const args = declared.map(({ name, as = ANYTHING }): Argument => {
    const given = passed.values.get(name);
    if (given === undefined) return { code: () => js`null`, holds: 'atomics' };
    const value = coerce(given, as, 'XTTE0590', `The parameter $${name}`);
    return {
      value,
      code: (emit) => storedAs(value, as, emit),
      holds: isAtomics(value.type) ? 'atomics' : 'trees',
    };
  });
  return planCall(template, passed, args, scope);
}

export function planAttributeSets(user: { 'use-attribute-sets'?: string[] }, scope: Scope): Plan {
  return sequence(
    (user['use-attribute-sets'] ?? []).map((name) => {
      const set =
        programOf(scope).attributeSets.get(name) ??
        refuse('XTSE0710', `There is no attribute set named "${name}".`);
      return planCall(set, planPassed({ parts: [] }, scope), [], scope);
    }),
  );
}

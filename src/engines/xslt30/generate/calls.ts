// The instructions that run templates (XSLT 3.0 §6.3, §6.8, §10.1), and use-attribute-sets.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import type { Expression } from '../../../xpath31/parse/syntax.js';
import { coerce, treat } from '../../../xpath31/plan/coercion.js';
import { planExpression } from '../../../xpath31/plan/expression.js';
import { forEach, sequence } from '../../../xpath31/plan/flow.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { boxed } from '../../../xpath31/plan/forms.js';
import { freeingTreesIn } from '../../../xpath31/plan/freeing.js';
import { heldOf, storedAs, valueAs, valueOf } from '../../../xpath31/plan/generate.js';
import { failure } from '../../../xpath31/plan/literals.js';
import { inFocus } from '../../../xpath31/plan/paths.js';
import { computed, Effects, type Plan, type Traits } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { ANYTHING, isAtomics, ITEM, NODE, one, optional } from '../../../xpath31/plan/types.js';
import { refuse } from '../parse/context.js';
import { type Part, partsOf, type Xsl } from '../parse/model.js';
import { planBinding } from './bindings.js';
import { ABSENT, handedDown, MODE, OPAQUE, RULE } from './context.js';
import { planXPath, programOf } from './expressions.js';
import type { ModePlan } from './modes.js';
import { written } from './nodes.js';
import { sortedPlan } from './sorting.js';
import type { Callee } from './templates.js';

export interface TemplateCall extends Plan {
  /** Writes the call as the last thing that `caller` does. */
  asTail?(emit: Emitter, out: Code, caller: Callee): void;
}

const UNKNOWN = Effects.Costly | Effects.MakesNodes;
const CHILDREN: Expression = { kind: 'step', axis: 'child', test: {}, predicates: [] };

interface Passed {
  /** The Inherited, with the tunnel parameters. */
  inherited: Plan;
  values: Map<string, Plan>;
  /** Whether no parameter can refer to a tree. */
  isAtomic: boolean;
}

function planPassed(call: { parts: Part[] }, scope: Scope): Passed {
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
    isAtomic: all.every(({ value }) => isAtomics(value.type)),
  };
}

/** An Arguments, without the values that no rule declares. */
function argumentsOf({ values }: Passed, scope: Scope): Plan {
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

const currentMode = (scope: Scope): ModePlan => scope.local(MODE) ?? programOf(scope).unnamedMode.plan;

/** Once a template has written its result, the trees that it made can go. */
export function writeFinishedCall(out: Code, emit: Emitter, call: () => Code): void {
  freeingTreesIn(out, emit, () => emit.line(js`finishCalls(${call()});`));
}

function planChildren(scope: Scope): Plan {
  const parent = treat(
    inFocus(scope, 'item'),
    one(NODE),
    'XTTE0510',
    'The context item of xsl:apply-templates',
  );
  return parent === scope.focus?.item
    ? planExpression(CHILDREN, scope)
    : forEach(parent, (focus) => planExpression(CHILDREN, scope.withFocus(focus)));
}

export function planApplyTemplates(instruction: Xsl<'apply-templates'>, scope: Scope): TemplateCall {
  const { select, mode: name = instruction.context.defaultMode } = instruction;
  const program = programOf(scope);
  const items = sortedPlan(
    select === undefined ? planChildren(scope) : planXPath(select, scope),
    instruction,
    scope,
  );
  const mode = name === '#current' ? currentMode(scope) : program.mode(name).plan;
  const passed = planPassed(instruction, scope);
  const args = argumentsOf(passed, scope);

  const eachCall = (emit: Emitter, out: Code, write: (callee: Code, args: Code[]) => void): void => {
    const rest = [passed.inherited, args].map((plan) => emit.constant(valueOf(plan, emit)));
    const focus = new FocusBindings(items.type.item);
    const needs = (mode.known === undefined ? program.allModes : [mode.known]).map((each) => each.needs);
    const counts = (['position', 'size'] as const).flatMap((part) =>
      needs.some((each) => each[part]) ? focus[part].free : [],
    );
    focus.loop(items, { free: counts, effects: Effects.None }, emit, (item) =>
      write(valueOf(mode, emit), [
        out,
        boxed(item, items.type.item, emit),
        valueOf(focus.position, emit),
        valueOf(focus.size, emit),
        ...rest,
      ]),
    );
  };
  const write = (emit: Emitter, out: Code): void =>
    eachCall(emit, out, (callee, codes) => writeFinishedCall(out, emit, () => js`${callee}(${codes})`));
  const plan = written(ANYTHING, [items, mode, passed.inherited, args], scope, write, UNKNOWN);
  if (items.type.max > 1) return plan;
  return {
    ...plan,
    asTail: (emit, out) =>
      eachCall(emit, out, (callee, codes) => emit.line(js`return ${callee}.bind(undefined, ${codes});`)),
  };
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
    UNKNOWN,
  );
}

function planCall(
  callee: Callee,
  { inherited, isAtomic }: Passed,
  args: Traits[],
  argumentCodes: (emit: Emitter) => Code[],
  scope: Scope,
): TemplateCall {
  const { focus } = scope;
  const isReady = callee.prepare();
  const [mode, rule] = [currentMode(scope), scope.local(RULE) ?? ABSENT];
  // A template that calls itself with its own focus and rule needs no more of them for that.
  const needs = callee.needs;
  const isOwnFocus = !isReady && focus === callee.focus;
  const parts = [
    ...[inherited, mode, ...args, ...(focus ? [focus.boundItem] : [])],
    ...(focus && needs.position && !isOwnFocus ? [focus.boundPosition] : []),
    ...(focus && needs.size && !isOwnFocus ? [focus.boundSize] : []),
    ...(needs.rule && rule !== callee.rule ? [rule] : []),
  ];
  const codes = (emit: Emitter, out: Code): Code[] => [
    ...[out, ...focusCodes(scope, emit)],
    ...[inherited, mode, rule].map((plan) => valueOf(plan, emit)),
    ...argumentCodes(emit),
  ];
  const write = (emit: Emitter, out: Code): void =>
    writeFinishedCall(out, emit, () => js`${callee.name}(${codes(emit, out)})`);
  const isKnown = isReady && callee.body!.type.item.kind !== 'none';
  const effects = isReady ? callee.body!.effects | Effects.Costly : UNKNOWN;
  return {
    ...written(isKnown ? callee.body!.type : callee.declaredType, parts, scope, write, effects),
    asTail(emit, out, caller) {
      if (!callee.reaches(caller)) return emit.line(js`return ${callee.name}(${codes(emit, out)});`);
      const pending = emit.constant(js`${callee.name}.bind(undefined, ${codes(emit, out)})`);
      if (isAtomic && focus === caller.focus) emit.line(js`${out}.release(treesAtStart);`);
      emit.line(js`return ${pending};`);
    },
  };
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
    const args = argumentsOf(passed, scope);
    return planCall(template, passed, [args], (emit) => [valueOf(args, emit)], scope);
  }
  const args = declared.map(({ name, as = ANYTHING }) => {
    const given = passed.values.get(name);
    return given && { as, value: coerce(given, as, 'XTTE0590', `The parameter $${name}`) };
  });
  const codes = (emit: Emitter): Code[] =>
    args.map((each) => (each === undefined ? js`null` : storedAs(each.value, each.as, emit)));
  return planCall(
    template,
    passed,
    args.flatMap((each) => each?.value ?? []),
    codes,
    scope,
  );
}

export function planAttributeSets(user: { 'use-attribute-sets'?: string[] }, scope: Scope): Plan {
  return sequence(
    (user['use-attribute-sets'] ?? []).map((name) => {
      const set =
        programOf(scope).attributeSets.get(name) ??
        refuse('XTSE0710', `There is no attribute set named "${name}".`);
      return planCall(set, planPassed({ parts: [] }, scope), [], () => [], scope);
    }),
  );
}

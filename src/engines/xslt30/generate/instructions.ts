// Sequence constructors (XSLT 3.0 §5.7). Each instruction becomes a plan, like an expression.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { lexicalName } from '../../../xml/outline.js';
import { Effects } from '../../../xpath31/effects.js';
import type { Expression } from '../../../xpath31/parse/syntax.js';
import { coerce } from '../../../xpath31/plan/coercion.js';
import { choose, sequence, toBoolean } from '../../../xpath31/plan/flow.js';
import { converted } from '../../../xpath31/plan/forms.js';
import { listOf, valueAs } from '../../../xpath31/plan/generate.js';
import { EMPTY_PLAN, failure } from '../../../xpath31/plan/literals.js';
import { computed, type Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { ANY_ATOMIC, one } from '../../../xpath31/plan/types.js';
import {
  type Container,
  type Instruction,
  partsOf,
  type UnknownInstruction,
  type Xsl,
} from '../parse/model.js';
import { planApplyTemplates } from './apply-templates.js';
import { withLocalVariable } from './bindings.js';
import { planCallTemplate, planOverriddenRule } from './calls.js';
import { planCopy, planCopyOf } from './copying.js';
import { planEvaluate } from './evaluate.js';
import { atElement, planXPath } from './expressions.js';
import { planForEachGroup } from './grouping.js';
import { planIterate, planJump } from './iterate.js';
import { planAnalyzeString, planForEach, planSourceDocument } from './loops.js';
import { planMerge } from './merging.js';
import { documentNode, planAttribute, planElement, planLeaf, planLiteralElement, planText } from './nodes.js';
import { planNumber } from './numbering.js';
import { planAssert, planMessage, planTry } from './recovery.js';
import { planResultDocument } from './results.js';
import { sortedPlan } from './sorting.js';

export function planBody({ body }: Pick<Container, 'body'>, scope: Scope): Plan {
  const isConditional = body.some(({ kind }) => kind === 'on-empty' || kind === 'on-non-empty');
  return isConditional ? planConditionalFrom(0, body, scope, []) : planFrom(0, body, scope);
}

/** For an element that has either a `select` attribute or a sequence constructor. */
export function planValue(element: Container & { select?: Expression }, scope: Scope): Plan {
  return element.select === undefined ? planBody(element, scope) : planXPath(element.select, scope);
}

function planFrom(start: number, body: Instruction[], scope: Scope): Plan {
  const plans: Plan[] = [];
  for (let index = start; index < body.length; index++) {
    const instruction = body[index];
    if (instruction.kind === 'variable')
      return sequence([
        ...plans,
        withLocalVariable(instruction, scope, (inner) => planFrom(index + 1, body, inner)),
      ]);
    plans.push(atElement(instruction, scope, (here) => planInstruction(instruction, here)));
  }
  return sequence(plans);
}

/** XSLT 3.0 §8.4. All the variables are bound first, since the other instructions run out of order. */
function planConditionalFrom(
  index: number,
  body: Instruction[],
  scope: Scope,
  parts: { kind: string; plan: Plan }[],
): Plan {
  const instruction = body.at(index);
  if (instruction?.kind === 'variable')
    return withLocalVariable(instruction, scope, (inner) =>
      planConditionalFrom(index + 1, body, inner, parts),
    );
  if (instruction !== undefined) {
    const plan = atElement(instruction, scope, (here) => planInstruction(instruction, here));
    return planConditionalFrom(index + 1, body, scope, [...parts, { kind: instruction.kind, plan }]);
  }
  const codeOf = ({ kind, plan }: (typeof parts)[number], emit: Emitter): Code => {
    if (kind !== 'on-empty' && kind !== 'on-non-empty') return emit.constant(listOf(plan, emit));
    const later = emit.name(js`conditional`);
    emit.block(js`const ${later} = () =>`, () => emit.line(js`return ${listOf(plan, emit)};`), 'branch');
    return later;
  };
  return computed(
    ANYTHING,
    parts.map(({ plan }) => plan),
    (emit) => {
      const codes = parts.map((part) => codeOf(part, emit));
      const onEmpty = parts.at(-1)!.kind === 'on-empty' ? codes.pop() : undefined;
      return js`conditionalContent([${codes}], ${onEmpty})`;
    },
  );
}

function planInstruction(instruction: Exclude<Instruction, { kind: 'variable' }>, scope: Scope): Plan {
  switch (instruction.kind) {
    case 'literal-element':
      return planLiteralElement(instruction, scope);
    case 'element':
      return planElement(instruction, scope);
    case 'attribute':
      return planAttribute(instruction, scope);
    case 'literal-text':
    case 'text':
    case 'value-of':
      return planText(instruction, scope);
    case 'comment':
    case 'namespace':
    case 'processing-instruction':
      return planLeaf(instruction, scope);
    case 'document':
      return documentNode(planBody(instruction, scope), scope);
    case 'copy':
      return planCopy(instruction, scope);
    case 'copy-of':
      return planCopyOf(instruction, scope);
    case 'number':
      return planNumber(instruction, scope);
    case 'sequence':
    case 'on-empty':
    case 'on-non-empty':
    case 'fork':
      return planValue(instruction, scope);
    case 'where-populated':
      return populated(planBody(instruction, scope));
    case 'if':
    case 'choose':
      return planChoice(instruction, scope);
    case 'for-each':
      return planForEach(instruction, scope);
    case 'perform-sort':
      return sortedPlan(planValue(instruction, scope), instruction, scope);
    case 'for-each-group':
      return planForEachGroup(instruction, scope);
    case 'analyze-string':
      return planAnalyzeString(instruction, scope);
    case 'source-document':
      return planSourceDocument(instruction, scope);
    case 'merge':
      return planMerge(instruction, scope);
    case 'iterate':
      return planIterate(instruction, scope);
    case 'break':
    case 'next-iteration':
      return planJump(instruction, scope);
    case 'apply-templates':
      return planApplyTemplates(instruction, scope);
    case 'call-template':
      return planCallTemplate(instruction, scope);
    case 'apply-imports':
    case 'next-match':
      return planOverriddenRule(instruction, scope);
    case 'evaluate':
      return planEvaluate(instruction, scope);
    case 'map':
    case 'map-entry':
      return planMap(instruction, scope);
    case 'try':
      return planTry(instruction, scope);
    case 'message':
      return planMessage(instruction, scope);
    case 'assert':
      return planAssert(instruction, scope);
    case 'result-document':
      return planResultDocument(instruction, scope);
    case 'unknown':
      return planFallback(instruction, scope);
  }
}

function planChoice(choice: Xsl<'if' | 'choose'>, scope: Scope): Plan {
  const branches = (choice.kind === 'if' ? [choice] : partsOf(choice, 'when')).map((branch) => ({
    condition: atElement(branch, scope, (here) => toBoolean(planXPath(branch.test, here))),
    result: planBody(branch, scope),
  }));
  const [otherwise] = partsOf(choice, 'otherwise');
  return choose(branches, otherwise === undefined ? EMPTY_PLAN : planBody(otherwise, scope));
}

function populated(content: Plan): Plan {
  const type = { ...content.type, min: 0 as const };
  return computed(type, [content], (emit) =>
    converted(js`${listOf(content, emit)}.filter(isPopulated)`, ANYTHING, type, emit),
  );
}

function planMap(instruction: Xsl<'map' | 'map-entry'>, scope: Scope): Plan {
  const type = one({ kind: 'map' });
  const value = planValue(instruction, scope);
  if (instruction.kind === 'map')
    return computed(type, [value], (emit) => js`joinedMaps(${listOf(value, emit)})`, Effects.Costly);
  const key = coerce(
    planXPath(instruction.key, scope),
    one(ANY_ATOMIC),
    'XPTY0004',
    'The key of xsl:map-entry',
  );
  return computed(
    type,
    [key, value],
    (emit) => js`mapEntry(${valueAs(key, one(ANY_ATOMIC), emit)}, ${listOf(value, emit)})`,
  );
}

function planFallback({ name, fallbacks }: UnknownInstruction, scope: Scope): Plan {
  if (fallbacks.length > 0) return sequence(fallbacks.map((fallback) => planBody(fallback, scope)));
  return failure(
    'XTDE1450',
    `The extension instruction ${lexicalName(name)} is not available, and has no xsl:fallback.`,
  );
}

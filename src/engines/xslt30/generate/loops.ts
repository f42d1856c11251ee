// xsl:for-each, xsl:analyze-string and xsl:source-document (XSLT 3.0 §7.1, §17.1, §18.1).

import { type Code, data, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { eachInList } from '../../../codegen/lists.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import { coerce, stringOfOne } from '../../../xpath31/plan/coercion.js';
import { compatibleArgument } from '../../../xpath31/plan/compatibility.js';
import { choose, forEach, repeated } from '../../../xpath31/plan/flow.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { valueOf } from '../../../xpath31/plan/generate.js';
import { typeNamed } from '../../../xpath31/plan/library.js';
import { EMPTY_PLAN } from '../../../xpath31/plan/literals.js';
import { type Binding, computed, type Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { BOOLEAN, NODE, one, STRING } from '../../../xpath31/plan/types.js';
import { checkAccumulatorNames } from '../parse/declarations.js';
import { partsOf, type Xsl } from '../parse/model.js';
import { CAPTURED, opaqueBinding, withoutRule } from './context.js';
import { planXPath, programOf } from './expressions.js';
import { planBody } from './instructions.js';
import { focusOnMember, type MemberBinder, sortedPlan } from './sorting.js';
import { planTemplate } from './text.js';

export function planForEach(instruction: Xsl<'for-each'>, scope: Scope): Plan {
  const items = sortedPlan(planXPath(instruction.select, scope), instruction, scope);
  return forEach(items, (focus) => planBody(instruction, withoutRule(scope.withFocus(focus))));
}

/** Evaluates `body` for each member of a JavaScript array, whose members need not be items. */
export function forEachMember(
  members: Plan,
  body: Plan,
  bound: readonly Binding[],
  bind: MemberBinder,
): Plan {
  return repeated(members, body, bound, (emit, write) => {
    const list = emit.constant(valueOf(members, emit));
    eachInList(list, emit, (member, index) => {
      bind(emit, member, index, list);
      write();
    });
  });
}

export function planAnalyzeString(instruction: Xsl<'analyze-string'>, scope: Scope): Plan {
  const type = typeNamed('xs:string?');
  const given = planXPath(instruction.select, scope);
  const selected = scope.context.isBackwardsCompatible ? compatibleArgument(given, type) : given;
  const text = stringOfOne(coerce(selected, type, 'XPTY0004', 'What xsl:analyze-string selects'));
  const regex = planTemplate(instruction.regex, scope);
  const flags = planTemplate(instruction.flags ?? [], scope);
  const segments = computed(ANYTHING, [text, regex, flags], (emit) => {
    const compile = emit.instance(js`regexCompiler(${data({ pattern: 'XTDE1140', flags: 'XTDE1145' })})`);
    return js`${compile}(${valueOf(regex, emit)}, ${valueOf(flags, emit)}).segments(${valueOf(text, emit)})`;
  });

  const focus = new FocusBindings(STRING.item);
  const captured = opaqueBinding();
  const inner = withoutRule(scope.withFocus(focus)).withVariable(CAPTURED, captured);
  const [matching, other] = (['matching-substring', 'non-matching-substring'] as const).map(
    (kind) =>
      partsOf(instruction, kind)
        .map((part) => planBody(part, inner))
        .at(0) ?? EMPTY_PLAN,
  );
  const isMatch = computed(BOOLEAN, [captured], (emit) => js`(${valueOf(captured, emit)} !== undefined)`);
  const body = choose([{ condition: isMatch, result: matching }], other);
  return forEachMember(segments, body, [...focus.bindings, captured], (emit, segment, index, list) => {
    focusOnMember(focus)(emit, js`${segment}.text`, index, list);
    captured.bind(emit, emit.constant(js`${segment}.groups`));
  });
}

/** The document that xsl:source-document or xsl:merge-source reads. */
export function sourceDocument(
  href: Plan,
  element: Xsl<'source-document' | 'merge-source'>,
  scope: Scope,
): Plan {
  checkAccumulatorNames(element, programOf(scope).model);
  programOf(scope).readsResources = true;
  const value = (emit: Emitter): Code =>
    js`readSource(${scope.site(emit)}, ${valueOf(href, emit)}, ${emit.shared(data(element['use-accumulators'] ?? []))})`;
  return computed(one(NODE), [href], value, Effects.Costly | Effects.MakesNodes);
}

export function planSourceDocument(instruction: Xsl<'source-document'>, scope: Scope): Plan {
  const document = sourceDocument(planTemplate(instruction.href, scope), instruction, scope);
  return forEach(document, (focus) => planBody(instruction, withoutRule(scope.withFocus(focus))));
}

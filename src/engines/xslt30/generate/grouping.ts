// xsl:for-each-group (XSLT 3.0 §14).

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING, MANY } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import { atomize } from '../../../xpath31/plan/coercion.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { boxed, converted } from '../../../xpath31/plan/forms.js';
import { freeingTrees } from '../../../xpath31/plan/freeing.js';
import { booleanOf, eachOf, listOf, valueOf } from '../../../xpath31/plan/generate.js';
import { Binding, type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { ANY_ATOMIC, many, one } from '../../../xpath31/plan/types.js';
import { partsOf, type Xsl } from '../parse/model.js';
import { ABSENT, GROUP, GROUPING_KEY, withoutRule } from './context.js';
import { planXPath } from './expressions.js';
import { planBody } from './instructions.js';
import { forEachMember } from './loops.js';
import { planMatch } from './matching.js';
import { present } from './optional-attributes.js';
import { focusOnMember, type MemberBinder, plansOfKeys, planSortKey, sortedList } from './sorting.js';
import { planOptionalTemplate } from './text.js';

type Grouping = Xsl<'for-each-group'>;

/** The keys of the item in focus, or whether it matches the pattern. */
function planCriterion(grouping: Grouping, focus: FocusBindings, scope: Scope): Plan {
  const key = grouping['group-by'] ?? grouping['group-adjacent'];
  if (key === undefined)
    return planMatch((grouping['group-starting-with'] ?? grouping['group-ending-with'])!, focus.item, scope);
  return freeingTrees(atomize(planXPath(key, scope.withFocus(focus))));
}

function writeJoining(grouping: Grouping, grouper: Code, item: Code, criterion: Plan, emit: Emitter): void {
  const { composite = false } = grouping;
  if (grouping['group-starting-with'])
    emit.line(js`${grouper}.addStartingWith(${item}, ${booleanOf(criterion, emit)});`);
  else if (grouping['group-ending-with'])
    emit.line(js`${grouper}.addEndingWith(${item}, ${booleanOf(criterion, emit)});`);
  else if (grouping['group-adjacent'])
    emit.line(js`${grouper}.addAdjacent(${item}, ${listOf(criterion, emit)}, ${composite});`);
  else if (composite) emit.line(js`${grouper}.addByComposite(${item}, ${listOf(criterion, emit)});`);
  else {
    emit.line(js`${grouper}.count++;`);
    eachOf(criterion, emit, (key) =>
      emit.line(js`${grouper}.addBy(${item}, ${boxed(key, criterion.type.item, emit)});`),
    );
  }
}

export function planForEachGroup(grouping: Grouping, scope: Scope): Plan {
  const population = planXPath(grouping.select, scope);
  const { item } = population.type;
  const focus = new FocusBindings(item);
  const criterion = planCriterion(grouping, focus, scope);
  const collation = planOptionalTemplate(grouping.collation, scope);

  const hasKeys = (grouping['group-by'] ?? grouping['group-adjacent']) !== undefined;
  const keyItem = hasKeys && criterion.type.max > 0 ? criterion.type.item : ANY_ATOMIC;
  const group = new Binding({ item, min: 1, max: MANY }, false);
  const key = new Binding((grouping.composite ? many : one)(keyItem), false);
  const bound = [...focus.bindings, group, key];
  const inner = withoutRule(scope.withFocus(focus))
    .withVariable(GROUP, group)
    .withVariable(GROUPING_KEY, hasKeys ? key : ABSENT);
  const bind: MemberBinder = (emit, member, index, list) => {
    focusOnMember(focus)(emit, js`${member}.items[0]`, index, list);
    group.bind(emit, emit.constant(js`${member}.items`));
    if (hasKeys) key.bind(emit, emit.constant(converted(js`${member}.key`, ANYTHING, key.type, emit)));
  };

  const sortKeys = partsOf(grouping, 'sort').map((sort) => planSortKey(sort, scope, inner));
  const value = (emit: Emitter): Code => {
    const comparer =
      collation === undefined
        ? scope.collationCode(emit)
        : js`collationOf(${valueOf(collation, emit)}, ${scope.context.baseUri}, "XTDE1110")`;
    const grouper = emit.variable(js`new Grouper(${comparer})`);
    focus.loop(population, criterion, emit, (member) =>
      writeJoining(grouping, grouper, emit.constant(boxed(member, item, emit)), criterion, emit),
    );
    const groups = emit.constant(js`${grouper}.groups`);
    return sortKeys.length === 0 ? groups : sortedList(groups, sortKeys, bind, emit);
  };
  const traits = traitsOf(
    [...present(population, criterion, collation), ...plansOfKeys(sortKeys)],
    Effects.Costly,
    bound,
  );
  return forEachMember({ type: ANYTHING, ...traits, value }, planBody(grouping, inner), bound, bind);
}

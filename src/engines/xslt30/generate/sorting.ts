// xsl:sort and xsl:merge-key (XSLT 3.0 §13).

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { eachInList } from '../../../codegen/lists.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import { atomize, treat } from '../../../xpath31/plan/coercion.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { converted, itemAs } from '../../../xpath31/plan/forms.js';
import { freeingTrees } from '../../../xpath31/plan/freeing.js';
import { listOf, valueAs, valueOf } from '../../../xpath31/plan/generate.js';
import { mapItems } from '../../../xpath31/plan/mapping.js';
import { inFocus } from '../../../xpath31/plan/paths.js';
import { computed, type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import { first } from '../../../xpath31/plan/positions.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { ANY_ATOMIC, isA, ITEM, optional, STRING } from '../../../xpath31/plan/types.js';
import { hasValue, type Part, partsOf, type Xsl } from '../parse/model.js';
import { inTemporaryState, OPAQUE, withoutRule } from './context.js';
import { atElement } from './expressions.js';
import { planValue } from './instructions.js';
import { madeOf, present } from './optional-attributes.js';
import { planOptionalTemplate } from './text.js';

export interface SortKey {
  /** A SortOrder. */
  order: Plan;
  value: Plan;
}

/** Untyped values compare as strings, which need no box. */
export function untypedAsStrings(values: Plan): Plan {
  return isA(values.type.item, 'untypedAtomic') ? mapItems(values, STRING.item, (code) => code) : values;
}

/** The attributes are evaluated in `scope`, and the key in `inner`. */
export function planSortKey(key: Xsl<'sort' | 'merge-key'>, scope: Scope, inner: Scope): SortKey {
  const order = atElement(key, scope, (here) => {
    const templates = [
      key.order,
      key['data-type'],
      key.lang,
      key['case-order'],
      key.collation,
      key.kind === 'sort' ? key.stable : undefined,
    ];
    const attributes = templates.map((template) => planOptionalTemplate(template, here));
    return computed(OPAQUE, present(...attributes), (emit) =>
      madeOf(attributes, emit, (values) => js`new SortOrder(${here.site(emit)}, ${values})`),
    );
  });
  const value = atElement(key, withoutRule(inTemporaryState(inner)), (here) => {
    const values = atomize(hasValue(key) ? planValue(key, here) : inFocus(here, 'item'));
    const only = here.context.isBackwardsCompatible
      ? first(values)
      : treat(values, optional(ANY_ATOMIC), 'XTTE1020', 'A sort key');
    return freeingTrees(untypedAsStrings(only));
  });
  return { order, value };
}

export const plansOfKeys = (keys: SortKey[]): Plan[] => keys.flatMap(({ order, value }) => [order, value]);
export const keyValue = ({ value }: SortKey, emit: Emitter): Code => valueAs(value, optional(ITEM), emit);

/** Makes a member of a list, at an index, the current one. */
export type MemberBinder = (emit: Emitter, member: Code, index: Code, list: Code) => void;

export function focusOnMember(focus: FocusBindings): MemberBinder {
  return (emit, member, index, list) =>
    focus.bind(
      emit,
      emit.constant(itemAs(member, ITEM, focus.boundItem.type.item, emit)),
      js`(${index} + 1)`,
      js`${list}.length`,
    );
}

export function sortedList(list: Code, keys: SortKey[], bind: MemberBinder, emit: Emitter): Code {
  const orders = keys.map(({ order }) => emit.constant(valueOf(order, emit)));
  const columns = keys.map(() => emit.variable(js`[]`));
  eachInList(list, emit, (member, index) => {
    bind(emit, member, index, list);
    keys.forEach((key, at) => emit.line(js`${columns[at]}.push(${keyValue(key, emit)});`));
  });
  return js`sortedBy(${list}, [${orders.map((order, at) => js`${order}.among(${columns[at]})`)}])`;
}

/** The items in the order of an element's xsl:sort children, if it has any. */
export function sortedPlan(items: Plan, element: { parts: Part[] }, scope: Scope): Plan {
  const focus = new FocusBindings(items.type.item);
  const keys = partsOf(element, 'sort').map((sort) => planSortKey(sort, scope, scope.withFocus(focus)));
  if (keys.length === 0) return items;
  const value = (emit: Emitter): Code =>
    converted(
      sortedList(emit.constant(listOf(items, emit)), keys, focusOnMember(focus), emit),
      ANYTHING,
      items.type,
      emit,
    );
  return {
    type: items.type,
    ...traitsOf([items, ...plansOfKeys(keys)], Effects.Costly, focus.bindings),
    value,
  };
}

// xsl:merge (XSLT 3.0 §15).

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import { coerce, stringOfOne } from '../../../xpath31/plan/coercion.js';
import { forIn, sequence } from '../../../xpath31/plan/flow.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { boxed } from '../../../xpath31/plan/forms.js';
import { eachOf, valueOf } from '../../../xpath31/plan/generate.js';
import { typeNamed } from '../../../xpath31/plan/library.js';
import { type Binding, type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { ITEM } from '../../../xpath31/plan/types.js';
import { partsOf, type Xsl } from '../parse/model.js';
import { action, perform } from './actions.js';
import { MERGE_GROUP, opaqueBinding, withoutRule } from './context.js';
import { atElement, planXPath } from './expressions.js';
import { planBody } from './instructions.js';
import { forEachMember, sourceDocument } from './loops.js';
import { focusOnMember, keyValue, planSortKey, type SortKey } from './sorting.js';

interface Keys {
  focus: FocusBindings;
  keys: SortKey[];
}

function planKeys(source: Xsl<'merge-source'>, scope: Scope): Keys {
  const focus = new FocusBindings(ITEM);
  return {
    focus,
    keys: partsOf(source, 'merge-key').map((key) => planSortKey(key, scope, scope.withFocus(focus))),
  };
}

function planAnchors(source: Xsl<'merge-source'>, scope: Scope): Plan | undefined {
  const { 'for-each-item': items, 'for-each-source': uris } = source;
  if (uris === undefined) return items && planXPath(items, scope);
  const hrefs = coerce(
    planXPath(uris, scope),
    typeNamed('xs:string*'),
    'XPTY0004',
    'The value of "for-each-source"',
  );
  return forIn(hrefs, (href) => sourceDocument(stringOfOne(href), source, scope));
}

/** Hands the input sequences of one xsl:merge-source to the Merger. */
function planSource(source: Xsl<'merge-source'>, { focus, keys }: Keys, merger: Binding, scope: Scope): Plan {
  const anchors = planAnchors(source, scope);
  const anchor = anchors && new FocusBindings(anchors.type.item);
  const items = planXPath(source.select, anchor ? scope.withFocus(anchor) : scope);
  const parts = [merger, items, ...keys.map(({ value }) => value), ...(anchors ? [anchors] : [])];
  return action(
    [traitsOf(parts, Effects.Costly, [...focus.bindings, ...(anchor?.bindings ?? [])])],
    (emit) => {
      const target = valueOf(merger, emit);
      const writeInput = (): void => {
        eachOf(items, emit, (code) => {
          const item = emit.constant(boxed(code, items.type.item, emit));
          focus.bind(emit, item);
          emit.line(js`${target}.add(${source.name}, ${item}, [${keys.map((key) => keyValue(key, emit))}]);`);
        });
        emit.line(js`${target}.endInput(${source['sort-before-merge'] ?? false});`);
      };

      if (anchors === undefined) writeInput();
      else anchor!.loop(anchors, items, emit, writeInput);
    },
  );
}

export function planMerge(merge: Xsl<'merge'>, scope: Scope): Plan {
  const merger = opaqueBinding();
  const declared = partsOf(merge, 'merge-source');
  const keys = declared.map((source) => planKeys(source, scope));
  const orders = keys.map((each) => each.keys.map(({ order }) => order));
  const sources = sequence(
    declared.map((source, index) =>
      atElement(source, scope, (here) => planSource(source, keys[index], merger, here)),
    ),
  );
  const value = (emit: Emitter): Code => {
    const orderCodes = orders.map((list) => js`[${list.map((order) => valueOf(order, emit))}]`);
    merger.bind(emit, emit.variable(js`new Merger([${declared.map(({ name }) => name)}], [${orderCodes}])`));
    perform(sources, emit);
    return js`${valueOf(merger, emit)}.groups()`;
  };
  const focus = new FocusBindings(ITEM);
  const group = opaqueBinding();
  const body = planBody(
    partsOf(merge, 'merge-action')[0],
    withoutRule(scope.withFocus(focus)).withVariable(MERGE_GROUP, group),
  );
  const groups = { type: ANYTHING, ...traitsOf([sources, ...orders.flat()], undefined, [merger]), value };
  return forEachMember(groups, body, [...focus.bindings, group], (emit, member, index, list) => {
    focusOnMember(focus)(emit, js`${member}.first`, index, list);
    group.bind(emit, member);
  });
}

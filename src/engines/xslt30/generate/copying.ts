// xsl:copy and xsl:copy-of (XSLT 3.0 §11.9).

import { js } from '../../../codegen/code.js';
import type { ItemType } from '../../../xdm/sequence-type.js';
import { NodeKind } from '../../../xml/tree.js';
import { Effects } from '../../../xpath31/effects.js';
import { atomize, treat } from '../../../xpath31/plan/coercion.js';
import { forEach } from '../../../xpath31/plan/flow.js';
import { boxed } from '../../../xpath31/plan/forms.js';
import { eachOf, valueAs, writeTo } from '../../../xpath31/plan/generate.js';
import { failure } from '../../../xpath31/plan/literals.js';
import { mapItems } from '../../../xpath31/plan/mapping.js';
import type { Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { isAtomics, ITEM, one, optional } from '../../../xpath31/plan/types.js';
import type { Xsl } from '../parse/model.js';
import { planAttributeSets } from './calls.js';
import { withoutRule } from './context.js';
import { planXPath } from './expressions.js';
import { planBody } from './instructions.js';
import { written } from './nodes.js';

export function planCopy(copy: Xsl<'copy'>, scope: Scope): Plan {
  if (copy.select === undefined) return copyOfContextItem(copy, scope);
  const selected = treat(planXPath(copy.select, scope), optional(ITEM), 'XTTE3180', 'What xsl:copy selects');
  return forEach(selected, (focus) => copyOfContextItem(copy, withoutRule(scope.withFocus(focus))));
}

function copyOfContextItem(copy: Xsl<'copy'>, scope: Scope): Plan {
  const attributes = planAttributeSets(copy, scope);
  const content = planBody(copy, scope);
  if (scope.focus === undefined) return failure('XTTE0945', 'xsl:copy needs a context item.');
  const original = treat(scope.focus.boundItem, one(ITEM), 'XTTE0945', 'The context item of xsl:copy');
  const { item } = original.type;
  const type: ItemType = item.kind === 'node' ? { ...item, documentElement: undefined } : item;
  const isElement = item.kind === 'node' && item.nodeKind === NodeKind.Element;
  return written(one(type), [original, attributes, content], scope, (emit, out) => {
    const code = emit.constant(valueAs(original, one(ITEM), emit));
    emit.when(isElement ? js`true` : js`isContainer(${code})`, () => {
      emit.line(
        js`${out}.startCopy(${code}, ${copy['copy-namespaces'] ?? true}, ${copy['inherit-namespaces'] ?? true});`,
      );
      if (attributes.type.max > 0)
        emit.when(js`kindOf(${code}) === ${NodeKind.Element}`, () => writeTo(out, attributes, emit));
      writeTo(out, content, emit);
      emit.line(js`${out}.endCopy(${code});`);
    });
    if (!isElement) emit.line(js`else copyItem(${out}, ${code}, true);`);
  });
}

export function planCopyOf(copy: Xsl<'copy-of'>, scope: Scope): Plan {
  const selected = planXPath(copy.select, scope);
  const { item } = selected.type;
  const copiesNamespaces = copy['copy-namespaces'] ?? true;
  if (isAtomics(selected.type)) return selected;
  if (copy['copy-accumulators']) {
    const copies = mapItems(
      selected,
      item,
      (code) =>
        js`accumulatingCopy(${code}, ${copiesNamespaces}, ${scope.context.baseUri}, run.accumulators)`,
    );
    return { ...copies, effects: copies.effects | Effects.MakesNodes };
  }
  const plan = written(selected.type, [selected], scope, (emit, out) =>
    eachOf(selected, emit, (code) =>
      emit.line(
        item.kind === 'node'
          ? js`${out}.copy(${code}, ${copiesNamespaces});`
          : js`copyItem(${out}, ${boxed(code, item, emit)}, ${copiesNamespaces});`,
      ),
    ),
  );
  return { ...plan, atomized: () => atomize(selected) };
}

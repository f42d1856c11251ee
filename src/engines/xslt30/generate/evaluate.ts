// xsl:evaluate (XSLT 3.0 §10.4).

import { js } from '../../../codegen/code.js';
import { ANYTHING, type SequenceType } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import type { Expression } from '../../../xpath31/parse/syntax.js';
import { coerce, stringOfOne } from '../../../xpath31/plan/coercion.js';
import { heldOf, valueAs, valueOf } from '../../../xpath31/plan/generate.js';
import { typeNamed } from '../../../xpath31/plan/library.js';
import { computed, type Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { ITEM, optional } from '../../../xpath31/plan/types.js';
import { partsOf, type Xsl } from '../parse/model.js';
import { planBinding } from './bindings.js';
import { planXPath, programOf } from './expressions.js';
import { optionalValue, present } from './optional-attributes.js';
import { planOptionalTemplate } from './text.js';

export function planEvaluate(instruction: Xsl<'evaluate'>, scope: Scope): Plan {
  const typed = (
    attribute: 'xpath' | 'with-params' | 'context-item' | 'namespace-context',
    type: SequenceType,
    w3cCode: string,
  ): Plan | undefined => {
    const expression: Expression | undefined = instruction[attribute];
    return (
      expression && coerce(planXPath(expression, scope), type, w3cCode, `The "${attribute}" of xsl:evaluate`)
    );
  };
  Object.assign(programOf(scope), { readsResources: true, isVolatile: true });
  programOf(scope).noteFunctionItem(Effects.Unknown);
  const text = stringOfOne(typed('xpath', typeNamed('xs:string'), 'XPTY0004')!);
  const map = typed('with-params', typeNamed('map(xs:QName, item()*)'), 'XTTE3165');
  const item = typed('context-item', optional(ITEM), 'XTTE3210');
  const namespaceNode = typed('namespace-context', typeNamed('node()'), 'XTTE3170');
  const baseUri = planOptionalTemplate(instruction['base-uri'], scope);
  const schemaAware = planOptionalTemplate(instruction['schema-aware'], scope);
  const parameters = partsOf(instruction, 'with-param').map((passed) => ({
    name: passed.name,
    value: planBinding(passed, scope),
  }));

  const parts = [
    ...present(text, map, item, namespaceNode, baseUri, schemaAware),
    ...parameters.map(({ value }) => value),
  ];
  const result = computed(
    ANYTHING,
    parts,
    (emit) => {
      if (schemaAware !== undefined)
        emit.line(js`checkedFlag("schema-aware", ${valueOf(schemaAware, emit)});`);
      return js`run.host.expressions.evaluate(${scope.site(emit)}, { ${[
        js`text: ${valueOf(text, emit)}`,
        js`item: ${item && valueAs(item, optional(ITEM), emit)}`,
        js`parameters: [${parameters.map(({ name, value }) => js`[${name}, ${heldOf(value, emit)}]`)}]`,
        js`parameterMap: ${optionalValue(map, emit)}`,
        js`namespaceNode: ${optionalValue(namespaceNode, emit)}`,
        js`baseUri: ${optionalValue(baseUri, emit)}`,
      ]} })`;
    },
    Effects.Unknown,
  );
  return coerce(result, instruction.as ?? ANYTHING, 'XPTY0004', 'The result of xsl:evaluate');
}

// xsl:result-document (XSLT 3.0 §25.1).

import { data, js } from '../../../codegen/code.js';
import { PARAMETER_NAMES, parseParameter } from '../../../xdm/serialize/parameters.js';
import { listOf, valueOf, writeTo } from '../../../xpath31/plan/generate.js';
import { type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { reportingAt } from '../parse/context.js';
import type { Xsl } from '../parse/model.js';
import { usedCharacterMaps } from '../parse/outputs.js';
import { fixedText } from '../parse/values.js';
import { action } from './actions.js';
import { inheritedPart, opaqueBinding, OUTPUT_URI, TENTATIVE } from './context.js';
import { programOf } from './expressions.js';
import { planBody } from './instructions.js';
import { optionalValue, present } from './optional-attributes.js';
import { planOptionalTemplate, planTemplate } from './text.js';

export function planResultDocument(instruction: Xsl<'result-document'>, scope: Scope): Plan {
  const program = programOf(scope);
  const fixed = usedCharacterMaps(instruction, program.model.characterMaps);
  const computed: [name: string, value: Plan][] = [];
  for (const name of PARAMETER_NAMES) {
    const template = instruction[(name === 'version' ? 'output-version' : name) as 'method'];
    if (template === undefined) continue;
    const text = fixedText(template);
    if (text === undefined) computed.push([name, planTemplate(template, scope)]);
    else
      Object.assign(
        fixed,
        reportingAt(instruction, () =>
          parseParameter(name, text, instruction.context.namespaces, 'XTSE0020'),
        ),
      );
  }
  const href = planTemplate(instruction.href ?? [], scope);
  const format = planOptionalTemplate(instruction.format, scope);
  const parameterDocument = planOptionalTemplate(instruction['parameter-document'], scope);
  if (parameterDocument !== undefined) program.readsResources = true;
  const outerUri = inheritedPart(OUTPUT_URI, scope);
  const uri = opaqueBinding();
  const body = planBody(instruction, scope.withVariable(OUTPUT_URI, uri));

  const parts = [
    ...present(href, format, parameterDocument, outerUri),
    ...computed.map(([, value]) => value),
    body,
  ];
  return action([traitsOf(parts, undefined, [uri])], (emit) => {
    const attributes = js`{ ${[
      js`href: ${valueOf(href, emit)}`,
      js`format: ${optionalValue(format, emit)}`,
      js`parameterDocument: ${optionalValue(parameterDocument, emit)}`,
      js`fixed: ${emit.shared(data(fixed))}`,
      js`computed: [${computed.map(([name, value]) => js`[${name}, ${valueOf(value, emit)}]`)}]`,
    ]} }`;
    const request = emit.constant(
      js`run.results.request(${attributes}, ${valueOf(outerUri, emit)}, ${scope.site(emit)})`,
    );
    uri.bind(emit, emit.constant(js`${request}.uri ?? ""`));
    // A result that has been opened cannot be taken back, so inside xsl:try its content comes first.
    const content = scope.local(TENTATIVE) && emit.constant(listOf(body, emit));
    const result = emit.constant(js`run.results.open(${request})`);
    const out = emit.constant(js`${result}.out`);
    if (content === undefined) writeTo(out, body, emit);
    else emit.line(js`${out}.items(${content});`);
    emit.line(js`${result}.close();`);
  });
}

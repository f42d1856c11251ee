// The bodies of the functions that top-level declarations become.

import { type Code, js } from '../../../codegen/code.js';
import { type StaticType, Uses } from '../../../xpath1/analyze/environment.js';
import { isNodeSet, typeOf, usesOf } from '../../../xpath1/analyze/properties.js';
import { generateAs } from '../../../xpath1/generate/expression.js';
import { nodeSource } from '../../../xpath1/generate/node-sets.js';
import type { AttributeSet, Global, Key, Routine, Template } from '../parse/model.js';
import { declareParameter, generateValue } from './bindings.js';
import { at, focusedOn, type Frame } from './frame.js';
import { generateBody } from './instructions.js';
import { generateMatch, usesOfPattern } from './patterns.js';
import { useAttributeSets } from './results.js';

/** Gives the parameters their defaults, then writes the body. */
function generateRoutine({ parameters, body }: Routine, names: Code[], outer: Frame): void {
  let frame: Frame = {
    ...outer,
    parameters: new Map(parameters.map(({ name }, index) => [name, names[index]])),
  };
  parameters.forEach((parameter, index) => {
    if (!parameter.isLate) frame = declareParameter(parameter, names[index], frame);
  });
  generateBody(body, frame);
}

export function declareTemplate(name: Code, template: Template, frame: Frame): void {
  const { emit, out, node, position, size, program } = frame;
  const imports = program.calls.importUsers.has(template) ? js`imports` : undefined;
  const parameters = template.parameters.map(() => emit.name(js`parameter`));
  const body = (): void => generateRoutine(template, parameters, { ...frame, template, imports });
  emit.declareFunction(
    name,
    [out, node, position, size, ...(imports ? [imports] : []), ...parameters],
    () => {
      if (!program.calls.loopingTemplates.has(template)) return body();
      emit.block(js`again: for (let calls = 0; ; checkTailCalls(++calls))`, () => {
        body();
        emit.line(js`return;`);
      });
    },
  );
}

/** EXSLT's func:function. What its body writes outside func:result is dropped. */
export function declareUserFunction(name: Code, routine: Routine, frame: Frame): void {
  const { emit, node, position, size } = frame;
  const parameters = routine.parameters.map(() => emit.name(js`parameter`));
  emit.declareFunction(name, [node, position, size, ...parameters], () => {
    const result = emit.variable(js`""`);
    generateRoutine(routine, parameters, { ...frame, out: js`DISCARD`, result });
    emit.line(js`return ${result};`);
  });
}

/** A function that computes a global variable into `slot`, when it is first needed. */
export function declareGlobal(name: Code, slot: Code, type: StaticType, global: Global, frame: Frame): void {
  const { emit } = frame;
  const isStarted = emit.runVariable();
  emit.declareFunction(name, [], () => {
    if (global.isParameter)
      emit.line(js`if ((${slot} = run.parameter(${global.name})) !== undefined) return ${slot};`);
    emit.line(
      js`if (${isStarted}) fail("XTDE0640", ${`The variable "${global.name}" is defined in terms of itself.`});`,
    );
    emit.line(js`${isStarted} = true;`);
    const atRoot = focusedOn(emit.variable(js`run.root`), js`1`, js`1`, frame);
    emit.line(js`return ${slot} = ${generateValue(global, type, atRoot)};`);
  });
}

export function declareAttributeSet(name: Code, parts: AttributeSet[], frame: Frame): void {
  const { emit, out, node, position, size } = frame;
  emit.declareFunction(name, [out, node, position, size], () => {
    for (const { origin, attributeSets, body } of parts) {
      useAttributeSets(attributeSets, at(origin, frame));
      generateBody(body, frame);
    }
  });
}

/** Declares the function that indexes a document, and gives the run time's KeyDefinition. */
export function declareKey(parts: Key[], outer: Frame): Code {
  const { emit, node, environment } = outer;
  const build = emit.declareFunction(emit.name(js`key`), [js`root`, js`index`], () =>
    emit.block(js`for (let ${node} = root, end = nodes.end[root]; ${node} < end; ${node}++)`, () => {
      for (const { origin, match, use } of parts) {
        const frame = focusedOn(node, js`1`, js`1`, at(origin, outer));
        emit.when(generateMatch(match, frame), () => {
          if (isNodeSet(typeOf(use, environment))) {
            nodeSource(use, frame).each((holder) =>
              emit.line(js`index.add(stringValue(${holder}), ${node});`),
            );
          } else emit.line(js`index.addValue(${generateAs('any', use, frame)}, ${node});`);
        });
      }
    }),
  );
  const isFixed = parts.every(
    ({ match, use }) => ((usesOfPattern(match, environment) | usesOf(use, environment)) & Uses.Run) === 0,
  );
  return js`{ build: ${build}, isFixed: ${isFixed} }`;
}

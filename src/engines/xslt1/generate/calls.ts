// A template is `function (out, node, position, size, [imports,] ...parameters)`, and a mode is
// `function (out, node, position, size, argumentsByName)`. Either may return a call for its caller to make.

import { type Code, js } from '../../../codegen/code.js';
import type { Binding, InstructionOf } from '../parse/model.js';
import { generateValue } from './bindings.js';
import type { Frame } from './frame.js';
import { eachSelected } from './iteration.js';

function focusArguments({ out, node, position, size }: Frame): Code[] {
  return [out, node, position, size];
}

function evaluateArguments(args: Binding[], frame: Frame): Map<string, Code> {
  return new Map(
    args.map((binding) => [binding.name, frame.emit.variable(generateValue(binding, 'any', frame))]),
  );
}

function writeCall(callee: Code, args: (Code | undefined)[], mayBounce: boolean, { emit }: Frame): void {
  emit.line(mayBounce ? js`finishCalls(${callee}(${args}));` : js`${callee}(${args});`);
}

function writeBounce(callee: Code, args: (Code | undefined)[], { emit }: Frame): void {
  emit.line(js`return ${callee}.bind(null, ${args});`);
}

export function generateApplyTemplates(instruction: InstructionOf<'apply-templates'>, frame: Frame): void {
  const { emit, program } = frame;
  const members = [...evaluateArguments(instruction.args, frame)].map(
    ([name, value]) => js`${program.parameterKey(name)}: ${value}`,
  );
  program.trace(instruction.origin);
  const args = members.length === 0 ? js`NO_ARGUMENTS` : emit.constant(js`{ ${members} }`);
  applyTemplates(instruction, args, frame, program.calls.bouncingCalls.has(instruction));
}

export function applyTemplates(
  selection: Pick<InstructionOf<'apply-templates'>, 'select' | 'sorts' | 'mode'>,
  args: Code,
  frame: Frame,
  bounces = false,
): void {
  const { dispatcher, usesSize, mayBounce } = frame.program.mode(selection.mode);
  eachSelected(selection, usesSize, frame, (inner) => {
    if (bounces) writeBounce(dispatcher, [...focusArguments(inner), args], frame);
    else writeCall(dispatcher, [...focusArguments(inner), args], mayBounce, frame);
  });
}

export function generateApplyImports(frame: Frame): void {
  const dispatcher = js`(${frame.imports} ?? fail("XTDE0560", "xsl:apply-imports is used outside any template rule."))`;
  writeCall(dispatcher, [...focusArguments(frame), js`NO_ARGUMENTS`], true, frame);
}

export function generateCallTemplate(instruction: InstructionOf<'call-template'>, frame: Frame): void {
  const { emit, program } = frame;
  const { calls } = program;
  const callee = program.model.namedTemplates.get(instruction.name);
  if (callee === undefined) {
    return emit.line(
      js`${frame.environment.failure('XTSE0650', `There is no template named "${instruction.name}".`)};`,
    );
  }
  const values = evaluateArguments(instruction.args, frame);
  program.trace(instruction.origin);
  if (calls.loopingCalls.has(instruction)) {
    for (const [name, parameter] of frame.parameters!) emit.line(js`${parameter} = ${values.get(name)};`);
    return emit.line(js`continue again;`);
  }
  const args = [
    ...focusArguments(frame),
    ...(calls.importUsers.has(callee) ? [frame.imports] : []),
    ...callee.parameters.map(({ name }) => values.get(name)),
  ];
  if (calls.bouncingCalls.has(instruction)) writeBounce(program.template(callee), args, frame);
  else writeCall(program.template(callee), args, calls.bouncingTemplates.has(callee), frame);
}

import { type Code, data, js } from '../../../codegen/code.js';
import { isNodeSet, typeOf } from '../../../xpath1/analyze/properties.js';
import { generateAs } from '../../../xpath1/generate/expression.js';
import type { Expression } from '../../../xpath1/parse/syntax.js';
import type { Branch, Instruction, InstructionOf } from '../parse/model.js';
import { declareLocal, generateText, generateValue } from './bindings.js';
import { generateApplyImports, generateApplyTemplates, generateCallTemplate } from './calls.js';
import { at, type Frame } from './frame.js';
import { namespacesConstant } from './functions.js';
import { eachSelected } from './iteration.js';
import { generateNumber } from './numbering.js';
import * as results from './results.js';

export function generateBody(body: Instruction[], outer: Frame): void {
  let frame = outer;
  for (const instruction of body) {
    if (instruction.kind === 'variable') frame = declareLocal(instruction.binding, frame);
    else generateInstruction(instruction, at(instruction.origin, frame));
  }
}

function generateInstruction(instruction: Exclude<Instruction, { kind: 'variable' }>, frame: Frame): void {
  const { emit, out } = frame;
  switch (instruction.kind) {
    case 'text':
      return generateValueOf({ kind: 'string', value: instruction.value }, instruction.isRaw, frame);
    case 'value-of':
      return generateValueOf(instruction.select, instruction.isRaw, frame);
    case 'copy-of':
      return results.generateCopyOf(instruction, frame);
    case 'literal-element':
      return results.generateLiteralElement(instruction, frame);
    case 'element':
      return results.generateElement(instruction, frame);
    case 'attribute':
      return results.generateAttribute(instruction, frame);
    case 'comment':
      return emit.line(js`${out}.comment(commentText(${generateText(instruction.body, frame)}));`);
    case 'processing-instruction': {
      const target = emit.constant(generateAs('string', instruction.name, frame));
      const text = generateText(instruction.body, frame);
      return emit.line(js`writeInstruction(${out}, ${target}, ${text}, run);`);
    }
    case 'copy':
      return results.generateCopy(instruction, frame);
    case 'number':
      return generateNumber(instruction, frame);
    case 'apply-templates':
      return generateApplyTemplates(instruction, frame);
    case 'apply-imports':
      return generateApplyImports(frame);
    case 'call-template':
      return generateCallTemplate(instruction, frame);
    case 'for-each': {
      const { body } = instruction;
      return eachSelected(instruction, frame.program.calls.usesSize(body), frame, (inner) =>
        generateBody(body, inner),
      );
    }
    case 'choose':
      return generateChoice(instruction.branches, frame);
    case 'message': {
      const text = generateText(instruction.body, frame);
      frame.program.trace(instruction.origin);
      const place = emit.shared(data(instruction.origin.place));
      return emit.line(js`run.message(${text}, ${place}, ${instruction.terminates});`);
    }
    case 'document':
      return generateResultDocument(instruction, frame);
    case 'result':
      if (frame.result !== undefined) {
        return emit.line(js`${frame.result} = ${generateValue(instruction.binding, 'any', frame)};`);
      }
      return emit.line(
        js`${frame.environment.failure('XTSE0010', 'func:result is outside any func:function.')};`,
      );
    case 'failure':
      return emit.line(js`fail(${instruction.w3cCode}, ${instruction.message});`);
  }
}

function generateResultDocument(instruction: InstructionOf<'document'>, frame: Frame): void {
  const { emit, program } = frame;
  const text = (value: Expression): Code => emit.constant(generateAs('string', value, frame));
  const hrefs = instruction.hrefs.map(text);
  const attributes = instruction.attributes.map(([name, value]) => js`[${name}, ${text(value)}]`);
  const site = js`${instruction.dialect}, ${namespacesConstant(frame)}, ${emit.shared(data(program.model.output))}`;
  const out = emit.variable(js`run.results.enter([${hrefs}], new Map([${attributes}]), ${site})`);
  generateBody(instruction.body, { ...frame, out });
  program.trace(instruction.origin);
  emit.line(js`run.results.leave();`);
}

function generateValueOf(select: Expression, isRaw: boolean, frame: Frame): void {
  const { emit, out, environment } = frame;
  if (isRaw) emit.line(js`${out}.rawText(${generateAs('string', select, frame)});`);
  else if (select.kind === 'string') {
    if (select.value !== '')
      emit.line(js`${out}.literalText(${emit.instance(js`new Literal(${select.value})`)});`);
  } else if (select.kind === 'call' && select.name === 'concat' && select.args.length > 1) {
    for (const piece of select.args) generateValueOf(piece, false, frame);
  } else if (isNodeSet(typeOf(select, environment))) {
    emit.line(js`${out}.textFrom(${generateAs('node', select, frame)});`);
  } else emit.line(js`${out}.text(${generateAs('string', select, frame)});`);
}

/** Flat, not nested, so that a choice among thousands does not nest the JavaScript as deep. */
function generateChoice(branches: Branch[], outer: Frame): void {
  const { emit } = outer;
  emit.escapable((leave) => {
    branches.forEach(({ origin, test, body }, index) => {
      const frame = at(origin, outer);
      emit.when(test === undefined ? js`true` : generateAs('boolean', test, frame), () => {
        generateBody(body, frame);
        if (index < branches.length - 1) emit.line(leave);
      });
    });
  });
}

// xsl:number (XSLT 1.0 §7.7). The counting is in shared/numbering.ts; here its patterns become functions.

import { type Code, js } from '../../../codegen/code.js';
import { Uses } from '../../../xpath1/analyze/environment.js';
import { generateAs } from '../../../xpath1/generate/expression.js';
import type { InstructionOf, Pattern } from '../parse/model.js';
import type { Frame } from './frame.js';
import { generateMatch, usesOfPattern } from './patterns.js';

export function generateNumber(instruction: InstructionOf<'number'>, frame: Frame): void {
  const { emit, out } = frame;
  const { value, format, groupingSeparator, groupingSize } = instruction;
  const numbers =
    value === undefined ? generateCount(instruction, frame) : js`[${generateAs('number', value, frame)}]`;
  const options = [format, groupingSeparator, groupingSize].map(
    (option) => option && generateAs('string', option, frame),
  );
  emit.line(js`${out}.text(${emit.instance(js`new NumberListFormatter()`)}.format(${numbers}, ${options}));`);
}

function generateCount({ level, count, from }: InstructionOf<'number'>, frame: Frame): Code {
  const { emit, environment } = frame;
  const usesLocals = (usesOfPattern([...(count ?? []), ...(from ?? [])], environment) & Uses.Locals) !== 0;
  const matcher = (pattern: Pattern): Code => {
    const name = emit.name(js`matches`);
    const node = emit.name(js`node`);
    // As in libxslt and XSLT 2.0, current() is the node that is being matched.
    const context = { ...frame, node, environment: environment.withCurrent(node) };
    const body = (): void => emit.line(js`return ${generateMatch(pattern, context)};`);
    if (!usesLocals) return emit.declareFunction(name, [node], body);
    emit.block(js`function ${name}(${node})`, body);
    return name;
  };
  const counter = js`new NodeCounter(${count && matcher(count)}, ${from && matcher(from)})`;
  // A counter remembers what it has counted, which holds only while its patterns mean the same.
  return js`(${usesLocals ? counter : js`${emit.runVariable()} ??= ${counter}`})[${level}](${frame.node})`;
}

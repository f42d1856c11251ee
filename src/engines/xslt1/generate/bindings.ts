// The values of variables and parameters (XSLT 1.0 §11), and content that is wanted as text.

import { type Code, joined, js } from '../../../codegen/code.js';
import type { Environment, StaticType } from '../../../xpath1/analyze/environment.js';
import { typeOf } from '../../../xpath1/analyze/properties.js';
import { generateAs } from '../../../xpath1/generate/expression.js';
import type { Binding, Instruction } from '../parse/model.js';
import { at, type Frame } from './frame.js';
import { generateBody } from './instructions.js';

export function typeOfBinding({ select, body }: Binding, environment: Environment): StaticType {
  if (select !== undefined) return typeOf(select, environment);
  return body.length === 0 ? 'string' : 'any';
}

/** `type` is the binding's own, or `any`. */
export function generateValue({ origin, select, body }: Binding, type: StaticType, outer: Frame): Code {
  const frame = at(origin, outer);
  if (select !== undefined) return generateAs(type, select, frame);
  if (body.length === 0) return js`""`;
  const base = origin.baseUri;
  const isPlainText = body.every((instruction) => isText(instruction) && !instruction.isRaw);
  return isPlainText
    ? js`new Fragment(${base}, ${generateText(body, frame)})`
    : generateFragment(body, frame);
}

/** Declares a local variable, and gives the frame that sees it. */
export function declareLocal(binding: Binding, frame: Frame): Frame {
  const { emit, environment } = frame;
  const parameter = binding.isLate ? frame.parameters?.get(binding.name) : undefined;
  if (parameter !== undefined) return declareParameter(binding, parameter, frame);
  const type = typeOfBinding(binding, environment);
  const code = emit.variable(generateValue(binding, type, frame));
  return { ...frame, environment: environment.withLocal({ name: binding.name, type, code }) };
}

/** Gives a parameter its default if the caller passed nothing. */
export function declareParameter(binding: Binding, code: Code, frame: Frame): Frame {
  const { emit, environment } = frame;
  emit.when(js`${code} === undefined`, () =>
    emit.line(js`${code} = ${generateValue(binding, 'any', frame)};`),
  );
  return { ...frame, environment: environment.withLocal({ name: binding.name, type: 'any', code }) };
}

/** The string-value of what a body makes. Like libxslt, it counts the text inside any elements. */
export function generateText(body: Instruction[], frame: Frame): Code {
  if (!body.every(isText)) return js`${generateFragment(body, frame)}.stringValue()`;
  const pieces = body.map((instruction) =>
    instruction.kind === 'text'
      ? js`${instruction.value}`
      : generateAs('string', instruction.select, at(instruction.origin, frame)),
  );
  return pieces.length === 0 ? js`""` : js`(${joined(pieces, js` + `)})`;
}

function isText(instruction: Instruction): instruction is Instruction & { kind: 'text' | 'value-of' } {
  return instruction.kind === 'text' || instruction.kind === 'value-of';
}

function generateFragment(body: Instruction[], frame: Frame): Code {
  const out = frame.emit.variable(js`new Fragment(${frame.environment.origin.baseUri}, "")`);
  generateBody(body, { ...frame, out });
  return out;
}

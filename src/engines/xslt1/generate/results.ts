// Instructions that make elements and attributes (XSLT 1.0 §7.1, §7.5, §11.3).

import { type Code, data, js } from '../../../codegen/code.js';
import { Order } from '../../../xml/axes.js';
import { KIND_MASK, NodeKind } from '../../../xml/tree.js';
import { isNodeSet, typeOf } from '../../../xpath1/analyze/properties.js';
import { generateAs } from '../../../xpath1/generate/expression.js';
import { inOrder, nodeSource } from '../../../xpath1/generate/node-sets.js';
import type { Expression } from '../../../xpath1/parse/syntax.js';
import { computedName } from '../../shared/names.js';
import type { InstructionOf, Name } from '../parse/model.js';
import { generateText } from './bindings.js';
import { at, type Frame } from './frame.js';
import { namespacesConstant } from './functions.js';
import { generateBody } from './instructions.js';

function nameConstant({ prefix, local, uri }: Name, { emit }: Frame): Code {
  return emit.shared(js`names.intern(${prefix}, ${local}, ${uri})`);
}

const emptyScope = ({ emit }: Frame): Code => emit.shared(js`names.emptyScope`);

export function generateLiteralElement(element: InstructionOf<'literal-element'>, frame: Frame): void {
  const { emit, out } = frame;
  const { aliases } = frame.program.model;
  const aliased = (name: Name): Name => ({ ...name, ...aliases.get(name.uri) });
  const namespaces = element.namespaces
    .map(([prefix, uri]) => aliases.get(uri) ?? { prefix, uri })
    .filter(({ uri }) => uri !== '');
  const scope = namespaces.length === 0 ? emptyScope(frame) : emit.shared(js`scopeWith(${data(namespaces)})`);
  emit.line(js`${out}.startElement(${nameConstant(aliased(element.name), frame)}, ${scope});`);
  useAttributeSets(element.attributeSets, frame);
  for (const { name, value } of element.attributes) {
    writeAttribute(nameConstant(name.uri === '' ? name : aliased(name), frame), value, frame);
  }
  generateBody(element.body, frame);
  emit.line(js`${out}.endElement();`);
}

export function generateElement(element: InstructionOf<'element'>, frame: Frame): void {
  const { emit, out } = frame;
  emit.line(js`${out}.startElement(${generateName(element, frame)}, ${emptyScope(frame)});`);
  useAttributeSets(element.attributeSets, frame);
  generateBody(element.body, frame);
  emit.line(js`${out}.endElement();`);
}

export function generateAttribute(attribute: InstructionOf<'attribute'>, frame: Frame): void {
  const { emit, out } = frame;
  const name = emit.constant(generateName(attribute, frame));
  const [only, second] = attribute.body;
  if (only?.kind === 'value-of' && second === undefined)
    writeAttribute(name, only.select, at(only.origin, frame));
  else if (only?.kind === 'text' && second === undefined)
    writeAttribute(name, { kind: 'string', value: only.value }, frame);
  else emit.line(js`${out}.attribute(${name}, ${generateText(attribute.body, frame)});`);
}

function writeAttribute(name: Code, value: Expression, frame: Frame): void {
  const { emit, out, environment } = frame;
  if (value.kind === 'string') {
    emit.line(js`${out}.literalAttribute(${name}, ${emit.shared(js`new Literal(${value.value})`)});`);
  } else if (isNodeSet(typeOf(value, environment))) {
    emit.line(js`${out}.attributeFrom(${name}, ${generateAs('node', value, frame)});`);
  } else emit.line(js`${out}.attribute(${name}, ${generateAs('string', value, frame)});`);
}

function generateName(
  { kind, name, namespace, origin }: InstructionOf<'element' | 'attribute'>,
  frame: Frame,
): Code {
  if (name.kind === 'string' && (namespace === undefined || namespace.kind === 'string')) {
    const outcome = computedName(kind, name.value, namespace?.value, origin.namespaces);
    return 'local' in outcome
      ? nameConstant(outcome, frame)
      : frame.environment.failure(outcome.w3cCode, outcome.message);
  }
  const maker = frame.emit.instance(js`new NameMaker(${kind}, ${namespacesConstant(frame)})`);
  return js`${maker}.make(${generateAs('string', name, frame)}, ${namespace && generateAs('string', namespace, frame)})`;
}

export function useAttributeSets(names: string[], frame: Frame): void {
  const { emit, program, out, node, position, size } = frame;
  for (const name of names) {
    const set = program.attributeSet(name, frame.environment.origin);
    if (set !== undefined) emit.line(js`${set}(${out}, ${node}, ${position}, ${size});`);
  }
}

export function generateCopy({ attributeSets, body }: InstructionOf<'copy'>, frame: Frame): void {
  const { emit, out, node } = frame;
  const kind = emit.constant(js`nodes.type[${node}] & ${KIND_MASK}`);
  const isElement = js`${kind} === ${NodeKind.Element}`;
  emit.line(js`if (${kind} > ${NodeKind.Element}) copyLeaf(${out}, ${node});`);
  emit.block(js`else`, () => {
    emit.when(isElement, () => {
      emit.line(js`${out}.startElement(nameOf(${node}), scopeOf(${node}));`);
      useAttributeSets(attributeSets, frame);
    });
    generateBody(body, frame);
    emit.line(js`if (${isElement}) ${out}.endElement();`);
  });
}

export function generateCopyOf({ select }: InstructionOf<'copy-of'>, frame: Frame): void {
  const { emit, out, environment } = frame;
  if (!isNodeSet(typeOf(select, environment)))
    return emit.line(js`copyValue(${out}, ${generateAs('any', select, frame)});`);
  inOrder(Order.Document, nodeSource(select, frame), frame).each((node) =>
    emit.line(js`copyNode(${out}, ${node});`),
  );
}

// Sequence types and kind tests (XPath 3.1 §2.5.4).

import { normalizeSpace } from '../../runtime/strings.js';
import { isNCName } from '../../xdm/atomic/lexical.js';
import { type AtomicTypeName, isAtomicTypeName } from '../../xdm/items.js';
import { type ItemType, MANY, type NodeType, type SequenceType } from '../../xdm/sequence-type.js';
import { XSD_NAMESPACE } from '../../xml/names.js';
import { NodeKind } from '../../xml/tree.js';
import type { Scanner } from './scanner.js';
import { LIST_TYPES } from './syntax.js';

export const KIND_TESTS: ReadonlyMap<string, NodeKind | undefined> = new Map([
  ['node', undefined],
  ['document-node', NodeKind.Root],
  ['element', NodeKind.Element],
  ['schema-element', NodeKind.Element],
  ['attribute', NodeKind.Attribute],
  ['schema-attribute', NodeKind.Attribute],
  ['text', NodeKind.Text],
  ['comment', NodeKind.Comment],
  ['processing-instruction', NodeKind.Instruction],
  ['namespace-node', NodeKind.Namespace],
]);

const OTHER_SCHEMA_TYPES = new Set(['anyType', 'anySimpleType', 'untyped', ...LIST_TYPES.keys()]);
const ABSTRACT_TYPES = new Set(['anySimpleType', 'anyAtomicType', 'NOTATION']);

export const isSchemaTypeName = (local: string): boolean =>
  isAtomicTypeName(local) || OTHER_SCHEMA_TYPES.has(local);

/** Whether a type of that local name can be cast to, and so has a constructor function. */
export function isCastTarget(local: string): boolean {
  return LIST_TYPES.has(local) || (isAtomicTypeName(local) && !ABSTRACT_TYPES.has(local));
}

export function readSequenceType(scanner: Scanner): SequenceType {
  if (scanner.at('empty-sequence', '(')) {
    readOpening(scanner);
    scanner.expect(')');
    return { item: { kind: 'none' }, min: 0, max: 0 };
  }
  const item = readItemType(scanner);
  if (scanner.accept('?')) return { item, min: 0, max: 1 };
  if (scanner.accept('*')) return { item, min: 0, max: MANY };
  return { item, min: 1, max: scanner.accept('+') ? MANY : 1 };
}

export function readCastTarget(scanner: Scanner): string {
  const { uri, local, lexical } = scanner.name(scanner.names.defaultElementNamespace);
  if (scanner.at('(')) scanner.unexpected('an atomic type');
  if (uri === XSD_NAMESPACE && isCastTarget(local)) return local;
  const isAbstract = uri === XSD_NAMESPACE && ABSTRACT_TYPES.has(local);
  return scanner.fail(isAbstract ? 'XPST0080' : 'XQST0052', `Nothing can be cast to ${lexical}.`);
}

export function readKindTest(scanner: Scanner): NodeType {
  const keyword = readOpening(scanner);
  const type: NodeType = { kind: 'node', nodeKind: KIND_TESTS.get(keyword) };
  if (keyword.startsWith('schema-')) {
    const { lexical } = scanner.name('');
    scanner.expect(')');
    scanner.fail('XPST0008', `No schema declares "${lexical}".`);
  }
  if (scanner.accept(')')) return type;
  if (keyword === 'element' || keyword === 'attribute') readNameAndAnnotation(scanner, type);
  else if (keyword === 'processing-instruction') type.name = { uri: '', local: readTarget(scanner) };
  else if (keyword === 'document-node' && (scanner.at('element') || scanner.at('schema-element')))
    type.documentElement = readKindTest(scanner);
  scanner.expect(')');
  return type;
}

function readOpening(scanner: Scanner): string {
  const { text } = scanner.advance();
  scanner.expect('(');
  return text;
}

function readItemType(scanner: Scanner): ItemType {
  if (scanner.at('(')) {
    scanner.advance();
    return closed(readItemType(scanner), scanner);
  }
  if (scanner.peek().text !== '(') return { kind: 'atomic', name: readAtomicType(scanner) };
  if (KIND_TESTS.has(scanner.token.text)) return readKindTest(scanner);
  const kind = scanner.token.text;
  if (kind !== 'item' && kind !== 'function' && kind !== 'map' && kind !== 'array')
    scanner.unexpected('a type');
  readOpening(scanner);
  if (kind === 'item' || scanner.accept('*')) return closed({ kind }, scanner);
  if (kind === 'array') return closed({ kind, member: readSequenceType(scanner) }, scanner);
  if (kind === 'map') {
    const key = readAtomicType(scanner);
    scanner.expect(',');
    return closed({ kind, key, value: readSequenceType(scanner) }, scanner);
  }
  const parameters = scanner.list(')', () => readSequenceType(scanner));
  scanner.expect('as');
  return { kind, signature: { parameters, result: readSequenceType(scanner) } };
}

function closed(type: ItemType, scanner: Scanner): ItemType {
  scanner.expect(')');
  return type;
}

function readAtomicType(scanner: Scanner): AtomicTypeName {
  const { uri, local, lexical } = scanner.name(scanner.names.defaultElementNamespace);
  if (uri === XSD_NAMESPACE && isAtomicTypeName(local)) return local;
  return scanner.fail('XPST0051', `There is no atomic type ${lexical}.`);
}

function readNameAndAnnotation(scanner: Scanner, type: NodeType): void {
  const { defaultElementNamespace } = scanner.names;
  const isElement = type.nodeKind === NodeKind.Element;
  if (!scanner.accept('*')) {
    const { uri, local } = scanner.name(isElement ? defaultElementNamespace : '');
    type.name = { uri, local };
  }
  if (!scanner.accept(',')) return;
  const { uri, local, lexical } = scanner.name(defaultElementNamespace);
  if (uri !== XSD_NAMESPACE || !isSchemaTypeName(local))
    scanner.fail('XPST0008', `There is no type ${lexical}.`);
  type.annotation = local;
  if (isElement && scanner.accept('?')) type.isNillable = true;
}

function readTarget(scanner: Scanner): string {
  const isString = scanner.token.kind === 'string';
  const target = isString ? normalizeSpace(scanner.string()) : scanner.advance().text;
  if (isNCName(target)) return target;
  return scanner.fail(
    isString ? 'XPTY0004' : 'XPST0003',
    `"${target}" cannot name a processing instruction.`,
  );
}

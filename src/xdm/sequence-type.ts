// Sequence types as plain data, and the subtype relation (XPath 3.1 §2.5.6).

import { NodeKind } from '../xml/tree.js';
import { type AtomicTypeName, atomicTypes } from './atomic/types.js';

/** The `max` of a type that allows any number of items. */
export const MANY = 2;

export interface SequenceType {
  item: ItemType;
  min: 0 | 1;
  max: 0 | 1 | typeof MANY;
}

export interface Signature {
  parameters: SequenceType[];
  result: SequenceType;
}

export interface NodeType {
  kind: 'node';
  nodeKind?: NodeKind;
  name?: { uri: string; local: string };
  /** The local name of a type in the xs: namespace. */
  annotation?: string;
  /** The annotation is followed by `?`. */
  isNillable?: true;
  documentElement?: ItemType;
}

export type ItemType =
  | { kind: 'item' }
  | { kind: 'none' }
  /** `exact` is for the compiler: the value is of no subtype. */
  | { kind: 'atomic'; name: AtomicTypeName; exact?: true }
  | NodeType
  | { kind: 'function'; signature?: Signature }
  | { kind: 'map'; key?: AtomicTypeName; value?: SequenceType }
  | { kind: 'array'; member?: SequenceType };

export const ANYTHING: SequenceType = { item: { kind: 'item' }, min: 0, max: MANY };
export const NOTHING: SequenceType = { item: { kind: 'none' }, min: 0, max: 0 };

export function oneAtomic(name: AtomicTypeName): SequenceType {
  return { item: { kind: 'atomic', name }, min: 1, max: 1 };
}

/** A map as a function, which gives nothing for a key that it lacks. */
export function mapSignature(value = ANYTHING): Signature {
  return { parameters: [oneAtomic('anyAtomicType')], result: { ...value, min: 0 } };
}

export function arraySignature(member = ANYTHING): Signature {
  return { parameters: [oneAtomic('integer')], result: member };
}

const hasNoValues = (type: ItemType): boolean =>
  type.kind === 'none' || (type.kind === 'atomic' && type.name === 'error');

export function isSubtype(a: SequenceType, b: SequenceType): boolean {
  if (a.max === 0 || hasNoValues(a.item)) return a.min >= b.min;
  return a.min >= b.min && a.max <= b.max && isItemSubtype(a.item, b.item);
}

export function isItemSubtype(a: ItemType, b: ItemType): boolean {
  if (hasNoValues(a)) return true;
  switch (b.kind) {
    case 'item':
      return true;
    case 'none':
      return false;
    case 'atomic':
      return a.kind === 'atomic' && derives(a.name, b.name);
    case 'node':
      return a.kind === 'node' && isNodeSubtype(a, b);
    case 'map':
      return a.kind === 'map' && derives(a.key, b.key) && isContentSubtype(a.value, b.value);
    case 'array':
      return a.kind === 'array' && isContentSubtype(a.member, b.member);
    case 'function': {
      if (a.kind !== 'function' && a.kind !== 'map' && a.kind !== 'array') return false;
      if (b.signature === undefined) return true;
      const signature =
        a.kind === 'map'
          ? mapSignature(a.value)
          : a.kind === 'array'
            ? arraySignature(a.member)
            : a.signature;
      return signature !== undefined && isSignatureSubtype(signature, b.signature);
    }
  }
}

export function isSignatureSubtype(a: Signature, b: Signature): boolean {
  return (
    a.parameters.length === b.parameters.length &&
    isSubtype(a.result, b.result) &&
    b.parameters.every((parameter, index) => isSubtype(parameter, a.parameters[index]))
  );
}

function derives(a: AtomicTypeName = 'anyAtomicType', b: AtomicTypeName = 'anyAtomicType'): boolean {
  return atomicTypes[a].derivesFrom(atomicTypes[b]);
}

function isContentSubtype(a = ANYTHING, b = ANYTHING): boolean {
  return isSubtype(a, b);
}

function admitsNil({ nodeKind = NodeKind.Element, annotation, isNillable }: NodeType): boolean {
  return nodeKind === NodeKind.Element && (annotation === undefined || isNillable === true);
}

function isNodeSubtype(a: NodeType, b: NodeType): boolean {
  return (
    (b.nodeKind === undefined || a.nodeKind === b.nodeKind) &&
    (b.name === undefined || (a.name?.local === b.name.local && a.name.uri === b.name.uri)) &&
    (!admitsNil(a) || admitsNil(b)) &&
    annotationDerives(a.annotation ?? 'anyType', b.annotation ?? 'anyType') &&
    (b.documentElement === undefined ||
      (a.documentElement !== undefined && isItemSubtype(a.documentElement, b.documentElement)))
  );
}

export function annotationDerives(a: string, b: string): boolean {
  if (a === b || b === 'anyType') return true;
  if (!Object.hasOwn(atomicTypes, a)) return false;
  return (
    b === 'anySimpleType' ||
    (Object.hasOwn(atomicTypes, b) && derives(a as AtomicTypeName, b as AtomicTypeName))
  );
}

/** As a kind test spells them. */
export const NODE_KIND_NAMES: Readonly<Record<NodeKind, string>> = {
  [NodeKind.Root]: 'document-node',
  [NodeKind.Element]: 'element',
  [NodeKind.Attribute]: 'attribute',
  [NodeKind.Text]: 'text',
  [NodeKind.Comment]: 'comment',
  [NodeKind.Instruction]: 'processing-instruction',
  [NodeKind.Namespace]: 'namespace-node',
};

/** In XPath's syntax. */
export function describeType({ item, min, max }: SequenceType): string {
  if (max === 0) return 'empty-sequence()';
  const occurrence = max === 1 ? ['?', ''][min] : ['*', '+'][min];
  const text = describeItemType(item);
  return item.kind === 'function' && item.signature && occurrence
    ? `(${text})${occurrence}`
    : text + occurrence;
}

export function describeItemType(type: ItemType): string {
  switch (type.kind) {
    case 'item':
      return 'item()';
    case 'none':
      return 'xs:error';
    case 'atomic':
      return `xs:${type.name}`;
    case 'node':
      return describeNodeType(type);
    case 'map':
      return type.value ? `map(xs:${type.key ?? 'anyAtomicType'}, ${describeType(type.value)})` : 'map(*)';
    case 'array':
      return `array(${type.member ? describeType(type.member) : '*'})`;
    case 'function': {
      if (type.signature === undefined) return 'function(*)';
      const { parameters, result } = type.signature;
      return `function(${parameters.map(describeType).join(', ')}) as ${describeType(result)}`;
    }
  }
}

function describeNodeType({ nodeKind, name, annotation, documentElement }: NodeType): string {
  if (nodeKind === undefined) return 'node()';
  let content = documentElement ? describeItemType(documentElement) : '';
  if (name) content = name.uri === '' ? name.local : `Q{${name.uri}}${name.local}`;
  if (annotation) content = `${content || '*'}, xs:${annotation}`;
  return `${NODE_KIND_NAMES[nodeKind]}(${content})`;
}

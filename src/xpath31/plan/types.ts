// Static types: what is known of a value before it exists.

import type { AtomicTypeName } from '../../xdm/items.js';
import { isItemSubtype, type ItemType, MANY, type SequenceType } from '../../xdm/sequence-type.js';
import { NodeKind } from '../../xml/tree.js';

export const one = (item: ItemType): SequenceType => ({ item, min: 1, max: 1 });
export const optional = (item: ItemType): SequenceType => ({ item, min: 0, max: 1 });
export const many = (item: ItemType): SequenceType => ({ item, min: 0, max: MANY });
export const atomic = (name: AtomicTypeName): ItemType => ({ kind: 'atomic', name });
/** That type and none derived from it. */
export const exactly = (name: AtomicTypeName): ItemType => ({ kind: 'atomic', name, exact: true });
export const nodeOfKind = (nodeKind: NodeKind | undefined): ItemType => ({ kind: 'node', nodeKind });

export const ITEM: ItemType = { kind: 'item' };
export const NODE: ItemType = { kind: 'node' };
export const ANY_ATOMIC = atomic('anyAtomicType');
export const UNTYPED = atomic('untypedAtomic');

/** The type of an expression that always fails. */
export const NEVER = one({ kind: 'none' });
export const BOOLEAN = one(atomic('boolean'));
export const STRING = one(exactly('string'));
export const INTEGER = one(exactly('integer'));
export const DOUBLE = one(atomic('double'));

export const isNodes = ({ item }: SequenceType): boolean => item.kind === 'node' || item.kind === 'none';
export const isAtomics = ({ item }: SequenceType): boolean => item.kind === 'atomic' || item.kind === 'none';
export const isOne = ({ min, max }: SequenceType): boolean => min === 1 && max === 1;
export const isExact = (item: ItemType): boolean => item.kind === 'atomic' && item.exact === true;

/** Whether every item of a type is of an atomic type. */
export function isA(item: ItemType, name: AtomicTypeName): boolean {
  return item.kind === 'atomic' && (item.name === name || isItemSubtype(item, atomic(name)));
}

/** Whether values of a type compare as strings do. */
export function isText(item: ItemType): boolean {
  return isA(item, 'untypedAtomic') || isA(item, 'string') || isA(item, 'anyURI');
}

export function mayBeNumeric(item: ItemType): boolean {
  return (
    item.kind === 'item' || isA(item, 'numeric') || (item.kind === 'atomic' && item.name === 'anyAtomicType')
  );
}

export function commonItemType(left: ItemType, right: ItemType): ItemType {
  if (left === right || right.kind === 'none') return left;
  if (left.kind === 'none') return right;
  if (left.kind === 'atomic' && right.kind === 'atomic') {
    if (left.name === right.name) return left.exact ? right : left;
    const candidates = [left.name, right.name, 'decimal', 'numeric'] as const;
    return atomic(candidates.find((name) => isA(left, name) && isA(right, name)) ?? 'anyAtomicType');
  }
  if (isItemSubtype(left, right)) return right;
  if (isItemSubtype(right, left)) return left;
  if (left.kind === 'node' && right.kind === 'node')
    return left.nodeKind === right.nodeKind ? nodeOfKind(left.nodeKind) : NODE;
  return left.kind === right.kind && (left.kind === 'map' || left.kind === 'array')
    ? { kind: left.kind }
    : ITEM;
}

const counted = (item: ItemType, min: number, max: number): SequenceType =>
  ({ item, min: Math.min(min, 1), max: Math.min(max, MANY) }) as SequenceType;

export function eitherType(left: SequenceType, right: SequenceType): SequenceType {
  return counted(
    commonItemType(left.item, right.item),
    Math.min(left.min, right.min),
    Math.max(left.max, right.max),
  );
}

export function concatenatedType(left: SequenceType, right: SequenceType): SequenceType {
  return counted(commonItemType(left.item, right.item), left.min + right.min, left.max + right.max);
}

/** The type of evaluating `body` for each item of `source`. */
export function repeatedType(source: SequenceType, body: SequenceType): SequenceType {
  return counted(body.item, source.min * body.min, source.max * body.max);
}

const UNTYPED_KINDS: readonly unknown[] = [
  NodeKind.Root,
  NodeKind.Element,
  NodeKind.Attribute,
  NodeKind.Text,
];

export function atomizedType(type: SequenceType): SequenceType {
  const { item } = type;
  if (isAtomics(type)) return type;
  if (item.kind !== 'node') return many(ANY_ATOMIC);
  if (item.nodeKind === undefined) return { ...type, item: ANY_ATOMIC };
  return { ...type, item: UNTYPED_KINDS.includes(item.nodeKind) ? UNTYPED : exactly('string') };
}

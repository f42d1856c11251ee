// Sequence type matching (XPath 3.1 §2.5.5) and the function conversion rules (§3.1.5.2).

import { contentStart, kindOf, nameOf, NodeKind, nodes } from '../xml/tree.js';
import { cast, tryCast } from './atomic/cast.js';
import { type AtomicType, atomicTypes, Family, isNumericFamily } from './atomic/types.js';
import { atomize } from './atomize.js';
import { XdmArray } from './collections/arrays.js';
import { type MapEntry, XdmMap } from './collections/maps.js';
import { flat, isSpan } from './collections/spans.js';
import { Check } from './collections/vector.js';
import { describeItem, describeSequence, fail } from './errors.js';
import {
  annotationDerives,
  ANYTHING,
  describeItemType,
  describeType,
  isSignatureSubtype,
  isSubtype,
  type ItemType,
  MANY,
  type NodeType,
  type SequenceType,
  type Signature,
} from './sequence-type.js';
import {
  type Atomic,
  AtomicValue,
  FunctionItem,
  type Held,
  isAtomic,
  type Item,
  type Sequence,
  typeOf,
} from './values.js';

export type ItemTest = (item: Item) => boolean;

export function itemTest(type: ItemType): ItemTest {
  switch (type.kind) {
    case 'item':
      return () => true;
    case 'none':
      return () => false;
    case 'atomic':
      return atomicTest(atomicTypes[type.name]);
    case 'node':
      return nodeTest(type);
    case 'function':
      return type.signature ? functionTest(type.signature) : (item) => item instanceof FunctionItem;
    case 'map':
      return mapTest(atomicTypes[type.key ?? 'anyAtomicType'], type.value ?? ANYTHING);
    case 'array':
      return arrayTest(type.member ?? ANYTHING);
  }
}

const allowsLength = ({ min, max }: SequenceType, length: number): boolean =>
  length >= min && (max === MANY || length <= max);

function sequenceTest(type: SequenceType): (sequence: Sequence) => boolean {
  const test = itemTest(type.item);
  return (sequence) => allowsLength(type, sequence.length) && sequence.every(test);
}

/** It builds the test on each call. Where the type is known beforehand, keep its `itemTest` instead. */
export function matches(sequence: Sequence, type: SequenceType): boolean {
  return sequenceTest(type)(sequence);
}

function atomicTest(type: AtomicType): ItemTest {
  if (type === atomicTypes.anyAtomicType) return isAtomic;
  if (type === atomicTypes.boolean) return (item) => typeof item === 'boolean';
  const takesString = type === atomicTypes.string;
  return (item) =>
    typeof item === 'string' ? takesString : item instanceof AtomicValue && item.type.derivesFrom(type);
}

function nodeTest({ nodeKind, name, annotation, documentElement }: NodeType): ItemTest {
  if (nodeKind === undefined) return (item) => typeof item === 'number';
  const actual = nodeKind === NodeKind.Element ? 'untyped' : 'untypedAtomic';
  if (annotation !== undefined && !annotationDerives(actual, annotation)) return () => false;
  const isOfKind = (item: Item): item is number => typeof item === 'number' && kindOf(item) === nodeKind;
  if (name !== undefined) {
    return (item) => isOfKind(item) && nameOf(item).local === name.local && nameOf(item).uri === name.uri;
  }
  if (documentElement === undefined) return isOfKind;
  const test = itemTest(documentElement);
  return (item) => isOfKind(item) && hasSoleElement(item, test);
}

/** Beside it there may be only comments and processing instructions. */
function hasSoleElement(root: number, test: ItemTest): boolean {
  let count = 0;
  for (let child = contentStart(root); child < nodes.end[root]; child = nodes.end[child]) {
    const kind = kindOf(child);
    if (kind === NodeKind.Text) return false;
    if (kind !== NodeKind.Element) continue;
    count++;
    if (count > 1 || !test(child)) return false;
  }
  return count === 1;
}

function mapTest(keyType: AtomicType, valueType: SequenceType): ItemTest {
  if (keyType === atomicTypes.anyAtomicType && isSubtype(ANYTHING, valueType))
    return (item) => item instanceof XdmMap;
  const testKey = atomicTest(keyType);
  const testValue = sequenceTest(valueType);
  const check = new Check<MapEntry>(({ key, value }) => testKey(key) && testValue(value));
  return (item) => item instanceof XdmMap && item.passes(check);
}

function arrayTest(memberType: SequenceType): ItemTest {
  if (isSubtype(ANYTHING, memberType)) return (item) => item instanceof XdmArray;
  const check = new Check(sequenceTest(memberType));
  return (item) => item instanceof XdmArray && item.passes(check);
}

/** A map or array is judged by what it holds. */
function functionTest(signature: Signature): ItemTest {
  const { parameters, result } = signature;
  const isMap = result.min === 0 ? mapTest(atomicTypes.anyAtomicType, result) : () => false;
  const isArray = arrayTest(result);
  return (item) => {
    if (!(item instanceof FunctionItem)) return false;
    if (!(item instanceof XdmMap || item instanceof XdmArray))
      return isSignatureSubtype(item.signature, signature);
    const takesArgument = parameters.length === 1 && isSubtype(parameters[0], item.signature.parameters[0]);
    return takesArgument && (isMap(item) || isArray(item));
  };
}

/** For one item, which is already atomized if the type is atomic. `role` starts the error's sentence. */
export function itemCoercion(type: ItemType, w3cCode: string, role: string): (item: Item) => Item {
  const refuse = (item: Item): never =>
    fail(w3cCode, `${role} must be ${describeItemType(type)}, not ${describeItem(item)}.`);
  if (type.kind === 'function' && type.signature) return functionCoercion(type.signature, refuse);
  const test = itemTest(type);
  if (type.kind !== 'atomic') return (item) => (test(item) ? item : refuse(item));

  const target = atomicTypes[type.name];
  // XPath lets a failed cast keep its own code; XSLT asks for the code of the declaration.
  const convert = (atomic: Atomic): Atomic =>
    w3cCode === 'XPTY0004' ? cast(atomic, target) : (tryCast(atomic, target) ?? refuse(atomic));
  return (item) => {
    if (test(item)) return item;
    return isAtomic(item) && isConverted(item, target) ? convert(item) : refuse(item);
  };
}

/** Whether a value that is not of the type is cast or promoted to it. */
function isConverted(atomic: Atomic, target: AtomicType): boolean {
  const { family } = typeOf(atomic);
  if (family === Family.AnyUri) return target === atomicTypes.string;
  if (isNumericFamily(family))
    return target === atomicTypes.double || (target === atomicTypes.float && family < Family.Float);
  if (family === Family.Untyped && (target === atomicTypes.QName || target === atomicTypes.NOTATION)) {
    fail('XPTY0117', `An untyped value, such as ${describeItem(atomic)}, cannot be converted to ${target}.`);
  }
  return family === Family.Untyped;
}

/** As `coercion`, but a Span whose items already have the type stays a Span. */
export function heldCoercion(type: SequenceType, w3cCode: string, role: string): (held: Held) => Held {
  if (isSubtype(ANYTHING, type)) return (held) => held;
  const coerce = coercion(type, w3cCode, role);
  const test = type.item.kind === 'function' && type.item.signature ? () => false : itemTest(type.item);
  return (held) => (isSpan(held) && type.max > 1 && held.every(test) ? held : coerce(flat(held)));
}

/** §3.1.5.3. */
function functionCoercion(signature: Signature, refuse: (item: Item) => never): (item: Item) => Item {
  const { parameters, result } = signature;
  const coerceArguments = parameters.map((type, index) =>
    heldCoercion(type, 'XPTY0004', `Argument ${index + 1} of the function`),
  );
  const coerceResult = heldCoercion(result, 'XPTY0004', 'The result of the function');
  return (item) => {
    if (!(item instanceof FunctionItem) || item.arity !== parameters.length) return refuse(item);
    // A function that is handed down a recursion must not gain a wrapper on each call.
    if (isSignatureSubtype(item.signature, signature) && isSignatureSubtype(signature, item.signature))
      return item;
    return new FunctionItem(item.name, signature, (...args) => {
      for (let index = 0; index < args.length; index++) args[index] = coerceArguments[index](args[index]);
      return coerceResult(item.invoke(...args));
    });
  };
}

/** All of the function conversion rules. */
export function coercion(
  type: SequenceType,
  w3cCode: string,
  role: string,
): (sequence: Sequence) => Sequence {
  const coerce = itemCoercion(type.item, w3cCode, role);
  const atomizes = type.item.kind === 'atomic';
  return (given) => {
    const sequence = atomizes && !given.every(isAtomic) ? atomize(given) : given;
    if (!allowsLength(type, sequence.length)) {
      fail(w3cCode, `${role} must be ${describeType(type)}, not ${describeSequence(sequence)}.`);
    }
    return type.item.kind === 'item' ? sequence : eachChecked(sequence, coerce);
  };
}

/** It gives the same array where nothing changes. */
export function eachChecked(items: Sequence, check: (item: Item) => Item): Sequence {
  let changed: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = check(items[index]);
    if (item === items[index]) continue;
    changed ??= items.slice();
    changed[index] = item;
  }
  return changed ?? items;
}

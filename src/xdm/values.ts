// Items and sequences, and the atomic values that need no arithmetic of their own.
// Fields of the commonest classes are `declare`d: a field that starts as undefined costs V8 a second store.

import { nodes } from '../xml/tree.js';
import { doubleToString, shortestFloat } from './atomic/float-text.js';
import { type AtomicType, atomicTypes, Family } from './atomic/types.js';
import type { View } from './collections/growing-list.js';
import type { Signature } from './sequence-type.js';

/** A bare string is exactly an xs:string. */
export type Atomic = string | boolean | AtomicValue;
/** A bare number is always a node. */
export type Item = number | Atomic | FunctionItem;
/** Never changed once made. */
export type Sequence = readonly Item[];
/** What a variable, a parameter or a function's result holds; see spans.ts. */
export type Held = Sequence | View<Item>;
/** A bigint exactly when it is not a safe integer, so `===` compares two. Never -0. */
export type Whole = number | bigint;

export const EMPTY: readonly never[] = [];

const { string: STRING, boolean: BOOLEAN, untypedAtomic: UNTYPED } = atomicTypes;
const { integer: INTEGER, double: DOUBLE, float: FLOAT } = atomicTypes;

export abstract class AtomicValue {
  declare readonly type: AtomicType;

  /** The cast to xs:string. */
  abstract toString(): string;
}

/** An xs:untypedAtomic, an xs:anyURI, or a value of a type derived from xs:string. */
export class TextValue extends AtomicValue {
  declare readonly type: AtomicType;
  declare readonly value: string;

  constructor(value: string, type: AtomicType) {
    super();
    this.type = type;
    this.value = value;
  }

  toString(): string {
    return this.value;
  }
}

export class IntegerValue extends AtomicValue {
  declare readonly type: AtomicType;
  declare readonly value: Whole;

  constructor(value: Whole, type: AtomicType = INTEGER) {
    super();
    this.type = type;
    this.value = value;
  }

  toString(): string {
    return `${this.value}`;
  }
}

export class DoubleValue extends AtomicValue {
  declare readonly type: AtomicType;
  declare readonly value: number;

  constructor(value: number) {
    super();
    this.type = DOUBLE;
    this.value = value;
  }

  toString(): string {
    return doubleToString(this.value);
  }
}

export class FloatValue extends AtomicValue {
  override readonly type = FLOAT;
  readonly value: number;

  /** Rounds to single precision. */
  constructor(value: number) {
    super();
    this.value = Math.fround(value);
  }

  toString(): string {
    return doubleToString(shortestFloat(this.value));
  }
}

export class QNameValue extends AtomicValue {
  override readonly type = atomicTypes.QName;

  /** No prefix and no namespace are empty strings. */
  constructor(
    readonly prefix: string,
    readonly local: string,
    readonly uri: string,
  ) {
    super();
  }

  toString(): string {
    return this.prefix === '' ? this.local : `${this.prefix}:${this.local}`;
  }
}

/** An xs:hexBinary or xs:base64Binary. */
export class BinaryValue extends AtomicValue {
  constructor(
    readonly bytes: Buffer,
    override readonly type: AtomicType,
  ) {
    super();
  }

  toString(): string {
    const { bytes, type } = this;
    return type.family === Family.HexBinary ? bytes.toString('hex').toUpperCase() : bytes.toString('base64');
  }
}

export class FunctionItem {
  /** No variable that it has captured refers to a node from this one on. */
  readonly capturesBelow = nodes.count;

  constructor(
    readonly name: QNameValue | undefined,
    readonly signature: Signature,
    /** Coerces its own arguments. */
    readonly invoke: (...args: Held[]) => Held,
  ) {}

  get arity(): number {
    return this.signature.parameters.length;
  }

  /** Those of an array, which is the only function that can be atomized. */
  get members(): readonly Sequence[] | undefined {
    return undefined;
  }

  call(...args: Sequence[]): Sequence {
    const result = this.invoke(...args);
    return Array.isArray(result) ? result : (result as View<Item>).flat();
  }

  /** For messages. */
  describe(): string {
    return this.name === undefined ? 'a function' : `the function ${this.name}#${this.arity}`;
  }
}

export const untyped = (text: string): TextValue => new TextValue(text, UNTYPED);
export const anyUri = (text: string): TextValue => new TextValue(text, atomicTypes.anyURI);
export const integer = (value: Whole): IntegerValue => new IntegerValue(value, INTEGER);
export const double = (value: number): DoubleValue => new DoubleValue(value);

export function textOf(text: string | TextValue): string {
  return typeof text === 'string' ? text : text.value;
}

export function typeOf(atomic: Atomic): AtomicType {
  return typeof atomic === 'object' ? atomic.type : typeof atomic === 'string' ? STRING : BOOLEAN;
}

export function familyOf(atomic: Atomic): Family {
  if (typeof atomic === 'object') return atomic.type.family;
  return typeof atomic === 'string' ? Family.String : Family.Boolean;
}

export function isAtomic(item: Item): item is Atomic {
  return typeof item === 'object' ? item instanceof AtomicValue : typeof item !== 'number';
}

export function isNaNValue(item: Item): boolean {
  return (item instanceof DoubleValue || item instanceof FloatValue) && Number.isNaN(item.value);
}

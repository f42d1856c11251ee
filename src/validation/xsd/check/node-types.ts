// The type that the walk gave each node, for identity constraints and assertions, which look back at them. Values
// are read again when they are asked for, since few ever are.

import { ApplyXsltError } from '../../../errors.js';
import { attributeOf } from '../../../xml/navigation.js';
import { stringValue } from '../../../xml/string-value.js';
import { NO_NODE, nodes } from '../../../xml/tree.js';
import {
  type AttributeUse,
  type SimpleType,
  textTypeOf,
  type Type,
  type Value,
  type ValueConstraint,
} from '../components.js';
import { readValue } from '../values/reading.js';
import { Refusal } from '../values/refusal.js';
import type { Plans } from './plans.js';
import type { ValueChecker } from './values.js';

const enum Mark {
  Nilled = 1,
  Nillable = 2,
}

const MARK_BITS = 2;

export class NodeTypes {
  /** By a node's distance from the root: its type's id plus 1, and its marks. 0 for a node that was not checked. */
  private readonly entries: Int32Array;
  /** For the empty elements that took a default or fixed value. */
  private readonly defaults = new Map<number, ValueConstraint>();

  constructor(
    private readonly root: number,
    private readonly plans: Plans,
    private readonly values: ValueChecker,
  ) {
    const count = nodes.end[root] - root;
    if (!nodes.hasRoomFor(count * Int32Array.BYTES_PER_ELEMENT))
      throw new ApplyXsltError(
        'memory-limit',
        'Checking this document needs more than limits.memory allows.',
      );
    this.entries = new Int32Array(count);
  }

  set(node: number, type: Type, isNillable = false, isNilled = false): void {
    const marks = (isNillable ? Mark.Nillable : 0) | (isNilled ? Mark.Nilled : 0);
    this.entries[node - this.root] = ((type.id + 1) << MARK_BITS) | marks;
  }

  setDefault(element: number, constraint: ValueConstraint): void {
    this.defaults.set(element, constraint);
  }

  typeOf(node: number): Type | undefined {
    const entry = this.entries[node - this.root];
    return entry === 0 ? undefined : this.plans.schema.types[(entry >> MARK_BITS) - 1];
  }

  isNilled(element: number): boolean {
    return (this.entries[element - this.root] & Mark.Nilled) !== 0;
  }

  isNillable(element: number): boolean {
    return (this.entries[element - this.root] & Mark.Nillable) !== 0;
  }

  defaultOf(element: number): ValueConstraint | undefined {
    return this.defaults.get(element);
  }

  /** The attributes that an element lacks, and that its type has values for. */
  defaultedAttributes(element: number): AttributeUse[] {
    const type = this.typeOf(element);
    const uses = type === undefined ? [] : this.plans.of(type).defaulted;
    return uses.filter(({ symbol }) => attributeOf(element, symbol) === NO_NODE).map(({ use }) => use);
  }

  /** Nothing if the node has no simple type, or is not valid. */
  valueOf(node: number): Value | undefined {
    const type = this.typeOf(node);
    const textType = type && textTypeOf(type);
    if (textType === undefined) return undefined;

    const constraint = this.defaults.get(node);
    if (constraint !== undefined) return this.read(textType, constraint);

    const value = this.values.read(node, textType, stringValue(node));
    return value instanceof Refusal ? undefined : value;
  }

  read(type: SimpleType, { text, namespaces }: ValueConstraint): Value | undefined {
    const value = readValue(type, text, { version: this.plans.schema.version, namespaces });
    return value instanceof Refusal ? undefined : value;
  }
}

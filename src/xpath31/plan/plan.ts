// A plan is an expression whose static type is known, and which can write its own code. A host language makes its
// instructions plans too. Only generate.ts calls a plan's generators: it derives the missing ones from those given.
//
// Generated code holds a value in a form that its static type decides (see forms.ts).

import { type Code, js } from '../../codegen/code.js';
import type { Block, Emitter } from '../../codegen/emitter.js';
import type { Atomic } from '../../xdm/items.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import type { Order } from '../../xml/axes.js';
import { Effects } from '../effects.js';
import type { Relation } from '../parse/syntax.js';

export interface Traits {
  /** Every binding that its code reads. A value is reused for as long as these stay the same. */
  free: readonly Binding[];
  effects: Effects;
}

/** Writes what is done with one item. The code that it is given is cheap to repeat. */
export type ItemBody = (item: Code) => void;

/** A plan has at least one of the first five. */
export interface Generators {
  /** Writes any statements, and gives an expression that must be used once, in the same block. */
  value?(emit: Emitter): Code;
  /** Like `value` for a type of many items, but it may give a Span. */
  held?(emit: Emitter): Code;
  /** Writes a loop, calling `body` at most once. */
  each?(emit: Emitter, body: ItemBody): void;
  /** Writes control flow, and in each branch hands over the plan that gives the whole value there. */
  select?(emit: Emitter, result: (plan: Plan) => void): void;
  /** Hands over the plans whose values, one after another, are this one's. Nothing runs after one that `isLast`. */
  parts?(emit: Emitter, part: (plan: Plan, isLast: boolean) => void): void;
  /** Sends the value to an Output more directly than item by item. */
  write?(emit: Emitter, out: Code): void;
}

/** What other plans can use to do less. A plan that wraps another must not pass these on blindly. */
export interface Shortcuts {
  /** The value, if it is written out in the expression. */
  literals?: readonly Atomic[];
  /** For nodes, the order in which they come; by default, unknown. */
  order?: Order;
  /** The same nodes, in any order and perhaps repeated, at less cost. */
  unordered?: Plan;
  /** The atomized value, without making the nodes. */
  atomized?: () => Plan;
  /** The nodes that this is the atomized value of. */
  ofNodes?: Plan;
  /** The bounds, if this is a range. */
  range?: { from: Plan; to: Plan };
  /** The atomized operands, if this is a comparison that goes by code points. */
  comparison?: { relation: Relation; left: Plan; right: Plan };
  /** If this is a path of names only, down from one node: that node, and the value of `nodes.type` for each step. */
  namePath?: { start: Plan; types: (emit: Emitter) => Code[] };
  /** How many items there are, at less cost than counting them. */
  length?: () => Plan;
  /** The first item, at less cost than computing them all. */
  head?: () => Plan;
  /** The operands, if this is a comma. */
  operands?: Plan[];
  /** The operands, if this is an `and`. */
  conjuncts?: Plan[];
}

export interface Plan extends Traits, Generators, Shortcuts {
  type: SequenceType;
  /** The Emitter's origin for its lines; by default, that of the plan around it. */
  origin?: number;
  /** Whether its value may be kept, instead of being computed on each pass of a loop or each call (see reuse.ts). */
  isMovable?: boolean;
}

/** A variable of the generated code, and the plan that reads it. */
export class Binding implements Plan {
  readonly free: readonly Binding[] = [this];
  readonly effects = Effects.None;
  order: Order | undefined = undefined;
  /** Where it was last bound. */
  block: Block | undefined = undefined;
  /** Set if it is the context item, or the root of the context node's tree. */
  role: 'context' | 'root' | undefined = undefined;
  /** For a root, the context item whose root it is. */
  contextItem: Binding | undefined = undefined;
  /** Told of each read, before its code is written. */
  onRead: ((emit: Emitter) => void) | undefined = undefined;
  private code: Code | undefined = undefined;

  readonly value = (emit: Emitter): Code => (this.held ? js`flat(${this.read(emit)})` : this.read(emit));
  readonly held: ((emit: Emitter) => Code) | undefined;

  /** Unless `mayBeSpan` is false, a variable for many items holds a Held. */
  constructor(
    readonly type: SequenceType,
    mayBeSpan = true,
  ) {
    this.held = type.max > 1 && mayBeSpan ? (emit) => this.read(emit) : undefined;
  }

  /**
   * Call it in the block where the variable gets its value, before writing what reads it. `code` is cheap to repeat
   * and stays the same to the end of that block, so a loop that assigns to a variable binds a copy in its body.
   */
  bind(emit: Emitter, code: Code): void {
    this.block = emit.current;
    this.code = code;
  }

  private read(emit: Emitter): Code {
    this.onRead?.(emit);
    return this.code!;
  }
}

const NO_BINDINGS: readonly Binding[] = [];

/** The traits of a plan that is made of some parts, and binds some variables for them. */
export function traitsOf(parts: readonly Traits[], effects = Effects.None, bound = NO_BINDINGS): Traits {
  let free = NO_BINDINGS;
  for (const part of parts) {
    effects |= part.effects;
    if (free.length === 0) free = part.free;
    else for (const binding of part.free) if (!free.includes(binding)) free = [...free, binding];
  }
  return { effects, free: bound.length === 0 ? free : free.filter((binding) => !bound.includes(binding)) };
}

/** A plan with one expression for its value. */
export function computed(
  type: SequenceType,
  parts: readonly Traits[],
  value: (emit: Emitter) => Code,
  effects = Effects.None,
): Plan {
  const traits = traitsOf(parts, effects);
  return { type, free: traits.free, effects: traits.effects, value };
}

/** Errors in the plan's code are reported as coming from `origin`. */
export function located(plan: Plan, origin: number): Plan {
  return plan instanceof Binding || plan.literals !== undefined || plan.origin !== undefined
    ? plan
    : { ...plan, origin };
}

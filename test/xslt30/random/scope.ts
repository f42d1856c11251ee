// What a random expression or instruction may use where it stands.

/** Every element, in the source and in temporary trees, has an integer `n`, a digit `g` and `f="0.1"`. */
export const TYPES = {
  int: 'xs:integer',
  text: 'xs:string',
  node: 'element()',
  /** A few, which may lie in different trees. The order of trees is not defined, so they are never sorted. */
  nodes: 'element()*',
  /** Any number of one tree, in document order. */
  list: 'element()*',
  /** With an `int` under 'n' and a `node` under 'e'. */
  map: 'map(*)',
  /** From an `int` to an `int`, and to a `node`. */
  toInt: 'function(*)',
  toNode: 'function(*)',
};
export type Type = keyof typeof TYPES;

export interface Routine {
  name: string;
  parameters: Type[];
  /** Absent for a template that only writes. */
  result?: Type | 'id' | 'noise';
  /** The most that the loops in it multiply to. */
  weight: number;
  acts: boolean;
}

export const WIDTH = 45;
/** Keeps a program's time short. */
export const MAX_WEIGHT = 2500;

export class Random {
  private state: number;
  private names = 0;
  readonly hasFunctionItems: boolean;
  readonly functions: Routine[] = [];
  readonly templates: Routine[] = [];
  readonly modes: Routine[] = [];
  /** The highest weight of any scope in the routine that is being written. */
  heaviest = 1;

  constructor(
    seed: number,
    /** Saxon-HE 9.9 lacks function items, and makes some choices that XSLT leaves open in its own way. */
    readonly isForSaxonHe: boolean,
  ) {
    this.hasFunctionItems = !isForSaxonHe;
    this.state = Math.imul(seed, 0x2545f491);
  }

  below(limit: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % limit;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** Runs one of the writers that are present. */
  oneOf(...writers: ((() => string) | false | undefined)[]): string {
    return this.pick(writers.filter((writer) => typeof writer === 'function'))();
  }

  name(stem: string) {
    return `${stem}${this.names++}`;
  }

  type(): Type {
    const types: Type[] = ['int', 'int', 'text', 'node', 'node', 'node', 'nodes', 'list', 'map'];
    return this.pick(this.hasFunctionItems ? [...types, 'toInt', 'toNode'] : types);
  }
}

export interface Scope {
  random: Random;
  /** Expressions that stand for a value of each type, such as variables and the context item. */
  known: { type: Type; text: string }[];
  /** How much further expressions may nest. */
  depth: number;
  /** How often this place may be evaluated, for each call of its routine. */
  weight: number;
  /** True where the language fixes how often this is evaluated, so that it may write a message. */
  mayAct: boolean;
  /** True where an error is sure to be raised, and to be caught. */
  mayFail: boolean;
  /** True directly in an instruction whose context item is an element. */
  hasCurrent: boolean;
}

export const knowing = (scope: Scope, type: Type, text: string): Scope => ({
  ...scope,
  known: [...scope.known, { type, text }],
});

/** For what may be evaluated later, less often or not at all. */
export const lazily = (scope: Scope): Scope => ({ ...scope, mayAct: false, mayFail: false });

export const fits = ({ weight }: Scope, times: number) => weight * times <= MAX_WEIGHT;

export function repeating(scope: Scope, times: number): Scope {
  const weight = scope.weight * times;
  scope.random.heaviest = Math.max(scope.random.heaviest, weight);
  return { ...scope, weight };
}

/** Forgets what is not a variable. */
export const withoutFocus = (scope: Scope): Scope => ({
  ...scope,
  known: scope.known.filter(({ text }) => text.startsWith('$')),
  hasCurrent: false,
});

export function focused(scope: Scope, { isCurrent = false } = {}): Scope {
  const inner = knowing(knowing(withoutFocus(scope), 'node', '.'), 'int', 'position()');
  if (isCurrent) return { ...inner, hasCurrent: true };
  return scope.hasCurrent ? { ...knowing(inner, 'node', 'current()'), hasCurrent: true } : inner;
}

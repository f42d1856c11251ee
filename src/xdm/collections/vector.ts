// A persistent list: a trie of 32 branches to a node, of which a change copies one path.

import { checkLength } from '../../runtime/limits.js';

const BITS = 5;
const WIDTH = 1 << BITS;
const MASK = WIDTH - 1;
/** Positions must stay within 31 bits, however long a list is used as a queue. */
const MAX_START = 2 ** 26;

type Branch = readonly unknown[];

function changed(branch: Branch | undefined, shift: number, position: number, value: unknown): Branch {
  const copy = branch === undefined ? [] : branch.slice();
  const slot = (position >>> shift) & MASK;
  copy[slot] = shift === 0 ? value : changed(copy[slot] as Branch | undefined, shift - BITS, position, value);
  return copy;
}

/**
 * A test of every value in a Vector. A recursive function has its typed map or array tested on each call, so the
 * branches that passed are remembered, and only the path that changed is tested again.
 */
export class Check<T> {
  private passed: WeakSet<Branch> | undefined = undefined;

  constructor(readonly test: (value: T) => boolean) {}

  passes(branch: Branch, shift: number): boolean {
    if (this.passed?.has(branch)) return true;
    for (const inner of branch) {
      if (inner === undefined) continue;
      if (!(shift === 0 ? this.test(inner as T) : this.passes(inner as Branch, shift - BITS))) return false;
    }
    if (branch.length === WIDTH) {
      this.passed ??= new WeakSet();
      this.passed.add(branch);
    }
    return true;
  }
}

export class Vector<T> {
  private constructor(
    private readonly root: Branch,
    /** The bits of a position that lie below the root's choice of branch. */
    private readonly shift: number,
    /** The position of the first value. */
    private readonly start: number,
    readonly length: number,
  ) {}

  /** The values must not change afterwards. */
  static of<T>(values: readonly T[]): Vector<T> {
    let level: Branch = values;
    let shift = 0;
    for (; level.length > WIDTH; shift += BITS) {
      const branches: Branch[] = [];
      for (let index = 0; index < level.length; index += WIDTH)
        branches.push(level.slice(index, index + WIDTH));
      level = branches;
    }
    return new Vector(level, shift, 0, values.length);
  }

  /** Undefined past the end, and in a gap. */
  get(index: number): T | undefined {
    if (index >= this.length) return undefined;
    const position = this.start + index;
    let branch: Branch | undefined = this.root;
    for (let { shift } = this; shift > 0; shift -= BITS) {
      branch = branch[(position >>> shift) & MASK] as Branch | undefined;
      if (branch === undefined) return undefined;
    }
    return branch[position & MASK] as T | undefined;
  }

  /** An index past the end lengthens the list, and may leave a gap. */
  with(index: number, value: T): Vector<T> {
    checkLength(index + 1);
    const position = this.start + index;
    let { root, shift } = this;
    for (; position >>> shift >= WIDTH; shift += BITS) root = [root];
    return new Vector(
      changed(root, shift, position, value),
      shift,
      this.start,
      Math.max(this.length, index + 1),
    );
  }

  prepended(value: T): Vector<T> {
    const { root, shift, start, length } = this;
    checkLength(length + 1);
    if (start > 0) return new Vector(changed(root, shift, start - 1, value), shift, start - 1, length + 1);
    // The old root becomes the second branch of a new one, unless that is far more room than the values need.
    if (WIDTH << shift > length * WIDTH * WIDTH) return Vector.of([value].concat(this.toArray()));
    return new Vector<T>([undefined, root], shift + BITS, WIDTH << shift, length).prepended(value);
  }

  sliced(from: number, to: number): Vector<T> {
    const view = new Vector<T>(this.root, this.shift, this.start + from, to - from);
    return view.length <= WIDTH || view.start > MAX_START ? Vector.of(view.toArray()) : view;
  }

  passes(check: Check<NonNullable<T>>): boolean {
    // The trie of a slice also holds values outside it, which may be the ones that fail.
    return check.passes(this.root, this.shift) || this.toArray().every((value) => check.test(value!));
  }

  /** Without the gaps. */
  toArray(): T[] {
    const values: T[] = [];
    for (let index = 0; index < this.length; index++) {
      const value = this.get(index);
      if (value !== undefined) values.push(value);
    }
    return values;
  }
}

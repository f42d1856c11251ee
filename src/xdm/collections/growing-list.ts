/** A list that only grows, at either end. Position 0 is `back[0]`, and position -1 is `front[0]`. */
export class Backing<T> {
  readonly front: T[] = [];
  /** For each test, a run of positions that is known to pass it. */
  passed: Map<(value: T) => boolean, { start: number; end: number }> | undefined = undefined;

  constructor(
    readonly back: T[],
    /** False where `back` is somebody's sequence, which must not change. */
    readonly mayGrow: boolean,
  ) {}
}

/** The part of a Backing from `start` up to `end`. */
export class View<T> {
  private copy: readonly T[] | undefined = undefined;

  constructor(
    readonly backing: Backing<T>,
    readonly start: number,
    readonly length: number,
  ) {}

  get end(): number {
    return this.start + this.length;
  }

  item(index: number): T | undefined {
    if (index < 0 || index >= this.length) return undefined;
    const position = this.start + index;
    return position >= 0 ? this.backing.back[position] : this.backing.front[~position];
  }

  /** A sequence that grows through a typed parameter is tested on every call, so only what is new is looked at. */
  every(test: (value: T) => boolean): boolean {
    const { start, end } = this;
    this.backing.passed ??= new Map();
    const { passed } = this.backing;
    let known = passed.get(test);
    if (known === undefined || known.end < start || known.start > end) {
      known = { start, end: start };
      passed.set(test, known);
    }

    for (; known.start > start; known.start--) if (!test(this.item(known.start - 1 - start)!)) return false;
    for (; known.end < end; known.end++) if (!test(this.item(known.end - start)!)) return false;
    return true;
  }

  flat(): readonly T[] {
    this.copy ??= this.toArray();
    return this.copy;
  }

  /** A new array each time. */
  toArray(): T[] {
    const { start, end } = this;
    const { front, back } = this.backing;
    if (start >= 0) return back.slice(start, end);
    const before = front.slice(Math.max(-end, 0), -start).reverse();
    return end > 0 ? before.concat(back.slice(0, end)) : before;
  }
}

/** A list that only grows, at either end. Position 0 is `back[0]`, and position -1 is `front[0]`. */
export class Backing<T> {
  readonly front: T[] = [];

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

  flat(): readonly T[] {
    return (this.copy ??= this.toArray());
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

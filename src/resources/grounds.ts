// What an answer was made from, as checks that are quick to repeat. While all hold, the answer is still right.

import type { Visitor } from './network/visitor.js';

/** It may be kept for long, so it must keep neither a request nor any bytes alive. */
export interface Ground {
  /** `now` is on the clock of `performance.now()`. */
  holds(now: number, visitor: Visitor): boolean;
  /** Until then it is sure to hold, whoever asks. */
  readonly trustedUntil?: number;
}

export class Grounds {
  /** Absent once anything has had a part that no quick check can vouch for. */
  all?: Ground[] = [];
  /** Request headers that had a say, though the answer's Vary does not name them. */
  unstatedVary: readonly string[] = [];

  /** Without a ground, it forfeits. */
  add(ground: Ground | undefined): void {
    if (ground === undefined) this.forfeit();
    else this.all?.push(ground);
  }

  forfeit(): void {
    this.all = undefined;
  }
}

import type { MemoryBudget } from '../resources/memory-budget.js';
import { MIB } from '../resources/settings.js';
import { overloaded, shortOfMemory } from './pool/task.js';

/** A smaller input is taken even when memory is short, since refusing it would gain nothing. */
const WEIGHTY_BYTES = MIB;

/** Counts the inputs that unanswered requests hold, and bounds them. One alone may pass the bound. */
export class HeldBytes {
  total = 0;

  constructor(
    private readonly limit: number,
    private readonly budget: MemoryBudget,
  ) {}

  /** Throws `overloaded`, or else counts the bytes until `release`. */
  hold(length: number): void {
    if (length > 0 && this.total > 0) {
      if (this.total + length > this.limit) throw overloaded();
      // The worker gets a copy.
      if (length > WEIGHTY_BYTES && !this.budget.hasRoomFor(length)) throw shortOfMemory();
    }
    this.total += length;
  }

  release(length: number): void {
    this.total -= length;
  }
}

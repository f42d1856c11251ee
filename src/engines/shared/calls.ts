import { ApplyXsltError } from '../../errors.js';

/** A tail call that has been handed back to be made by the caller. */
export type PendingCall = (() => PendingCall) | undefined;

/** Tail calls use no stack, so only a count can tell an endless recursion. */
const MAX_TAIL_CALLS = 2 ** 24;

export const NO_ARGUMENTS = Object.freeze({});

export function checkTailCalls(count: number): void {
  if (count > MAX_TAIL_CALLS) {
    throw new ApplyXsltError(
      'transform-failed',
      `Templates called each other ${MAX_TAIL_CALLS} times in a row; the recursion seems endless.`,
    );
  }
}

export function finishCalls(pending: PendingCall): void {
  for (let count = 1; pending !== undefined; count++) {
    pending = pending();
    checkTailCalls(count);
  }
}

/** Maps the node types that template rules name to 1, 2, 3 and so on, which a `switch` can jump on. */
export function slotTable(types: number[]): Int32Array {
  const slots = new Int32Array(types.reduce((highest, type) => Math.max(highest, type), 0) + 1);
  types.forEach((type, index) => (slots[type] = index + 1));
  return slots;
}

export function slotOf(slots: Int32Array, type: number): number {
  return type < slots.length ? slots[type] : 0;
}

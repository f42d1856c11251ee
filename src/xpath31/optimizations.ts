// The compiler asks here before each optimization, so that tests can compare a program with its plain form.

export const OPTIMIZATIONS = [
  'reuse',
  'laziness',
  'joins',
  'siblings',
  'positions',
  'freeing',
  'tailCalls',
] as const;
export type Optimization = (typeof OPTIMIZATIONS)[number];

let turnedOff: readonly Optimization[] = [];

export const isOn = (optimization: Optimization): boolean => !turnedOff.includes(optimization);

/** For tests. It holds for whatever `work` compiles, which it must do synchronously. */
export function withoutOptimizations<T>(optimizations: readonly Optimization[], work: () => T): T {
  const before = turnedOff;
  turnedOff = optimizations;
  try {
    return work();
  } finally {
    turnedOff = before;
  }
}

/** The cells that the worker shares with its watcher. */
export const Cell = {
  /** The number of the current input. */
  Input: 0,
  /** 1 while a compiled stylesheet runs, which is a program and may fairly never end. */
  IsRunning: 1,
  Results: 2,
  Refusals: 3,
  Count: 4,
};

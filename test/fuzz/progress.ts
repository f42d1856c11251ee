/** The cells that the worker shares with its watcher. */
export const Cell = {
  /** The number of the current input. */
  Input: 0,
  /** 1 while a compiled stylesheet runs, which is a program and may fairly never end. */
  IsRunning: 1,
  Results: 2,
  Refusals: 3,
  /** 1 once the worker has loaded its modules, which a busy machine is slow to do. */
  HasStarted: 4,
  Count: 5,
};

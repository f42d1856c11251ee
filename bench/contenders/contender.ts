import type { PeerName } from '../options.js';
import type { Case } from '../site.js';

export const OURS = 'applyxslt';
export const BASELINE = 'baseline';

/** One side of a comparison. It starts its process when it first needs it. */
export interface Contender {
  readonly name: string;
  /** Absent for applyxslt. */
  readonly peer?: PeerName;
  /** What must be installed first, if anything. */
  readonly missing?: string;
  /** The least seconds of warming: for a new process, and then for each case. */
  readonly warming: { first: number; each: number };
  /** Whether its JIT compiler was still at work in the last period, where that is known. */
  readonly isOptimizing?: boolean;
  /** Makes the case the current one, and gives its result. */
  load(benchCase: Case): Promise<Buffer>;
  /** Repeats the current case for about this many seconds, and gives the seconds that one took. */
  time(seconds: number): Promise<number>;
  stop(): Promise<void>;
}

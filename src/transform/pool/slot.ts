// A pool's records of its workers and their jobs.

import type { ApplyXsltError } from '../../errors.js';
import type { WorkerLink } from './link.js';
import type { Outcome } from './protocol.js';
import type { Task } from './task.js';

/** Times are on the clock of `performance.now()`. */
export interface Ticket {
  task: Task;
  queuedAt: number;
  startedAt: number;
  abandonedAt?: number;
  /** The least memory that the server has been seen to use while this job ran. */
  leastUsedBytes?: number;
  /** Its worker's heap when it was last measured, and the leap that it had made since the time before. */
  heap?: { bytes: number; leap: number };
  /** It has sent part of its result, or has been started again once already. */
  isLastTry?: boolean;
  resolve: (outcome: Outcome) => void;
  reject: (error: ApplyXsltError) => void;
}

export interface Slot {
  link: WorkerLink;
  isReady: boolean;
  /** The worker is on the first. */
  tickets: Ticket[];
  /** Of its cache of parsed documents. */
  documentBytes: number;
  /** Of the whole worker, when it was last measured during its current job. */
  measuredBytes: number;
}

// What a pool needs of a worker, be it a thread of this process or a child process.

import type { Awaitable } from '../../resources/gate.js';
import type { HeapGauge } from './heap-gauge.js';
import type { Job, Question, Reply, WorkerMessage, WorkerSettings } from './protocol.js';

/** Chunks that may be on their way to a reader at once. */
export const CHUNK_WINDOW = 3;

/** `killed` is by someone else, such as the operator or the kernel. */
export type EndCause = 'memory' | 'killed' | 'crash';

export interface WorkerListener {
  onMessage(message: WorkerMessage): void;
  /** It may be called again, and after `terminate`. */
  onEnd(cause: EndCause, error?: Error): void;
}

/** In bytes, garbage included. */
export interface WorkerSize {
  total: number;
  /** Absent where V8 itself holds the heap to its limit. */
  heap?: { now: number; beforeJob: number };
}

export interface WorkerLink {
  /** The jobs that `start` takes at once. */
  readonly maxBatch: number;
  readonly isWaitingForReader: boolean;
  /** Its memory, if that is not part of this process. */
  readonly outsideBytes: number;
  /** Only for an idle worker. It performs the jobs in order. */
  start(jobs: Job[]): void;
  /** Takes back the jobs that the worker has not begun, and tells how many they are. */
  recall(): number;
  answer(question: Question, find: () => Awaitable<Reply['value']>): Promise<void>;
  /** The reader has room for more. */
  resume(): void;
  /** Ends the current job at its next chunk, which spares the worker. */
  cancel(): void;
  /** Calls back at most once. */
  measure(gauge: HeapGauge, listener: (size: WorkerSize) => void): void;
  terminate(): Promise<void>;
}

export type StartWorker = (settings: WorkerSettings, listener: WorkerListener) => WorkerLink;

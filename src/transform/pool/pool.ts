// A pool of bare workers. One timer watches every deadline and every client, so a job sets none of its own.

import { ApplyXsltError } from '../../errors.js';
import type { Awaitable } from '../../resources/gate.js';
import type { RestartCause } from '../request.js';
import type { Answer, Chunk, Job, Outcome, Question, WorkerMessage, WorkerSettings } from './protocol.js';
import { Thread } from './thread.js';

const WATCH_INTERVAL_MS = 50;

/** A new worker costs more than letting an unwanted job go on for this long. */
const CANCEL_GRACE_MS = 250;

export interface Task {
  readonly job: Job;
  /** Seconds from the moment that a worker takes it. */
  readonly timeout: number;
  readonly isAbandoned: boolean;
  onStart?(): void;
  onQuestion(question: Question): Awaitable<Answer['value']>;
  /** Each chunk uses up one credit, which `grant` gives back. */
  onChunk?(chunk: Chunk, grant: (chunks: number) => void): void;
  /** The worker is waiting for the reader of the result. */
  onStall?(): void;
}

export interface PoolOptions {
  size: number;
  /** Workers that stay when there is no work. */
  idleSize: number;
  maxQueue: number;
  /** Seconds. */
  queueTimeout: number;
  worker: WorkerSettings;
  onRestart?: (cause: RestartCause) => void;
}

interface Ticket {
  task: Task;
  /** When it joined the queue, and later when it started. */
  since: number;
  abandonedAt?: number;
  resolve: (outcome: Outcome) => void;
  reject: (error: ApplyXsltError) => void;
}

interface Slot {
  thread: Thread;
  isReady: boolean;
  ticket?: Ticket;
  documentBytes: number;
}

export function overloaded(): ApplyXsltError {
  return new ApplyXsltError('overloaded', 'Too many transformations are waiting. Try again shortly.');
}

export function cancelled(): ApplyXsltError {
  return new ApplyXsltError('request-timeout', 'The client left before the result was complete.');
}

function closing(): ApplyXsltError {
  return new ApplyXsltError('overloaded', 'The server is shutting down.');
}

export class Pool {
  private readonly slots = new Set<Slot>();
  /** The worker that finished last is taken first, since its code and caches are the warmest. */
  private readonly idle: Slot[] = [];
  private queue: Ticket[] = [];
  private running = 0;
  private watcher?: NodeJS.Timeout;
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {}

  get statistics(): { workers: number; busyWorkers: number; queued: number; documentBytes: number } {
    const documentBytes = [...this.slots].reduce((sum, slot) => sum + slot.documentBytes, 0);
    return { workers: this.slots.size, busyWorkers: this.running, queued: this.queue.length, documentBytes };
  }

  /** Starts workers ahead of their first job. */
  fill(count = this.options.idleSize): void {
    while (!this.isClosed && this.slots.size < count) this.spawn();
  }

  /** Rejects for what the pool decides or suffers; a job's own failure is in its outcome. */
  run(task: Task): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw closing();
      if (task.isAbandoned) throw cancelled();
      if (this.running + this.queue.length >= this.options.size + this.options.maxQueue) throw overloaded();
      this.queue.push({ task, since: performance.now(), resolve, reject });
      // The workers are unreferenced, so this timer is also what keeps the process alive while there is work.
      this.watcher ??= setInterval(() => this.watch(), WATCH_INTERVAL_MS);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.watcher);
    for (const ticket of this.queue.splice(0)) ticket.reject(closing());
    await Promise.all([...this.slots].map((slot) => this.remove(slot, closing())));
  }

  private dispatch(): void {
    const { queue, idle } = this;
    while (queue.length > 0 && idle.length > 0) {
      const ticket = queue.shift()!;
      if (ticket.task.isAbandoned) ticket.reject(cancelled());
      else this.start(idle.pop()!, ticket);
    }
    while (this.slots.size < Math.min(this.options.size, this.running + queue.length)) this.spawn();
  }

  private start(slot: Slot, ticket: Ticket): void {
    this.running++;
    slot.ticket = ticket;
    ticket.since = performance.now();
    ticket.task.onStart?.();
    try {
      slot.thread.start(ticket.task.job);
    } catch (error) {
      this.onEnd(slot, error as Error);
    }
  }

  private spawn(): void {
    const thread = new Thread(
      this.options.worker,
      (message) => this.onMessage(slot, message),
      (error) => this.onEnd(slot, error),
    );
    const slot: Slot = { thread, isReady: false, documentBytes: 0 };
    this.slots.add(slot);
  }

  private onMessage(slot: Slot, message: WorkerMessage): void {
    const { ticket, thread } = slot;
    if (message.kind === 'ready' && this.slots.has(slot)) {
      slot.isReady = true;
      this.release(slot);
    } else if (message.kind === 'ready' || ticket === undefined) {
      // It was sent before the worker was removed.
    } else if (message.kind === 'outcome') {
      this.running--;
      slot.ticket = undefined;
      slot.documentBytes = message.documents?.[2] ?? slot.documentBytes;
      this.release(slot);
      ticket.resolve(message);
    } else if (message.kind === 'chunk') {
      ticket.task.onChunk?.(message, (chunks) => slot.ticket === ticket && thread.grant(chunks));
      if (ticket.task.isAbandoned) thread.cancel();
    } else {
      void thread.answer(() => ticket.task.onQuestion(message));
    }
  }

  private release(slot: Slot): void {
    this.idle.push(slot);
    this.dispatch();
  }

  private onEnd(slot: Slot, cause: Error): void {
    if (!this.slots.has(slot)) return;
    const isOutOfMemory = (cause as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
    const error = isOutOfMemory
      ? new ApplyXsltError('memory-limit', 'The transformation exceeded the memory limit.')
      : new ApplyXsltError('internal', 'A worker failed.', {}, { cause });
    if (slot.isReady) return this.replace(slot, error, isOutOfMemory ? 'memory' : 'crash');
    // A worker that cannot even start would be started again without end.
    void this.remove(slot, error);
    if (this.running === 0) for (const ticket of this.queue.splice(0)) ticket.reject(error);
  }

  private replace(slot: Slot, error: ApplyXsltError, cause: RestartCause): void {
    void this.remove(slot, error);
    this.options.onRestart?.(cause);
    if (this.slots.size < this.options.idleSize) this.spawn();
    this.dispatch();
  }

  private remove(slot: Slot, error: ApplyXsltError): Promise<void> {
    this.slots.delete(slot);
    if (this.idle.includes(slot)) this.idle.splice(this.idle.indexOf(slot), 1);
    if (slot.ticket !== undefined) {
      this.running--;
      slot.ticket.reject(error);
      slot.ticket = undefined;
    }
    return slot.thread.terminate();
  }

  private watch(): void {
    const now = performance.now();
    this.queue = this.queue.filter(({ task, since, reject }) => {
      if (task.isAbandoned) reject(cancelled());
      else if (now - since > this.options.queueTimeout * 1000) reject(overloaded());
      else return true;
      return false;
    });
    for (const slot of [...this.slots]) if (slot.ticket !== undefined) this.watchJob(slot, slot.ticket, now);
    if (this.running + this.queue.length > 0) return;
    clearInterval(this.watcher);
    this.watcher = undefined;
    for (const slot of this.idle.slice(0, -this.options.idleSize)) void this.remove(slot, closing());
  }

  private watchJob(slot: Slot, ticket: Ticket, now: number): void {
    const { task } = ticket;
    if (now - ticket.since > task.timeout * 1000) {
      const subject = task.job.kind === 'compile' ? 'Compiling the stylesheet' : 'The transformation';
      const message = `${subject} took longer than the limit of ${task.timeout} s.`;
      this.replace(slot, new ApplyXsltError('transform-timeout', message), 'timeout');
    } else if (task.isAbandoned) {
      slot.thread.cancel();
      if (now - (ticket.abandonedAt ??= now) >= CANCEL_GRACE_MS) this.replace(slot, cancelled(), 'cancelled');
    } else if (slot.thread.isWaitingForReader) {
      task.onStall?.();
    }
  }
}

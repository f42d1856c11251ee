// A pool of bare workers. One timer watches every deadline and every client, so a job sets none of its own.
// Waking a thread costs more than a small transformation, so small jobs go to a worker in batches; those that it
// has not begun are taken back as soon as they could do better elsewhere.

import { ApplyXsltError } from '../../errors.js';
import { isSmallFile } from '../../resources/content.js';
import type { RestartCause } from '../request.js';
import type { EndCause, StartWorker, WorkerLink } from './link.js';
import type { Outcome, WorkerMessage, WorkerSettings } from './protocol.js';
import type { Slot, Ticket } from './slot.js';
import {
  cancelled,
  closing,
  errorOfEnd,
  outOfMemory,
  overloaded,
  shortOfMemory,
  type Task,
  timedOut,
} from './task.js';
import { type MemoryVerdict, type Warden, WATCH_INTERVAL_MS, type WatchedPool } from './warden.js';

/** A new worker costs more than letting an unwanted job go on for this long. */
const CANCEL_GRACE_MS = 250;

const MAX_LIGHT_SOURCE_BYTES = 128 * 1024;

export interface PoolOptions {
  size: number;
  /** Workers that stay when there is no work. */
  idleSize: number;
  /** Idle workers that stay even when memory is tight, until it is short. */
  reserve: number;
  maxQueue: number;
  /** Seconds. */
  queueTimeout: number;
  worker: WorkerSettings;
  startWorker: StartWorker;
  warden: Warden;
  onRestart?: (cause: RestartCause) => void;
}

function isLight({ task: { job } }: Ticket): boolean {
  if (job.kind !== 'run') return false;
  return (
    job.source === undefined || isSmallFile(job.source) || job.source.bytes.length < MAX_LIGHT_SOURCE_BYTES
  );
}

export class Pool implements WatchedPool {
  private readonly slots = new Set<Slot>();
  /** The worker that finished last is taken first, since its code and caches are the warmest. */
  private readonly idle: Slot[] = [];
  private queue: Ticket[] = [];
  /** Tickets that are in the queue or with a worker. */
  pending = 0;
  /** Workers that have been removed, and still hold their memory. */
  private readonly ending = new Set<WorkerLink>();
  private isDispatchDue = false;
  private watcher?: NodeJS.Timeout;
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {
    options.warden.add(this);
  }

  get statistics(): { workers: number; busyWorkers: number; queued: number; documentBytes: number } {
    const busyWorkers = this.busySlots.length;
    const documentBytes = [...this.slots].reduce((sum, slot) => sum + slot.documentBytes, 0);
    return { workers: this.slots.size, busyWorkers, queued: this.pending - busyWorkers, documentBytes };
  }

  get busySlots(): Slot[] {
    return [...this.slots].filter(({ tickets }) => tickets.length > 0);
  }

  get maxHeapBytes(): number {
    return this.options.worker.limits.maxMemoryBytes;
  }

  get isEndingWorkers(): boolean {
    return this.ending.size > 0;
  }

  get outsideBytes(): number {
    const links = [...this.slots].map(({ link }) => link).concat(...this.ending);
    return links.reduce((sum, link) => sum + link.outsideBytes, 0);
  }

  relieve(): void {
    const { warden, reserve } = this.options;
    this.retireIdleWorkers(warden.budget.isShort ? 0 : reserve);
  }

  /** A job that is only in the way gets another try, once its worker's memory has come back. */
  stopForMemory(slot: Slot, verdict: MemoryVerdict): void {
    if (verdict === 'too-large') return this.replace(slot, outOfMemory(), 'memory');
    const [ticket] = slot.tickets;
    const error = ticket.isLastTry ? shortOfMemory() : undefined;
    ticket.isLastTry = true;
    ticket.queuedAt = performance.now();
    this.replace(slot, error, 'memory');
  }

  /** Starts workers ahead of their first job. */
  fill(count = this.options.idleSize): void {
    while (!this.isClosed && this.slots.size < count) this.spawn();
  }

  /** Rejects for what the pool decides or suffers; a job's own failure is in its outcome. */
  run(task: Task): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw closing();
      if (this.pending >= this.options.size + this.options.maxQueue) throw overloaded();
      this.pending++;
      this.queue.push({ task, queuedAt: performance.now(), startedAt: 0, resolve, reject });
      // The workers are unreferenced, so this timer is also what keeps the process alive while there is work.
      this.watcher ??= setInterval(() => this.watch(), WATCH_INTERVAL_MS);
      this.dispatchSoon();
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.stopWatching();
    const ended = [...this.slots].map((slot) => this.remove(slot, closing()));
    for (const ticket of this.queue.splice(0)) this.fail(ticket, closing());
    await Promise.all(ended);
  }

  /** It waits for the end of this turn of the event loop, so that the requests of one turn can share a batch. */
  private dispatchSoon(): void {
    if (this.isDispatchDue) return;
    this.isDispatchDue = true;
    setImmediate(this.dispatch);
  }

  private readonly dispatch = (): void => {
    const { idle, slots, options } = this;
    this.isDispatchDue = false;
    if (options.warden.isAwaitingMemory) return;
    if (this.queue.length === 0 && idle.length > 0) for (const slot of slots) this.recall(slot);
    while (this.queue.length > 0 && idle.length > 0) {
      const share = Math.ceil(this.queue.length / Math.min(slots.size, idle.length + 1));
      const batch = this.takeBatch(Math.min(share, idle[0].link.maxBatch));
      if (batch.length > 0) this.start(idle.pop()!, batch);
    }
    this.fill(Math.min(options.warden.budget.isShort ? 1 : options.size, this.pending));
  };

  private takeBatch(size: number): Ticket[] {
    const { queue } = this;
    const batch: Ticket[] = [];
    while (queue.length > 0 && batch.length < size) {
      if (batch.length > 0 && !(isLight(batch[0]) && isLight(queue[0]))) break;
      const ticket = queue.shift()!;
      if (ticket.task.isAbandoned) this.fail(ticket, cancelled());
      else batch.push(ticket);
    }
    return batch;
  }

  private start(slot: Slot, batch: Ticket[]): void {
    slot.tickets = batch;
    this.noteStart(slot);
    try {
      slot.link.start(batch.map(({ task }) => task.job));
    } catch (error) {
      this.onEnd(slot, 'crash', error as Error);
    }
  }

  private noteStart(slot: Slot): void {
    const [ticket] = slot.tickets;
    slot.measuredBytes = 0;
    ticket.leastUsedBytes = undefined;
    ticket.heap = undefined;
    ticket.startedAt = performance.now();
    ticket.task.onStart?.(ticket.startedAt - ticket.queuedAt);
  }

  /** Frees the jobs that are waiting behind the one that a worker is on. */
  private recall({ tickets, link }: Slot): void {
    const count = tickets.length > 1 ? link.recall() : 0;
    if (count > 0) this.queue.unshift(...tickets.splice(-count));
  }

  private fail(ticket: Ticket, error: ApplyXsltError): void {
    this.pending--;
    ticket.reject(error);
  }

  private spawn(): void {
    // What a worker says after it has been removed is of no account.
    const link = this.options.startWorker(this.options.worker, {
      onMessage: (message) => {
        if (this.slots.has(slot)) this.onMessage(slot, message);
      },
      onEnd: (cause, error) => {
        if (this.slots.has(slot)) this.onEnd(slot, cause, error);
      },
    });
    const slot: Slot = { link, isReady: false, tickets: [], documentBytes: 0, measuredBytes: 0 };
    this.slots.add(slot);
  }

  private onMessage(slot: Slot, message: WorkerMessage): void {
    const { link, tickets } = slot;
    const ticket = tickets[0];
    if (message.kind === 'outcome') {
      this.pending--;
      tickets.shift();
      slot.documentBytes = message.documents?.[2] ?? slot.documentBytes;
      ticket.resolve(message);
      if (message.isSpent) this.replace(slot, undefined, 'memory');
      else if (tickets.length > 0) this.noteStart(slot);
      else this.release(slot);
    } else if (message.kind === 'chunk') {
      ticket.isLastTry = true;
      ticket.task.onChunk?.(message, () => {
        if (slot.tickets[0] === ticket) link.resume();
      });
      if (ticket.task.isAbandoned) link.cancel();
    } else if (message.kind === 'ready') {
      slot.isReady = true;
      this.release(slot);
    } else {
      void link.answer(message, () => ticket.task.onQuestion(message));
    }
  }

  private release(slot: Slot): void {
    this.idle.push(slot);
    if (this.pending > 0) this.dispatchSoon();
  }

  private onEnd(slot: Slot, cause: EndCause, reason?: Error): void {
    const error = errorOfEnd(cause, reason);
    if (slot.isReady) return this.replace(slot, error, cause === 'memory' ? 'memory' : 'crash');
    // A worker that cannot even start would be started again without end.
    void this.remove(slot, error);
    if (this.slots.size === 0) for (const ticket of this.queue.splice(0)) this.fail(ticket, error);
  }

  private replace(slot: Slot, error: ApplyXsltError | undefined, cause: RestartCause): void {
    void this.remove(slot, error);
    this.options.onRestart?.(cause);
    if (!this.options.warden.budget.isTight) this.fill(Math.min(this.slots.size + 1, this.options.idleSize));
    this.dispatchSoon();
  }

  /** Only the job that the worker was on fails, and only if there is an error. */
  private remove(slot: Slot, error?: ApplyXsltError): Promise<void> {
    this.slots.delete(slot);
    if (this.idle.includes(slot)) this.idle.splice(this.idle.indexOf(slot), 1);
    if (error !== undefined && slot.tickets.length > 0) this.fail(slot.tickets.shift()!, error);
    this.queue.unshift(...slot.tickets.splice(0));
    this.ending.add(slot.link);
    return slot.link.terminate().finally(() => this.ending.delete(slot.link));
  }

  /** Those that worked last stay. */
  private retireIdleWorkers(kept: number): void {
    while (this.idle.length > kept) void this.remove(this.idle[0]);
  }

  private watch(): void {
    const now = performance.now();
    for (const slot of this.busySlots) this.watchJob(slot, now);
    this.options.warden.watch(now);
    this.watchQueue(now);
    if (this.pending > 0) return this.dispatchSoon();
    this.stopWatching();
    this.retireIdleWorkers(this.options.idleSize);
  }

  private stopWatching(): void {
    clearInterval(this.watcher);
    this.watcher = undefined;
    this.options.warden.rest();
  }

  private watchQueue(now: number): void {
    const { queueTimeout, warden } = this.options;
    const waiting: Ticket[] = [];
    for (const ticket of this.queue) {
      const waited = now - ticket.queuedAt;
      if (ticket.task.isAbandoned) this.fail(ticket, cancelled());
      else if (waited <= queueTimeout * 1000) waiting.push(ticket);
      else this.fail(ticket, warden.budget.isShort ? shortOfMemory() : overloaded());
    }
    this.queue = waiting;
  }

  private watchJob(slot: Slot, now: number): void {
    const [ticket] = slot.tickets;
    const { task } = ticket;
    this.recall(slot);
    if (now - ticket.startedAt > task.timeout * 1000) {
      this.replace(slot, timedOut(task), 'timeout');
    } else if (task.isAbandoned) {
      slot.link.cancel();
      ticket.abandonedAt ??= now;
      if (now - ticket.abandonedAt >= CANCEL_GRACE_MS) this.replace(slot, cancelled(), 'cancelled');
    } else if (slot.link.isWaitingForReader) {
      task.onStall?.();
    }
  }
}

// A pool of bare workers. One timer watches every deadline and every client, so a job sets none of its own.
// Waking a thread costs more than a small transformation, so small jobs go to a worker in batches; those that it
// has not begun are taken back as soon as they could do better elsewhere.

import { ApplyXsltError } from '../../errors.js';
import { isSmallFile } from '../../resources/content.js';
import type { RestartCause } from '../request.js';
import { HeapGauge } from './heap-gauge.js';
import type { Outcome, WorkerMessage, WorkerSettings } from './protocol.js';
import { cancelled, closing, outOfMemory, overloaded, shortOfMemory, type Task, timedOut } from './task.js';
import { Thread } from './thread.js';

const WATCH_INTERVAL_MS = 50;

/** A new worker costs more than letting an unwanted job go on for this long. */
const CANCEL_GRACE_MS = 250;

/** A heap holds up to this much short-lived garbage, which does not count against its limit. */
const YOUNG_GENERATION_BYTES = 32 * 1024 * 1024;

/** A job during which the process grew by less than this is not to blame for a shortage of memory. */
const SUSPECT_GROWTH_BYTES = 16 * 1024 * 1024;

const MAX_BATCH = 16;
const MAX_LIGHT_SOURCE_BYTES = 128 * 1024;

export interface PoolOptions {
  size: number;
  /** Workers that stay when there is no work. */
  idleSize: number;
  maxQueue: number;
  /** Seconds. */
  queueTimeout: number;
  /** Past this much memory in the whole process, jobs are ended. */
  maxProcessBytes: number;
  worker: WorkerSettings;
  onRestart?: (cause: RestartCause) => void;
}

interface Ticket {
  task: Task;
  queuedAt: number;
  startedAt: number;
  abandonedAt?: number;
  /** The least memory that the process has been seen to have while this job ran. */
  leastResident?: number;
  resolve: (outcome: Outcome) => void;
  reject: (error: ApplyXsltError) => void;
}

interface Slot {
  thread: Thread;
  isReady: boolean;
  /** The worker is on the first. */
  tickets: Ticket[];
  documentBytes: number;
}

function isLight({ task: { job } }: Ticket): boolean {
  if (job.kind !== 'run') return false;
  return (
    job.source === undefined || isSmallFile(job.source) || job.source.bytes.length < MAX_LIGHT_SOURCE_BYTES
  );
}

export class Pool {
  private readonly slots = new Set<Slot>();
  /** The worker that finished last is taken first, since its code and caches are the warmest. */
  private readonly idle: Slot[] = [];
  private queue: Ticket[] = [];
  /** Tickets that are in the queue or with a worker. */
  private pending = 0;
  /** Workers that have been removed, and still hold their memory. */
  private ending = 0;
  private isShortOfMemory = false;
  private isDispatchDue = false;
  private watcher?: NodeJS.Timeout;
  private readonly gauge = new HeapGauge();
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {}

  get statistics(): { workers: number; busyWorkers: number; queued: number; documentBytes: number } {
    const slots = [...this.slots];
    const busyWorkers = slots.filter(({ tickets }) => tickets.length > 0).length;
    const documentBytes = slots.reduce((sum, slot) => sum + slot.documentBytes, 0);
    return { workers: slots.length, busyWorkers, queued: this.pending - busyWorkers, documentBytes };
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
    if (this.isShortOfMemory && this.ending > 0) return;
    if (this.queue.length === 0 && idle.length > 0) for (const slot of slots) this.recall(slot);
    while (this.queue.length > 0 && idle.length > 0) {
      const share = Math.min(MAX_BATCH, Math.ceil(this.queue.length / Math.min(slots.size, idle.length + 1)));
      const batch = this.takeBatch(share);
      if (batch.length > 0) this.start(idle.pop()!, batch);
    }
    this.fill(Math.min(options.size, this.pending));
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
    this.noteStart(batch[0]);
    try {
      slot.thread.start(batch.map(({ task }) => task.job));
    } catch (error) {
      this.onEnd(slot, error as Error);
    }
  }

  private noteStart(ticket: Ticket): void {
    ticket.startedAt = performance.now();
    ticket.task.onStart?.(ticket.startedAt - ticket.queuedAt);
  }

  /** Frees the jobs that are waiting behind the one that a worker is on. */
  private recall({ tickets, thread }: Slot): void {
    const count = tickets.length > 1 ? thread.recall() : 0;
    if (count > 0) this.queue.unshift(...tickets.splice(-count));
  }

  private fail(ticket: Ticket, error: ApplyXsltError): void {
    this.pending--;
    ticket.reject(error);
  }

  private spawn(): void {
    const thread = new Thread(
      this.options.worker,
      (message) => this.slots.has(slot) && this.onMessage(slot, message),
      (error) => this.slots.has(slot) && this.onEnd(slot, error),
    );
    const slot: Slot = { thread, isReady: false, tickets: [], documentBytes: 0 };
    this.slots.add(slot);
  }

  private onMessage(slot: Slot, message: WorkerMessage): void {
    const { thread, tickets } = slot;
    const ticket = tickets[0];
    if (message.kind === 'outcome') {
      this.pending--;
      tickets.shift();
      slot.documentBytes = message.documents?.[2] ?? slot.documentBytes;
      ticket.resolve(message);
      if (message.isSpent) this.replace(slot, undefined, 'memory');
      else if (tickets.length > 0) this.noteStart(tickets[0]);
      else this.release(slot);
    } else if (message.kind === 'chunk') {
      ticket.task.onChunk?.(message, () => slot.tickets[0] === ticket && thread.resume());
      if (ticket.task.isAbandoned) thread.cancel();
    } else if (message.kind === 'ready') {
      slot.isReady = true;
      this.release(slot);
    } else {
      void thread.answer(message, () => ticket.task.onQuestion(message));
    }
  }

  private release(slot: Slot): void {
    this.idle.push(slot);
    if (this.pending > 0) this.dispatchSoon();
  }

  private onEnd(slot: Slot, cause: Error): void {
    const isOutOfMemory = (cause as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
    const error = isOutOfMemory
      ? outOfMemory()
      : new ApplyXsltError('internal', 'A worker failed.', {}, { cause });
    if (slot.isReady) return this.replace(slot, error, isOutOfMemory ? 'memory' : 'crash');
    // A worker that cannot even start would be started again without end.
    void this.remove(slot, error);
    if (this.slots.size === 0) for (const ticket of this.queue.splice(0)) this.fail(ticket, error);
  }

  private replace(slot: Slot, error: ApplyXsltError | undefined, cause: RestartCause): void {
    void this.remove(slot, error);
    this.options.onRestart?.(cause);
    this.fill(Math.min(this.slots.size + 1, this.options.idleSize));
    this.dispatchSoon();
  }

  /** Only the job that the worker was on fails, and only if there is an error. */
  private remove(slot: Slot, error?: ApplyXsltError): Promise<void> {
    this.slots.delete(slot);
    if (this.idle.includes(slot)) this.idle.splice(this.idle.indexOf(slot), 1);
    if (error !== undefined && slot.tickets.length > 0) this.fail(slot.tickets.shift()!, error);
    this.queue.unshift(...slot.tickets.splice(0));
    this.ending++;
    return slot.thread.terminate().finally(() => this.ending--);
  }

  private watch(): void {
    const now = performance.now();
    const resident = process.memoryUsage.rss();
    for (const slot of [...this.slots]) if (slot.tickets.length > 0) this.watchJob(slot, now, resident);
    this.isShortOfMemory = resident > this.options.maxProcessBytes;
    if (this.isShortOfMemory) this.relieve(resident);
    this.queue = this.queue.filter((ticket) => {
      if (ticket.task.isAbandoned) this.fail(ticket, cancelled());
      else if (now - ticket.queuedAt > this.options.queueTimeout * 1000) this.fail(ticket, overloaded());
      else return true;
      return false;
    });
    if (this.pending > 0) return this.dispatchSoon();
    this.stopWatching();
    for (const slot of this.idle.slice(0, -this.options.idleSize)) void this.remove(slot);
  }

  private stopWatching(): void {
    clearInterval(this.watcher);
    this.watcher = undefined;
    this.gauge.disconnect();
  }

  private watchHeap(slot: Slot, ticket: Ticket, resident: number): void {
    const limit = this.options.worker.limits.maxMemoryBytes + YOUNG_GENERATION_BYTES;
    // No heap is larger than the process, so most servers never need to look closer.
    if (resident < limit) return;
    this.gauge.measure(slot.thread.name, (bytes) => {
      if (bytes > limit && slot.tickets[0] === ticket) this.replace(slot, outOfMemory(), 'memory');
    });
  }

  /** Jobs that each keep to their limit can still fill a container together, and the kernel would end them all. */
  private relieve(resident: number): void {
    const suspects = [...this.slots].filter(
      ({ tickets, thread }) =>
        resident - (tickets[0]?.leastResident ?? resident) > SUSPECT_GROWTH_BYTES &&
        !thread.isWaitingForReader,
    );
    const isAlone = suspects.length === 1 && this.ending === 0;
    for (const slot of suspects) this.replace(slot, isAlone ? outOfMemory() : shortOfMemory(), 'memory');
  }

  private watchJob(slot: Slot, now: number, resident: number): void {
    const ticket = slot.tickets[0];
    const { task } = ticket;
    this.recall(slot);
    ticket.leastResident = Math.min(ticket.leastResident ?? resident, resident);
    if (now - ticket.startedAt >= WATCH_INTERVAL_MS / 2) this.watchHeap(slot, ticket, resident);
    if (now - ticket.startedAt > task.timeout * 1000) {
      this.replace(slot, timedOut(task), 'timeout');
    } else if (task.isAbandoned) {
      slot.thread.cancel();
      if (now - (ticket.abandonedAt ??= now) >= CANCEL_GRACE_MS) this.replace(slot, cancelled(), 'cancelled');
    } else if (slot.thread.isWaitingForReader) {
      task.onStall?.();
    }
  }
}

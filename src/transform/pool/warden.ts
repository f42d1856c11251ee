// Holds the workers of all of a server's pools to `limits.memory` each, and to the server's budget together.

import type { MemoryBudget, Tenant } from '../../resources/memory-budget.js';
import { MIB } from '../../resources/settings.js';
import { HeapGauge } from './heap-gauge.js';
import { YOUNG_GENERATION_BYTES } from './launch.js';
import type { WorkerSize } from './link.js';
import { HEALTHY_WORKER_BYTES } from './protocol.js';
import type { Slot } from './slot.js';

export const WATCH_INTERVAL_MS = 50;

/** Jobs that compete for memory are measured this often, so that one large value shows as a leap. */
const CLOSE_WATCH_INTERVAL_MS = 10;
const LEAST_LEAP_BYTES = 1.5 * YOUNG_GENERATION_BYTES;

/**
 * A worker can be neither measured nor stopped while it copies one value. When a leap shows, a job that keeps doubling
 * a string is already copying twice as much, and the next chance to stop it comes after four times as much more.
 */
const BYTES_AHEAD_PER_LEAP = 6;

/** Stopping a job does not help unless the server has grown by this much while it ran. */
const SUSPECT_GROWTH_BYTES = 16 * MIB;

/** A full collection holds up the HTTP thread. */
const COLLECTION_INTERVAL_MS = 2000;

/** `too-large` is the job's own fault; `in-the-way` is not. */
export type MemoryVerdict = 'too-large' | 'in-the-way';

export interface WatchedPool extends Tenant {
  readonly busySlots: Slot[];
  /** The number of jobs that are running or waiting. */
  readonly pending: number;
  readonly maxHeapBytes: number;
  /** Whether a worker has been stopped, and still holds its memory. */
  readonly isEndingWorkers: boolean;
  stopForMemory(slot: Slot, verdict: MemoryVerdict): void;
}

interface RunningJob {
  pool: WatchedPool;
  slot: Slot;
}

/** The caches and the garbage of earlier jobs are not this one's doing. */
function exceedsHeapLimit({ heap }: WorkerSize, limit: number): boolean {
  return heap !== undefined && heap.now > limit + Math.max(heap.beforeJob, YOUNG_GENERATION_BYTES);
}

export class Warden {
  private readonly pools: WatchedPool[] = [];
  private readonly gauge = new HeapGauge();
  private closeWatch?: NodeJS.Timeout;
  private watchedAt = -Infinity;
  private collectedAt = -Infinity;

  constructor(readonly budget: MemoryBudget) {
    budget.join({ outsideBytes: 0, relieve: () => this.collectGarbage() });
  }

  /** Whether memory is short, and some is about to come back. */
  get isAwaitingMemory(): boolean {
    return this.budget.isShort && this.pools.some((pool) => pool.isEndingWorkers);
  }

  add(pool: WatchedPool): void {
    this.pools.push(pool);
    this.budget.join(pool);
  }

  /** Each pool that has work calls this at intervals. */
  watch(now: number): void {
    if (now - this.watchedAt < WATCH_INTERVAL_MS / 2) return;
    this.watchedAt = now;
    const { budget } = this;
    budget.look();
    for (const { slot } of this.runningJobs()) {
      const [ticket] = slot.tickets;
      ticket.leastUsedBytes = Math.min(ticket.leastUsedBytes ?? Infinity, budget.usedBytes);
    }
    this.measureJobs();
    if (budget.isCritical || (budget.isShort && !this.isAwaitingMemory)) this.stopOneJob();
  }

  /** A pool has run out of work. */
  rest(): void {
    if (this.runningJobs().length === 0) this.gauge.disconnect();
  }

  private runningJobs(): RunningJob[] {
    return this.pools.flatMap((pool) => pool.busySlots.map((slot) => ({ pool, slot })));
  }

  private get isContested(): boolean {
    return this.budget.limit < Infinity && this.pools.reduce((sum, { pending }) => sum + pending, 0) > 1;
  }

  private readonly measureJobs = (): void => {
    clearTimeout(this.closeWatch);
    const resident = process.memoryUsage.rss();
    // No heap is larger than the process, so most servers never need to look closer.
    const jobs = this.runningJobs().filter(({ pool }) => this.budget.isTight || resident > pool.maxHeapBytes);
    const now = performance.now();
    for (const job of jobs)
      if (now - job.slot.tickets[0].startedAt >= WATCH_INTERVAL_MS / 2) this.measure(job);
    if (jobs.length > 0 && this.isContested)
      this.closeWatch = setTimeout(this.measureJobs, CLOSE_WATCH_INTERVAL_MS).unref();
  };

  private measure({ pool, slot }: RunningJob): void {
    const [ticket] = slot.tickets;
    slot.link.measure(this.gauge, (size) => {
      if (slot.tickets[0] !== ticket) return;
      slot.measuredBytes = size.total;
      const bytes = size.heap?.now ?? 0;
      const growth = bytes - (ticket.heap?.bytes ?? bytes);
      ticket.heap = { bytes, leap: growth >= LEAST_LEAP_BYTES ? growth : 0 };
      if (exceedsHeapLimit(size, pool.maxHeapBytes)) pool.stopForMemory(slot, 'too-large');
      else if (ticket.heap.leap > 0 && this.isContested && this.mayOvershoot())
        pool.stopForMemory(slot, 'in-the-way');
    });
  }

  private mayOvershoot(): boolean {
    const leaps = this.runningJobs().reduce((sum, { slot }) => sum + (slot.tickets[0].heap?.leap ?? 0), 0);
    this.budget.look();
    return this.budget.wouldBeCriticalWith(BYTES_AHEAD_PER_LEAP * leaps);
  }

  /** Jobs that each keep to their limit can still fill a container together, and the kernel would end them all. */
  private stopOneJob(): void {
    const { usedBytes, bytesForOneJob, isCritical } = this.budget;
    const growthOf = ({ slot }: RunningJob): number => usedBytes - slot.tickets[0].leastUsedBytes!;
    const suspects = this.runningJobs().filter(
      (job) => growthOf(job) > SUSPECT_GROWTH_BYTES && !job.slot.link.isWaitingForReader,
    );
    if (suspects.length === 0) return;

    const isAtFault = (job: RunningJob): boolean =>
      Math.min(job.slot.measuredBytes, growthOf(job)) > bytesForOneJob;
    const heavy = suspects
      .filter(({ slot }) => slot.measuredBytes > HEALTHY_WORKER_BYTES)
      .sort((one, other) => other.slot.measuredBytes - one.slot.measuredBytes);
    // One job that would get no further try may use the reserve, so that it comes to its result or to its own limit.
    if (!isCritical && heavy[0]?.slot.tickets[0].isLastTry && !isAtFault(heavy[0])) heavy.shift();
    // Ordinary jobs go on for as long as they can. But not all memory can be measured: SaxonJS compiles in a further
    // thread, and libxml2 has memory of its own.
    if (heavy.length === 0 && !isCritical) return;
    const job = heavy[0] ?? suspects.sort((one, other) => growthOf(other) - growthOf(one))[0];
    job.pool.stopForMemory(job.slot, isAtFault(job) ? 'too-large' : 'in-the-way');
  }

  private collectGarbage(): void {
    const now = performance.now();
    if (now < this.collectedAt + COLLECTION_INTERVAL_MS) return;
    this.collectedAt = now;
    this.gauge.collectOwnGarbage();
  }
}

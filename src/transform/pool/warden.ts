// Holds the workers of all of a server's pools to `limits.memory` each, and to the server's budget together.

import type { MemoryBudget, Tenant } from '../../resources/memory-budget.js';
import { MIB } from '../../resources/settings.js';
import { HeapGauge } from './heap-gauge.js';
import { YOUNG_GENERATION_BYTES } from './launch.js';
import type { WorkerSize } from './link.js';
import { HEALTHY_WORKER_BYTES } from './protocol.js';
import type { Slot } from './slot.js';

export const WATCH_INTERVAL_MS = 50;

/** Two jobs can fill a container between two of those looks, so jobs that run side by side get more. */
const GLANCE_INTERVAL_MS = 10;

/** Stopping a job does not help unless the server has grown by this much while it ran. */
const SUSPECT_GROWTH_BYTES = 16 * MIB;

/** A full collection holds up the HTTP thread. */
const COLLECTION_INTERVAL_MS = 2000;

/** `too-large` is the job's own fault; `in-the-way` is not. */
export type MemoryVerdict = 'too-large' | 'in-the-way';

export interface WatchedPool extends Tenant {
  readonly busySlots: Slot[];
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
  private nextGlance?: NodeJS.Timeout;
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
    this.glance();
    const resident = process.memoryUsage.rss();
    for (const job of this.runningJobs()) {
      const [ticket] = job.slot.tickets;
      // No heap is larger than the process, so most servers never need to look closer.
      const mayMatter = budget.isTight || resident > job.pool.maxHeapBytes;
      if (mayMatter && now - ticket.startedAt >= WATCH_INTERVAL_MS / 2) this.measure(job);
    }
    if (budget.isCritical || (budget.isShort && !this.isAwaitingMemory)) this.stopOneJob();
  }

  /** A pool has run out of work. */
  rest(): void {
    if (this.runningJobs().length === 0) this.gauge.disconnect();
  }

  private runningJobs(): RunningJob[] {
    return this.pools.flatMap((pool) => pool.busySlots.map((slot) => ({ pool, slot })));
  }

  private readonly glance = (): void => {
    const { budget } = this;
    clearTimeout(this.nextGlance);
    budget.look();
    const jobs = this.runningJobs();
    for (const { slot } of jobs) {
      const [ticket] = slot.tickets;
      ticket.leastUsedBytes = Math.min(ticket.leastUsedBytes ?? Infinity, budget.usedBytes);
    }
    if (jobs.length < 2 || budget.limit === Infinity) return;

    // A worker cannot be stopped or measured while it copies one large value, so this must come before the next.
    const [heaviest, another] = budget.isSurging ? this.suspects() : [];
    if (another !== undefined) heaviest.pool.stopForMemory(heaviest.slot, 'in-the-way');
    this.nextGlance = setTimeout(this.glance, GLANCE_INTERVAL_MS).unref();
  };

  /** By how much the server has grown while the job ran. */
  private growthOf({ slot }: RunningJob): number {
    return this.budget.usedBytes - slot.tickets[0].leastUsedBytes!;
  }

  /** The jobs whose end might give memory back, heaviest first. */
  private suspects(): RunningJob[] {
    return this.runningJobs()
      .filter((job) => this.growthOf(job) > SUSPECT_GROWTH_BYTES && !job.slot.link.isWaitingForReader)
      .sort((one, other) => other.slot.measuredBytes - one.slot.measuredBytes);
  }

  private measure({ pool, slot }: RunningJob): void {
    const [ticket] = slot.tickets;
    slot.link.measure(this.gauge, (size) => {
      if (slot.tickets[0] !== ticket) return;
      slot.measuredBytes = size.total;
      if (exceedsHeapLimit(size, pool.maxHeapBytes)) pool.stopForMemory(slot, 'too-large');
    });
  }

  /** Jobs that each keep to their limit can still fill a container together, and the kernel would end them all. */
  private stopOneJob(): void {
    const { bytesForOneJob, isCritical } = this.budget;
    const suspects = this.suspects();
    if (suspects.length === 0) return;

    const [heaviest] = suspects;
    const [oldest] = suspects.toSorted((one, other) => this.growthOf(other) - this.growthOf(one));
    const isHeavy = heaviest.slot.measuredBytes > HEALTHY_WORKER_BYTES;
    // Ordinary jobs go on for as long as they can. But not all memory can be measured: SaxonJS compiles in a further
    // thread, and libxml2 has memory of its own.
    if (!isHeavy && !isCritical) return;
    const job = isHeavy ? heaviest : oldest;
    const isAtFault = Math.min(job.slot.measuredBytes, this.growthOf(job)) > bytesForOneJob;
    job.pool.stopForMemory(job.slot, isAtFault ? 'too-large' : 'in-the-way');
  }

  private collectGarbage(): void {
    const now = performance.now();
    if (now < this.collectedAt + COLLECTION_INTERVAL_MS) return;
    this.collectedAt = now;
    this.gauge.collectOwnGarbage();
  }
}

// The one account of a server's memory: its own process, with every thread and cache, and its child processes.
// It is measured and not added up, so garbage and the allocator's waste count too (docs/security.md, Memory).

import { MIB } from './settings.js';

/** From this share of the limit on, what is only kept for speed is given up. */
const TIGHT_SHARE = 5 / 8;

/** From this share on, heavy jobs are stopped. The rest is for what jobs take between two looks at them. */
const SHORT_SHARE = 3 / 4;

/** From this share on, any job may be stopped, with no wait for memory that is about to come back. */
const CRITICAL_SHARE = 27 / 32;

/** One job may have this share. If it holds more when memory runs short, the shortage is its own fault. */
const JOB_SHARE = 1 / 4;

/** Giving things up costs time, so it is done again only after this much growth, or this much later. */
const REGROWTH_BYTES = 32 * MIB;
const RELIEF_INTERVAL_MS = 10_000;

/** Such a cache is not worth emptying. */
const SMALL_CACHE_BYTES = 4 * MIB;

/** An LRUCache that is sized in bytes is one. */
export interface SheddableCache {
  readonly calculatedSize: number;
  /** Drops the entry that was used longest ago. */
  pop(): unknown;
}

/** Something that holds memory, such as a pool of workers. */
export interface Tenant {
  /** Memory that is not part of this process. */
  readonly outsideBytes: number;
  /** Gives up what it can do without. */
  relieve(): void;
}

export function halve(cache: SheddableCache): void {
  const goal = Math.max(cache.calculatedSize / 2, SMALL_CACHE_BYTES);
  while (cache.calculatedSize > goal) cache.pop();
}

export class MemoryBudget {
  /** At the last look. */
  usedBytes = 0;
  private readonly tenants = new Set<Tenant>();
  private leastSinceRelief = 0;
  private relievedAt = -Infinity;

  constructor(readonly limit: number) {}

  get isTight(): boolean {
    return this.usedBytes > TIGHT_SHARE * this.limit;
  }

  get isShort(): boolean {
    return this.usedBytes > SHORT_SHARE * this.limit;
  }

  get isCritical(): boolean {
    return this.wouldBeCriticalWith(0);
  }

  get bytesForOneJob(): number {
    return JOB_SHARE * this.limit;
  }

  wouldBeCriticalWith(bytes: number): boolean {
    return this.usedBytes + bytes > CRITICAL_SHARE * this.limit;
  }

  join(tenant: Tenant): void {
    this.tenants.add(tenant);
  }

  /** Measures, and has the tenants give way if memory is tight. */
  look(): void {
    if (this.limit === Infinity) return;
    let used = process.memoryUsage.rss();
    for (const tenant of this.tenants) used += tenant.outsideBytes;
    this.usedBytes = used;
    this.leastSinceRelief = Math.min(this.leastSinceRelief, used);

    const now = performance.now();
    const isDue = used > this.leastSinceRelief + REGROWTH_BYTES || now > this.relievedAt + RELIEF_INTERVAL_MS;
    if (!this.isTight || !isDue) return;
    this.leastSinceRelief = used;
    this.relievedAt = now;
    for (const tenant of this.tenants) tenant.relieve();
  }

  /** Whether this many more bytes can be taken in without running short. */
  hasRoomFor(bytes: number): boolean {
    this.look();
    return this.usedBytes + bytes <= SHORT_SHARE * this.limit;
  }
}

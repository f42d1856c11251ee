// The pools in which a transformer's stylesheets are compiled and run.

import { MemoryBudget } from '../resources/memory-budget.js';
import { MIB } from '../resources/settings.js';
import { usableCores } from './pool/cpu-quota.js';
import type { StartWorker } from './pool/link.js';
import { Pool } from './pool/pool.js';
import { Thread } from './pool/thread.js';
import { Warden } from './pool/warden.js';
import type { RestartCause } from './request.js';
import type { TransformSettings } from './settings.js';

/** Enough that a few slow compilations leave room for a quick one. */
const COMPILE_WORKERS = 4;
const MAX_COMPILE_QUEUE = 256;

/** A container may have little memory and no CPU quota, on a host with many cores. */
const BYTES_FOR_A_WORKER = 256 * MIB;

export interface WorkerOptions {
  onWorkerRestart?: (cause: RestartCause) => void;
  /** That of another transformer in the same server, whose budget this one shares. */
  warden?: Warden;
  /** By default, a worker is a thread. */
  startWorker?: StartWorker;
}

const startThread: StartWorker = (settings, listener) => new Thread(settings, listener);

export class Workers {
  readonly warden: Warden;
  readonly runners: Pool;
  readonly compilers: Pool;

  constructor(settings: TransformSettings, options: WorkerOptions) {
    const { limits, cache, saxon, assertions, extensions, queueTimeout, compileTimeout } = settings;
    const size =
      settings.workers ?? Math.min(usableCores(), Math.ceil(limits.maxTotalBytes / BYTES_FOR_A_WORKER));
    this.warden = options.warden ?? new Warden(new MemoryBudget(limits.maxTotalBytes));
    // A command that runs one job has no requests to answer meanwhile.
    const givesWay = !settings.compilesInRunners;
    const shared = {
      worker: { limits, cache, saxon, assertions, extensions: extensions?.path, givesWay },
      warden: this.warden,
      startWorker: options.startWorker ?? startThread,
      onRestart: options.onWorkerRestart,
    };

    this.runners = new Pool({
      ...shared,
      size,
      idleSize: size,
      reserve: 1,
      maxQueue: limits.maxQueue,
      queueTimeout,
    });
    this.compilers = settings.compilesInRunners
      ? this.runners
      : new Pool({
          ...shared,
          size: COMPILE_WORKERS,
          idleSize: 1,
          reserve: 0,
          maxQueue: MAX_COMPILE_QUEUE,
          queueTimeout: Math.max(compileTimeout, queueTimeout),
        });
  }

  /** Starts those that stay when there is no work. */
  fill(): void {
    this.runners.fill();
    this.compilers.fill();
  }

  async close(): Promise<void> {
    await Promise.all([this.runners.close(), this.compilers.close()]);
  }
}

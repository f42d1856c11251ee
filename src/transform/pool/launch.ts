// Starting a worker. It waits for its setup, so it can start before the settings have been read.

import { tmpdir } from 'node:os';
import type { Readable } from 'node:stream';
import { Worker } from 'node:worker_threads';
import { reserveSharedBytecode } from '../../engines/saxon/shared-bytecode.js';
import { MIB } from '../../resources/settings.js';
import { workerName } from './heap-gauge.js';

const ENTRY = new URL('../worker/start.cjs', import.meta.url);

/**
 * Enough for tens of thousands of levels of templates. Only the pages that are touched cost memory, but each
 * collection scans them all, so the time until an endless recursion fails grows with the square of this.
 */
const STACK_MIB = 32;

/** More than the largest values that V8 can make between two looks at the heap; see heap-gauge.ts. */
const HEAP_HEADROOM_BYTES = 3072 * MIB;

/** A heap holds up to this much short-lived garbage, which does not count against its limit. */
export const YOUNG_GENERATION_BYTES = 32 * MIB;

/** A `fatal` limit is V8's own, which may abort the process. The pool enforces a `watched` one. */
export type HeapLimit = 'watched' | 'fatal';

interface Launched {
  name: string;
  worker: Worker;
  maxMemoryBytes: number;
}

let count = 0;
let spare: Launched | undefined;

/** No variable of ours is a stylesheet's business, but os.tmpdir() reads these, on POSIX and on Windows. */
export function workerEnvironment(): NodeJS.ProcessEnv {
  return { TMPDIR: tmpdir(), TEMP: tmpdir() };
}

/** Node pipes each worker's output, which leaves listeners on the process's streams, and from ten on it warns of a leak. */
function forward(output: Readable, destination: NodeJS.WriteStream): void {
  output.unpipe(destination);
  output.on('data', (chunk: Buffer) => destination.write(chunk)).resume();
}

export function launch(maxMemoryBytes: number, heap: HeapLimit = 'watched'): Launched {
  if (spare?.maxMemoryBytes === maxMemoryBytes) {
    const launched = spare;
    spare = undefined;
    return launched;
  }
  reserveSharedBytecode();
  const name = workerName(++count);
  const headroom = heap === 'watched' ? HEAP_HEADROOM_BYTES : YOUNG_GENERATION_BYTES;
  const worker = new Worker(ENTRY, {
    name,
    env: workerEnvironment(),
    execArgv: [],
    resourceLimits: {
      stackSizeMb: STACK_MIB,
      maxOldGenerationSizeMb: Math.ceil((maxMemoryBytes + headroom) / MIB),
    },
  });
  forward(worker.stdout, process.stdout);
  forward(worker.stderr, process.stderr);
  worker.unref();
  return { name, worker, maxMemoryBytes };
}

/** Starts the next worker now, so that it loads while this thread does. */
export function launchAhead(maxMemoryBytes: number): void {
  spare = launch(maxMemoryBytes);
}

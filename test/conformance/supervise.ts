import { startWorker } from '../support/worker.js';
import type { Assignment, CaseResult } from './verdict.js';

/** Resolves to what stopped the worker, or to nothing if it got through its cases. */
function runWorker(assignment: Assignment, seconds: number, onResult: (result: CaseResult) => void) {
  const worker = startWorker(new URL('worker.ts', import.meta.url), assignment);
  let stoppedBy: string | undefined;
  let [running, waited] = [0, 0];
  const watch = setInterval(() => {
    const number = Atomics.load(assignment.progress, 0);
    waited = number > 0 && number === running ? waited + 1 : 0;
    running = number;
    if (waited < seconds) return;
    stoppedBy = `does not end in ${seconds} s`;
    worker.terminate();
  }, 1000);
  worker.on('message', (batch: CaseResult[]) => batch.forEach(onResult));
  return new Promise<string | undefined>((resolve, reject) => {
    worker.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') stoppedBy = 'exhausts the memory';
      else reject(error);
    });
    worker.on('exit', () => {
      clearInterval(watch);
      resolve(stoppedBy);
    });
  });
}

/** Runs cases in a worker, and starts another after each that hangs or exhausts the memory. */
export async function runCases(
  choice: Pick<Assignment, 'suite' | 'folder' | 'names' | 'isVerbose'>,
  seconds: number,
  onResult: (result: CaseResult) => void,
) {
  const results: CaseResult[] = [];
  const stoppers: Assignment['stoppers'] = new Map();
  for (;;) {
    const progress = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const detail = await runWorker(
      { ...choice, skip: results.length, progress, stoppers },
      seconds,
      (result) => {
        results.push(result);
        onResult(result);
      },
    );
    if (detail === undefined) return results;
    if (stoppers.has(progress[0])) throw new Error(`Reading the suite ${detail}.`);
    stoppers.set(progress[0], { status: 'failed', detail });
  }
}

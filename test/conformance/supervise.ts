import { startWorker } from '../support/worker.js';
import type { Assignment, CaseResult } from './verdict.js';

/** Resolves to whether the worker got through its cases. If not, the one that stopped it has failed. */
function runWorker(assignment: Assignment, patienceMs: number, onResult: (result: CaseResult) => void) {
  const worker = startWorker(new URL('worker.ts', import.meta.url), assignment);
  let running: CaseResult | undefined;
  let detail = `does not end in ${patienceMs / 1000} s`;
  const timer = setTimeout(() => (running === undefined ? timer.refresh() : worker.terminate()), patienceMs);
  worker.on('message', (message) => {
    if (message.finished !== undefined) onResult(message.finished);
    running = message.running;
    timer.refresh();
  });
  return new Promise<boolean>((resolve, reject) => {
    worker.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') detail = 'exhausts the memory';
      else reject(error);
    });
    worker.on('exit', () => {
      clearTimeout(timer);
      if (running !== undefined) onResult({ ...running, status: 'failed', detail });
      resolve(running === undefined);
    });
  });
}

/** Runs cases in a worker, and starts another after each that hangs or exhausts the memory. */
export async function runCases(
  assignment: Omit<Assignment, 'skip'>,
  patienceMs: number,
  onResult: (result: CaseResult) => void,
) {
  const results: CaseResult[] = [];
  const keep = (result: CaseResult) => {
    results.push(result);
    onResult(result);
  };
  while (!(await runWorker({ ...assignment, skip: results.length }, patienceMs, keep)));
  return results;
}

// Runs the cases of one suite. It counts them in shared memory, so that one which never ends can be told.

import { parentPort, workerData } from 'node:worker_threads';
import { nodes } from '#dist/xml/tree.js';
import { SUITES } from './suites.js';
import type { Assignment, Case, CaseResult, Verdict } from './verdict.js';

const BATCH = 100;

const { suite, folder, names, skip, isVerbose, progress, stoppers }: Assignment = workerData;
const { cases } = await SUITES[suite].load();
nodes.byteLimit = 1024 * 1024 * 1024;

async function verdictOf(testCase: Case): Promise<Verdict> {
  try {
    return await testCase.run();
  } catch (error) {
    return { status: 'failed', detail: `cannot be set up: ${(error as Error).stack}` };
  }
}

let number = 0;
const batch: CaseResult[] = [];
for (const testCase of cases(folder, names)) {
  if (++number <= skip) continue;
  Atomics.store(progress, 0, number);
  const verdict = stoppers.get(number) ?? (await verdictOf(testCase));
  const { name, set, expectsError } = testCase;
  const description = isVerbose && verdict.status !== 'passed' ? testCase.describe() : undefined;
  batch.push({ name, set, expectsError, ...verdict, description });
  if (batch.length === BATCH || verdict.status === 'failed') parentPort!.postMessage(batch.splice(0));
}
parentPort!.postMessage(batch);

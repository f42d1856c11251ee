// Runs the cases of one suite. It names each before it starts, so that one which never ends can be told.

import { parentPort, workerData } from 'node:worker_threads';
import { nodes } from '#dist/xml/tree.js';
import { SUITES } from './suites.js';
import type { Assignment, Case, CaseResult, Verdict } from './verdict.js';

const { suite, folder, names, skip, isVerbose }: Assignment = workerData;
const { cases } = await SUITES[suite].load();
nodes.byteLimit = 1024 * 1024 * 1024;

async function verdictOf(testCase: Case): Promise<Verdict> {
  try {
    return await testCase.run();
  } catch (error) {
    return { status: 'failed', detail: `cannot be set up: ${(error as Error).stack}` };
  }
}

let seen = 0;
let finished: CaseResult | undefined;
for (const testCase of cases(folder, names)) {
  if (seen++ < skip) continue;
  const { name, set, expectsError } = testCase;
  parentPort!.postMessage({ finished, running: { name, set, expectsError } });
  const verdict = await verdictOf(testCase);
  const description = isVerbose && verdict.status !== 'passed' ? testCase.describe() : undefined;
  finished = { name, set, expectsError, ...verdict, description };
}
parentPort!.postMessage({ finished });

// A ratchet: it fails if a case fails that is not listed as known to, or if one that is listed passes.

import { knownFailures } from './known-failures.js';
import { failureOf, loadCases } from './suite.js';

const cases = loadCases();
const unseen = new Set(Object.keys(knownFailures));
let failed = 0;

for (const testCase of cases) {
  const failure = failureOf(testCase);
  if (failure === undefined) continue;
  failed++;
  if (unseen.delete(testCase.id)) console.log(`known  ${testCase.id}: ${knownFailures[testCase.id]}`);
  else {
    console.log(`FAILED ${testCase.id} (${testCase.uri}): ${failure}`);
    process.exitCode = 1;
  }
}
for (const id of unseen) {
  console.log(`STALE  ${id} is listed in known-failures.ts, but did not fail`);
  process.exitCode = 1;
}
console.log(`${cases.filter(({ output }) => output !== undefined).length} cases have a result to compare`);
console.log(`${cases.length - failed} passed, ${failed} failed`);

// Runs the public test suites for XSLT and XPath; docs/conformance.md has the flags.
// A ratchet: it fails if a case fails that is not listed as known to, or if one that is listed passes.

import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { KnownFailures } from './known-failures.js';
import { printCase, printFigures, printSummary } from './report.js';
import { SUITES } from './suites.js';
import { runCases } from './supervise.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    suite: { type: 'string', short: 's', multiple: true },
    verbose: { type: 'boolean', short: 'v', default: false },
    summary: { type: 'boolean', default: false },
    update: { type: 'boolean', default: false },
    timeout: { type: 'string', default: '60' },
  },
});
const [directory = '', ...names] = positionals;
const folder = resolve(process.env.INIT_CWD ?? '.', directory);
const present = Object.keys(SUITES).filter((suite) => existsSync(join(folder, SUITES[suite].mark)));
const suites = flags.suite ?? present;
if (
  suites.length === 0 ||
  !suites.every((suite) => present.includes(suite)) ||
  !(Number(flags.timeout) > 0)
) {
  console.error(
    `Usage: npm run conformance -- DIR [NAME...] [--suite ${Object.keys(SUITES).join('|')}] [--verbose] [--summary] ` +
      '[--update] [--timeout SECONDS]\nDIR holds the suites; see docs/conformance.md.',
  );
  process.exit(2);
}

let total = 0;
for (const suite of suites) {
  const known = new KnownFailures(suite);
  const results = await runCases(
    { suite, folder, names, isVerbose: flags.verbose },
    Number(flags.timeout),
    (result) => {
      if (!flags.summary) printCase(result, known, flags.verbose);
    },
  );
  total += results.length;
  if (results.length === 0) continue;
  if (flags.summary) printSummary(results, known);
  const { peer } = SUITES[suite];
  printFigures(suite, results, known, peer && { name: peer.name, cases: new Set(peer.cases(folder)) });
  SUITES[suite].printMore?.(results);
  if (flags.update) known.update(results);
  else if (!results.every((result) => known.agreesWith(result))) process.exitCode = 1;
}
if (total === 0) {
  console.error('No case has such a name.');
  process.exitCode = 2;
}

// Usage: npm run conformance -- DIR [NAME-PART]
// A ratchet: it fails if a case fails that is not listed as known to, or if one that is listed passes.

import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { transformFiles } from '../../support/file-transform.js';
import { decodeResult, treeDifference } from '../../support/result-tree.js';
import { knownFailures } from './known-failures.js';

interface Case {
  name: string;
  source: string;
  stylesheet: string;
  expected: string;
  params?: Record<string, string>;
  libxsltAgrees: boolean;
}

const SUITES = ['xalan', 'libxslt'];
const [directory = '', filter = ''] = process.argv.slice(2);
const base = resolve(process.env.INIT_CWD ?? '.', directory);
if (!SUITES.every((suite) => existsSync(join(base, suite, 'cases.json')))) {
  console.error(
    `Give a folder that holds ${SUITES.map((suite) => `${suite}/cases.json`).join(' and ')}; see docs/conformance.md.`,
  );
  process.exit(2);
}

async function failureOf(folder: string, { stylesheet, source, expected, params }: Case) {
  try {
    const { text, method, encoding } = await transformFiles(
      join(folder, stylesheet),
      join(folder, source),
      params,
    );
    return treeDifference(text, decodeResult(readFileSync(join(folder, expected)), encoding), method);
  } catch (error) {
    return String(error);
  }
}

const reasons = new Map(knownFailures.flatMap(({ reason, cases }) => cases.map((name) => [name, reason])));
const results: { passed: boolean; libxsltAgrees: boolean }[] = [];
for (const suite of SUITES) {
  const cases: Case[] = JSON.parse(readFileSync(join(base, suite, 'cases.json'), 'utf8'));
  for (const testCase of cases.filter(({ name }) => name.includes(filter))) {
    const { name, libxsltAgrees } = testCase;
    const failure = await failureOf(join(base, suite), testCase);
    results.push({ passed: failure === undefined, libxsltAgrees });
    if (reasons.has(name) !== (failure !== undefined)) process.exitCode = 1;
    if (failure === undefined && reasons.has(name))
      console.log(`STALE  ${name} is listed in known-failures.ts, but passes`);
    else if (reasons.has(name)) console.log(`known  ${name}: ${reasons.get(name)}`);
    else if (failure !== undefined)
      console.log(`FAILED ${name}${libxsltAgrees ? '' : ' (libxslt fails it too)'}: ${failure}`);
  }
}

const passed = (list: typeof results) => list.filter((result) => result.passed).length;
const agreed = results.filter(({ libxsltAgrees }) => libxsltAgrees);
console.log(`${passed(agreed)} of the ${agreed.length} cases that libxslt passes`);
console.log(`${passed(results)} passed, ${results.length - passed(results)} failed`);

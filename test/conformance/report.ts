// What the conformance run prints.

import { firstLine, isFailure, type KnownFailures } from './known-failures.js';
import type { CaseResult } from './verdict.js';

const MAX_SHOWN = 3000;

export const passes = ({ status }: CaseResult) => status === 'passed' || status === 'other-code';
const passesExactly = ({ status }: CaseResult) => status === 'passed';

export function share(results: CaseResult[], test: typeof passes) {
  const count = results.filter(test).length;
  return `${count} of ${results.length} (${(Math.floor((10_000 * count) / (results.length || 1)) / 100).toFixed(2)}%)`;
}

function printGroups(
  label: string,
  results: CaseResult[],
  keyOf: (result: CaseResult) => string | undefined,
) {
  const groups = new Map<string, string[]>();
  for (const result of results) {
    const key = keyOf(result);
    if (key !== undefined) groups.set(key, [...(groups.get(key) ?? []), result.name]);
  }
  for (const [key, names] of [...groups].sort(([, a], [, b]) => b.length - a.length)) {
    const examples = names.slice(0, 3).join(', ') + (names.length > 3 ? ', …' : '');
    console.log(`${label} ${`${names.length}`.padStart(4)}  ${key}: ${examples}`);
  }
}

/** Prints a case that the list of known failures does not account for, or with `isVerbose` any that fails. */
export function printCase(result: CaseResult, known: KnownFailures, isVerbose: boolean) {
  const { name, status, detail = '', description = '' } = result;
  const label = status === 'failed' ? 'FAILED' : 'CODE  ';
  if (!isFailure(result)) {
    if (!known.agreesWith(result))
      console.log(`STALE  ${name} is listed as a known failure, but does not fail`);
  } else if (isVerbose)
    console.log(
      `${label} ${name}: ${detail.slice(0, MAX_SHOWN)}\n${description.slice(0, MAX_SHOWN).replace(/^/gm, '    ')}`,
    );
  else if (!known.agreesWith(result)) console.log(`${label} ${name}: ${firstLine(detail)}`);
}

/** Failures that differ only in what they quote are likely to have one cause. */
function symptomOf({ detail }: CaseResult) {
  return firstLine(detail)
    .replace(/(gives|fails \S+|is not valid:).*| \([^()]*:\d+\)$/, '$1')
    .replace(/"[^"]*"/g, '"…"')
    .slice(0, 120);
}

export function printSummary(results: CaseResult[], known: KnownFailures) {
  const unlisted = results.filter((result) => isFailure(result) && !known.agreesWith(result));
  printGroups('set    ', unlisted, ({ set }) => set);
  printGroups('symptom', unlisted, symptomOf);
}

export function printFigures(
  suite: string,
  results: CaseResult[],
  known: KnownFailures,
  peer?: { name: string; cases: Set<string> },
) {
  const run = results.filter(({ status }) => status !== 'not-run');
  const errors = run.filter(({ expectsError }) => expectsError);
  const ofPeer = results.filter(({ name }) => peer?.cases.has(name));
  printGroups('known  ', results.filter(isFailure), (result) => known.reasonFor(result));
  printGroups('not run', results, ({ status, detail }) => (status === 'not-run' ? detail : undefined));
  console.log(`${suite}: passes ${share(results, passes)} of all cases`);
  if (run.length < results.length)
    console.log(`${suite}: passes ${share(run, passes)} of the cases whose dependencies hold`);
  if (ofPeer.length > 0)
    console.log(`${suite}: passes ${share(ofPeer, passes)} of the cases that ${peer!.name} passes`);
  if (errors.length === 0) return;
  console.log(`${suite}: gives the expected code for ${share(errors, passesExactly)} of the expected errors`);
  console.log(
    `${suite}: passes ${share(results, passesExactly)} of all cases if another code counts as a failure`,
  );
}

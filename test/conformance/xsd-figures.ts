// The figures of the XSD suite, by version and kind, beside those of the JDK's Xerces.

import { readFileSync } from 'node:fs';
import { passes, share } from './report.js';
import type { CaseResult } from './verdict.js';

/** The instances of XSD 1.0 for which Xerces does not give the expected verdict. xerces/suite.ts writes it. */
export const XERCES_MISSES = new URL('known/xsd-xerces.txt', import.meta.url);

export function printXsdFigures(results: CaseResult[]) {
  const run = results.filter(({ status }) => status !== 'not-run');
  for (const set of [...new Set(run.map((result) => result.set))].sort()) {
    const verb = set.includes('invalid') ? 'notices' : 'passes';
    console.log(
      `xsd: ${verb} ${share(
        run.filter((result) => result.set === set),
        passes,
      )} of the ${set}`,
    );
  }

  const misses = new Set(readFileSync(XERCES_MISSES, 'utf8').split('\n'));
  const older = run.filter(({ set }) => set === '1.0 instances');
  const xercesPasses = ({ name }: CaseResult) => !misses.has(name);
  console.log(`xsd: Xerces passes ${share(older, xercesPasses)} of the 1.0 instances`);
  console.log(
    `xsd: passes ${share(older.filter(xercesPasses), passes)} of the 1.0 instances that Xerces passes`,
  );
}

// Compares many random programs; docs/compilers.md has the flags.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { outcomesOnSaxonHe } from '../saxon-he.js';
import { compiled, faultIn } from './compare.js';
import { randomProgram, SOURCE } from './programs.js';

const { values: flags } = parseArgs({
  options: {
    count: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    saxon: { type: 'boolean', default: false },
    print: { type: 'boolean', default: false },
  },
});
const [count, first] = [Number(flags.count), Number(flags.seed)];
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(first)) {
  console.error('Usage: run.ts [--count NUMBER] [--seed NUMBER] [--saxon] [--print]');
  process.exit(2);
}
const seeds = Array.from({ length: count }, (_, index) => first + index);
const programOf = (seed: number) => randomProgram(seed, { isForSaxonHe: flags.saxon });

function resultsOnSaxonHe(programs: string[], saxonFlags: string[] = []) {
  const folder = mkdtempSync(join(tmpdir(), 'random-programs-'));
  try {
    return outcomesOnSaxonHe(
      programs.map((xsl) => ({ xsl, xml: SOURCE })),
      folder,
      saxonFlags,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Saxon-HE's optimizer has faults too, so where it differs it is asked again without that. */
function* faultsAgainstSaxonHe() {
  const outcomes = resultsOnSaxonHe(seeds.map(programOf));
  const differing = seeds
    .map((seed, index) => ({ seed, ours: compiled(programOf(seed))().result, saxon: outcomes[index] }))
    .filter(({ ours, saxon }) => ours !== saxon.gives);
  const again = resultsOnSaxonHe(
    differing.map(({ seed }) => programOf(seed)),
    ['-opt:0'],
  );
  for (const [index, difference] of differing.entries()) {
    if (again[index].gives !== difference.ours) yield difference;
    else console.log(`Saxon-HE agrees on seed ${difference.seed} only without its optimizer.`);
  }
}

function* faultsAgainstPlain() {
  for (const [index, seed] of seeds.entries()) {
    if (index > 0 && index % 500 === 0) console.log(`${index} programs so far.`);
    const fault = faultIn(programOf(seed));
    if (fault !== undefined) yield { seed, ...fault };
  }
}

if (flags.print) {
  console.log(programOf(first));
} else {
  let faults = 0;
  for (const fault of flags.saxon ? faultsAgainstSaxonHe() : faultsAgainstPlain()) {
    faults++;
    console.log(fault);
  }
  console.log(`${count - faults} of ${count} programs agree.`);
  process.exitCode = faults === 0 ? 0 : 1;
}

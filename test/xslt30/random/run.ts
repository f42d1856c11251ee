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
const programOf = (index: number) => randomProgram(first + index, { isForSaxonHe: flags.saxon });

function againstSaxonHe() {
  const folder = mkdtempSync(join(tmpdir(), 'random-programs-'));
  try {
    const outcomes = outcomesOnSaxonHe(
      Array.from({ length: count }, (_, index) => ({ xsl: programOf(index), xml: SOURCE })),
      folder,
    );
    return (xsl: string, index: number) => {
      const { result } = compiled(xsl)();
      return outcomes[index].gives === result ? undefined : { ours: result, saxon: outcomes[index] };
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (flags.print) {
  console.log(programOf(0));
} else {
  const check = flags.saxon ? againstSaxonHe() : faultIn;
  let faults = 0;
  for (let index = 0; index < count; index++) {
    if (index > 0 && index % 500 === 0) console.log(`${index} programs so far.`);
    const fault = check(programOf(index), index);
    if (fault === undefined) continue;
    faults++;
    console.log(`Seed ${first + index}:`, fault);
  }
  console.log(`${count - faults} of ${count} programs agree.`);
  process.exitCode = faults === 0 ? 0 : 1;
}

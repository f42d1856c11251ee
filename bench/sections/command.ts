import { join } from 'node:path';
import { projectRoot } from '../../test/support/processes.js';
import { OURS } from '../contenders/contender.js';
import { Program, secondsFor } from '../processes.js';
import { duration, ratio, size } from '../report/numbers.js';
import { type Case, workload } from '../site.js';
import { verify } from '../verify.js';
import { feed } from '../workloads/documents.js';
import type { Section } from './section.js';

const RUNS = 31;
const EMPTY_NODE = [process.execPath, '-e', '0'];

function commandFor({ source, stylesheet }: Case): string[] {
  return [process.execPath, join(projectRoot, 'dist/cli/main.js'), 'transform', source, '--xsl', stylesheet];
}

/** The median seconds of each command. They take turns. */
async function medians(commands: string[][], runs: number): Promise<number[]> {
  const times = commands.map((): number[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, command] of commands.entries()) times[index].push(await secondsFor(command));
  }
  return times.map((list) => list.sort((a, b) => a - b)[list.length >> 1]);
}

export const command: Section = {
  title: 'The transform command: time from start to exit',
  async measure({ options, isChosen, findings }) {
    const cases = [workload('short-feed', feed(2), 'feed'), workload('feed', feed(50))];
    const rows: string[][] = [];
    for (const benchCase of cases.filter(({ name }) => isChosen(name))) {
      try {
        await verify(benchCase, await new Program(commandFor(benchCase)).output(), {}, findings);
        const [ours, node] = await medians([commandFor(benchCase), EMPTY_NODE], RUNS * options.time);
        rows.push([
          benchCase.name,
          size(benchCase.sourceBytes),
          duration(ours),
          duration(node),
          ratio(ours / node),
        ]);
        if (benchCase === cases[0])
          findings.target('Time of the command ÷ node -e 0', ours / node, { atMost: 3 });
      } catch (error) {
        findings.failed({ name: OURS }, benchCase.name, error);
      }
    }
    findings.table(['Case', 'Source', OURS, 'Empty Node', 'Time ÷ empty Node'], rows);
  },
};

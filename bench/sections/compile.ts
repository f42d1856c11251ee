import { existsSync } from 'node:fs';
import { OURS } from '../contenders/contender.js';
import { ourEngine, type Runner, saxonHe } from '../contenders/engines.js';
import { available } from '../race.js';
import { duration } from '../report/numbers.js';
import { addFile, type Case, caseOf, workload } from '../site.js';
import { verify } from '../verify.js';
import { orders } from '../workloads/documents.js';
import type { Context, Section } from './section.js';

const DOCBOOK = process.env.DOCBOOK_XSL ?? '/usr/share/xml/docbook/stylesheet/docbook-xsl/html/docbook.xsl';

/** Everything has an id, since generated ones differ between processors. */
const ARTICLE = `<article id="tides"><title>Tides</title>
  <section id="spring"><title>Spring</title><para>The <emphasis>highest</emphasis> water.</para></section>
</article>`;

const ROUNDS = 4;
const ROUND_SECONDS = 0.75;

/** Seconds for the first compilation of a new process, and for the best of later rounds. */
async function timeCompiling(
  runner: Runner,
  benchCase: Case,
  { options, findings }: Context,
): Promise<number[]> {
  try {
    const first = await runner.timeCompiling(benchCase.stylesheet, 0);
    await verify(benchCase, await runner.load(benchCase), runner, findings);
    let warm = Infinity;
    for (let round = 0; round < ROUNDS; round++) {
      warm = Math.min(warm, await runner.timeCompiling(benchCase.stylesheet, ROUND_SECONDS * options.time));
    }
    return [first, warm];
  } finally {
    await runner.stop();
  }
}

export const compile: Section = {
  title: 'Compiling a stylesheet',
  async measure(context) {
    const { options, isChosen, findings } = context;
    const cases = [workload('report', orders(200_000))];
    if (existsSync(DOCBOOK)) cases.push(caseOf('docbook', addFile('own/article.xml', ARTICLE), DOCBOOK));
    else findings.note('DocBook is skipped: its stylesheets are not installed.');
    const runners = available([ourEngine('wall'), saxonHe('wall')], options, findings);
    const rows: string[][] = [];
    for (const benchCase of cases.filter(({ name }) => isChosen(name))) {
      for (const runner of runners) {
        try {
          const [first, warm] = await timeCompiling(runner, benchCase, context);
          rows.push([benchCase.name, runner.name, duration(first), duration(warm)]);
          if (runner.name !== OURS) continue;
          if (benchCase.name === 'docbook')
            findings.target('Seconds for DocBook, first', first, { atMost: 3 });
          else findings.target('Milliseconds for 100 lines, warm', warm * 1000, { atMost: 20 });
        } catch (error) {
          findings.failed(runner, benchCase.name, error);
        }
      }
    }
    findings.table(['Stylesheet', 'Processor', 'First', 'Warm'], rows);
  },
};

import { fileURLToPath, pathToFileURL } from 'node:url';
import { baselineOf, ourLaterEngine, saxonHe, saxonJs } from '../contenders/engines.js';
import { ownLaterCases, realCases, XSLTNG } from '../later-cases.js';
import { secondsFor } from '../processes.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import type { Findings } from '../report/findings.js';
import { duration, ratio } from '../report/numbers.js';
import type { Case } from '../site.js';
import { XSLT3 } from '../verify.js';
import { narrowed, type Section } from './section.js';

/** Plain JavaScript, so that no loader's start is counted. */
const COMPILE = `
  const { readFileSync } = require('node:fs');
  const bundles = require(${JSON.stringify(fileURLToPath(import.meta.resolve('#dist/bundle-loader.cjs')))});
  bundles.load('engines.js').compileStylesheet(
    { uris: [process.argv[1]], fromInstruction: false, engine: 'xslt30' },
    { resolver: { read: (uri) => ({ uri, bytes: readFileSync(new URL(uri)) }) } },
  );`;

/** It leaves the SEF where SaxonJS's runner looks for it. */
async function compileFromCold(cases: Case[], findings: Findings): Promise<void> {
  const rows: string[][] = [];
  const speeds: number[] = [];
  for (const { name, stylesheet } of cases) {
    const ours = await secondsFor([process.execPath, '-e', COMPILE, pathToFileURL(stylesheet).href]);
    const theirs = await secondsFor([
      ...XSLT3,
      `-xsl:${stylesheet}`,
      `-export:${stylesheet}.sef.json`,
      '-nogo',
    ]);
    speeds.push(theirs / ours);
    rows.push([name, duration(ours), duration(theirs), ratio(theirs / ours)]);
  }
  findings.table(['Compiling from cold', 'applyxslt', 'SaxonJS', '× SaxonJS'], rows);
  findings.target('Speed of compiling × SaxonJS, lowest', Math.min(...speeds), { atLeast: 10 });
}

export const xslt30: Section = {
  title: 'The xslt30 engine: time from bytes to bytes',
  async measure({ options, isChosen, findings }) {
    const real = await realCases(options.checkouts, isChosen, findings);
    const all = [
      { name: 'our workloads', cases: ownLaterCases() },
      { name: 'real stylesheets', cases: real },
    ];
    const groups = narrowed(all, ({ name }) => isChosen(name));
    if (options.peers.includes('saxonjs'))
      await compileFromCold(
        groups.flatMap(({ cases }) => cases),
        findings,
      );
    const entrants = [ourLaterEngine, saxonHe, saxonJs].map((create) => create(options.clock));
    entrants.push(...baselineOf(entrants[0], 'xslt30', options));
    const comparison = await Comparison.of(
      new Race(entrants, { count: 3, seconds: 0.25 }, options, findings),
      groups,
    );
    comparison.addTables(findings);
    findings.chart = comparison.chart("The xslt30 engine's speed, as a multiple of Saxon-HE's", 'Saxon-HE');
    for (const { name, cases } of groups) {
      const { mean, lowest, scope } = comparison.summary(cases, 'Saxon-HE');
      findings.target(`Speed × Saxon-HE, mean of ${name} (${scope})`, mean, { atLeast: 1 });
      findings.target(`Speed × Saxon-HE, lowest of ${name}`, lowest, { atLeast: 0.5 });
      findings.target(`Speed × SaxonJS, mean of ${name}`, comparison.summary(cases, 'SaxonJS').mean, {
        atLeast: 15,
      });
    }
    const docbook = real.find(({ name }) => name === XSLTNG);
    if (docbook)
      findings.target('Speed × SaxonJS on DocBook xslTNG', comparison.speed(docbook, 'SaxonJS'), {
        atLeast: 25,
      });
  },
};

import { baselineOf, ourEngine, saxonHe, saxonJs, xsltc } from '../contenders/engines.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import type { Section } from './section.js';

export const engine: Section = {
  title: 'The engine alone: time from bytes to bytes',
  async measure({ options, groups, findings }) {
    const entrants = [ourEngine, xsltc, saxonHe, saxonJs].map((create) => create(options.clock));
    entrants.push(...baselineOf(entrants[0], 'xslt1', options));
    const race = new Race(entrants, { count: 4, seconds: 0.08 }, options, findings);
    const comparison = await Comparison.of(race, groups);
    comparison.addTables(findings);
    findings.chart = comparison.chart("The engine's speed, as a multiple of XSLTC's", 'XSLTC');
    for (const { name, cases } of groups) {
      const { mean, lowest, scope } = comparison.summary(cases, 'XSLTC');
      findings.target(`Speed × XSLTC, mean of ${name} (${scope})`, mean, { atLeast: 1 });
      findings.target(`Speed × XSLTC, lowest of ${name}`, lowest, { atLeast: 0.33 });
    }
  },
};

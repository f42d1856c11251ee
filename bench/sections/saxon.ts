import { saxonJs } from '../contenders/engines.js';
import { BUSY_URL } from '../contenders/load.js';
import { OurServer } from '../contenders/servers.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { isSizeable, narrowed, type Section } from './section.js';

export const saxon: Section = {
  title: 'The saxon engine: server CPU for each request, against the CPU of plain SaxonJS',
  usesServer: true,
  async measure({ options, groups, findings }) {
    const sizeable = narrowed(groups, isSizeable);
    const ours = new OurServer(BUSY_URL, ['--no-cache'], { APPLYXSLT_ENGINE: 'saxon' });
    const plain = saxonJs('cpu');
    // Both sides run the same code, so they get the same warming.
    plain.warming = ours.warming;
    const race = new Race([ours, plain], { count: 3, seconds: 0.2 }, options, findings);
    const comparison = await Comparison.of(race, sizeable);
    comparison.addTables(findings);
    for (const { name, cases } of sizeable) {
      const { mean, scope } = comparison.summary(cases, 'SaxonJS');
      findings.target(`Time × plain SaxonJS, mean of ${name} (${scope})`, 1 / mean, { atMost: 1.15 });
    }
  },
};

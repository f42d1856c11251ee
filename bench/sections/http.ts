import { Nginx, OurServer } from '../contenders/servers.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { ratio } from '../report/numbers.js';
import { isSizeable, narrowed, type Section } from './section.js';

export const http: Section = {
  title: 'Over HTTP without caches: server CPU for each request',
  usesServer: true,
  async measure({ options, groups, findings }) {
    const entrants = [new OurServer('cpu', ['--no-cache']), new Nginx('cpu')];
    const race = new Race(entrants, { count: 3, seconds: 0.25 }, options, findings);
    const comparison = await Comparison.of(race, groups);
    comparison.addTables(findings);
    findings.chart = comparison.chart("Requests for each second of CPU, as a multiple of nginx's", 'nginx');
    for (const { name, cases } of groups) {
      const { mean, scope } = comparison.summary(cases, 'nginx');
      findings.target(`Speed × nginx, mean of ${name} (${scope})`, mean, { atLeast: 1 });
    }
    for (const { name, cases } of narrowed(groups, isSizeable)) {
      const { mean, scope } = comparison.summary(cases, 'nginx');
      findings.target(`Speed × nginx from 20 kB, mean of ${name} (${scope})`, mean, { atLeast: 2 });
      if (Number.isFinite(mean))
        findings.note(`For sources of 20 kB or more in ${name} (${scope}), the mean is ${ratio(mean)}.`);
    }
  },
};

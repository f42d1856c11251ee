import { BUSY_URL, type Traffic } from '../contenders/load.js';
import { Nginx, OurServer } from '../contenders/servers.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { ratio } from '../report/numbers.js';
import { type Context, isSizeable, narrowed, type Section } from './section.js';

async function compare({ options, groups, findings }: Context, traffic: Traffic): Promise<Comparison> {
  const entrants = [new OurServer(traffic, ['--no-cache']), new Nginx(traffic)];
  const race = new Race(entrants, { count: 3, seconds: 0.25 }, options, findings);
  const comparison = await Comparison.of(race, groups);
  comparison.addTables(findings);
  for (const { name, cases } of narrowed(groups, isSizeable)) {
    const { mean, scope } = comparison.summary(cases, 'nginx');
    if (Number.isFinite(mean))
      findings.note(`For sources of 20 kB or more in ${name} (${scope}), the mean is ${ratio(mean)}.`);
  }
  return comparison;
}

export const http: Section = {
  title: 'Over HTTP without caches: server CPU for each request',
  usesServer: true,
  async measure(context) {
    const { groups, findings } = context;
    const comparison = await compare(context, BUSY_URL);
    findings.chart = comparison.chart("Requests for each second of CPU, as a multiple of nginx's", 'nginx');
    for (const { name, cases } of groups) {
      const { mean, scope } = comparison.summary(cases, 'nginx');
      findings.target(`Speed × nginx, mean of ${name} (${scope})`, mean, { atLeast: 1.8 });
    }
    for (const { name, cases } of narrowed(groups, isSizeable)) {
      const { mean, scope } = comparison.summary(cases, 'nginx');
      findings.target(`Speed × nginx from 20 kB, mean of ${name} (${scope})`, mean, { atLeast: 4 });
    }
  },
};

export const httpSingle: Section = {
  title: 'Over one connection without caches: server CPU for each request',
  usesServer: true,
  async measure(context) {
    await compare(context, { connections: 1, urls: 1 });
  },
};

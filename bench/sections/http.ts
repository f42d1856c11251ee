import { OURS } from '../contenders/contender.js';
import { tailLatency, type Traffic } from '../contenders/load.js';
import { Nginx, OurServer, type Server } from '../contenders/servers.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { duration, geometricMean, ratio } from '../report/numbers.js';
import type { Case } from '../site.js';
import { type Context, isSizeable, narrowed, type Section } from './section.js';

const FEW_CONNECTIONS: Traffic = { connections: 4, urls: 1 };

async function compare({ options, groups, findings }: Context, traffic: Traffic): Promise<Comparison> {
  const entrants = [new OurServer(traffic, ['--no-cache']), new Nginx(traffic)];
  const race = new Race(entrants, { count: 4, seconds: 0.25, takesMean: true }, options, findings);
  const extras = new Map<string, { tail: number; mainThreadShare: number }>();
  race.afterRounds = async ({ name }, contender) => {
    const { url, mainThreadShare } = contender as Server;
    extras.set(`${contender.name} ${name}`, { tail: await tailLatency(url, traffic, 1), mainThreadShare });
  };
  const comparison = await Comparison.of(race, groups);

  const tailOf = (contender: string, { name }: Case): number =>
    extras.get(`${contender} ${name}`)?.tail ?? NaN;
  comparison.addTables(findings, {
    p99: (benchCase) => duration(tailOf(OURS, benchCase)),
    "nginx's p99": (benchCase) => duration(tailOf('nginx', benchCase)),
    'HTTP thread': ({ name }) =>
      `${Math.round(100 * (extras.get(`${OURS} ${name}`)?.mainThreadShare ?? NaN))}%`,
  });
  for (const { name, cases } of groups) {
    const tails = cases
      .map((benchCase) => tailOf(OURS, benchCase) / tailOf('nginx', benchCase))
      .filter(Number.isFinite);
    if (tails.length > 0)
      findings.note(
        `In ${name}, the 99th percentile of latency is on average ${ratio(geometricMean(tails))} of nginx's.`,
      );
  }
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
    const comparison = await compare(context, FEW_CONNECTIONS);
    findings.chart = comparison.chart("Requests for each second of CPU, as a multiple of nginx's", 'nginx');
    for (const { name, cases } of groups) {
      const { mean, lowest, scope } = comparison.summary(cases, 'nginx');
      findings.target(`Speed × nginx, mean of ${name} (${scope})`, mean, { atLeast: 2 });
      findings.target(`Speed × nginx, lowest of ${name}`, lowest, { atLeast: 0.7 });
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

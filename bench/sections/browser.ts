import { findChromium, startBrowser } from '../../test/support/browser.js';
import { type FirstCall, NATIVE, type PageRunner, pageRunners, POLYFILL } from '../contenders/browser.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import type { Findings } from '../report/findings.js';
import { duration, geometricMean, ratio } from '../report/numbers.js';
import { type Case, OWN_WORKLOADS } from '../site.js';
import type { Context, Section } from './section.js';

const FIRST_ROUNDS = 3;
const WANTED_SPEED = new Map([
  [NATIVE, 1],
  [POLYFILL, 2],
]);

const total = ({ loading, call }: FirstCall): number => loading + call;

/** The best of some rounds, for each runner. One that fails, as the race will tell, gets no time. */
async function firstCalls(runners: PageRunner[], benchCase: Case): Promise<FirstCall[]> {
  const best = runners.map(() => ({ loading: Infinity, call: Infinity }));
  for (let round = 0; round < FIRST_ROUNDS; round++) {
    for (const [index, runner] of runners.entries()) {
      const first = await runner.start(benchCase).catch(() => best[index]);
      if (total(first) < total(best[index])) best[index] = first;
      await runner.stop();
    }
  }
  return best;
}

async function measureFirstCalls(runners: PageRunner[], cases: Case[], findings: Findings): Promise<void> {
  const names = runners.map(({ name }) => name);
  const peers = names.slice(1);
  const rows: string[][] = [];
  const speeds: number[][] = [];
  for (const benchCase of cases) {
    const firsts = await firstCalls(runners, benchCase);
    const times = firsts.map(
      ({ loading, call }) => (loading < 0.0005 ? '' : `${duration(loading)} + `) + duration(call),
    );
    speeds.push(firsts.slice(1).map((first) => total(first) / total(firsts[0])));
    rows.push([benchCase.name, ...times, ...speeds.at(-1)!.map(ratio)]);
  }
  const means = peers.map((_, index) => geometricMean(speeds.map((row) => row[index])));
  if (peers.length > 0) rows.push(['Geometric mean', ...names.map(() => ''), ...means.map(ratio)]);
  findings.table(['First call', ...names, ...peers.map((peer) => `× ${peer}`)], rows);
  for (const [index, peer] of peers.entries()) {
    findings.target(`Speed × ${peer}, first call`, means[index], { atLeast: WANTED_SPEED.get(peer)! });
  }
}

async function measureIn(runners: PageRunner[], { options, groups, findings }: Context): Promise<void> {
  const race = new Race(runners, { count: 3, seconds: 0.15 }, options, findings);
  const cases = groups.flatMap((group) => group.cases);
  const comparison = await Comparison.of(race, groups);
  await measureFirstCalls(race.contenders as PageRunner[], cases, findings);
  comparison.addTables(findings);
  for (const { name } of race.contenders.slice(1)) {
    const { mean, scope } = comparison.summary(cases, name);
    findings.target(`Speed × ${name}, warm (${scope})`, mean, { atLeast: WANTED_SPEED.get(name)! });
  }
}

export const browser: Section = {
  title: 'XSLTProcessor in a browser: time from DOM to DOM',
  async measure(context) {
    if (findChromium() === undefined)
      return context.findings.note('This section is skipped: it needs Chromium.');
    const cleanUps: (() => unknown)[] = [];
    const chromium = await startBrowser({ teardown: (clean) => cleanUps.push(clean) }, { xslt: true });
    try {
      // A suite's cases may read other files, which these pages cannot.
      const groups = context.groups.filter(({ name }) => name === OWN_WORKLOADS);
      if (groups.length > 0) await measureIn(await pageRunners(chromium), { ...context, groups });
    } finally {
      await Promise.all(cleanUps.map((clean) => clean()));
    }
  },
};

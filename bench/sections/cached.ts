import { BareFastify, OurServer } from '../contenders/servers.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { workload } from '../site.js';
import { feed, sitemap } from '../workloads/documents.js';
import type { Section } from './section.js';

export const cached: Section = {
  title: 'A cached result: time for each request',
  usesServer: true,
  async measure({ options, isChosen, findings }) {
    const cases = [
      workload('short-feed', feed(2), 'feed'),
      workload('feed', feed(50)),
      workload('sitemap', sitemap(1000)),
    ].filter(({ name }) => isChosen(name));
    if (cases.length === 0) return;
    const measure = options.clock === 'cpu' ? 'cpu' : 'rate';
    const ours = new OurServer(measure, []);
    const race = new Race(
      [ours, new BareFastify(measure, ours)],
      { count: 3, seconds: 1 },
      options,
      findings,
    );
    const comparison = await Comparison.of(race, [{ name: 'our workloads', cases }]);
    comparison.addTables(findings);
    const { mean, scope } = comparison.summary(cases, 'Fastify');
    findings.target(`Cached speed × bare Fastify, mean (${scope})`, mean, { atLeast: 0.7 });
  },
};

import { BUSY_URL } from '../contenders/load.js';
import { BareFastify, type Measure, OurServer } from '../contenders/servers.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { addFile, type Case, caseOf, workload } from '../site.js';
import { feed, sitemap } from '../workloads/documents.js';
import type { Context, Section } from './section.js';

const SITE_URLS = 1000;

/** Gives the mean speed as a multiple of Fastify's. */
async function compare(
  { options, isChosen, findings }: Context,
  offered: Case[],
  measure: Measure,
  flags: string[],
): Promise<number> {
  const cases = offered.filter(({ name }) => isChosen(name));
  if (cases.length === 0) return NaN;
  const ours = new OurServer(measure, flags);
  const race = new Race([ours, new BareFastify(measure, ours)], { count: 3, seconds: 1 }, options, findings);
  const comparison = await Comparison.of(race, [{ name: 'our workloads', cases }]);
  comparison.addTables(findings);
  return comparison.summary(cases, 'Fastify').mean;
}

/** Each copy is a file of its own, and has its own entry in every cache. */
function copiesOf(name: string, source: string): Case {
  const copies = Array.from({ length: SITE_URLS }, (_, number) =>
    addFile(`copies/${number}/${name}.xml`, source),
  );
  return caseOf(name, copies[0], workload(name, source, 'feed').stylesheet);
}

export const cached: Section = {
  title: 'A cached result at one URL, unlogged: time for each request',
  usesServer: true,
  async measure(context) {
    const cases = [
      workload('short-feed', feed(2), 'feed'),
      workload('feed', feed(50)),
      workload('sitemap', sitemap(1000)),
    ];
    const mean = await compare(context, cases, context.options.clock === 'cpu' ? BUSY_URL : 'rate', []);
    context.findings.target('Cached speed × bare Fastify, mean', mean, { atLeast: 0.7 });
  },
};

export const cachedSite: Section = {
  title: 'Cached results at a thousand URLs, logged: server CPU for each request',
  usesServer: true,
  async measure(context) {
    const cases = [copiesOf('short-feed', feed(2)), copiesOf('feed', feed(50))];
    await compare(context, cases, { ...BUSY_URL, urls: SITE_URLS }, ['--log-level', 'info']);
  },
};

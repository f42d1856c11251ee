import { BUSY_URL, type Traffic } from '../contenders/load.js';
import { FileOrigin, NginxPageCache, OurPageProxy } from '../contenders/proxies.js';
import { BareFastify, OurServer, OurSite, type Server } from '../contenders/servers.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { addFile, type Case, caseOf, OWN_WORKLOADS, urlPathOf, workload } from '../site.js';
import { feed, sitemap } from '../workloads/documents.js';
import type { Context, Section } from './section.js';

const LOGGED = ['--log-level', 'info'];

/** What Chromium sends when it opens a page, but for its content codings. */
const BROWSER_HEADERS = {
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8',
  'accept-language': 'en-GB,en;q=0.9',
  'sec-fetch-dest': 'document',
  'sec-fetch-mode': 'navigate',
  'user-agent':
    'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36',
};

const VISITS: Traffic = { ...BUSY_URL, urls: 1000, headers: BROWSER_HEADERS };

/** Gives the mean speed as a multiple of the first peer's. */
async function compare(
  { options, isChosen, findings }: Context,
  name: string,
  offered: Case[],
  entrants: Server[],
): Promise<number> {
  const cases = offered.filter((benchCase) => isChosen(benchCase.name));
  if (cases.length === 0) return NaN;
  const race = new Race(entrants, { count: 4, seconds: 0.5, takesMean: true }, options, findings);
  const comparison = await Comparison.of(race, [{ name, cases }]);
  comparison.addTables(findings);
  return comparison.summary(cases, entrants[1].name).mean;
}

/** Each copy is a file of its own, and has its own entry in every cache. */
function copiesOf(name: string, entries: number, count: number): Case {
  const { stylesheet } = workload(name, feed(entries), 'feed');
  const instruction = `<?xml-stylesheet type="text/xsl" href="${urlPathOf(stylesheet)}"?>`;
  const source = feed(entries).replace('<feed', `${instruction}<feed`);
  const copies = Array.from({ length: count }, (_, number) =>
    addFile(`copies/${number}/${name}.xml`, source),
  );
  return caseOf(name, copies[0], stylesheet);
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
    const measure = context.options.clock === 'cpu' ? BUSY_URL : 'rate';
    const ours = new OurServer(measure, []);
    const mean = await compare(context, OWN_WORKLOADS, cases, [ours, new BareFastify(measure, ours)]);
    context.findings.target('Cached speed × bare Fastify, mean', mean, { atLeast: 0.7 });
  },
};

export const cachedSite: Section = {
  title: 'Cached pages at a thousand URLs, logged: server CPU for each request',
  usesServer: true,
  async measure(context) {
    const { findings } = context;
    const cases = [copiesOf('short-feed', 2, VISITS.urls), copiesOf('feed', 50, VISITS.urls)];
    const besideFastify = (
      name: string,
      Ours: typeof OurServer,
      traffic: Traffic,
      offered = cases,
    ): Promise<number> => {
      const ours = new Ours(traffic, LOGGED);
      const peers = [new BareFastify(traffic, ours, 'usual'), new BareFastify(traffic, ours, 'lean')];
      return compare(context, name, offered, [ours, ...peers]);
    };

    for (const [name, Ours] of [
      ['own URLs', OurSite],
      ['/transform', OurServer],
    ] as const)
      findings.target(`Cached pages × Fastify, ${name}`, await besideFastify(name, Ours, VISITS), {
        atLeast: 0.85,
      });
    await besideFastify('gzip', OurSite, {
      ...VISITS,
      headers: { ...BROWSER_HEADERS, 'accept-encoding': 'gzip' },
    });
    const many = { ...VISITS, urls: 10_000 };
    await besideFastify('ten thousand URLs', OurSite, many, [copiesOf('tiny-feed', 1, many.urls)]);

    for (const cacheControl of ['public, max-age=600', 'no-cache']) {
      const upstream = new FileOrigin(`
        add_header Cache-Control "public, max-age=600";
        location ~ [.]xml$ { add_header Cache-Control "${cacheControl}"; }`);
      if (upstream.missing) return findings.note(`The proxy is skipped: it needs ${upstream.missing}.`);
      const ours = new OurPageProxy(upstream, VISITS);
      await compare(context, `proxied, ${cacheControl}`, cases, [
        ours,
        new NginxPageCache(upstream, VISITS, ours),
      ]);
      await upstream.stop();
    }
  },
};

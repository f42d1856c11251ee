// No visitor gets bytes that were made for another, directly or through a shared cache that obeys our headers.

import fc from 'fast-check';
import CachePolicy from 'http-cache-semantics';
import t from 'tap';
import { NAVIGATING, startProxy, startSite } from '../support/upstream.js';
import { instruction, valueOf, writing } from '../support/xslt.js';

const SEED = Number(process.env.SEED ?? 1);
const COUNT = Number(process.env.COUNT ?? 80);

/** What the upstream goes by: the visitor's header, and the name under which it arrives. */
const SENT_AS = { host: 'x-forwarded-host', 'x-forwarded-for': 'x-real-ip' };
const visitor = fc.record(
  {
    host: fc.constantFrom('shop.test', 'blog.test'),
    'x-forwarded-for': fc.constantFrom('192.0.2.1', '192.0.2.2'),
    'user-agent': fc.constantFrom('Ann', 'Bob'),
    'accept-language': fc.constantFrom('de', 'fr'),
    cookie: fc.constantFrom('u=ann', 'u=bob'),
    authorization: fc.constantFrom('Basic ann', 'Basic bob'),
  },
  { requiredKeys: ['host', 'x-forwarded-for', 'user-agent', 'accept-language'] },
);

/** Each is a lawful way to say that an answer depends on the header `name`. */
const MARKS = [
  (name) => ({ 'cache-control': 'max-age=60', vary: name }),
  (name) => ({ 'cache-control': 'public, s-maxage=60', 'cdn-cache-control': 'max-age=60', vary: name }),
  (name) => ({ vary: name }),
  () => ({ 'cache-control': 'private' }),
  () => ({ 'cache-control': 'no-store' }),
  () => ({ 'cache-control': 'no-cache' }),
  () => ({ 'cache-control': 'max-age=0' }),
  () => ({ 'cache-control': 'max-age=60', vary: '*' }),
];
const scene = fc.record({
  by: fc.constantFrom('host', 'x-forwarded-for', 'user-agent', 'accept-language', 'cookie', 'authorization'),
  mark: fc.nat(MARKS.length - 1),
  part: fc.constantFrom('doc.xml', 'page.xsl', 'late.xml'),
  way: fc.constantFrom('page', 'transform', 'raw'),
  // From 64 KiB a result is streamed, and its headers leave before it reads late.xml.
  size: fc.constantFrom(10, 10, 200_000),
  isWide: fc.boolean(),
  isAtOnce: fc.boolean(),
  // Our own cache keeps nothing that was asked for with credentials.
  isAnonymous: fc.boolean(),
  // Few visitors who ask often, so that caches are both hit and passed by.
  visitors: fc
    .array(visitor, { minLength: 2, maxLength: 4 })
    .map((visitors) => [...visitors, ...visitors.toReversed()]),
});
const withoutCredentials = (headers) =>
  Object.fromEntries(
    Object.entries(headers).filter(([name]) => name !== 'cookie' && name !== 'authorization'),
  );
const scenes = fc
  .sample(scene, { seed: SEED, numRuns: COUNT })
  .map((each) => (each.isAnonymous ? { ...each, visitors: each.visitors.map(withoutCredentials) } : each));

const pages = {};
for (const [number, { by, mark, part, size }] of scenes.entries()) {
  const bodies = {
    'doc.xml': (text) => `${instruction('page.xsl')}<d>${'x'.repeat(size)}${text}</d>`,
    'page.xsl': (text) => writing(valueOf('.') + text + valueOf("document('late.xml')")),
    'late.xml': (text) => `<d>${text}</d>`,
  };
  const name = SENT_AS[by] ?? by;
  const common = { 'cache-control': 'public, max-age=60' };
  // The host is part of the URL, and needs no mark.
  const marks = by === 'host' ? common : MARKS[mark](name);
  for (const [file, make] of Object.entries(bodies)) {
    pages[`/${number}/${file}`] = ({ headers }) =>
      file === part ? [make(`(${headers[name]})`), marks] : [make(''), common];
  }
}
const upstream = await startSite(t, pages);
const [plain, wide] = await Promise.all(
  [{}, { cacheControl: 'public, max-age=300' }].map((settings) =>
    startProxy(t, upstream, { trustProxy: 'loopback', ...settings }),
  ),
);

/** Like a CDN, it never sees the address that a balancer behind it adds, and obeys CDN-Cache-Control first. */
class SharedCache {
  hits = 0;
  private readonly entries = [];

  async get(origin, url, headers) {
    const request = { url, headers: { ...headers, 'x-forwarded-for': undefined } };
    const kept = this.entries.find(({ policy }) => policy.satisfiesWithoutRevalidation(request));
    if (kept !== undefined) return ++this.hits && kept.answer;
    const answer = await origin.request(url, { headers });
    const { 'cache-control': general, 'cdn-cache-control': control = general } = answer.headers;
    const policy = new CachePolicy(request, {
      status: answer.status,
      headers: { ...answer.headers, 'cache-control': control },
    });
    if (policy.storable()) this.entries.push({ policy, answer });
    return answer;
  }
}

t.test('each visitor gets what the upstream made for that visitor', async (t) => {
  const faults = [];
  let hits = 0;
  for (const [number, { visitors, ...scene }] of scenes.entries()) {
    const proxy = scene.isWide ? wide : plain;
    const cache = new SharedCache();
    const url = {
      page: `/${number}/doc.xml`,
      transform: `/transform/${number}/doc.xml`,
      raw: `/${number}/${scene.part}`,
    }[scene.way];
    const check = async (headers) => {
      const asked = scene.way === 'page' ? { ...headers, ...NAVIGATING } : { ...headers };
      const { text } = await cache.get(proxy, url, asked);
      const got = text.match(/(?<!document)\(.*?\)/g)?.join();
      if (got !== `(${headers[scene.by]})`) faults.push({ ...scene, number, headers, got });
    };
    if (scene.isAtOnce) await Promise.all(visitors.map(check));
    for (const headers of visitors) await check(headers);
    hits += cache.hits;
  }
  t.same(faults.slice(0, 3), []);
  t.ok(hits > COUNT / 10, `the shared cache answered ${hits} requests`);
  for (const { service } of [plain, wide])
    t.ok(service.transformer.statistics().caches.results.hits > 0, 'and so did our own');
});

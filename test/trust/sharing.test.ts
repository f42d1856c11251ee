// Who may keep a result.

import Fastify from 'fastify';
import t from 'tap';
import applyxslt from '#dist/library/fastify.js';
import { makeSite, startServer } from '../support/server.js';
import { NAVIGATING, startProxy, startSite } from '../support/upstream.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

const WIDE = 'public, max-age=300';
const DOCUMENT = `${instruction('/a.xsl')}<d>x</d>`;
const CLOCK = '<xsl:value-of xmlns:date="http://exslt.org/dates-and-times" select="date:date-time()"/>';
const files = {
  'a.xsl': labelled('a'),
  'read.xsl': writing(valueOf('.') + valueOf('document($u)'), { parameters: ['u'] }),
  'clock.xsl': writing(valueOf('.') + CLOCK),
  'd.xml': '<d/>',
  'long.xml': `<d>${'x'.repeat(1_300_000)}</d>`,
};

/** The headers of an answer and of a request, and what the page must then say, though the setting is wide. */
const cases = [
  [{}, {}, WIDE],
  [{ 'cache-control': 'max-age=5' }, {}, WIDE],
  [{ 'cache-control': 'Private' }, {}, 'private, max-age=300'],
  [{ 'cache-control': 'private, no-cache' }, { cookie: 'a=1' }, 'private, no-cache'],
  [{ 'cache-control': 'no-cache' }, {}, 'no-cache'],
  [{ 'cache-control': 'public, max-age=0' }, {}, 'no-cache'],
  [{ pragma: 'no-cache' }, {}, 'no-cache'],
  [{ expires: '0' }, {}, 'no-cache'],
  [{ 'cache-control': ['max-age=5', 'no-store'] }, {}, 'no-store'],
  [{ vary: '*' }, {}, 'no-store'],
  [{ vary: 'X-Real-IP' }, {}, 'private, max-age=300'],
  [{ 'set-cookie': 'a=1' }, {}, 'private, max-age=300'],
  [{ 'cache-control': 'public' }, { cookie: 'a=1' }, 'private, max-age=300'],
  [{}, { authorization: 'Basic YTpi' }, 'private, max-age=300'],
];

t.test('no setting widens what the upstream or the app marked, on any way in', async (t) => {
  const pages = Object.fromEntries(cases.map(([headers], index) => [`/${index}`, [DOCUMENT, headers]]));
  const { browse } = await startProxy(t, await startSite(t, pages), { cacheControl: WIDE }, files);
  const app = Fastify();
  t.teardown(() => app.close());
  await app.register(applyxslt, { root: makeSite(t, files), workers: 1, cacheControl: WIDE });
  app.get('/app/:index', ({ params }, reply) =>
    reply.type('text/xml').headers(cases[params.index][0]).send(DOCUMENT),
  );

  for (const [index, [given, asked, expected]] of cases.entries()) {
    const paths = [`/${index}`, `/transform/${index}`, `/transform/d.xml?xslURL=/read.xsl&u=/${index}`];
    const answers = await Promise.all([
      ...paths.map((path) => browse(path, asked)),
      ...['GET', 'HEAD'].map((method) =>
        app.inject({ method, url: `/app/${index}`, headers: { ...NAVIGATING, ...asked } }),
      ),
    ]);
    t.same(
      answers.map(({ headers }) => [
        headers['x-xslt-engine'],
        headers['cache-control'],
        /Cookie, Authorization/.test(headers.vary),
      ]),
      Array(5).fill(['xslt1', expected, expected.includes('private')]),
      JSON.stringify([given, asked]),
    );
  }
});

t.test("a read is kept as its Vary and lifetime say, and a redirect's marks count", async (t) => {
  const upstream = await startSite(t, {
    '/agent': ({ headers }) => [
      `<d>${headers['user-agent']}</d>`,
      { 'cache-control': 'max-age=60', vary: 'User-Agent' },
    ],
    '/common': ['<d/>', { 'cache-control': 'max-age=60' }],
    '/immutable': ['<d/>', { 'cache-control': 'immutable' }],
    '/hop': ['', { location: '/common', 'cache-control': 'private, no-store' }, 302],
  });
  const { browse } = await startProxy(t, upstream, { cacheControl: WIDE, trustProxy: 'loopback' }, files);
  const read = (path, headers) => browse(`/transform/d.xml?xslURL=/read.xsl&u=${path}`, headers);
  for (const [index, agent] of ['Ann', 'Bob', 'Ann', 'Bob'].entries()) {
    const headers = { 'user-agent': agent, 'x-forwarded-for': `192.0.2.${index}` };
    t.match(await read('/agent', headers), { text: agent, headers: { vary: /User-Agent/ } });
    await Promise.all([read('/common', headers), read('/immutable', headers)]);
  }
  const times = (path) => upstream.requests.filter(({ url }) => url === path).length;
  t.same(['/agent', '/common', '/immutable'].map(times), [2, 1, 4]);
  t.equal((await read('/hop')).headers['cache-control'], 'private, no-store');
});

t.test('a streamed result assumes the worst of what it may still read', async (t) => {
  const origin = await startSite(t, { '/late': ['<d/>', { 'cache-control': 'max-age=60' }] });
  const told = async ({ request }, query) =>
    (await request(`/transform/long.xml?xslURL=${query}`)).headers['cache-control'];
  const proxy = await startProxy(t, origin, { cacheControl: WIDE }, files);
  t.equal(await told(proxy, '/read.xsl&u=/late'), 'private, no-store');
  t.equal(await told(proxy, '/read.xsl&u=/late'), WIDE, 'from the cache, all that it read is known');
  t.equal(await told(proxy, '/a.xsl'), WIDE);

  const allowing = await startServer(t, files, { cacheControl: WIDE, allowOrigins: origin.url });
  t.equal(await told(allowing, `/read.xsl&u=${origin.url}/late`), 'private, no-store');
  const folder = await startServer(t, files, { cacheControl: WIDE });
  t.equal(await told(folder, '/read.xsl&u=/d.xml'), WIDE);
  t.equal(await told(folder, '/clock.xsl'), 'no-store');
});

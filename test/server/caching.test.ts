// Validators, Cache-Control, compression and Server-Timing.

import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import t from 'tap';
import { startServer, until } from '../support/server.js';
import { aSecond } from '../support/transformer.js';
import { instruction, labelled, rows, valueOf, writing } from '../support/xslt.js';

const files = {
  'a.xsl': labelled('a'),
  'p.xsl': writing(valueOf('$p'), { parameters: ['p'] }),
  'who.xsl': writing(valueOf('$servlet-RemoteAddr'), { parameters: ['servlet-RemoteAddr'] }),
  'clock.xsl': writing('<xsl:value-of xmlns:d="http://exslt.org/dates-and-times" select="d:date-time()"/>'),
  'short.xml': `${instruction('a.xsl')}<d>short</d>`,
  'medium.xml': instruction('a.xsl') + rows(500),
  'long.xml': instruction('a.xsl') + rows(50_000),
};
const server = await startServer(t, files);
const get = (path, headers = {}, method = 'GET') => server.request(`/transform/${path}`, { headers, method });

t.test('ETag and 304', async (t) => {
  const { etag } = (await get('short.xml')).headers;
  t.match(etag, /^"[\w-]+"$/);
  for (const held of [etag, `W/${etag}`, `"other", ${etag}`, '*']) {
    const answer = await get('short.xml', { 'if-none-match': held });
    t.match(
      answer,
      { status: 304, text: /^$/, headers: { etag, 'cache-control': 'no-cache', vary: /Accept-Encoding/ } },
      held,
    );
  }
  t.equal((await get('short.xml', { 'if-none-match': '"other"' })).status, 200);
  t.equal(
    (await get('short.xml', { 'if-none-match': etag }, 'POST')).status,
    200,
    'a POST is always answered',
  );

  const tagOf = async (query) => (await get(`short.xml?xslURL=/p.xsl&${query}`)).headers.etag;
  t.not(await tagOf('p=1'), await tagOf('p=2'));
  t.equal(await tagOf('p=1'), await tagOf('p=1&undeclared=2'));

  const replica = await startServer(t, files);
  t.equal(
    (await replica.request('/transform/short.xml', { headers: { 'if-none-match': etag } })).status,
    304,
    'on a replica',
  );
  replica.write({ 'a.xsl': labelled('edited') });
  await until(
    async () =>
      (await replica.request('/transform/short.xml', { headers: { 'if-none-match': etag } })).text ===
      'edited:short',
  );
});

t.test('HEAD has the headers of GET', async (t) => {
  const { headers } = await get('short.xml');
  const { etag, 'content-type': type, 'content-length': length } = headers;
  t.match(await get('short.xml', {}, 'HEAD'), {
    text: /^$/,
    headers: { etag, 'content-type': type, 'content-length': length },
  });
  const streamed = await get('long.xml?xslt.output.indent=no', {}, 'HEAD');
  t.same([streamed.status, streamed.headers['content-length']], [200, undefined]);
  await until(() => server.service.transformer.statistics().busyWorkers === 0);
});

t.test('gzip and brotli, whole and streamed', async (t) => {
  const decoders = { gzip: gunzipSync, br: brotliDecompressSync };
  for (const [coding, decode] of Object.entries(decoders)) {
    for (const name of ['medium', 'long']) {
      // The parameter makes it a result of its own, so the first answer is made afresh and the second is kept.
      const path = `${name}.xml?xslt.output.encoding=${coding === 'br' ? 'ascii' : 'latin1'}`;
      const answers = [
        await get(path, { 'accept-encoding': coding }),
        await get(path, { 'accept-encoding': coding }),
      ];
      const plain = await get(path);
      for (const { headers, bytes } of answers) {
        t.equal(headers['content-encoding'], coding, `${name} ${coding}`);
        t.ok(decode(bytes).equals(plain.bytes) && bytes.length < plain.bytes.length / 2);
      }
      const { etag } = answers[1].headers;
      t.not(etag, plain.headers.etag);
      t.match(await get(path, { 'accept-encoding': coding, 'if-none-match': etag }), {
        status: 304,
        headers: { etag },
      });
    }
  }
  for (const [offer, coding] of [
    ['gzip, deflate, br, zstd', 'br'],
    ['br;q=0.5, GZIP', 'gzip'],
    ['gzip;q=0', undefined],
    ['zstd', undefined],
    ['identity, gzip;q=0.1', undefined],
  ]) {
    t.equal(
      (await get('medium.xml', { 'accept-encoding': offer })).headers['content-encoding'],
      coding,
      offer,
    );
  }
  t.equal((await get('short.xml', { 'accept-encoding': 'gzip' })).headers['content-encoding'], undefined);
});

t.test('the compressed form is kept with the result', async (t) => {
  const client = { entry: 'transform', source: { kind: 'reference', reference: '/medium.xml' }, client: {} };
  const { bytes } = await get('medium.xml', { 'accept-encoding': 'gzip' });
  t.same(Buffer.from((await server.service.transformer.transform(client)).compressed.get('gzip')), bytes);
});

t.test('Server-Timing tells of the cache and the phases', async (t) => {
  const path = 'short.xml?xslURL=/p.xsl&p=timed';
  t.match(
    (await get(path)).headers['server-timing'],
    /^cache;desc=miss, .*transform;dur=[\d.]+.*, total;dur=[\d.]+$/,
  );
  t.match((await get(path)).headers['server-timing'], /^cache;desc=hit/);
});

t.test('settings', async (t) => {
  const { request } = await startServer(t, files, {
    cacheControl: 'public, max-age=60, s-maxage=600',
    routes: [{ path: '/medium.xml', cacheControl: 'max-age=5' }],
    compression: false,
    serverTiming: false,
  });
  const controlOf = async (path) => (await request(`/transform/${path}`)).headers['cache-control'];
  t.equal(await controlOf('short.xml'), 'public, max-age=60, s-maxage=600');
  t.equal(await controlOf('medium.xml'), 'max-age=5');
  t.equal(await controlOf('short.xml?xslURL=/who.xsl'), 'private, max-age=60');
  t.equal(await controlOf('short.xml?xslURL=/clock.xsl'), 'no-store');
  const { headers } = await request('/transform/medium.xml', { headers: { 'accept-encoding': 'gzip' } });
  t.same(
    [headers['content-encoding'], headers['server-timing'], headers.vary],
    [undefined, undefined, undefined],
  );
});

t.test('without the cache, stylesheets stay compiled and no result is reused', async (t) => {
  const { request } = await startServer(t, files, { cache: { enabled: false } });
  t.match((await request('/transform/short.xml')).headers['server-timing'], /compile;/);
  const { 'server-timing': timing } = (await request('/transform/short.xml')).headers;
  t.match(timing, /desc=bypass.*parse;.*transform;/);
  t.notMatch(timing, /compile;/);
});

t.test('a busy URL still gives each client its own answer', async (t) => {
  const busy = await startServer(
    t,
    {
      'a.xsl': labelled('a'),
      'b.xsl': labelled('b'),
      'c.xsl': labelled('c'),
      'd.xml': `<?xml-stylesheet type="text/xsl" href="b.xsl" media="tty"?>${instruction('a.xsl')}<d>x</d>`,
    },
    { routes: [{ when: { host: 'other.test' }, stylesheets: '/c.xsl' }] },
  );
  const page = { 'sec-fetch-dest': 'document' };
  const clients = [
    [page, /^a:x$/],
    [{ ...page, 'user-agent': 'Lynx/2.9' }, /^b:x$/],
    [{ ...page, host: 'other.test' }, /^c:x$/],
    [{ 'sec-fetch-dest': 'empty' }, /^<\?xml-stylesheet/],
  ];
  const wrong = [];
  for (let round = 0; round < 60; round++) {
    const [headers, expected] = clients[Math.floor(round / 3) % clients.length];
    const { text } = await busy.request('/d.xml', { headers });
    if (!expected.test(text)) wrong.push({ headers, text });
  }
  t.same(wrong, []);
  await until(async () => (await busy.request('/d.xml', { headers: page })) && busy.stack.readyAnswers.hits);
  busy.write({ 'a.xsl': labelled('edited') });
  await until(async () => (await busy.request('/d.xml', { headers: page })).text === 'edited:x');
});

t.test('an answer that had to wait is not handed on, if its source has changed meanwhile', async (t) => {
  const slow = await startServer(t, { 'a.xsl': labelled('a'), 'd.xml': '<d>x</d>' }, { engine: 'saxon' });
  const ask = () => slow.request('/transform/d.xml?xslURL=/a.xsl');
  // Both wait for SaxonJS to load, and then one shares the other's run.
  const waiting = Promise.all([ask(), ask()]);
  await until(() => slow.service.transformer.statistics().caches.stylesheets.misses > 0);
  slow.write({ 'd.xml': '<d>y</d>' });
  const [waited] = await Promise.all([waiting, aSecond()]);
  t.ok(waited.some(({ headers }) => headers['server-timing'].includes('hit')));
  t.equal((await ask()).text, 'a:y');
});

import { connect } from 'node:net';
import t from 'tap';
import { BROWSER, startOrigin, startServer, until } from '../support/server.js';
import { instruction, labelled, rows, RUNAWAY, stylesheet, writing } from '../support/xslt.js';

const files = {
  'doc.xml': rows(300),
  'a.xsl': labelled('a'),
  'broken.xml': '<d>\n  <open></d>',
  'orphan.xml': `${instruction('gone.xsl')}<d/>`,
  'lib/broken.xsl': stylesheet('\n<xsl:template match="/">\n<xsl:value-of select="1 +"/></xsl:template>'),
  'imports.xsl': stylesheet('<xsl:import href="lib/broken.xsl"/>'),
  'stop.xsl': writing('\n<xsl:message terminate="yes">no &lt;b&gt;luck</xsl:message>'),
  'runaway.xsl': RUNAWAY,
  'endless.xsl': writing('<xsl:apply-templates select="."/>x'),
  'square.xsl': writing('<xsl:for-each select="//row"><xsl:value-of select="/"/></xsl:for-each>'),
  'large.xml': rows(2000),
};
const server = await startServer(t, files, {
  xslURL: '/a.xsl',
  limits: { output: '20kB', document: '20kB' },
});

/** Sends text as it is, and gives all that comes back before the server closes the connection. */
async function exchange({ url }, text) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write(text);
  return Buffer.concat(await socket.toArray()).toString();
}

t.test('each failure has its status, code and place, and no disk path or stack', async (t) => {
  const cases = {
    '/nothing': [404, { code: 'not-found' }],
    '/transform': [404, { code: 'no-source' }],
    '/transform/gone.xml': [404, { code: 'source-not-found', detail: /\/gone\.xml/ }],
    '/transform/lib': [404, { code: 'source-not-found' }],
    '/transform/doc.xml?xslURL=/gone.xsl': [404, { code: 'stylesheet-not-found', detail: /\/gone\.xsl/ }],
    '/transform/orphan.xml': [404, { code: 'stylesheet-not-found' }],
    '/transform/broken.xml': [
      500,
      { code: 'document-malformed', file: /^\/broken\.xml$/, line: 2, column: Number },
    ],
    '/transform/large.xml': [500, { code: 'document-too-large' }],
    '/transform/doc.xml?xslURL=/imports.xsl': [
      500,
      { code: 'stylesheet-invalid', file: /^\/lib\/broken\.xsl$/, line: 3 },
    ],
    '/transform/doc.xml?xslURL=/stop.xsl': [500, { code: 'transform-failed', detail: /no <b>luck/, line: 2 }],
    '/transform/doc.xml?xslURL=/endless.xsl': [500, { code: 'transform-failed', detail: /recursion/ }],
    '/transform/doc.xml?xslURL=/square.xsl': [500, { code: 'output-limit' }],
  };
  for (const [path, [status, problem]] of Object.entries(cases)) {
    const answer = await server.request(`${path}${path.includes('?') ? '&' : '?'}debug=true`);
    const headers = { 'content-type': 'application/problem+json', 'cache-control': 'no-store' };
    t.match(answer, { status, headers, json: { status, title: String, detail: String, ...problem } }, path);
    t.notMatch(answer.text, new RegExp(`${server.root}|"stack"|site\\.invalid`));
  }
  t.match(await server.request('/transform', { method: 'PUT' }), {
    status: 405,
    headers: { allow: 'GET, HEAD, POST' },
  });
});

t.test('a browser gets a page, in which text stays text', async (t) => {
  const { status, headers, text } = await server.request('/transform/doc.xml?xslURL=/stop.xsl', {
    headers: BROWSER,
  });
  t.same([status, headers['content-type']], [500, 'text/html; charset=utf-8']);
  t.match(text, /^<!DOCTYPE html>[^]*no &#60;b&#62;luck[^]*\/stop\.xsl, line 2/);
  t.notMatch((await server.request('/<script>', { headers: BROWSER })).text, '<script>');
});

t.test("a visitor's page names no setting, but the JSON, the log and a debug page do", async (t) => {
  const { request, logs } = await startServer(
    t,
    { ...files, 'remote.xsl': stylesheet('<xsl:import href="https://other.invalid/a.xsl"/>') },
    { debug: true, limits: { body: 10 } },
  );
  for (const [path, body, setting, shown] of [
    ['/transform?xslURL=/a.xsl', rows(5), 'limits.body', '<p>The body is larger than 10 bytes.</p>'],
    ['/transform/doc.xml?xslURL=/remote.xsl', undefined, 'allowOrigins', 'is not set up to allow'],
  ]) {
    const { text } = await request(path, { body, headers: BROWSER });
    t.match(text, shown);
    t.notMatch(text, setting);
    await until(() => logs.some(({ error }) => error?.message.includes(setting)));
    t.match((await request(path, { body })).json.detail, setting);
    t.match((await request(`${path}&debug`, { body, headers: BROWSER })).text, setting);
  }
  const tooMany = await request(`/transform/doc.xml?${'xslURL=/a.xsl&'.repeat(9)}`, { headers: BROWSER });
  t.match(tooMany.text, 'xslURL may be given', 'a request parameter is still named');
});

t.test('debug adds details where the operator allows it', async (t) => {
  const { request } = await startServer(t, files, { debug: true });
  t.match((await request('/transform/broken.xml?debug=true')).json, { stack: String, excerpt: /<open>/ });
  t.match((await request('/transform/broken.xml?debug', { headers: BROWSER })).text, '<h2>Stack');
  t.equal((await request('/transform/broken.xml?debug=false')).json.stack, undefined);
});

t.test('502', async (t) => {
  const upstream = await startOrigin(t, (_request, response) => response.writeHead(500).end());
  const { request } = await startServer(t, files, { upstream: upstream.url });
  t.match(await request('/transform/failing.xml'), { status: 502, json: { code: 'upstream-failed' } });
});

t.test('504', async (t) => {
  // Neither the upstream nor the stylesheet ever ends, and nothing has to succeed within the limit.
  const upstream = await startOrigin(t, () => {});
  const { request } = await startServer(t, files, { upstream: upstream.url, timeout: 0.3 });
  t.match(await request('/transform/slow.xml'), { status: 504, json: { code: 'upstream-timeout' } });
  t.match(await request('/transform/doc.xml?xslURL=/runaway.xsl'), {
    status: 504,
    json: { code: 'transform-timeout' },
  });
});

t.test(
  'a full queue gives 503, the probes still answer, and a client that leaves frees its worker',
  async (t) => {
    const { request, service, url } = await startServer(t, files, { limits: { queue: 1 }, timeout: 120 });
    const leaving = new AbortController();
    const path = '/transform/doc.xml?xslURL=/runaway.xsl';
    for (const [index, figure] of ['busyWorkers', 'queued'].entries()) {
      fetch(`${url}${path}&xslt.output.indent=${index}`, { signal: leaving.signal }).catch(() => {});
      await until(() => service.transformer.statistics()[figure] === 1);
    }
    t.match(await request(path), {
      status: 503,
      headers: { 'retry-after': '1' },
      json: { code: 'overloaded' },
    });
    t.equal((await request('/healthz')).status, 200);
    leaving.abort();
    await until(() => service.transformer.statistics().queued === 0);
    t.equal((await request('/transform/doc.xml?xslURL=/a.xsl')).status, 200);
  },
);

t.test('faults of the connection', async (t) => {
  const strict = await startServer(t, files, { timeouts: { headers: 0.2, body: 0.4 } });
  const [headers, body] = await Promise.all([
    exchange(strict, 'GET /healthz HTTP/1.1\r\nHost: a\r\n'),
    exchange(
      strict,
      'POST /transform HTTP/1.1\r\nHost: a\r\nContent-Type: text/xml\r\nContent-Length: 9\r\n\r\n<d>',
    ),
  ]);
  t.match(headers, /^HTTP\/1.1 408 [^]*"request-timeout"/);
  t.match(body, /^HTTP\/1.1 408 [^]*"request-timeout"/);
  t.match(await exchange(server, 'hello\r\n\r\n'), /^HTTP\/1.1 400 [^]*"bad-request"/);
  t.match(
    await exchange(server, `GET /${'a'.repeat(40_000)} HTTP/1.1\r\n\r\n`),
    /^HTTP\/1.1 431 [^]*"headers-too-large"/,
  );
  t.match(
    await exchange(server, 'GET /transform?p=é HTTP/1.1\r\n\r\n'),
    /^HTTP\/1.1 400 [^]*percent-encoded/,
  );
  t.match(await server.request('*', { method: 'OPTIONS' }), { status: 404, json: { code: 'not-found' } });
});

t.test('for HTTP/1.0, which has no chunks, a cut answer ends in a reset', async (t) => {
  let cut;
  const upstream = await startOrigin(t, (_request, response) => {
    response.write('part');
    cut = () => response.destroy();
  });
  const { url } = await startServer(t, {}, { upstream: upstream.url });
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write('GET /a HTTP/1.0\r\n\r\n');
  await t.rejects(
    socket.forEach(() => cut()),
    { code: 'ECONNRESET' },
  );
});

t.test('a client that stops reading is dropped', async (t) => {
  const { url, logs } = await startServer(
    t,
    { 'big.bin': Buffer.alloc(32 << 20) },
    { timeouts: { send: 0.2 } },
  );
  const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
  t.teardown(() => socket.destroy());
  socket.write('GET /big.bin HTTP/1.1\r\nHost: a\r\n\r\n');
  t.match(await until(() => logs.find(({ path }) => path === '/big.bin')), { aborted: true });
});

t.test('a run past the memory limit ends alone', async (t) => {
  const hoard =
    writing(`<xsl:variable name="all"><xsl:for-each select="//row"><xsl:copy-of select="/"/></xsl:for-each></xsl:variable>
    <xsl:value-of select="count(e:node-set($all)//row)" xmlns:e="http://exslt.org/common"/>`);
  const site = { ...files, 'hoard.xsl': hoard, 'large.xml': rows(5000) };
  const { request } = await startServer(t, site, { limits: { memory: '64MiB' } });
  t.match(await request('/transform/large.xml?xslURL=/hoard.xsl'), {
    status: 500,
    json: { code: 'memory-limit' },
  });
  t.equal((await request('/transform/doc.xml?xslURL=/a.xsl')).status, 200);
});

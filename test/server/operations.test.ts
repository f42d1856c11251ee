// Probes, logs, metrics, access, reloading and draining.

import { renameSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import t from 'tap';
import { BROWSER, startOrigin, startServer, until } from '../support/server.js';
import { instruction, labelled, writing } from '../support/xslt.js';

const files = {
  'a.xsl': labelled('a'),
  'b.xsl': labelled('b'),
  'say.xsl': writing('<xsl:message>hello\n"log"</xsl:message>'),
  'doc.xml': `${instruction('a.xsl')}${instruction('b.xsl', 'media="other" alternate="yes"')}<d>doc</d>`,
};

t.test('/readyz waits for the configured stylesheets', async (t) => {
  const upstream = await startOrigin(t, (_request, response) =>
    until(() => isReleased).then(() => response.end(labelled('far'))),
  );
  let isReleased = false;
  const { request, logs } = await startServer(
    t,
    { ...files, 'bad.xsl': '<' },
    { upstream: upstream.url, preload: ['/far.xsl', '/bad.xsl'] },
  );
  await until(() => upstream.requests.length > 0);
  t.has(await request('/readyz'), { status: 503, json: { status: 'starting' } });
  t.equal((await request('/healthz')).status, 200);
  isReleased = true;
  await until(async () => (await request('/readyz')).status === 200);
  t.match(logs, [{ level: 50, file: '/bad.xsl' }], 'a broken one is logged');
});

t.test('each request has one line in the log', async (t) => {
  const { request, logs } = await startServer(t, files);
  await request('/healthz');
  await request('/transform/doc.xml?xslURL=/say.xsl&password=secret', {
    headers: { 'x-request-id': 'from-balancer' },
  });
  const { json } = await request('/transform/gone.xml');
  await until(() => logs.length === 2);
  t.match(logs, [
    {
      requestId: 'from-balancer',
      method: 'GET',
      path: '/transform/doc.xml',
      status: 200,
      client: '127.0.0.1',
      source: '/doc.xml',
      stylesheet: '/say.xsl',
      engine: 'xslt1',
      ms: Number,
      timings: { compile: Number, parse: Number, transform: Number },
      messages: [{ text: 'hello\n"log"', file: '/say.xsl' }],
    },
    { requestId: json.requestId, status: 404, error: { code: 'source-not-found' } },
  ]);
  t.notMatch(JSON.stringify(logs), 'secret');
});

t.test('metrics', async (t) => {
  const { request } = await startServer(t, files);
  for (const path of ['/transform/doc.xml', '/transform/doc.xml', '/doc.xml', '/odd-1', '/odd-2'])
    await request(path);
  await request('/doc.xml', { headers: BROWSER });
  const { text, headers } = await request('/metrics');
  t.match(headers['content-type'], /^text\/plain; version=0\.0\.4/);
  const samples = text
    .trim()
    .split('\n')
    .filter((line) => !line.startsWith('#'));
  t.same(
    samples.filter((line) => !/^[a-z_]+(\{\w+="[^"]+"(,\w+="[^"]+")*\})? [\d.e+-]+$/.test(line)),
    [],
  );
  t.has(Object.fromEntries(samples.map((line) => line.split(' '))), {
    'applyxslt_requests_total{handler="transform",status="200"}': '2',
    'applyxslt_requests_total{handler="own-url",status="200"}': '1',
    'applyxslt_requests_total{handler="file",status="200"}': '1',
    'applyxslt_requests_total{handler="other",status="404"}': '2',
    'applyxslt_request_duration_seconds_bucket{handler="transform",le="+Inf"}': '2',
    // The own URL sorts as a browser does, and so shares no result with /transform.
    'applyxslt_phase_duration_seconds_count{phase="transform"}': '2',
    'applyxslt_errors_total{code="not-found"}': '2',
    'applyxslt_cache_hits_total{cache="results"}': '1',
    'applyxslt_worker_restarts_total{cause="timeout"}': '0',
    applyxslt_queue_length: '0',
  });
  t.notMatch(text, /odd-|doc\.xml/, 'no label comes from a request');
  t.equal((await (await startServer(t, files, { metrics: false })).request('/metrics')).status, 404);
});

t.test('the OpenAPI description and the routes agree', async (t) => {
  const { request, app } = await startServer(t, files, { prefix: '/x', URL: '/doc.xml' });
  const { json: api } = await request('/x/openapi.json');
  t.same(api.servers, [{ url: '/x' }]);
  // The tree has the server's own URLs, with the wildcard beneath /transform, and the site's wildcard.
  const routed = app.printRoutes({ commonPrefix: false }).match(/\/x\/[\w.]+/g);
  t.same(
    new Set(routed.map((path) => path.slice(2))),
    new Set(Object.keys(api.paths).filter((path) => !path.includes('{'))),
  );
  await until(async () => (await request('/x/readyz')).status === 200);
  for (const [path, operations] of Object.entries(api.paths)) {
    for (const method of ['get', 'post', 'put', 'delete']) {
      const { status } = await request(`/x${path.replace('{path}', 'doc.xml')}`, { method });
      t.equal(status === 200, method in operations, `${method} ${path}`);
    }
  }
  const { required, properties } =
    api.components.responses.Problem.content['application/problem+json'].schema;
  const problem = (await request('/x/transform', { body: '<' })).json;
  t.same(
    Object.keys(problem).filter((key) => !(key in properties)),
    [],
  );
  t.same(
    required.filter((key) => !(key in problem)),
    [],
  );
});

t.test('the bearer token guards all but the probes, and goes no further', async (t) => {
  const upstream = await startOrigin(t, (_request, response) => response.end());
  const { request } = await startServer(t, files, { token: 'sesame', upstream: upstream.url });
  for (const path of ['/transform/doc.xml', '/doc.xml', '/far', '/caf%E9', '/metrics']) {
    for (const headers of [{}, { authorization: 'Bearer sesam' }, { authorization: 'Basic sesame' }]) {
      t.match(
        await request(path, { headers }),
        { status: 401, headers: { 'www-authenticate': /^Bearer/ } },
        path,
      );
    }
    t.equal((await request(path, { headers: { authorization: 'bearer sesame' } })).status, 200);
  }
  t.equal((await request('/healthz')).status, 200);
  t.same(
    upstream.requests.map(({ headers }) => headers.authorization),
    [undefined, undefined],
  );
});

t.test('the rate limit counts each client', async (t) => {
  const { request } = await startServer(t, files, {
    rateLimit: { requests: 2, window: '1h' },
    trustProxy: 'loopback',
  });
  const from = (address, path = '/doc.xml') => request(path, { headers: { 'x-forwarded-for': address } });
  for (const address of ['2001:db8::1', '2001:db8::2']) t.equal((await from(address)).status, 200);
  t.match(await from('2001:db8:0:0:1::3'), {
    status: 429,
    headers: { 'retry-after': /^\d+$/ },
    json: { code: 'rate-limited' },
  });
  t.equal((await from('2001:db8::1', '/healthz')).status, 200);
  t.equal((await from('2001:db8:1::1')).status, 200);
  t.equal((await from('192.0.2.1')).status, 200);
});

t.test('CORS', async (t) => {
  const origin = 'https://app.example.org';
  const { request } = await startServer(t, files, { corsOrigins: origin, token: 't' });
  const allowed = { 'access-control-allow-origin': origin };
  const preflight = {
    origin,
    'access-control-request-method': 'POST',
    'access-control-request-headers': 'authorization',
  };
  t.has(await request('/transform', { method: 'OPTIONS', headers: preflight }), {
    status: 204,
    headers: allowed,
  });
  t.has(await request('/transform/doc.xml', { headers: { origin } }), { status: 401, headers: allowed });
  const authorization = 'Bearer t';
  for (const path of ['/transform/doc.xml', '/doc.xml']) {
    t.match(
      (await request(path, { headers: { origin, authorization } })).headers,
      { ...allowed, vary: /Accept.*Origin/ },
      path,
    );
  }
  const stranger = await request('/doc.xml', {
    headers: { origin: 'https://other.example.org', authorization },
  });
  t.equal(stranger.headers['access-control-allow-origin'], undefined);
});

t.test('CORS for any origin leaves other OPTIONS requests to the upstream', async (t) => {
  const upstream = await startOrigin(t, (_request, response) => response.setHeader('dav', '1').end());
  const { request } = await startServer(t, files, { corsOrigins: '*', upstream: upstream.url });
  t.has(await request('/share/', { method: 'OPTIONS', headers: { origin: 'https://app.example.org' } }), {
    status: 200,
    headers: { dav: '1', 'access-control-allow-origin': '*' },
  });
});

t.test('media.properties and routes reload, and a broken edit keeps the last good ones', async (t) => {
  const yaml = (more = '') => `mediaURL: media.properties\n${more}`;
  const { request, write, logs, root } = await startServer(t, {
    ...files,
    'applyxslt.yaml': yaml(),
    'media.properties': '',
  });
  const label = async (agent) =>
    (await request('/transform/doc.xml', { headers: { 'user-agent': agent } })).text[0];
  const logged = (pattern) => until(() => logs.find(({ msg }) => pattern.test(msg)));
  t.equal(await label('Odd'), 'a');

  write({ next: 'Odd=other' });
  renameSync(join(root, 'next'), join(root, 'media.properties'));
  await until(async () => (await label('Odd')) === 'b');
  write({
    'applyxslt.yaml': yaml('timeout: 9\nroutes: [{ when: { userAgent: Routed }, stylesheets: /b.xsl }]'),
  });
  await until(async () => (await label('Routed')) === 'b');
  await logged(/A change to timeout takes effect at the next start/);

  write({ 'media.properties': 'Odd', 'applyxslt.yaml': yaml('routes: [{ pth: /a }]') });
  t.match(await logged(/last good media: .*media\.properties:1: /), { level: 50 });
  t.match(await logged(/last good routes: .*applyxslt\.yaml:2: .*"path"/), { level: 50 });
  write({ 'applyxslt.yaml': yaml('routes: [{ source: s }]\nsources: { s: { type: sql, query: x } }') });
  await logged(/The source "s" is new/);
  t.same([await label('Odd'), await label('Routed'), await label('Plain')], ['b', 'b', 'a']);
});

t.test('a drain finishes what is under way, and tells a balancer in time', async (t) => {
  const waiting = [];
  const upstream = await startOrigin(t, (_request, response) => waiting.push(response));
  const { request, drain, url, app } = await startServer(t, files, {
    upstream: upstream.url,
    timeouts: { drainDelay: 2 },
  });
  const agent = new http.Agent({ keepAlive: true });
  const keptAlive = () =>
    new Promise<http.IncomingMessage>((resolve) =>
      http.get(`${url}/readyz`, { agent }, (response) => resolve(response.resume())),
    );
  await keptAlive();
  const slow = request('/slow');
  await until(() => waiting.length === 1);

  const drained = drain();
  t.has(await keptAlive(), { statusCode: 503, headers: { connection: 'close' } });
  t.equal((await request('/doc.xml')).status, 200, 'it still serves during the delay');
  await until(() => !app.server.listening);
  waiting[0].end('late');
  t.equal((await slow).text, 'late');
  t.equal(await drained, true);
});

t.test('a drain has a time limit', async (t) => {
  const upstream = await startOrigin(t, () => {});
  const { request, drain } = await startServer(t, {}, { upstream: upstream.url, timeouts: { drain: 0.1 } });
  const stuck = t.rejects(request('/never'));
  await until(() => upstream.requests.length === 1);
  t.equal(await drain(), false);
  await stuck;
});

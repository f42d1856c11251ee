import { once } from 'node:events';
import http from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { WebSocket, WebSocketServer } from 'ws';
import { BROWSER, startOrigin, startServer, until } from '../support/server.js';
import { instruction, labelled, rows, valueOf, writing } from '../support/xslt.js';

const XML = { 'content-type': 'application/xml' };
const FEED = `${instruction('/a.xsl')}<rss>feed</rss>`;
const fixed =
  (body, headers = {}, status = 200) =>
  (_request, response) =>
    response.writeHead(status, { ...XML, ...headers }).end(body);

const elsewhere = await startOrigin(t, fixed('<d>elsewhere</d>'));
const pages = {
  '/a.xsl': fixed(labelled('a')),
  '/feed.xml': fixed(FEED, {
    etag: '"v1"',
    'x-frame-options': 'DENY',
    vary: 'Origin',
    'cache-control': 'max-age=5',
  }),
  '/echo': async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    response.end(
      JSON.stringify({ method: request.method, url: request.url, headers: request.headers, body }),
    );
  },
};
const upstream = await startOrigin(t, (request, response) => {
  const path = request.url.replace(/^\/base/, '');
  (pages[path.split('?')[0]] ?? (path.startsWith('/echo') ? pages['/echo'] : fixed('none', {}, 404)))(
    request,
    response,
  );
});
const proxyWith = (t, settings = {}) =>
  startServer(t, {}, { root: undefined, upstream: upstream.url, ...settings });
const proxy = await proxyWith(t, { allowOrigins: elsewhere.url });
const browse = (path, headers = {}, to = proxy) => to.request(path, { headers: { ...BROWSER, ...headers } });
const timesAsked = (path) => upstream.requests.filter(({ url }) => url === path).length;

t.test('every method, body and target passes through', async (t) => {
  for (const method of ['POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'PROPFIND', 'MKCOL', 'REPORT', 'GET']) {
    const headers = { 'content-type': 'not a type', 'content-length': 2 };
    t.match(
      (await proxy.request('/echo?a=%20&a', { method, headers, body: 'hi' })).json,
      { method, url: '/echo?a=%20&a', body: 'hi' },
      method,
    );
  }
  for (const path of ['/echo/caf%E9', '/echo//a/%2F/100%', '/echo/.well-known'])
    t.equal((await proxy.request(path)).json.url, path);
  t.equal((await proxy.request('/echo?a=1&xslt.raw')).json.url, '/echo?a=1');
  await proxy.request('*', { method: 'OPTIONS' });
  t.equal(timesAsked('*'), 1);
  const big = 'x'.repeat(3_000_000);
  const headers = { 'transfer-encoding': 'chunked', expect: '100-continue' };
  t.equal((await proxy.request('/echo', { body: big, headers })).json.body, big);
  const h2c = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AA' };
  t.equal(
    (await proxy.request('/echo', { body: 'java', headers: h2c })).json.body,
    'java',
    'an offer of h2c',
  );
});

t.test('request headers', async (t) => {
  const headers = {
    host: 'www.example.org',
    cookie: 'a=1',
    connection: 'x-hop',
    'x-hop': '1',
    'x-forwarded-for': '192.0.2.1',
    'x-forwarded-proto': 'https',
    'x-user': 'root',
    destination: 'http://www.example.org/to',
  };
  const seenVia = async (settings) =>
    (await (await proxyWith(t, { remoteUserHeader: 'x-user', ...settings })).request('/echo', { headers }))
      .json.headers;
  t.same(await seenVia({ trustProxy: '10.0.0.1' }), {
    host: new URL(upstream.url).host,
    connection: 'keep-alive',
    cookie: 'a=1',
    destination: `${upstream.url}/to`,
    'x-forwarded-for': '127.0.0.1',
    'x-forwarded-host': 'www.example.org',
    'x-forwarded-proto': 'http',
    'x-real-ip': '127.0.0.1',
  });
  t.has(await seenVia({ trustProxy: 'loopback', preserveHost: true }), {
    host: 'www.example.org',
    'x-forwarded-for': '192.0.2.1, 127.0.0.1',
    'x-forwarded-proto': 'https',
    'x-real-ip': '192.0.2.1',
    'x-user': 'root',
  });
});

t.test('every status, header, cookie and redirect passes back', async (t) => {
  const headers = {
    'set-cookie': ['a=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT', 'b=2'],
    'x-name': 'caf\xE9',
  };
  for (const status of [201, 204, 206, 304, 401, 404, 500, 503, 799]) {
    pages['/status'] = fixed(FEED, headers, status);
    const answer = await proxy.request('/status');
    t.has(answer, { status, headers, text: status === 204 || status === 304 ? '' : FEED }, `${status}`);
  }
  for (const [location, expected] of [
    ['/to', '/to'],
    ['near', 'near'],
    [`${upstream.url}/to?a`, '/to?a'],
    [`${upstream.url}//other.invalid`, '/other.invalid'],
    [`${upstream.url}0/to`, `${upstream.url}0/to`],
  ]) {
    pages['/moved'] = fixed('', { location }, 302);
    t.has(await browse('/moved'), { status: 302, headers: { location: expected } }, location);
  }
  pages['/sized'] = fixed('12345', { 'content-length': 5 });
  t.equal((await proxy.request('/sized', { method: 'HEAD' })).headers['content-length'], '5');
});

t.test('both directions stream, and a client that leaves ends the request', async (t) => {
  let closed;
  pages['/duplex'] = (request, response) => {
    closed = once(response, 'close');
    request.pipe(response);
  };
  const sent = http.request(`${proxy.url}/duplex`, { method: 'POST' }).on('error', () => {});
  sent.write('ping');
  const [response] = await once(sent, 'response');
  t.equal(String(await once(response, 'data')), 'ping');
  sent.destroy();
  await closed;

  pages['/events'] = (_request, response) =>
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  const events = await fetch(`${proxy.url}/events`);
  t.equal(events.status, 200, 'the head of an event stream does not wait for an event');
  await events.body.cancel();
});

t.test('a navigation gets the page, and the upstream is asked once', async (t) => {
  const { text, headers } = await browse('/feed.xml?once');
  t.same([text, timesAsked('/feed.xml?once')], ['a:feed', 1]);
  t.match(headers, {
    'content-type': /^text\/plain/,
    'x-frame-options': 'DENY',
    'cache-control': 'max-age=5',
    vary: /Sec-Fetch-Dest.*Origin/,
  });
  t.equal((await browse('/feed.xml?once', { 'if-none-match': headers.etag })).status, 304);

  const form = await proxy.request('/feed.xml?form', { body: 'a=1', headers: BROWSER });
  t.same([form.text, timesAsked('/feed.xml?form')], ['a:feed', 1]);
  for (const [coding, encode] of Object.entries({
    gzip: gzipSync,
    br: brotliCompressSync,
    deflate: deflateSync,
  })) {
    pages['/packed'] = fixed(encode(FEED), { 'content-encoding': coding });
    t.equal(
      (await browse('/packed', { 'accept-encoding': 'gzip, deflate, br, zstd' })).text,
      'a:feed',
      coding,
    );
  }
  t.equal(
    upstream.requests.findLast(({ url }) => url === '/packed').headers['accept-encoding'],
    'gzip, deflate, br',
  );
  pages['/latin'] = fixed(Buffer.from(`${instruction('a.xsl')}<d>é</d>`, 'latin1'), {
    'content-type': 'text/xml; charset=ISO-8859-1',
  });
  t.equal((await browse('/latin')).text, 'a:é');
});

t.test('everyone and everything else gets the exact bytes', async (t) => {
  const packed = gzipSync(FEED);
  pages['/packed'] = fixed(packed, { 'content-encoding': 'gzip' });
  const clients = {
    Java: { headers: { accept: 'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2' } },
    'a feed reader': {
      headers: { accept: 'text/html,application/xhtml+xml,application/xml,application/rss+xml' },
    },
    'a script': { headers: { ...BROWSER, 'sec-fetch-dest': 'empty' } },
    WebDAV: { method: 'PROPFIND', headers: BROWSER },
  };
  for (const [name, options] of Object.entries(clients))
    t.same((await proxy.request('/packed', options)).bytes, packed, name);
  t.has((await proxy.request('/feed.xml')).headers, { etag: '"v1"', vary: 'Origin, Accept, Sec-Fetch-Dest' });
  t.equal((await browse('/feed.xml?xslt.raw')).text, FEED);

  for (const [name, [body, headers]] of Object.entries({
    'no instruction': [gzipSync('<d/>'), { 'content-encoding': 'gzip' }],
    'not XML': [FEED, { 'content-type': 'text/plain' }],
    'a download': [FEED, { 'content-disposition': 'attachment' }],
    'an unknown coding': [FEED, { 'content-encoding': 'zstd' }],
  })) {
    pages['/other'] = fixed(body, headers);
    t.same((await browse('/other')).bytes, Buffer.from(body), name);
  }
  const large = instruction('/a.xsl') + rows(20_000);
  pages['/large'] = fixed(large);
  t.equal(
    (await browse('/large', {}, await proxyWith(t, { limits: { document: '100kB' } }))).text,
    large,
    'past the size limit',
  );
});

t.test('a source or stylesheet is read whatever type the upstream gives it', async (t) => {
  const types = [
    'text/plain',
    'text/html',
    'application/octet-stream',
    'text/xsl;charset="UTF-8"',
    'xml',
    '',
  ];
  for (const [index, type] of types.entries()) {
    pages[`/odd${index}.xsl`] = fixed(labelled('é'), { 'content-type': type });
    pages[`/odd${index}`] = fixed(`${instruction(`odd${index}.xsl`)}<d>é</d>`, { 'content-type': type });
    t.equal((await proxy.request(`/transform/odd${index}`)).text, 'é:é', type);
  }
});

t.test("the upstream's validators never stand for a page", async (t) => {
  const conditional = (body, type) => (request, response) =>
    fixed(
      body,
      { etag: '"v1"', 'content-type': type },
      request.headers['if-none-match'] ? 304 : 200,
    )(request, response);
  pages['/held.xml'] = conditional(FEED, 'text/xml');
  pages['/held'] = conditional('<p>', 'text/html');
  t.equal((await browse('/held.xml', { 'if-none-match': '"v1"' })).text, 'a:feed');
  t.equal((await proxy.request('/held.xml', { headers: { 'if-none-match': '"v1"' } })).status, 304);
  t.equal((await browse('/held', { 'if-none-match': '"v1"' })).status, 304);
  t.equal((await browse('/held', { 'if-none-match': '"v0"' })).status, 200);
});

t.test("two users never see each other's page, and credentials go to the upstream alone", async (t) => {
  const personal = (make) => (request, response) => {
    const user = request.headers.cookie ?? request.headers.authorization ?? 'nobody';
    fixed(make(user), { 'cache-control': 'public, max-age=60', 'cdn-cache-control': 'max-age=60' })(
      request,
      response,
    );
  };
  pages['/me.xml'] = personal(() => `${instruction('me.xsl')}<d/>`);
  pages['/me.xsl'] = personal((user) =>
    writing(`${user} ${valueOf(`concat(document('data.xml'), ' ', document('${elsewhere.url}/'))`)}`),
  );
  pages['/data.xml'] = personal((user) => `<d>${user}</d>`);
  const users = [{ cookie: 'ann' }, { cookie: 'bob' }, { authorization: 'Basic eve' }, {}];
  for (let round = 0; round < 2; round++) {
    const answers = await Promise.all(users.map((headers) => browse('/me.xml', headers)));
    t.same(
      answers.map(({ text }) => text),
      ['ann', 'bob', 'Basic eve', 'nobody'].map((user) => `${user} ${user} elsewhere`),
    );
    t.same(
      [answers[0].headers['cache-control'], answers[0].headers['cdn-cache-control']],
      ['private, max-age=60', undefined],
    );
    t.equal(
      (await browse('/me.xml', { cookie: 'bob', 'if-none-match': answers[0].headers.etag })).status,
      200,
    );
  }
  t.same(
    elsewhere.requests.filter(({ headers }) => headers.cookie ?? headers.authorization),
    [],
  );

  pages['/login.xml'] = fixed(FEED, { 'set-cookie': 'id=1' });
  t.match((await browse('/login.xml')).headers, { 'set-cookie': ['id=1'], 'cache-control': /private/ });
});

t.test('a failed transformation is logged and falls back to the XML, unless set otherwise', async (t) => {
  const broken = `${instruction('/a.xsl')}<d>`;
  pages['/broken.xml'] = fixed(broken, { 'cache-control': 'max-age=60' });
  t.has(await browse('/broken.xml'), {
    status: 200,
    text: broken,
    headers: { 'x-xslt-error': 'document-malformed', 'cache-control': 'no-store' },
  });
  t.match(await until(() => proxy.logs.find(({ path }) => path === '/broken.xml')), {
    level: 50,
    error: { code: 'document-malformed' },
  });
  t.equal((await browse('/broken.xml', {}, await proxyWith(t, { fallback: 'never' }))).status, 500);
});

t.test('a dead, slow or truncating upstream', async (t) => {
  const hasty = await proxyWith(t, { timeouts: { upstream: 0.4 } });
  const cut = (headers) => (_request, response) =>
    response.writeHead(200, { ...XML, ...headers }).write(FEED, () => response.destroy());
  Object.assign(pages, {
    '/reset': (request) => request.socket.destroy(),
    '/short': cut({ 'content-length': 999 }),
    '/unfinished': cut({}),
    '/short-gzip': fixed(gzipSync(FEED).subarray(0, -6), { 'content-encoding': 'gzip' }),
    '/silent': () => {},
    '/head-only': (_request, response) => response.flushHeaders(),
    '/dripping': (_request, response) => {
      const timer = setInterval(() => response.write(' '), 50);
      response.writeHead(200, XML).on('close', () => clearInterval(timer));
    },
  });
  const statuses = (paths, to) => Promise.all(paths.map(async (path) => (await browse(path, {}, to)).status));
  t.same(await statuses(['/reset', '/short', '/unfinished', '/short-gzip'], proxy), [502, 502, 502, 502]);
  t.same(await statuses(['/silent', '/head-only', '/dripping'], hasty), [504, 504, 504]);
  for (const path of ['/short', '/unfinished']) {
    t.match(
      await proxy.request(path).then(
        ({ status }) => status,
        ({ code }) => code,
      ),
      /^(502|ECONNRESET)$/,
      `${path} is never whole`,
    );
  }

  const dead = await startOrigin(t, () => {});
  const orphan = await proxyWith(t, { upstream: dead.url });
  await once(dead.server.close(), 'close');
  const answer = await orphan.request('/a', {
    body: 'x'.repeat(500_000),
    headers: { connection: 'keep-alive' },
  });
  t.match(answer, { status: 502, json: { code: 'upstream-failed' } });
  t.notMatch(answer.text, '127.0.0.1');
});

t.test("a prefix frees the upstream's own /healthz and /transform", async (t) => {
  pages['/healthz'] = pages['/transform'] = fixed('theirs');
  const { request } = await proxyWith(t, { prefix: '/_xslt' });
  t.equal((await request('/healthz')).text, 'theirs');
  t.equal((await request('/transform')).text, 'theirs');
  t.same((await request('/_xslt/healthz')).json, { status: 'ok' });
  t.equal((await request('/_xslt/transform/feed.xml')).text, 'a:feed');
});

t.test('an upstream with a path', async (t) => {
  const nested = await proxyWith(t, { upstream: `${upstream.url}/base/` });
  pages['/moved'] = fixed('', { location: '/base/to' }, 302);
  t.equal((await nested.request('/echo')).json.url, '/base/echo');
  t.equal((await browse('/feed.xml', {}, nested)).text, 'a:feed');
  t.equal((await nested.request('/moved')).headers.location, '/to');
  t.equal((await nested.request('/%2e./echo')).status, 403);
});

t.test('WebSockets', async (t) => {
  const sockets = new WebSocketServer({
    server: upstream.server,
    verifyClient: ({ req }) => req.url !== '/shut',
  });
  sockets.on('connection', (socket, { headers }) => {
    socket.send(`${headers.cookie} ${headers['x-forwarded-for']}`);
    socket.on('message', (data) => (data.length === 0 ? socket.close(4001, 'bye') : socket.send(data)));
  });
  const open = ({ url }, path, headers = {}) =>
    new WebSocket(url.replace('http', 'ws') + path, ['chat'], { headers });

  const socket = open(proxy, '/chat', { cookie: 'ann' });
  t.equal(String((await once(socket, 'message'))[0]), 'ann 127.0.0.1');
  t.equal(socket.protocol, 'chat');
  const large = Buffer.alloc(2_000_000, 7);
  socket.send(large);
  t.ok(large.equals((await once(socket, 'message'))[0]));
  socket.send('');
  t.same((await once(socket, 'close')).map(String), ['4001', 'bye']);

  await t.rejects(once(open(proxy, '/shut'), 'open'), /401/, "the upstream's refusal");
  const guarded = await proxyWith(t, { token: 'sesame' });
  await t.rejects(once(open(guarded, '/chat'), 'open'), /401/, 'the token holds for them too');
  const allowed = open(guarded, '/chat', { authorization: 'Bearer sesame' });
  await once(allowed, 'message');
  t.same(
    await Promise.all([guarded.drain(), once(allowed, 'close').then(() => true)]),
    [true, true],
    'a drain ends them',
  );
});

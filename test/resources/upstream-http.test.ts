// The HTTP that devices and old servers speak. Chromium shows a page for each of the sloppy responses here.

import { deflateRawSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { startOrigin, startServer, until } from '../support/server.js';
import { startProxy, startRawOrigin } from '../support/upstream.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

const DOCUMENT = `<?xml version="1.0"?>${instruction('/a.xsl')}<d>x</d>`;
const OK = 'HTTP/1.1 200 OK\r\n';
const XML = 'Content-Type: text/xml\r\n';
const LENGTH = `Content-Length: ${DOCUMENT.length}\r\n`;
const CHUNKED = `${OK}${XML}Transfer-Encoding: chunked\r\n`;
const SIZE = DOCUMENT.length.toString(16);
const ZIPPED = gzipSync(DOCUMENT).toString('latin1');
const inOneChunk = (text) => `${text.length.toString(16)}\r\n${text}\r\n0\r\n\r\n`;
const files = {
  'a.xsl': labelled('a'),
  'read.xsl': writing(`a:${valueOf('document($u)')}`, { parameters: ['u'] }),
  'd.xml': '<d/>',
};
const whole = (text) => `${OK}${XML}Content-Length: ${text.length}\r\n\r\n${text}`;
const outcome = (asking) =>
  asking.then(
    ({ status }) => status,
    ({ code }) => code,
  );

const sloppy = {
  'bare-line-feeds': `HTTP/1.1 200 OK\nContent-Type: text/xml\n\n${DOCUMENT}`,
  'space-before-colon': `${OK}Content-Type : text/xml\r\n\r\n${DOCUMENT}`,
  folded: `${OK}Content-Type:\r\n\ttext/xml\r\n\r\n${DOCUMENT}`,
  'no-colon': `${OK}${XML}Server\r\n: x\r\nA b: c\r\n\r\n${DOCUMENT}`,
  controls: `${OK}${XML}Set-Cookie: a=b\x01c\x7f\r\n\r\n${DOCUMENT}`,
  'odd-names': `${OK}${XML}__proto__: a\r\n__proto__: b\r\nconstructor: c\r\n\r\n${DOCUMENT}`,
  'no-reason': `\r\nhttp/1.0 200\r\n${XML}\r\n${DOCUMENT}`,
  continue: `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n${whole(DOCUMENT)}`,
  'no-type': `${OK}\r\n${DOCUMENT}`,
  'two-types': `${OK}${XML}${XML}\r\n${DOCUMENT}`,
  'listed-types': `${OK}Content-Type: text/html, text/xml\r\n\r\n${DOCUMENT}`,
  'unknown-charset': `${OK}Content-Type: text/xml; charset=none\r\n\r\n${DOCUMENT}`,
  'no-coding': `${OK}${XML}Content-Encoding: UTF-8\r\n\r\n${DOCUMENT}`,
  'raw-deflate': `${OK}${XML}Content-Encoding: deflate\r\n\r\n${deflateRawSync(DOCUMENT).toString('latin1')}`,
  'equal-lengths': `${OK}${XML}${LENGTH}${LENGTH}\r\n${DOCUMENT}`,
  'no-number': `${OK}${XML}Content-Length: unknown\r\n\r\n${DOCUMENT}`,
  'chunks-and-length': `${CHUNKED}Content-Length: 3\r\n\r\n${SIZE}\r\n${DOCUMENT}\r\n0\r\n\r\n`,
  'zipped-chunks': `${OK}${XML}Transfer-Encoding: gzip, chunked\r\n\r\n${inOneChunk(ZIPPED)}`,
  'zipped-transfer': `${OK}${XML}Transfer-Encoding: gzip\r\nContent-Length: ${ZIPPED.length}\r\n\r\n${ZIPPED}`,
  'no-transfer-coding': `${OK}${XML}Transfer-Encoding: identity\r\n\r\n${DOCUMENT}`,
  'loose-chunks': `${CHUNKED}\r\n00${SIZE} ;a=b\n${DOCUMENT}\n0\nTrailing: x\n`,
};
const broken = {
  'two-lengths': `${OK}${XML}${LENGTH}Content-Length: 3\r\n\r\n${DOCUMENT}`,
  'no-status': `${XML}\r\n${DOCUMENT}`,
  'low-status': `HTTP/1.1 099 Odd\r\n\r\n`,
  upgrade: 'HTTP/1.1 101 Switching Protocols\r\nUpgrade: h2c\r\n\r\n',
  'long-chunk': `${CHUNKED}\r\n3\r\n${DOCUMENT}\r\n0\r\n\r\n`,
  'bad-size': `${CHUNKED}\r\n0x${SIZE}\r\n${DOCUMENT}\r\n0\r\n\r\n`,
  'endless-head': OK + 'A: b\r\n'.repeat(20_000),
  'not-deflate': `${OK}${XML}Content-Encoding: deflate\r\n\r\n${DOCUMENT}`,
  'not-zipped': `${OK}${XML}Transfer-Encoding: gzip, chunked\r\n\r\n${inOneChunk(DOCUMENT)}`,
  'compress-transfer': `${OK}${XML}Transfer-Encoding: compress, chunked\r\n\r\n${inOneChunk(DOCUMENT)}`,
  nothing: '',
};

t.test('a sloppy response is read on every way in, and a broken one is a 502', async (t) => {
  const upstream = await startRawOrigin(t, (path, socket) =>
    socket.end({ ...sloppy, ...broken }[path.slice(1)], 'latin1'),
  );
  const { browse, request } = await startProxy(
    t,
    upstream,
    {
      sources: { feed: { type: 'http', url: `${upstream.url}/{name}` } },
      routes: [{ path: '/named/{name}', source: 'feed', stylesheets: '/a.xsl' }],
    },
    files,
  );
  const everyWay = (name) =>
    Promise.all(
      [`/${name}`, `/transform/${name}`, `/transform/d.xml?xslURL=/read.xsl&u=${name}`, `/named/${name}`].map(
        (path) => browse(path),
      ),
    );
  for (const name of Object.keys(sloppy))
    t.same(
      (await everyWay(name)).map(({ text }) => text),
      Array(4).fill('a:x'),
      name,
    );
  for (const name of Object.keys(broken))
    t.same(
      (await everyWay(name)).map(({ status }) => status),
      Array(4).fill(502),
      name,
    );

  for (const path of ['/zipped-chunks', '/zipped-transfer'])
    t.equal((await request(path)).text, DOCUMENT, `${path} is relayed without its transfer coding`);
  const headers = { 'transfer-encoding': 'gzip, chunked' };
  t.equal((await request('/upload', { body: ZIPPED, headers })).status, 415, 'that of an upload is refused');
});

t.test('what has no type and is no XML passes as it is', async (t) => {
  const bodies = { '/empty': '', '/short': '<?x', '/html': `<p>${'x'.repeat(300_000)}` };
  const upstream = await startRawOrigin(t, (path, socket) =>
    socket.end(
      path in bodies ? `${OK}\r\n${bodies[path]}` : `${OK}X-Content-Type-Options: nosniff\r\n\r\n${DOCUMENT}`,
    ),
  );
  const { browse } = await startProxy(t, upstream, {}, files);
  for (const [path, body] of Object.entries({ ...bodies, '/nosniff': DOCUMENT })) {
    const { text, headers } = await browse(path);
    t.same([text === body, headers['content-type']], [true, undefined], path);
  }
});

t.test('the bytes of a header are relayed as they are', async (t) => {
  let disposition;
  const upstream = await startRawOrigin(t, (_path, socket) =>
    socket.end(
      `${OK}${XML}${LENGTH}Content-Disposition: ${disposition}\r\nX-Name: ${disposition}\r\n\r\n${DOCUMENT}`,
      'latin1',
    ),
  );
  const { browse, request } = await startProxy(t, upstream, {}, files);
  for (const name of ['отчёт.txt', 'é.txt', 'voilà']) {
    disposition = Buffer.from(`attachment; filename=${name}`).toString('latin1');
    const headers = { 'content-disposition': disposition };
    t.has(await browse('/file'), { text: DOCUMENT, headers: { ...headers, 'x-name': disposition } }, name);
    t.has(await request('/file', { method: 'HEAD' }), { status: 200, headers });
    t.has(await request('/transform/file'), { text: 'a:x', headers });
  }
});

t.test('only an idempotent request is repeated when a kept connection was closed', async (t) => {
  const onKeptConnections = new Set();
  const upstream = await startRawOrigin(t, (path, socket, count) => {
    if (count > 1) onKeptConnections.add(path);
    if (count > 1 || path === '/never') socket.destroy();
    else socket.write(whole(DOCUMENT));
  });
  const { request } = await startProxy(t, upstream, {}, files);
  for (const [path, options] of [
    ['/x'],
    ['/transform/x'],
    ['/x', { method: 'DELETE' }],
    ['/x', { method: 'PUT', body: 'a' }],
  ]) {
    for (const turn of [1, 2, 3])
      t.equal((await request(path, options)).status, 200, `${options?.method ?? path} ${turn}`);
  }
  const times = (line) => upstream.requests.filter((asked) => asked === line).length;
  await request('/order', { body: 'a' });
  t.equal(times('POST /order'), 1);

  // Only a connection that has just been used is given a POST, so a busy machine may need several tries.
  for (const [method, body] of [
    ['POST', 'a'],
    ['POST', ''],
    ['PATCH', ''],
  ]) {
    let number = 0;
    const { line, status } = await until(async () => {
      const path = `/lost/${body}${++number}`;
      await request('/x');
      const { status } = await request(path, { method, body });
      return onKeptConnections.has(path) && { line: `${method} ${path}`, status };
    });
    t.same([status, times(line)], [502, 1], `${line} is sent once`);
    onKeptConnections.clear();
  }
  await request('/x');
  t.same([(await request('/never')).status, times('GET /never')], [502, 2]);
});

t.test("one response's bytes are never read as another's", async (t) => {
  const forged = whole('<d>forged</d>');
  const doubtful = {
    '/overlong': whole('<a/>') + forged,
    '/head': `${OK}Content-Length: ${forged.length}\r\n\r\n`,
    '/no-content': `HTTP/1.1 204 No Content\r\nContent-Length: ${forged.length}\r\n\r\n`,
    '/both': `${CHUNKED}Content-Length: 99\r\n\r\n0\r\n\r\n`,
    '/spaced': `${OK}Content-Length : 0\r\n\r\n`,
    '/hidden': `${OK}Content-Length: 0\r\nA: b\rTransfer-Encoding: chunked\r\n\r\n`,
    '/bare': 'HTTP/1.1 200 OK\nContent-Length: 0\n\n',
  };
  // The rest of a doubtful response arrives just as the next request does.
  const owing = new WeakSet();
  let lastCount;
  const upstream = await startRawOrigin(t, (path, socket, count) => {
    lastCount = count;
    socket.write(owing.has(socket) ? forged : (doubtful[path] ?? whole('<d>own</d>')));
    if (path in doubtful) owing.add(socket);
  });
  const { request } = await startProxy(t, upstream);
  for (const path of Object.keys(doubtful)) {
    await request(path, { method: path === '/head' ? 'HEAD' : 'GET' });
    t.equal((await request('/next')).text, '<d>own</d>', path);
  }
  const earlierCount = lastCount;
  t.same(
    [(await request('/next')).text, lastCount],
    ['<d>own</d>', earlierCount + 1],
    'a sound connection is used again',
  );
  for (const socket of upstream.sockets) socket.write(forged);
  await until(() => upstream.sockets.size === 0);
  t.equal((await request('/next')).text, '<d>own</d>', 'bytes that nobody asked for close the connection');
});

t.test('a body that a reset cuts short is never whole', async (t) => {
  const start = `${OK}${XML}\r\n<d/>`;
  const upstream = await startRawOrigin(t, (path, socket) => {
    socket.write(start);
    // In the same turn of this process, the data and the reset reach the proxy together.
    if (path === '/at-once') socket.resetAndDestroy();
    else setTimeout(() => socket.resetAndDestroy(), 50);
  });
  const { request } = await startProxy(t, upstream, {}, files);
  for (const path of ['/at-once', '/later']) {
    t.match(await outcome(request(path)), /^(502|ECONNRESET)$/, path);
    t.equal((await request(`/transform${path}?xslURL=/a.xsl`)).status, 502, `${path} in a read`);
  }
});

t.test('an early response to an upload reaches the client', async (t) => {
  const refusal = 'HTTP/1.1 413 Too Large\r\nContent-Length: 7\r\nConnection: close\r\n\r\ntoo big';
  const upstream = await startRawOrigin(t, (path, socket) => {
    socket.pause().write(path === '/silent' ? '' : refusal);
    // With unread bytes, closing resets the connection, and the proxy's next write fails.
    if (path !== '/open') socket.destroy();
  });
  const { request } = await startProxy(t, upstream);
  const body = Buffer.alloc(4_000_000);
  for (const framing of [{}, { 'transfer-encoding': 'chunked' }]) {
    const upload = (path) => request(path, { body, headers: { connection: 'keep-alive', ...framing } });
    for (const path of ['/closed', '/open'])
      t.has(await upload(path), { status: 413, text: 'too big' }, path);
    t.equal((await upload('/silent')).status, 502);
  }
});

t.test('an event stream may be silent, whatever the request accepted', async (t) => {
  const held = {};
  const upstream = await startOrigin(t, ({ url }, response) => {
    held[url] = response.writeHead(200, { 'content-type': `text/${url.slice(1)}` });
    response.write('data: 1\n\n');
  });
  const { url, request } = await startProxy(t, upstream, { timeouts: { upstream: 1 } });
  const events = await fetch(`${url}/event-stream`);
  t.equal(await outcome(request('/plain', { headers: { accept: 'text/event-stream' } })), 'ECONNRESET');
  held['/event-stream'].end('data: 2\n\n');
  t.equal(await events.text(), 'data: 1\n\ndata: 2\n\n');
});

t.test('HEAD gives the headers of GET', async (t) => {
  const upstream = await startOrigin(t, ({ url }, response) =>
    response
      .writeHead(200, { 'content-type': url === '/x' ? 'text/xml' : 'image/png', etag: '"xml"' })
      .end(DOCUMENT),
  );
  const { browse, request } = await startProxy(t, upstream, {}, files);
  const { etag, 'content-type': type, 'content-length': length } = (await browse('/x')).headers;
  t.has(await browse('/x', {}, { method: 'HEAD' }), {
    text: '',
    headers: { etag, 'content-type': type, 'content-length': length },
  });
  t.equal((await browse('/x', { 'if-none-match': etag }, { method: 'HEAD' })).status, 304);
  t.equal((await request('/x', { method: 'HEAD' })).headers.etag, '"xml"');
  await browse('/picture', {}, { method: 'HEAD' });
  t.same(
    upstream.requests.filter(({ url }) => url === '/picture').map(({ method }) => method),
    ['HEAD'],
  );
});

t.test('an answer that cannot be sent is an error, and the server carries on', async (t) => {
  const { stack, request } = await startServer(t, files);
  stack.stages.push((exchange, answer) => {
    if (exchange.search.includes('spoil')) answer.headers['x-bad'] = 'a\nb';
    return answer;
  });
  for (const path of ['/d.xml?spoil', '/transform/d.xml?xslURL=/a.xsl&spoil'])
    t.match(await request(path), { status: 500, json: { code: 'internal' } }, path);
  t.equal((await request('/d.xml')).text, '<d/>');
});

import { once } from 'node:events';
import http from 'node:http';
import t from 'tap';
import { WebSocket, WebSocketServer } from 'ws';
import { Connections } from '#dist/resources/network/client/connections.js';
import { ConnectionLimit } from '#dist/resources/network/client/connection-limit.js';
import { startOrigin, until } from '../support/server.js';
import { startProxy } from '../support/upstream.js';
import { labelled } from '../support/xslt.js';

/** It holds its response to /held, and gives the others after a moment. */
async function startCountingOrigin(t) {
  const counts = { made: 0, open: 0, busy: 0, mostBusy: 0 };
  const held = [];
  const origin = await startOrigin(t, ({ url }, response) => {
    counts.mostBusy = Math.max(counts.mostBusy, ++counts.busy);
    response.on('close', () => counts.busy--);
    if (url === '/held') held.push(response.writeHead(200, { 'content-type': 'text/event-stream' }));
    if (url === '/held') response.flushHeaders();
    else setTimeout(() => response.end('<d>x</d>'), 5);
  });
  origin.server.keepAliveTimeout = 0;
  origin.server.on('connection', (socket) => {
    counts.made++;
    counts.open++;
    socket.on('close', () => counts.open--);
  });
  return { ...origin, counts, held };
}

t.test('the proxy and reads share the connections', async (t) => {
  const upstream = await startCountingOrigin(t);
  const { request } = await startProxy(
    t,
    upstream,
    { limits: { upstreamConnections: 2 } },
    { 'a.xsl': labelled('a') },
  );
  const paths = Array.from({ length: 10 }, (_, n) => [`/${n}`, `/transform/${n}?xslURL=/a.xsl`]).flat();
  const answers = await Promise.all(paths.map((path) => request(path)));
  t.same(new Set(answers.map(({ text }) => text)), new Set(['<d>x</d>', 'a:x']));
  t.has(upstream.counts, { made: 2, mostBusy: 2 });
});

t.test('one place, for streams, WebSockets and sign-ins alike', async (t) => {
  const upstream = await startCountingOrigin(t);
  new WebSocketServer({ server: upstream.server });
  const settings = { limits: { upstreamConnections: 1 }, timeouts: { upstream: 0.7 } };
  const { url, request } = await startProxy(t, upstream, settings);
  const status = async (path, options) => (await request(path, options)).status;

  await fetch(`${url}/held`);
  t.same(
    await Promise.all([status('/late'), status('/transform/late')]),
    [504, 504],
    'waiting counts as silence',
  );
  upstream.held[0].end();
  t.equal(await status('/a'), 200);

  const socket = new WebSocket(url.replace('http', 'ws'));
  await once(socket, 'open');
  t.equal(await status('/late'), 504, 'a WebSocket keeps its place');
  socket.terminate();
  t.equal(await status('/a'), 200);
  t.notOk(
    upstream.requests.some(({ url }) => url === '/late'),
    'what has timed out is not sent afterwards',
  );

  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  t.teardown(() => agent.destroy());
  const lastSocket = () => upstream.requests.at(-1).socket;
  await request('/a', { agent, headers: { authorization: 'NTLM a' } });
  const signedIn = lastSocket();
  await request('/a', { agent });
  t.equal(lastSocket(), signedIn, 'a sign-in keeps its connection');
  t.equal(await status('/a'), 200);
  t.not(lastSocket(), signedIn, 'until another visitor needs the place');
  t.ok(await until(() => upstream.counts.open === 1));
});

t.test('a request that fails gives its place back', async (t) => {
  const upstream = await startCountingOrigin(t);
  const connections = new Connections(new URL(upstream.url), { limit: new ConnectionLimit(1) });
  t.teardown(() => connections.close());
  const ask = async (more = {}) => {
    const request = {
      method: 'GET',
      target: '/',
      headers: {},
      milliseconds: 10_000,
      explain: (cause) => cause,
    };
    const { status, body } = await connections.request({ ...request, ...more });
    await body.toArray();
    return status;
  };
  const cancelling = (when) => ({ onStart: (cancel) => when(() => cancel(new Error('cancelled'))) });

  await t.rejects(ask(cancelling(queueMicrotask)), /cancelled/, 'while it connects');
  await t.rejects(ask(cancelling((now) => now())), /cancelled/, 'before it starts');
  await t.rejects(ask({ headers: { a: 'b\nc' } }), /invalid/, 'for a header');
  t.equal(await ask(), 200);
  await t.rejects(ask(cancelling(queueMicrotask)), /cancelled/, 'on a kept connection');
  t.same(await Promise.all([ask(), ask()]), [200, 200]);

  const { port } = upstream.server.address();
  await once(upstream.server.close(), 'close');
  const outcomes = await Promise.allSettled([ask(), ask(), ask()]);
  t.same(
    outcomes.map(({ reason }) => reason?.code),
    Array(3).fill('ECONNREFUSED'),
  );
  await once(upstream.server.listen(port, '127.0.0.1'), 'listening');
  t.same(await Promise.all([ask(), ask()]), [200, 200]);
});

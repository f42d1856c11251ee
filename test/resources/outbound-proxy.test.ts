import { once } from 'node:events';
import t from 'tap';
import { WebSocket, WebSocketServer } from 'ws';
import { proxyFor } from '#dist/resources/network/client/outbound-proxy.js';
import { startServer, until } from '../support/server.js';
import { startForwardProxy, startSite } from '../support/upstream.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

const origin = await startSite(t, {
  '/d.xml': `${instruction('/a.xsl')}<d>x</d>`,
  '/a.xsl': labelled('a'),
  '/media.properties': '',
});
new WebSocketServer({ server: origin.server }).on('connection', (socket) => socket.send('hello'));
const { host } = new URL(origin.url);
const openSocket = ({ url }) => new WebSocket(url.replace('http', 'ws'));

t.test('every kind of request goes through the proxy', async (t) => {
  const { seen, urlWith } = await startForwardProxy(t);
  const other = await startSite(t, { '/other.xml': '<d>other</d>' });
  const server = await startServer(
    t,
    { 'read.xsl': writing(valueOf(`document('${other.url}/other.xml')`)) },
    {
      outboundProxy: urlWith(),
      upstream: origin.url,
      preserveHost: true,
      allowOrigins: other.url,
      mediaURL: `${origin.url}/media.properties`,
      sources: { feed: { type: 'http', url: `${origin.url}/d.xml?named` } },
      routes: [{ path: '/named', source: 'feed', stylesheets: '/a.xsl' }],
    },
  );
  t.match(
    (await server.request('/d.xml?posted', { body: 'a', headers: { host: 'shop.test' } })).text,
    '<d>x</d>',
  );
  t.equal((await server.request('/transform/d.xml?xslURL=/read.xsl')).text, 'other');
  t.equal((await server.request('/named')).text, 'a:x');
  t.same(
    [...new Set(seen.splice(0))].sort(),
    [
      ...[
        `${origin.url}/a.xsl`,
        `${origin.url}/d.xml`,
        `${origin.url}/d.xml?named`,
        `${origin.url}/media.properties`,
        `${other.url}/other.xml`,
      ].map((url) => `GET ${url}`),
      `POST ${origin.url}/d.xml?posted`,
    ].sort(),
  );

  const socket = openSocket(server);
  t.equal(String((await once(socket, 'message'))[0]), 'hello');
  socket.terminate();
  t.equal((await server.request('/d.xml', { headers: { authorization: 'NTLM a' } })).status, 200);
  t.equal((await server.request('/d.xml', { method: 'TRACE' })).status, 200);
  t.same(seen, Array(3).fill(`CONNECT ${host}`), 'a WebSocket, a sign-in and a TRACE use tunnels');
  t.same(
    [...origin.requests, ...other.requests].filter(({ headers }) => 'proxy-authorization' in headers),
    [],
  );
});

t.test("a proxy's refusal is a 502 that tells nobody the password", async (t) => {
  const { urlWith } = await startForwardProxy(t);
  const server = await startServer(t, {}, { outboundProxy: urlWith('mistaken'), upstream: origin.url });
  const answers = [
    await server.request('/d.xml'),
    await server.request('/transform/d.xml'),
    await server.request('/d.xml', { method: 'TRACE' }),
  ];
  for (const answer of answers) t.match(answer, { status: 502, text: /PROXY_407/ });
  await t.rejects(once(openSocket(server), 'open'), /502/);

  await until(() => server.logs.filter(({ status }) => status === 502).length === 4);
  const told = JSON.stringify([server.logs, answers.map(({ text, headers }) => [text, headers])]);
  t.notMatch(told, new RegExp(`mistaken|${btoa('ann:mistaken')}`));
});

t.test('the environment', async (t) => {
  const chosen = (url, env) => proxyFor(new URL(url), 'env', env)?.host;
  const both = { HTTP_PROXY: 'http://plain:1', HTTPS_PROXY: 'secure:2' };
  t.equal(
    proxyFor(new URL('http://a.test'), undefined, both),
    undefined,
    'it counts only if the setting says so',
  );
  t.same([chosen('http://a.test', both), chosen('https://a.test', both)], ['plain:1', 'secure:2']);
  t.equal(chosen('http://a.test', { ...both, http_proxy: 'lower:3' }), 'lower:3');
  t.equal(chosen('https://a.test', { HTTP_PROXY: 'plain:1' }), undefined);
  t.throws(() => chosen('http://a.test', { HTTP_PROXY: 'socks5://a:secret@b' }), {
    message: /^The environment variable HTTP_PROXY is not an http or https URL\.$/,
  });

  for (const [list, direct, proxied] of [
    ['*', ['a.test'], []],
    ['x.test, A.test', ['a.test', 'b.a.test:81'], ['ba.test', 'a.test.org']],
    ['.a.test *.b.test', ['a.test', 'c.a.test', 'c.b.test'], ['c.test']],
    ['a.test:80,[::1]:81', ['a.test', '[::1]:81'], ['a.test:81', '[::1]']],
    ['::1,0.1', ['[::1]:81'], ['127.0.0.1']],
    ['10.0.0.0/8,fd00::/8,1.1.1.1/99', ['10.2.3.4', '[fd12::1]'], ['11.0.0.1', 'a.test', '1.1.1.1']],
    [',', [], ['a.test', 'a.test.']],
  ]) {
    for (const name of ['NO_PROXY', 'no_proxy']) {
      const isDirect = (target) => chosen(`http://${target}`, { ...both, [name]: list }) === undefined;
      t.same([...direct, ...proxied].filter(isDirect), direct, `${name}=${list}`);
    }
  }
});

// Whatever a client sends, it gets an answer, and the fault is never put down to the server.

import { connect } from 'node:net';
import fc from 'fast-check';
import t from 'tap';
import { startProxy, startSite } from '../support/upstream.js';
import { instruction, valueOf, writing } from '../support/xslt.js';

const SEED = Number(process.env.SEED ?? 1);
const COUNT = Number(process.env.COUNT ?? 500);

const ODD = [
  '',
  '*',
  ',',
  ';',
  '"',
  '%',
  '[',
  '\xff',
  '__proto__',
  'constructor',
  '-1',
  '9'.repeat(30),
  'a b',
  'http://[',
  '//',
];
const oddOr = (...values) =>
  fc.oneof(
    fc.constantFrom(...values),
    fc.tuple(fc.constantFrom('', ...values), fc.constantFrom(...ODD)).map((parts) => parts.join('')),
  );
const HEADERS = {
  Host: oddOr('a.test'),
  Accept: oddOr('text/html,application/xhtml+xml;q='),
  'Accept-Encoding': oddOr('gzip;q=', 'br,'),
  'Accept-Language': oddOr('de'),
  Authorization: oddOr('NTLM ', 'Digest '),
  Connection: oddOr('host,', 'upgrade,', 'content-length,').map((value) => `${value},close`),
  'Content-Encoding': oddOr('gzip', 'deflate'),
  'Content-Type': oddOr(
    'text/xml;charset=',
    'application/json;charset=',
    'multipart/form-data;boundary=',
    'application/x-www-form-urlencoded;charset=',
  ),
  Cookie: oddOr('a='),
  Destination: oddOr('/'),
  'If-Match': oddOr('W/'),
  'If-Modified-Since': oddOr('Thu, 01 Jan '),
  'If-None-Match': oddOr('W/'),
  'If-Range': oddOr('W/'),
  Range: oddOr('bytes=', 'bytes=0-', 'bytes=1-2,4-'),
  Referer: oddOr('/'),
  'Sec-Fetch-Dest': fc.constant('document'),
  Upgrade: oddOr('websocket'),
  'X-Forwarded-For': oddOr('::', '192.0.2.1,'),
  'X-Forwarded-Host': oddOr('a.test'),
  'X-Forwarded-Proto': oddOr('https'),
};
const NAMES = [
  'p',
  'URL',
  'xslURL',
  'xslt.select',
  'xslt.output.encoding',
  'xslt.media',
  'xslt.mode',
  'xslt.title',
];
const request = fc
  .record({
    method: fc.constantFrom('GET', 'GET', 'POST', 'POST', 'HEAD', 'OPTIONS', 'MOVE', 'TRACE'),
    path: oddOr(
      '/d.xml',
      '/far.xml',
      '/transform/d.xml',
      '/transform/far.xml',
      '/transform',
      '/transform/',
      '/',
    ),
    query: fc.option(fc.tuple(fc.constantFrom(...NAMES), oddOr('%00', '%ED%A0%80', '/a.xsl', 'utf-16'))),
    host: fc.constantFrom('Host: a.test\r\n', 'Host: a.test\r\n', ''),
    names: fc.uniqueArray(fc.constantFrom(...Object.keys(HEADERS)), { maxLength: 6, size: 'max' }),
    values: fc.record(HEADERS),
    body: oddOr('<d/>', 'p=', '[1]', '--*\r\n'),
  })
  .map(({ method, path, query, host, names, values, body }) => {
    const fields = names.map((name) => `${name}: ${values[name]}\r\n`).join('');
    const rest = method === 'POST' ? `Content-Length: ${body.length}\r\n\r\n${body}` : '\r\n';
    return `${method} ${path}${query ? `?${query.join('=')}` : ''} HTTP/1.${host ? 1 : 0}\r\n${host}${fields}Connection: close\r\n${rest}`;
  });

const DOCUMENT = `${instruction('/a.xsl')}<d>${'x'.repeat(2000)}</d>`;
const upstream = await startSite(t, { '/far.xml': [DOCUMENT, { 'set-cookie': 'a=1' }] });
const { app, logs } = await startProxy(
  t,
  upstream,
  { trustProxy: 'loopback', preserveHost: true, rateLimit: { requests: 1e6 }, corsOrigins: '*' },
  { 'd.xml': DOCUMENT, 'a.xsl': writing(valueOf('concat(., $p)'), { parameters: ['p', 'servlet-Request'] }) },
);

t.test('every request is answered, and none with a 5xx', async (t) => {
  const faults = [];
  for (const text of fc.sample(request, { seed: SEED, numRuns: COUNT })) {
    const socket = connect(app.addresses()[0].port, '127.0.0.1');
    socket.write(text, 'latin1');
    const answer = Buffer.concat(await socket.toArray()).toString();
    if (!/^HTTP\/1\.1 [234]/.test(answer)) faults.push({ text, answer });
  }
  t.same(faults.slice(0, 5), []);
  t.same(logs.filter(({ error }) => error?.code === 'internal').slice(0, 3), []);
});

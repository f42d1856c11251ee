// Whatever an upstream sends, the process lives and each request is answered in valid HTTP.

import { once } from 'node:events';
import http from 'node:http';
import { setImmediate } from 'node:timers/promises';
import { deflateRawSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import t from 'tap';
import { NAVIGATING, startProxy, startRawOrigin } from '../support/upstream.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

const SEED = Number(process.env.SEED ?? 1);
const COUNT = Number(process.env.COUNT ?? 400);
const AT_ONCE = 25;
const PATIENCE_MS = 90_000;

const DOCUMENT = `<?xml version="1.0"?>${instruction('/a.xsl')}<d>x</d>`;
const binary = (content) => Buffer.from(content).toString('latin1');
const mostly = (usual, rare) => fc.oneof({ weight: 6, arbitrary: usual }, rare);
const bytes = fc.uint8Array({ maxLength: 12 }).map(binary);

const VALUES = {
  'Content-Type': [
    'text/xml',
    'text/xml; charset=',
    'text/xml;charset="\xff',
    'text/html',
    'text/event-stream',
    ',',
    '/',
  ],
  'Content-Encoding': ['gzip', 'deflate', 'br', 'gzip, gzip, gzip', 'zstd', 'none'],
  'Content-Disposition': [
    'inline',
    'attachment',
    binary('attachment; filename="отчёт"'),
    'inline; filename=\xe9',
  ],
  'Content-Security-Policy': ['sandbox', binary('sandbox я'), ',;'],
  'Content-Length': ['0', '3', '-1', '1e3', '99999999999999999999', '3, 3'],
  'Transfer-Encoding': ['chunked', 'identity', 'gzip, chunked'],
  Location: ['/a.xsl', '?again', '//', 'http://[', 'file:///a', '/\xff %', '\\\\a'],
  'Cache-Control': ['max-age=60', 'private="', 'max-age=-1', 'max-age=1e999', 'immutable'],
  'Set-Cookie': ['a=1', '=', 'a="\xff; Expires=x; Max-Age=; Path', '__proto__=%'],
  Connection: ['close', 'keep-alive', 'content-length', 'upgrade'],
  Vary: ['*', 'constructor, __proto__', '\xff', ',,'],
  ETag: ['"1"', '\xff'],
  Expires: ['0', 'never'],
  'Last-Modified': ['x'],
  Trailer: ['a'],
  Upgrade: ['websocket'],
  constructor: ['a'],
};
const field = fc
  .constantFrom(...Object.keys(VALUES))
  .chain((name) =>
    fc.tuple(
      fc.constant(name),
      mostly(fc.constant(': '), fc.constantFrom(':', ' : ', ':\r\n ')),
      mostly(fc.constantFrom(...VALUES[name]), bytes),
    ),
  );
const chunk = (text) => `${text.length.toString(16)}\r\n${text}\r\n`;
const FRAMINGS = [
  (body) => ['', body],
  (body) => [`Content-Length: ${body.length}`, body],
  (body) => [`Content-Length: ${body.length + 5}`, body],
  (body) => [`Content-Length: ${body.length >> 1}`, body],
  (body) => [
    'Transfer-Encoding: chunked',
    `${chunk(body.slice(0, 9))}${chunk(body.slice(9))}0\r\nA: b\r\n\r\n`,
  ],
  (body) => ['Transfer-Encoding: chunked', chunk(body)],
];
const answer = fc
  .record({
    interim: mostly(
      fc.constant(''),
      fc.constantFrom('HTTP/1.1 100 Continue\r\n\r\n', 'HTTP/1.1 102\n\n', '\r\n', '\0'),
    ),
    status: fc.oneof(
      fc.constant(200),
      fc.constant(200),
      fc.constantFrom(101, 204, 205, 206, 302, 304, 401, 404),
      fc.nat(1100),
    ),
    lines: fc.array(
      mostly(
        field.map((parts) => parts.join('')),
        bytes,
      ),
      { maxLength: 5 },
    ),
    place: fc.nat(5),
    type: mostly(fc.constant('Content-Type: text/xml'), fc.constant('')),
    end: mostly(fc.constant('\r\n'), fc.constantFrom('\n', '\r')),
    framing: fc.nat(FRAMINGS.length - 1),
    body: fc.oneof(
      fc.constantFrom(
        DOCUMENT,
        labelled('b'),
        '',
        binary(gzipSync(DOCUMENT)),
        binary(deflateRawSync(DOCUMENT)),
      ),
      bytes,
    ),
  })
  .map(({ interim, status, lines, place, type, end, framing, body }) => {
    const [frame, framed] = FRAMINGS[framing](body);
    const head = [`HTTP/1.1 ${status} X`, type, ...lines.toSpliced(place, 0, frame)].filter(Boolean);
    return interim + head.join(end) + end + end + framed;
  });
const WAYS = [
  '/N',
  '/N',
  '/transform/N',
  '/transform/d.xml?xslURL=/N',
  '/transform/d.xml?xslURL=/read.xsl&u=/N',
  '/named/N',
];
const play = fc.record({
  answer,
  split: fc.nat(200),
  ending: mostly(fc.constant('end'), fc.constantFrom('resetAndDestroy', 'uncork')),
  way: fc.constantFrom(...WAYS),
  method: mostly(fc.constant('GET'), fc.constantFrom('HEAD', 'POST')),
  headers: fc.constantFrom({}, NAVIGATING, {
    ...NAVIGATING,
    'if-none-match': '"1"',
    'accept-encoding': 'gzip',
  }),
});
const plays = fc.sample(play, { seed: SEED, numRuns: COUNT });

const upstream = await startRawOrigin(t, async (path, socket) => {
  const { answer, split, ending } = plays[parseInt(path.slice(1))] ?? {
    answer: 'HTTP/1.1 404 X\r\n\r\n',
    split: 0,
    ending: 'end',
  };
  socket.write(answer.slice(0, split), 'latin1');
  await setImmediate();
  socket.write(answer.slice(split), 'latin1', () => socket.destroyed || socket[ending]());
});
const proxy = await startProxy(
  t,
  upstream,
  {
    timeouts: { upstream: 1 },
    sources: { feed: { type: 'http', url: `${upstream.url}/{n}`, timeout: 1 } },
    routes: [{ path: '/named/{n}', source: 'feed' }],
  },
  {
    'a.xsl': labelled('a'),
    'read.xsl': writing(valueOf('document($u)'), { parameters: ['u'] }),
    'd.xml': '<d/>',
  },
);

/** Node's strict parser judges our answer. Once its head is out, a body that breaks upstream can only break here too. */
async function ask({ way, method, headers }, number) {
  const sent = http.request(proxy.url + way.replace('N', number), { method, headers, agent: false }).end();
  let fault;
  sent.on('error', (error) => (fault ??= error));
  sent.setTimeout(PATIENCE_MS, () => sent.destroy((fault = new Error('It hangs.'))));
  const [response] = await once(sent, 'response');
  if (response.headers['content-type'] === 'text/event-stream') response.destroy();
  else await response.toArray().catch(() => {});
  if (fault !== undefined && fault.code !== 'ECONNRESET') throw fault;
  return response;
}

t.test('every request is answered', async (t) => {
  const faults = [];
  const seen = new Set();
  const numbers = plays.keys();
  async function keepAsking() {
    for (const number of numbers) {
      await ask(plays[number], number).then(
        ({ statusCode, headers }) => seen.add(headers['x-xslt-engine'] ?? statusCode),
        ({ message }) => faults.push({ message, ...plays[number] }),
      );
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, keepAsking));
  t.same(faults.slice(0, 3), []);
  t.same(proxy.logs.filter(({ error }) => error?.code === 'internal').slice(0, 3), []);
  for (const outcome of ['xslt1', 200, 502, 504]) t.ok(seen.has(outcome), `some end in ${outcome}`);
  t.equal((await proxy.request('/transform/d.xml?xslURL=/a.xsl')).text, 'a:');
});

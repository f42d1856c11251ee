// Input past each limit of docs/security.md must be refused promptly, and leave the server as it was.

import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { startOrigin, until } from '../support/server.js';
import { textSheet } from '../support/transformer.js';
import { type Question, type Reply, sendRaw } from './client.js';
import { MIB, serve, type Served } from './served.js';
import { documentOf, ENGINES, ENTITY_BOMB, files, pathOf, warmUp } from './site.js';
import type { Trial } from './trial.js';

/** `allowedMs` is the time that the limit itself grants. */
type Case = [name: string, expected: string, question: Question | (() => Promise<Reply>), allowedMs?: number];

const POST = pathOf('xslt1', 'echo', '');
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const TOO_LARGE = '413 body-too-large';
const TOO_DEEP = '<a>'.repeat(10_001) + '</a>'.repeat(10_001);

/** A gigabyte of spaces. Gzip members may follow one another (RFC 1952 §2.2). */
const GZIP_BOMB = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(MIB, ' '))));

function inputCases(): Case[] {
  const huge = Buffer.alloc(64 * MIB + 1, ' ');
  const fields = Array.from({ length: 1001 }, (_, index) => `p${index}=`).join('&');
  const defaults = `<!DOCTYPE a [<!ATTLIST i v CDATA "${'x'.repeat(10_000)}">]>${documentOf('', 10_000)}`;
  const posted = (name: string, body: Question['body'], headers = {}): Case => [
    name,
    TOO_LARGE,
    { path: POST, body, headers },
  ];
  const read = (name: string, expected: string, source: string): Case => [
    name,
    expected,
    { path: pathOf('xslt1', 'echo', source) },
  ];
  return [
    ['headers', '431 headers-too-large', { path: '/healthz', headers: { 'x-long': 'x'.repeat(33_000) } }],
    posted('body', huge),
    posted('body, of no stated length', huge, { 'transfer-encoding': 'chunked' }),
    posted('body, a gzip bomb', GZIP_BOMB, { 'content-encoding': 'gzip' }),
    ['parameters, in a query', TOO_LARGE, { path: `${pathOf('xslt1', 'echo')}&${fields}` }],
    posted('parameters, in a form', fields, FORM),
    posted('parameterBytes', `p=${'x'.repeat(MIB)}`, FORM),
    read('document', '500 document-too-large', '/huge.xml'),
    read('document, from the upstream', '502 upstream-failed', '/upstream/huge.xml'),
    read('redirects', '502 upstream-failed', '/upstream/circle.xml'),
    posted('depth', TOO_DEEP),
    posted('depth, of JSON', '['.repeat(10_001) + ']'.repeat(10_001), { 'content-type': 'application/json' }),
    read('depth, in the site', '500 document-too-large', '/deep.xml'),
    posted('entityExpansion', ENTITY_BOMB),
    posted('entityExpansion, by defaults', defaults),
    read('entityExpansion, in the site', '500 document-too-large', '/entities.xml'),
    ['chain', '400 bad-parameter', { path: pathOf('xslt1', 'echo') + '&xslURL=/xslt1/main.xsl'.repeat(8) }],
    ['selectLength', '400 bad-selection', { path: `/transform/hundred.xml?xslt.select=${'1'.repeat(2049)}` }],
  ];
}

function recursionCases(engine: string): Case[] {
  return (['recursion', 'tail-recursion'] as const).map((task) => [
    `endless ${task} (${engine})`,
    '500 transform-failed',
    { path: pathOf(engine, task) },
  ]);
}

/** `sourceItems` is enough elements to pass the limit. */
function memoryCases(sourceItems: number): Case[] {
  const body = Buffer.from(documentOf('', sourceItems));
  return ENGINES.flatMap((engine): Case[] => [
    ...(['tree', 'heap', 'string'] as const).map((task): Case => [
      `memory: ${task} (${engine})`,
      '500 memory-limit',
      { path: pathOf(engine, task) },
    ]),
    [`memory: source (${engine})`, TOO_LARGE, { path: pathOf(engine, 'echo', ''), body }],
  ]);
}

/** Limits whose defaults take long to reach by their nature. */
const LOWERED = {
  timeout: 2,
  timeouts: { select: 0.5, queue: 1, upstream: 1, headers: 1, body: 1, send: 0.25, keepAlive: 1 },
  limits: { output: '16MiB', memory: '32MiB', reads: 50, queue: 1, queueBytes: '1MiB' },
};

function loweredCases(served: Served): Case[] {
  const raw = (text: string) => () => sendRaw(served.url, text);
  const costly = encodeURIComponent(
    `count(//i[${'count(following::i['.repeat(8)}1${']) != position()'.repeat(8)}])`,
  );
  const behind = (runaways: number, body: string, question: Question) => async () => {
    const busy = Array.from({ length: runaways }, () =>
      served.ask({ path: pathOf('xslt1', 'runaway', ''), body }),
    );
    await delay(300);
    const reply = await served.ask(question);
    await Promise.all(busy);
    return reply;
  };
  const stall = (): Promise<Reply> => {
    const isFree = async (): Promise<boolean> => (await served.metrics()).includes('workers_busy 0');
    const request = `GET ${pathOf('xslt1', 'output')} HTTP/1.1\r\nHost: a\r\n\r\n`;
    return sendRaw(
      served.url,
      request,
      delay(250).then(() => until(isFree)),
    );
  };
  const small = { path: POST, body: documentOf('', 100) };
  const large = { path: POST, body: small.body.padEnd(0.75 * MIB) };
  return [
    ...ENGINES.flatMap((engine): Case[] => [
      [`output (${engine})`, 'cut', { path: pathOf(engine, 'output') }],
      [`reads (${engine})`, '500 transform-failed', { path: pathOf(engine, 'reads') }],
      [`timeout (${engine})`, '504 transform-timeout', { path: pathOf(engine, 'runaway') }, 2000],
    ]),
    ['queue', '503 overloaded', behind(3, small.body, small)],
    ['queueBytes', '503 overloaded', behind(1, large.body, large)],
    ['timeouts.queue', '503 overloaded', behind(2, small.body, small), 1000],
    [
      'timeouts.select',
      '504 transform-timeout',
      { path: `/transform/hundred.xml?xslt.select=${costly}` },
      500,
    ],
    [
      'timeouts.upstream',
      '504 upstream-timeout',
      { path: pathOf('xslt1', 'echo', '/upstream/silent.xml') },
      1000,
    ],
    ['timeouts.headers', '408 request-timeout', raw('GET /healthz HTTP/1.1\r\n'), 1000],
    [
      'timeouts.body',
      '408 request-timeout',
      raw('POST /transform HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n<a>'),
      1000,
    ],
    // Node looks twice before it calls a write stalled.
    ['timeouts.send', 'cut', stall, 500],
    // Node adds a second, so that a client which counts on the stated time does not race with it.
    ['timeouts.keepAlive', '200', raw('GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n'), 2000],
  ];
}

async function tryEach(
  trial: Trial,
  served: Served,
  cases: Case[],
  patienceMs = trial.options.patienceMs,
): Promise<void> {
  for (const [name, expected, question, allowedMs = 0] of cases) {
    const cpuBefore = served.cpuMs();
    const { outcome, text, ms } = await (typeof question === 'function' ? question() : served.ask(question));
    const time = `${Math.round(ms - allowedMs)} ms`;
    const costs = [time, `${served.cpuMs() - cpuBefore} ms`, `${served.memory('peak')} MiB`];
    console.log(name.padEnd(34), outcome.padEnd(24), ...costs.map((cost) => cost.padStart(9)));
    trial.expect(outcome === expected, `${name}: expected ${expected}, got ${outcome} ${text.slice(0, 300)}`);
    trial.expect(ms - allowedMs < patienceMs, `${name}: refused only after ${time}`);
    await expectSound(trial, served, name);
  }
}

/** Each worker has a memory limit of its own, and all of them together must still keep under the cap. */
async function tryTogether(trial: Trial, served: Served, cases: Case[]): Promise<void> {
  const questions = cases.map(([, , question]) => question as Question);
  const replies = await Promise.all([...questions, ...questions].map(served.ask));
  const outcomes = new Set(replies.map(({ outcome }) => outcome));
  console.log(`the last ${questions.length}, twice each and all at once: ${[...outcomes].sort().join(', ')}`);
  for (const outcome of outcomes) {
    const isRefusal = ['500 transform-failed', '500 memory-limit', TOO_LARGE, '503 overloaded'].includes(
      outcome,
    );
    trial.expect(isRefusal, `all at once: ${outcome}`);
  }
  await expectSound(trial, served, 'all at once');
}

async function expectSound(trial: Trial, served: Served, after: string): Promise<void> {
  for (const engine of ENGINES) {
    const { text } = await served.ask({
      path: `${pathOf(engine, 'echo', '')}&id=x`,
      body: documentOf('y', 2),
    });
    trial.expect(text === 'x 2 y', `after ${after}, ${engine} answers ${text.slice(0, 300)}`);
  }
}

export async function limits(trial: Trial): Promise<void> {
  const { url: upstream } = await startOrigin(trial, ({ url }, response) => {
    if (url === '/upstream/huge.xml') response.writeHead(200, { 'content-length': 257 * MIB }).write('<a>');
    else if (url === '/upstream/circle.xml') response.writeHead(302, { location: url }).end();
    else if (url !== '/upstream/silent.xml') response.writeHead(404).end();
  });
  const site = {
    ...files,
    'huge.xml': '',
    'deep.xml': TOO_DEEP,
    'entities.xml': ENTITY_BOMB,
    'waits.xsl': textSheet('', '<xsl:import href="upstream/silent.xml"/>'),
  };

  console.log(
    "Each line: the case, its answer, the time past the limit, the server's CPU time, its peak memory so far.\nWith the defaults:",
  );
  const served = await serve(trial, site, { upstream }, warmUp);
  truncateSync(join(served.root, 'huge.xml'), 256 * MIB + 1);
  const [recursion, memory] = [ENGINES.flatMap(recursionCases), memoryCases(12e6)];
  await tryEach(trial, served, [...inputCases(), ...recursion]);
  console.log('Not judged by time, which here is what it takes to fill 256 MiB:');
  await tryEach(trial, served, memory, Infinity);
  await tryTogether(trial, served, [...recursion, ...memory]);
  await served.finish();

  console.log(`With ${JSON.stringify(LOWERED)}:`);
  const strict = await serve(trial, site, { upstream, ...LOWERED }, warmUp);
  await tryEach(trial, strict, [...memoryCases(2e6), ...loweredCases(strict)]);
  await strict.finish();

  console.log('With timeouts.compile at 1 s:');
  const hasty = await serve(trial, site, { upstream, engine: 'xslt1', timeouts: { compile: 1 } }, warmUp);
  const waits = { path: '/transform/hundred.xml?xslURL=/waits.xsl' };
  await tryEach(trial, hasty, [['timeouts.compile', '504 transform-timeout', waits, 1000]]);
  await hasty.finish();
}

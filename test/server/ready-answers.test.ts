// A ready answer is given without planning, so its grounds must cover all that planning would have noticed.

import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { makeSite, startServer, until } from '../support/server.js';
import { aSecond } from '../support/transformer.js';
import { NAVIGATING, startProxy, startSite } from '../support/upstream.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

t.jobs = 4;

const page = (text, href = '/a.xsl') => `${instruction(href)}<d>${text}</d>`;
const PUBLIC = { 'cache-control': 'public, max-age=600' };
const TRIES = 6;

/** A newer file is read again at each check, so its answers stay ready only for a moment. */
const settled = () => setTimeout(2100);

/** Asks as a browser, and tells whether the answer was a ready one. */
async function visit({ request, stack }, path, headers = {}, more = {}) {
  const before = stack.readyAnswers.hits;
  const answer = await request(path, { headers: { ...NAVIGATING, ...headers }, ...more });
  return Object.assign(answer, { isReady: stack.readyAnswers.hits > before });
}

const makeReady = (server, path, headers = {}) =>
  until(async () => (await visit(server, path, headers)).isReady);

async function isEverReady(server, path, headers = {}) {
  for (let count = 0; count < TRIES; count++) if ((await visit(server, path, headers)).isReady) return true;
  return false;
}

t.test('each change to the folder shows within a second', async (t) => {
  const reads = (expression) => writing(valueOf(expression), { version: '3.0' });
  const server = await startServer(t, {
    'a.xsl': labelled('a'),
    'edited.xsl': labelled('old'),
    'source.xml': page('old'),
    'same.xml': page('same'),
    'styled.xml': page('x', 'edited.xsl'),
    'removed.xml': page('x'),
    'reading.xml': page('', 'reading.xsl'),
    'reading.xsl': reads("doc('data.xml')"),
    'data.xml': '<d>old</d>',
    'hoping.xml': page('', 'hoping.xsl'),
    'hoping.xsl': reads("doc-available('later.xml')"),
    'listing.xml': page('', 'listing.xsl'),
    'listing.xsl': reads("count(collection('list/'))"),
    'list/1.xml': '<d/>',
    'folder/index.xml': page('xml'),
    'moved/d.xml': page('x'),
  });
  const outside = makeSite(t);
  const expected = {
    '/source.xml': 'a:new',
    '/transform/source.xml': 'a:new',
    '/styled.xml': 'new:x',
    '/removed.xml': 404,
    '/reading.xml': 'new',
    '/hoping.xml': 'true',
    '/listing.xml': '2',
    '/folder/': 'html',
    '/moved/d.xml': 404,
  };
  await settled();
  for (const path of [...Object.keys(expected), '/same.xml']) await makeReady(server, path);

  server.write({
    'source.xml': page('new'),
    'edited.xsl': labelled('new'),
    'data.xml': '<d>new</d>',
    'later.xml': '<d/>',
    'list/2.xml': '<d/>',
    'folder/index.html': 'html',
  });
  rmSync(join(server.root, 'removed.xml'));
  renameSync(join(server.root, 'moved'), join(outside, 'moved'));
  symlinkSync(join(outside, 'moved'), join(server.root, 'moved'));
  await aSecond();
  for (const [path, wanted] of Object.entries(expected)) {
    const { status, text } = await visit(server, path);
    t.equal(status === 200 ? text.replace(/<[^>]*>|\n/g, '') : status, wanted, path);
  }
  t.ok(
    (await visit(server, '/same.xml')).isReady,
    'what has not changed stays ready, however long ago it was used',
  );
});

t.test('a ready answer goes only to a request that would have got it', async (t) => {
  const server = await startServer(t, { 'a.xsl': labelled('a'.repeat(2000)), 'd.xml': page('x') });
  await settled();
  await makeReady(server, '/d.xml');
  const { headers } = await visit(server, '/d.xml');
  const held = { 'if-none-match': headers.etag };
  await makeReady(server, '/d.xml', held);
  await makeReady(server, '/d.xml', { 'accept-encoding': 'gzip' });

  t.match(await visit(server, '/d.xml', held), { status: 304, isReady: true });
  t.match(await visit(server, '/d.xml'), { status: 200, isReady: true, text: /^a+:x$/ });
  t.equal((await visit(server, '/d.xml', { 'if-none-match': '"other"' })).status, 200);
  t.equal((await visit(server, '/d.xml', { 'accept-encoding': 'gzip' })).headers['content-encoding'], 'gzip');
  t.equal((await visit(server, '/d.xml', { 'sec-fetch-dest': 'empty' })).text, page('x'));
  t.equal((await visit(server, '/d.xml', {}, { method: 'DELETE' })).status, 405);
});

t.test('what no quick check can vouch for is never ready', async (t) => {
  const feed = await startSite(t, { '/feed': '<d>x</d>' });
  const files = {
    'a.xsl': labelled('a'),
    'd.xml': page('x'),
    'clock.xml': page('', 'clock.xsl'),
    'clock.xsl': writing(valueOf('current-dateTime()'), { version: '2.0' }),
    'who.xml': page('', 'who.xsl'),
    'who.xsl': writing(valueOf('$servlet-RemoteAddr'), { parameters: ['servlet-RemoteAddr'] }),
  };
  const server = await startServer(t, files, {
    sources: { feed: { type: 'http', url: `${feed.url}/feed` } },
    routes: [{ path: '/named', source: 'feed', stylesheets: ['/a.xsl'] }],
  });
  t.equal((await visit(server, '/named')).text, 'a:x');
  for (const path of ['/clock.xml', '/who.xml', '/named']) t.notOk(await isEverReady(server, path), path);
  t.notOk(await isEverReady(await startServer(t, files, { dev: true }), '/d.xml'), 'with --dev');
});

t.test('behind the proxy', async (t) => {
  let text = 'old';
  const documentWith = (headers) => (request) => [page(request.headers.cookie ?? text), headers];
  const upstream = await startSite(t, {
    '/public.xml': documentWith(PUBLIC),
    '/shadowed.xml': documentWith(PUBLIC),
    '/lifetime.xml': documentWith({ 'cache-control': 'max-age=600' }),
    '/plain.xml': documentWith({}),
    '/private.xml': documentWith({ 'cache-control': 'private, max-age=600' }),
    '/aged.xml': documentWith({ ...PUBLIC, age: '600' }),
    '/cookie.xml': documentWith({ ...PUBLIC, 'set-cookie': 'a=b' }),
    '/checked.xml': [page('x', '/checked.xsl'), PUBLIC],
    '/checked.xsl': labelled('checked'),
    '/a.xsl': [labelled('a'), PUBLIC],
  });
  const proxy = await startProxy(t, upstream, { trustProxy: ['127.0.0.1'] });

  for (const base of ['', '/transform']) {
    for (const name of ['plain', 'private', 'aged', 'cookie', 'checked'])
      t.notOk(await isEverReady(proxy, `${base}/${name}.xml`), `${base}/${name}.xml`);

    /** Whether a request with these headers gets the answer that is ready for a plain one. */
    const shares = async (path, headers) => {
      await makeReady(proxy, base + path);
      return (await visit(proxy, base + path, headers)).isReady;
    };
    const elsewhere = { 'x-forwarded-for': '192.0.2.1' };
    await until(() => shares('/public.xml', elsewhere));
    t.notOk(await shares('/lifetime.xml', elsewhere), 'without public, another address must ask');
    for (const headers of [
      { cookie: 'me' },
      { authorization: 'Basic eDp5' },
      { 'x-forwarded-proto': 'https' },
    ])
      t.notOk(await shares('/public.xml', headers), Object.keys(headers)[0]);
    t.equal((await visit(proxy, `${base}/public.xml`, { cookie: 'me' })).text, 'a:me');
  }

  await makeReady(proxy, '/public.xml');
  text = 'reloaded';
  t.equal((await visit(proxy, '/public.xml', { 'cache-control': 'max-age=0' })).text, 'a:reloaded');

  await makeReady(proxy, '/public.xml');
  text = 'posted';
  await proxy.request('/form', { method: 'POST', body: 'x' });
  t.equal((await visit(proxy, '/public.xml')).text, 'a:posted');

  await makeReady(proxy, '/public.xml');
  await makeReady(proxy, '/transform/shadowed.xml');
  text = 'edited';
  proxy.write({ 'shadowed.xml': page('local') });
  await aSecond();
  t.equal((await visit(proxy, '/public.xml')).text, 'a:edited');
  t.equal((await visit(proxy, '/transform/shadowed.xml')).text, 'a:local');
});

import { linkSync, renameSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { LocalFiles } from '#dist/resources/gates/local-files.js';
import { aSecond, folderOf, originOf, siteOf } from '../support/transformer.js';

const textOf = (content) => content && Buffer.from(content.bytes).toString();

/** Reads as a stylesheet at the site's root would. */
async function read(site, reference, requester = {}, purpose = 'text') {
  const uri = new URL(reference, site.locate('/')).href;
  return textOf(await site.readerFor(requester).read(uri, purpose));
}

const redirectTo = (location) => (response) => response.writeHead(302, { location }).end();

t.test('a folder shows its public files and nothing else', async (t) => {
  const { path } = folderOf(t, {
    'canary.xml': 'canary',
    'site-private/a.xml': 'canary',
    'site/a.xml': 'a',
    'site/é b+c.xml': 'odd',
    'site/100%.xml': 'percent',
    'site/.env': 'canary',
    'site/.git/config': 'canary',
    'site/applyxslt.yaml': 'canary',
    'site/..2026_01_01_00_00_00.1/mounted.xml': 'mounted',
  });
  const root = join(path, 'site');
  const links = {
    'out.xml': '../canary.xml',
    out: '..',
    beside: '../site-private',
    'env.xml': '.env',
    'settings.xml': 'applyxslt.yaml',
    loop: 'loop',
    'in.xml': 'a.xml',
    '..data': '..2026_01_01_00_00_00.1',
    'mounted.xml': '..data/mounted.xml',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, name));
  linkSync(join(root, 'applyxslt.yaml'), join(root, 'hard.xml'));
  const site = siteOf(t, { root, hiddenFiles: [join(root, 'applyxslt.yaml')] });

  const visible = {
    '/a.xml?x=/.y': 'a',
    '/x/../%61.xml': 'a',
    '/../a.xml': 'a',
    '/in.xml': 'a',
    '/é b+c.xml': 'odd',
    '/100%25.xml': 'percent',
    '/100%.xml': 'percent',
    '/mounted.xml': 'mounted',
  };
  for (const [reference, text] of Object.entries(visible))
    t.equal(await read(site, reference), text, reference);
  const hidden = `/../canary.xml /%2e%2e/canary.xml /..%2fcanary.xml /..%5ccanary.xml /%252e%252e/canary.xml
    /.env /%2Eenv /.git/config /applyxslt.yaml /hard.xml /settings.xml /env.xml /out.xml /out/canary.xml
    /beside/a.xml /loop /a.xml%00 /a.xml/ /%ff / /..data/mounted.xml /${'n'.repeat(5000)} ${path}/canary.xml`;
  for (const reference of hidden.split(/\s+/))
    t.equal(await read(site, reference), undefined, reference.slice(0, 40));
  await t.rejects(read(site, pathToFileURL(join(path, 'canary.xml')).href), { code: 'refused' });
});

t.test('references are forced to the local host', async (t) => {
  const site = siteOf(t, { allowOrigins: ['https://allowed.invalid'] });
  const located = (reference) => site.describe(site.locate(reference));
  t.equal(located('http://user@other.invalid:81/a.xml?b=c'), '/a.xml?b=c');
  t.equal(located('//other.invalid/a.xml'), '/a.xml');
  t.equal(located('https://allowed.invalid/a.xml'), '/a.xml');
  t.equal(located('a.xml'), '/a.xml');
  for (const reference of ['file:///a.xml', 'data:,x', ' FTP://h/a', 'blob:https://allowed.invalid/a']) {
    t.throws(() => site.locate(reference), { code: 'refused' }, reference);
  }
  t.throws(() => site.locate('http://['), { code: 'bad-parameter' });

  const resolved = (href) => site.describe(site.resolve(href, site.locate('/dir/doc.xml')));
  t.equal(resolved('s.xsl'), '/dir/s.xsl');
  t.equal(resolved('https://public.invalid/s.xsl'), '/s.xsl');
  t.equal(resolved('https://allowed.invalid/s.xsl'), 'https://allowed.invalid/s.xsl');
});

t.test('every kind of edit shows within a second', async (t) => {
  const { path, write } = folderOf(t, {
    'v1/same.xml': 'old',
    'v1/renamed.xml': 'old',
    'v1/gone.xml': 'old',
    'v2/a.xml': 'new',
  });
  for (const name of ['current', 'steady']) symlinkSync('v1', join(path, name));
  const site = siteOf(t, { root: join(path, 'steady') });
  const deployed = siteOf(t, { root: join(path, 'current') });
  const readAll = () =>
    Promise.all([
      ...['same', 'renamed', 'gone', 'born'].map((name) => read(site, `${name}.xml`)),
      read(deployed, 'a.xml'),
    ]);
  utimesSync(join(path, 'v1/same.xml'), 1e9, 1e9);
  t.same(await readAll(), ['old', 'old', 'old', undefined, undefined]);

  write('v1/same.xml', 'new');
  utimesSync(join(path, 'v1/same.xml'), 1e9, 1e9);
  write('next', 'new');
  renameSync(join(path, 'next'), join(path, 'v1/renamed.xml'));
  renameSync(join(path, 'v1/gone.xml'), join(path, 'v1/born.xml'));
  symlinkSync('v2', join(path, 'next'));
  renameSync(join(path, 'next'), join(path, 'current'));
  await aSecond();
  t.same(await readAll(), ['new', 'new', undefined, 'old', 'new']);
});

t.test('the root comes first, then the upstream, then the stylesheets folder', async (t) => {
  const origin = await originOf(t, {
    '/app/a.xml': 'upstream',
    '/app/b.xml?q=1': 'upstream',
    '/app/.env': 'canary',
    '/app/stylesheets/theirs.xsl': 'upstream',
    '/app/stylesheets/page.xsl': (response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end('page'),
  });
  const site = siteOf(t, {
    root: folderOf(t, { 'a.xml': 'root' }).path,
    upstream: `${origin.url}/app/`,
    stylesheets: folderOf(t, { 'theirs.xsl': 'ours', 'ours.xsl': 'ours', 'page.xsl': 'ours' }).path,
  });
  const expected = {
    '/a.xml': 'root',
    '/b.xml?q=1': 'upstream',
    [`${origin.url}/app/a.xml`]: 'root',
    '/.env': undefined,
    '/stylesheets/theirs.xsl': 'upstream',
    '/stylesheets/ours.xsl': 'ours',
    '/stylesheets/page.xsl': 'ours',
    '/ours.xsl': undefined,
  };
  for (const [reference, text] of Object.entries(expected))
    t.equal(await read(site, reference), text, reference);
  t.match(await read(site, '/stylesheets/default.xsl'), 'xsl:stylesheet');
});

t.test('other origins, redirects and credentials', async (t) => {
  const stranger = await originOf(t, { '*': 'canary' });
  const friend = await originOf(t, { '/a': 'friend', '/onward': redirectTo(`${stranger.url}/a`) });
  const upstream = await originOf(t, {
    '/a': 'upstream',
    '/within': redirectTo('/a'),
    '/to-friend': redirectTo(`${friend.url}/a`),
    '/to-stranger': redirectTo(`${friend.url}/onward`),
    '/to-disk': redirectTo('file:///a.xml'),
    '/circle': redirectTo('/circle'),
  });
  const site = siteOf(t, { upstream: upstream.url, allowOrigins: [friend.url], trustUpstream: true });
  const requester = { language: 'de', credentials: { cookie: 'user=ann' } };

  t.equal(await read(site, '/within', requester), 'upstream');
  t.equal(await read(site, '/to-friend', requester), 'friend');
  t.equal(await read(site, `${friend.url}/a`, requester), 'friend');
  for (const reference of [`${stranger.url}/a`, '/to-stranger', '/to-disk']) {
    await t.rejects(read(site, reference, requester), { code: 'refused' }, reference);
  }
  await t.rejects(read(site, '/circle', requester), { code: 'upstream-failed' });
  t.same(stranger.requests, []);
  t.ok(
    upstream.requests.every(
      ({ headers }) => headers.cookie === 'user=ann' && headers['accept-language'] === 'de',
    ),
  );
  t.ok(friend.requests.every(({ headers }) => headers.cookie === undefined));

  const before = friend.requests.length;
  t.equal(await read(site, '/a', {}, 'entity'), 'upstream');
  t.equal(await read(site, `${friend.url}/a`, {}, 'entity'), undefined);
  await t.rejects(read(site, '/to-friend', {}, 'entity'), { code: 'refused' });
  t.equal(friend.requests.length, before, 'an entity is not even asked for outside the site');

  t.equal(await read(site, '/a', {}, 'saxon-module'), 'upstream');
  await t.rejects(read(site, '/to-friend', {}, 'saxon-module'), { code: 'refused' });
  await t.rejects(read(siteOf(t, { upstream: upstream.url }), '/a', {}, 'saxon-module'), /trustUpstream/);
});

t.test('an answer is whole and within its limits, or an error', async (t) => {
  const coded = (coding, bytes) => (response) =>
    response.writeHead(200, { 'content-encoding': coding }).end(bytes);
  const cut = (headers) => (response) =>
    response.writeHead(200, headers).write('<a/>', () => response.destroy());
  const origin = await originOf(t, {
    '/gzip': coded('gzip', gzipSync('<a/>')),
    '/deflate': coded('deflate', deflateSync('<a/>')),
    '/br': coded('br', brotliCompressSync('<a/>')),
    '/cut-gzip': coded('gzip', gzipSync('<a/>').subarray(0, -4)),
    '/cut-length': cut({ 'content-length': 100 }),
    '/cut-chunks': cut({}),
    '/unknown': coded('compress', '<a/>'),
    '/bomb': coded('gzip', gzipSync(Buffer.alloc(100_000))),
    '/long': 'x'.repeat(1001),
    '/broken': (response) => response.writeHead(500).end('<a/>'),
    '/silent': () => {},
    '/stalled': (response) => response.write('<a>'),
  });
  const site = siteOf(t, { upstream: origin.url, maxDocumentBytes: 1000 });
  for (const path of ['gzip', 'deflate', 'br']) t.equal(await read(site, path), '<a/>', path);
  for (const path of ['cut-gzip', 'cut-length', 'cut-chunks', 'unknown', 'bomb', 'long', 'broken']) {
    await t.rejects(read(site, path), { code: 'upstream-failed', message: /^(?!.*127\.0)/ }, path);
  }
  const impatient = siteOf(t, { upstream: origin.url, upstreamTimeout: 0.1 });
  for (const path of ['silent', 'stalled'])
    await t.rejects(read(impatient, path), { code: 'upstream-timeout' }, path);
});

t.test('upstream reads follow the rules of HTTP caching', async (t) => {
  const withHeaders = (headers) => (response, request) => {
    const { 'if-none-match': tag, cookie = '', 'accept-language': language = '' } = request.headers;
    response.writeHead(tag === undefined ? 200 : 304, headers).end(`for ${cookie}${language}`);
  };
  const cases = {
    '/fresh': [{ 'cache-control': 'Max-Age=60' }, ['full']],
    '/aged': [{ 'cache-control': 'max-age=60', age: '60' }, ['full', 'full']],
    '/tagged': [{ etag: '"1"', 'last-modified': new Date(0).toUTCString() }, ['full', 'conditional']],
    '/just-edited': [
      { etag: '"1"', 'last-modified': new Date(Date.now() + 60_000).toUTCString() },
      ['full', 'full'],
    ],
    '/no-cache': [{ 'cache-control': 'no-cache, max-age=60', etag: '"1"' }, ['full', 'conditional']],
    '/no-store': [{ 'cache-control': 'no-store, max-age=60', etag: '"1"' }, ['full', 'full']],
    '/private': [{ 'cache-control': 'private, max-age=60' }, ['full', 'full']],
    '/session': [{ 'cache-control': 'max-age=60', 'set-cookie': 'id=1' }, ['full', 'full']],
  };
  const answers = Object.entries(cases).map(([path, [headers]]) => [path, withHeaders(headers)]);
  const origin = await originOf(t, Object.fromEntries(answers));
  const site = siteOf(t, { upstream: origin.url });
  for (const [path, [, expected]] of Object.entries(cases)) {
    t.same([await read(site, path), await read(site, path)], ['for ', 'for ']);
    t.same(
      origin.asked(path).map(({ headers }) => (headers['if-none-match'] ? 'conditional' : 'full')),
      expected,
      path,
    );
  }
  await Promise.all(['/fresh?crowd', '/session?crowd'].flatMap((url) => [read(site, url), read(site, url)]));
  t.same(
    [origin.asked('/fresh?crowd').length, origin.asked('/session?crowd').length],
    [1, 2],
    'reads at once',
  );
  t.equal(await read(site, '/fresh', { credentials: { cookie: 'ann' } }), 'for ann');
  t.equal(await read(site, '/fresh', { credentials: { cookie: 'bob' } }), 'for bob');
  t.equal(await read(site, '/fresh', { language: 'fr' }), 'for fr');
  t.equal(await read(site, '/fresh'), 'for ');
});

t.test("a user's own files may be anywhere on the disk, but not on the network", async (t) => {
  const { path } = folderOf(t, { 'shared/base.xsl': 'base', 'work/a #1.xml': 'a' });
  const origin = await originOf(t, { '*': 'canary' });
  const files = new LocalFiles(join(path, 'work'));
  const reader = files.readerFor();
  const uri = files.locate('a #1.xml');
  t.equal(textOf(await reader.read(uri, 'text')), 'a');
  t.equal(files.describeAll(`${uri}: broken`), 'a #1.xml: broken');
  t.equal(textOf(await reader.read(files.resolve('../shared/base.xsl', uri), 'saxon-module')), 'base');
  t.equal(await reader.read(`${origin.url}/a.dtd`, 'entity'), undefined);
  t.throws(() => reader.read(`${origin.url}/a.xml`, 'text'), { code: 'refused' });
});

t.test('requests share one copy of a file that is too large for the cache', async (t) => {
  const folder = folderOf(t, { 'large.xml': 'a'.repeat(5000) });
  const site = siteOf(t, { root: folder.path, fileCacheBytes: 2000 });
  const read = async () => site.readerFor({}).read(site.locate('/large.xml'), 'text');
  const first = await read();
  t.equal(await read(), first);
  folder.write('large.xml', 'b'.repeat(5000));
  await aSecond();
  t.not((await read()).version, first.version);
});

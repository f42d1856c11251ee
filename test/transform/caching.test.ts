import t from 'tap';
import { until } from '../support/server.js';
import { aSecond, originOf, posted, textSheet, transformerOf } from '../support/transformer.js';
import { valueOf } from '../support/xslt.js';

const XSL = 'version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const variable = (name, value) =>
  `<xsl:stylesheet ${XSL}><xsl:variable name="${name}" select="'${value}'"/></xsl:stylesheet>`;

const files = {
  'a.xml': '<a>text</a>',
  'look-up.xml': '<a>looked up</a>',
  'long.xml': `<a>${'x'.repeat(300_000)}</a>`,
  'all.xsl': textSheet(valueOf('.')),
  'p.xsl': textSheet(valueOf('$p'), '<xsl:param name="p"/>'),
  'reads.xsl': textSheet(valueOf('.') + valueOf("document('look-up.xml')"), '<xsl:param name="p"/>'),
  'clock.xsl': textSheet(
    '<xsl:value-of xmlns:date="http://exslt.org/dates-and-times" select="date:date-time()"/>',
  ),
  'who.xsl': textSheet(valueOf('$servlet-RemoteAddr'), '<xsl:param name="servlet-RemoteAddr"/>'),
  'clash.xsl': textSheet(
    '<xsl:apply-templates/>',
    '<xsl:param name="p"/><xsl:template match="a">1</xsl:template><xsl:template match="a">2</xsl:template>',
  ),
};
const holding = (held) => ({ holds: (tag) => tag === held });

t.test('an edit to anything that a result was made from shows within a second', async (t) => {
  const edits = {
    'source.xml': (value) => `<a>${value}</a>`,
    'main.xsl': (value) => textSheet(value),
    'deep/imported.xsl': (value) => variable('v', value),
    'sheet.ent': (value) => value,
    'document.ent': (value) => value,
    'read.xml': (value) => `<a>${value}</a>`,
    'read.ent': (value) => value,
  };
  const withEntity = (name, xml) => `<!DOCTYPE a [<!ENTITY e SYSTEM "${name}">]>${xml}`;
  const { folder, text } = transformerOf(t, {
    ...files,
    ...Object.fromEntries(Object.entries(edits).map(([name, make]) => [name, make('old')])),
    'imports.xsl': textSheet(valueOf('$v'), '<xsl:import href="deep/between.xsl"/>'),
    'deep/between.xsl': `<xsl:stylesheet ${XSL}><xsl:include href="imported.xsl"/></xsl:stylesheet>`,
    'entity.xsl': withEntity('sheet.ent', textSheet('&e;')),
    'entity.xml': withEntity('document.ent', '<a>&e;</a>'),
    'read-entity.xml': withEntity('read.ent', '<a>&e;</a>'),
    'document.xsl': textSheet(valueOf('document($p)'), '<xsl:param name="p"/>'),
    'lacks.xsl': textSheet(valueOf('$v'), '<xsl:import href="born.xsl"/>'),
  });
  const reading = (p) => ['/a.xml', '/document.xsl', { parameters: { p } }];
  const requests = [
    ['/source.xml', '/all.xsl'],
    ['/a.xml', '/main.xsl'],
    ['/a.xml', '/imports.xsl'],
    ['/a.xml', '/entity.xsl'],
    ['/entity.xml', '/all.xsl'],
    reading('read.xml'),
    reading('read-entity.xml'),
    reading('born.xml'),
    ['/a.xml', '/lacks.xsl'],
  ];
  const runAll = () =>
    Promise.all(requests.map(([source, xsl, more]) => text(source, xsl, more).catch(({ code }) => code)));
  t.same(await runAll(), [...Array(7).fill('old'), '', 'stylesheet-invalid']);

  for (const [name, make] of Object.entries(edits)) folder.write(name, make('new'));
  folder.write('born.xml', '<a>new</a>');
  folder.write('born.xsl', variable('v', 'new'));
  await aSecond();
  t.same(await runAll(), Array(9).fill('new'));
});

t.test('a result that was overtaken by an edit while it ran is not served again', async (t) => {
  let held;
  const origin = await originOf(t, {
    '/slow.xml': (response) => (held ? response.end('<a/>') : (held = response)),
  });
  const { folder, text } = transformerOf(
    t,
    { ...files, 's.xsl': textSheet(valueOf("document('look-up.xml')") + valueOf("document('slow.xml')")) },
    { site: { upstream: origin.url } },
  );
  const first = text('/a.xml', '/s.xsl');
  await until(() => held);
  folder.write('look-up.xml', '<a>edited</a>');
  await aSecond();
  const joined = text('/a.xml', '/s.xsl');
  held.end('<a/>');
  t.same([await first, await joined, await text('/a.xml', '/s.xsl')], ['looked up', 'edited', 'edited']);
});

t.test('what is kept, and under which key', async (t) => {
  const { transformer, run, warnings } = transformerOf(t, {
    ...files,
    'broken.xsl': textSheet(valueOf('(')),
  });
  const statuses = async (...requests) => {
    const found = [];
    for (const [source, xsl, more] of requests) found.push((await run(source, xsl, more)).report.cache);
    return found.join(' ');
  };
  const twice = (...request) => statuses(request, request);
  const withParameters = (parameters, xsl = '/p.xsl') => ['/a.xml', xsl, { parameters }];

  t.equal(
    await statuses(...[{ p: '1' }, { p: '2' }, { undeclared: 'x', p: '1' }].map((p) => withParameters(p))),
    'miss miss hit',
  );
  t.equal(
    await twice('/a.xml', '/p.xsl', { parameters: { p: '1' }, output: { encoding: 'UTF-16' } }),
    'miss hit',
  );
  t.equal(await twice('/long.xml', '/all.xsl'), 'miss hit');
  t.equal(await twice(posted('<a/>'), '/all.xsl'), 'bypass bypass');
  t.equal(await twice('/a.xml', '/clock.xsl'), 'miss miss');
  t.has(await run('/a.xml', '/clock.xsl'), { noStore: true, tag: undefined });
  t.equal(await twice('/a.xml', '/who.xsl'), 'bypass bypass');
  const [ann, bob] = await Promise.all(
    ['ann', 'bob'].map((remoteAddress) => run('/a.xml', '/who.xsl', { client: { remoteAddress } })),
  );
  t.same([ann.text, bob.text, ann.isPrivate, ann.tag === bob.tag], ['ann', 'bob', true, false]);

  const caches = () => transformer.statistics().caches;
  await run(...withParameters({ p: '1' }, '/reads.xsl'));
  const { hits } = caches().documents;
  const second = await run(...withParameters({ p: '2' }, '/reads.xsl'));
  t.equal(caches().documents.hits, hits + 2, 'neither the source nor the look-up file is parsed again');
  t.same(second.report.dependencies(), ['/a.xml', '/reads.xsl', '/look-up.xml']);

  const { misses } = caches().stylesheets;
  for (let turn = 0; turn < 3; turn++)
    await t.rejects(run('/a.xml', '/broken.xsl'), { code: 'stylesheet-invalid' });
  t.equal(caches().stylesheets.misses, misses + 1, 'a failed compilation is remembered');

  for (const p of ['1', '2', '2'])
    t.equal((await run(...withParameters({ p }, '/clash.xsl'))).report.warnings.length, 1);
  t.match(warnings, { length: 1, 0: { file: '/clash.xsl' } }, 'a warning is announced once');
});

t.test('identical requests share one compilation and one run', async (t) => {
  const fails = textSheet('<xsl:message terminate="yes"/>');
  const { transformer, text } = transformerOf(t, { ...files, 'fails.xsl': fails }, { workers: 2 });
  const crowd = (source, xsl) =>
    Promise.all(
      Array.from({ length: 20 }, () =>
        text(source, xsl).then(
          ({ length }) => length,
          ({ code }) => code,
        ),
      ),
    );
  t.same(await crowd('/a.xml', '/reads.xsl'), Array(20).fill('textlooked up'.length));
  t.same(await crowd('/long.xml', '/reads.xsl'), Array(20).fill(300_009));
  t.same(await crowd('/a.xml', '/fails.xsl'), Array(20).fill('transform-failed'));
  t.match(transformer.statistics().caches, { stylesheets: { misses: 2 }, results: { misses: 3 } });
});

t.test('with the cache off, only compiled stylesheets are kept', async (t) => {
  const { transformer, run } = transformerOf(t, files, { cache: { enabled: false } });
  await run('/a.xml', '/reads.xsl');
  t.equal((await run('/a.xml', '/reads.xsl')).report.cache, 'bypass');
  t.has(transformer.statistics().caches, {
    stylesheets: { hits: 1, misses: 1 },
    documents: { hits: 0, bytes: 0 },
    results: { hits: 0, bytes: 0 },
  });
});

t.test('each cache stays within its bytes', async (t) => {
  const cache = { resultBytes: 50_000, documentBytes: 50_000 };
  const documents = Array.from({ length: 40 }, (_, index) => [
    `${index}.xml`,
    `<a>${`${index} `.repeat(1000)}</a>`,
  ]);
  const { transformer, run } = transformerOf(t, { ...files, ...Object.fromEntries(documents) }, { cache });
  for (const [name] of documents) await run(name, '/all.xsl');
  for (const name of ['results', 'documents']) {
    const { bytes } = transformer.statistics().caches[name];
    t.ok(bytes > 25_000 && bytes <= 50_000, `${name}: ${bytes}`);
  }
});

t.test('entity tags come from content alone', async (t) => {
  const one = transformerOf(t, files);
  const other = transformerOf(t, files, { cache: { enabled: false } });
  const edited = transformerOf(t, { ...files, 'look-up.xml': '<a>edited</a>' });

  const streamed = await one.run('/long.xml', '/all.xsl');
  t.ok(
    'pipe' in streamed.body && streamed.tag,
    'a stream has one if nothing that it reads later can change it',
  );
  t.equal((await one.run('/long.xml', '/all.xsl')).tag, streamed.tag);
  t.equal((await one.run('/long.xml', '/reads.xsl')).tag, undefined);

  for (const source of ['/a.xml', '/long.xml']) {
    const { tag } = await one.run(source, '/reads.xsl');
    t.has(await one.run(source, '/reads.xsl', holding(tag)), { tag, body: undefined });
    t.has(await other.run(source, '/reads.xsl', holding(tag)), { tag, body: undefined });
    t.match((await edited.run(source, '/reads.xsl', holding(tag))).text, /edited$/);
  }
  t.has(await other.run('/long.xml', '/all.xsl', holding(streamed.tag)), { body: undefined });
});

t.test("what a client's credentials fetched reaches no other client", async (t) => {
  const personal =
    (make) =>
    (response, { headers: { cookie } }) =>
      response.writeHead(cookie ? 200 : 401, { 'cache-control': 'public, max-age=60' }).end(make(cookie));
  const origin = await originOf(t, {
    '/me.xml': personal((user) => `<a>${user}</a>`),
    '/mine.xsl': personal((user) => textSheet(user)),
    '/members.xsl': personal(() => textSheet('members only')),
    '/greeting.xml': (response, { headers }) => response.end(`<a>${headers['accept-language']}</a>`),
  });
  const reads = (name) => textSheet(valueOf(`document('${name}')`));
  const { transformer, run, text } = transformerOf(
    t,
    { ...files, 'me.xsl': reads('me.xml'), 'greeting.xsl': reads('greeting.xml') },
    { site: { upstream: origin.url } },
  );
  const as = (cookie) => ({ client: { credentials: { cookie } } });
  const users = ['ann', 'bob', 'ann', 'cyd', 'bob'];
  for (const [source, xsl] of [
    ['/me.xml', '/all.xsl'],
    ['/a.xml', '/me.xsl'],
    ['/a.xml', '/mine.xsl'],
  ]) {
    const results = await Promise.all(users.map((user) => run(source, xsl, as(user))));
    t.same(
      results.map(({ text, isPrivate }) => isPrivate && text),
      users,
      `${source} with ${xsl}`,
    );
    await t.rejects(run(source, xsl), { code: 'refused' });
  }
  t.equal(await text('/a.xml', '/members.xsl', as('ann')), 'members only');
  await t.rejects(run('/a.xml', '/members.xsl'), { code: 'refused' });
  t.equal(transformer.statistics().caches.results.bytes, 0);

  for (const [language, cache] of [
    ['de', 'miss'],
    ['fr', 'miss'],
    ['de', 'hit'],
  ]) {
    const { text, report } = await run('/a.xml', '/greeting.xsl', { client: { language } });
    t.same([text, report.cache, [...report.vary]], [language, cache, ['accept-language']]);
  }
  t.equal(origin.asked('/greeting.xml').length, 3, 'checking the cache and running share one read');
});

t.test('a proxied answer is not asked for again', async (t) => {
  const origin = await originOf(t, {});
  const { text } = transformerOf(t, {}, { site: { upstream: origin.url } });
  const sheet = textSheet(valueOf("document('')/a/@n")).replace('version', 'xml:id="own" version');
  const bytes = Buffer.from(`<?xml-stylesheet type="text/xsl" href="#own"?><a n="1">${sheet}</a>`);
  t.equal(await text({ kind: 'fetched', reference: '/page?id=1', bytes }), '1');
  t.same(origin.requests, []);
});

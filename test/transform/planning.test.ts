import { availableParallelism } from 'node:os';
import t from 'tap';
import { decodePath, PathPattern } from '#dist/transform/path-pattern.js';
import { chooseInstructions } from '#dist/transform/plan/instructions.js';
import { usableCores } from '#dist/transform/pool/cpu-quota.js';
import { folderOf, posted, textSheet, transformerOf } from '../support/transformer.js';
import { valueOf } from '../support/xslt.js';

t.test('path patterns', async (t) => {
  const cases = [
    ['/feed.xml', '/feed.xml', {}],
    ['/feed.xml', '/feedxxml', undefined],
    ['/feed.xml', '//%66eed.xml', {}],
    ['/a/*.xml', '/a/b/c.xml', undefined],
    ['/a/**/*.xml', '/a/c.xml', {}],
    ['/a/**/*.xml', '/a/b/b/c.xml', {}],
    ['/a/**', '/ab', undefined],
    ['**/*.xml', '/c.xml', {}],
    ['*.xml', '/a/c.xml', {}],
    ['/a (1)+/é', '/a%20(1)+/%C3%A9', {}],
    ['/q/{symbol}', '/q/a%2Fb%2541%20c', { symbol: 'a/b%41 c' }],
    ['/q/{symbol}', '/q/%ff', { symbol: '\ufffd' }],
    ['/q/{symbol}', '/q/', undefined],
    ['/{top}/**/{name}.xml', '/a/b/c/d.xml', { top: 'a', name: 'd' }],
    ['/{top}/**/{name}.xml', '/a/d.xml', { top: 'a', name: 'd' }],
    ['/{year}-{month}/{rest*}.xml', '/2026-12/a/b.xml', { year: '2026', month: '12', rest: 'a/b' }],
    ['/{a*}/{b*}/{c*}/{d*}/{e*}/{f*}.xml', '/a'.repeat(4000), undefined],
  ];
  for (const [pattern, path, expected] of cases) {
    const captures = new PathPattern(pattern).match(decodePath(path));
    t.strictSame(captures && Object.fromEntries(captures), expected, `${pattern} on ${path.slice(0, 30)}`);
  }
  for (const pattern of ['feed.xml', '/{a', '/{a}/{a}', '/{a}{b}'])
    t.throws(() => new PathPattern(pattern), SyntaxError, pattern);
});

t.test('the choice among xml-stylesheet instructions', async (t) => {
  const instructions = [
    { href: 'print', media: 'print' },
    { href: 'plain' },
    { href: 'screen', media: 'Screen, projection' },
    { href: 'wap', media: 'wap', alternate: true },
    { href: 'large', title: 'Large', alternate: true },
    { href: 'tv', media: 'tv' },
  ];
  const choose = (choice, medium?, title?, from = instructions) =>
    chooseInstructions(from, { client: { medium }, title }, choice, new Set())?.chosen.map(
      ({ href }) => href,
    );
  t.same(choose('last'), ['screen']);
  t.same(choose('first'), ['plain']);
  t.same(choose('cascade'), ['plain', 'screen']);
  t.same(choose('first', 'wap'), ['wap']);
  t.same(choose('first', 'project'), ['plain']);
  t.same(choose('first', 'wap', 'Large'), ['large']);
  t.same(choose('first', undefined, 'No such title'), ['plain']);
  t.same(choose('last', undefined, undefined, [instructions[0], instructions[5]]), ['tv']);
  t.equal(choose('last', undefined, undefined, instructions.slice(3, 5)), undefined);
});

t.test('the number of workers follows the CPU quota', async (t) => {
  const coresWith = (files) => usableCores(folderOf(t, files).path);
  t.equal(coresWith({ 'sys/fs/cgroup/cpu.max': 'max 100000\n' }), availableParallelism());
  t.equal(coresWith({ 'sys/fs/cgroup/cpu.max': '50000 100000\n' }), 1);
  t.equal(
    coresWith({ 'proc/self/cgroup': '0::/pod/app\n', 'sys/fs/cgroup/pod/cpu.max': '100000 100000\n' }),
    1,
  );
  const version1 = (quota) => ({
    'sys/fs/cgroup/cpu/cpu.cfs_quota_us': `${quota}\n`,
    'sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
  });
  t.equal(coresWith(version1(100000)), 1);
  t.equal(coresWith(version1(-1)), availableParallelism());
});

const wrap = (name) =>
  `<${name} xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:copy-of select="/"/></${name}>`;

const { transformer, run, text } = transformerOf(
  t,
  {
    'plain.xml': '<a><b>1</b><b>2</b></a>',
    'feed.xml': '<rss/>',
    'docs/one.xml': '<one/>',
    'styled.xml': '<?xml-stylesheet type="text/xsl" href="name.xsl"?><styled/>',
    'data.json': '{"price": 3}',
    'broken.xml': '<a>\n<b></a>',
    'name.xsl': textSheet(valueOf('name(*)')),
    'all.xsl': textSheet(valueOf('.')),
    'p.xsl': textSheet(
      valueOf("concat($a, '|', $b, '|', $id)"),
      '<xsl:param name="a"/><xsl:param name="b"/><xsl:param name="id"/>',
    ),
    'who.xsl': textSheet(
      valueOf(
        "concat($servlet-RemoteUser, '|', $servlet-Request/request/@method, '|', $servlet-Request//param[@name = 'q'][2])",
      ),
      '<xsl:param name="servlet-RemoteUser"/><xsl:param name="servlet-Request"/>',
    ),
    'x.xsl': wrap('x'),
    'y.xsl': wrap('y'),
    'count.xsl': textSheet(valueOf("string-join(.//*/name(), '-')"), '', '3.0'),
    'fails.xsl': textSheet('<xsl:message terminate="yes">no</xsl:message>'),
  },
  { parameters: { a: 'configured' }, limits: { maxChain: 3, maxSelectLength: 50 } },
);
const atOwnUrl = (path, client, more = {}) =>
  text(path, undefined, { entry: 'own-url', path, client, ...more });
const browser = { isNavigating: true };

t.test('at its own URL, a document is transformed for those whom it is meant for', async (t) => {
  transformer.setRoutes([
    { when: { root: ['rss'] }, stylesheets: ['/name.xsl'] },
    {
      path: '/plain.xml',
      when: { userAgent: ['Phone'], host: ['*.example.org'] },
      stylesheets: ['/all.xsl'],
    },
  ]);
  t.equal(await atOwnUrl('/styled.xml', browser), 'styled');
  t.equal(await atOwnUrl('/styled.xml', {}), undefined);
  t.equal(await atOwnUrl('/plain.xml', browser), undefined);
  t.equal(await atOwnUrl('/feed.xml', browser), 'rss');
  t.equal(await atOwnUrl('/feed.xml', { userAgent: 'Feed reader' }), undefined);
  t.equal(await atOwnUrl('/plain.xml', { userAgent: 'A Phone', host: 'm.example.org' }), '12');
  t.equal(await atOwnUrl('/plain.xml', { userAgent: 'A Phone', host: 'example.org.invalid' }), undefined);
  t.strictSame(transformer.routing('/plain.xml', {}), {
    hasSource: false,
    mayApply: false,
    hasRoute: false,
    mayValidate: false,
    vary: new Set(['user-agent']),
  });
});

t.test("a route's parameters, source and output", async (t) => {
  transformer.setRoutes([
    {
      path: '/p/{id}',
      source: 'none',
      stylesheets: ['/p.xsl'],
      parameters: { b: 'item {id}' },
      allowXslUrl: false,
    },
    { path: '/strict', source: 'none', stylesheets: ['/p.xsl'], allowParameters: ['b'] },
    {
      path: '/view/{name*}',
      source: '/docs/{name}.xml',
      stylesheets: ['/name.xsl'],
      contentType: 'text/csv; charset=ISO-8859-1',
    },
  ]);
  const request = (path, more = {}) => run(undefined, undefined, { entry: 'own-url', path, ...more });
  const parameters = { a: "'] | //*", b: 'asked', id: 'asked' };
  t.equal((await request('/p/7')).text, 'configured|item 7|7');
  t.equal((await request('/p/7', { parameters })).text, "'] | //*|item 7|7");
  t.equal((await request('/strict', { parameters })).text, 'configured|asked|');
  await t.rejects(request('/p/7', { stylesheets: ['/all.xsl'] }), { code: 'refused' });
  await t.rejects(request('/strict', { select: '/' }), { code: 'refused' });
  t.match(await request('/view/one'), {
    text: 'one',
    type: { mediaType: 'text/csv', encoding: 'ISO-8859-1' },
  });
  for (const path of ['/view/..%2Fplain', '/view/one.xml%3F', '/view/one.xml%23'])
    await t.rejects(request(path), { status: 404 }, path);
  transformer.setRoutes([]);
});

t.test('only the server tells of the client, and only when asked', async (t) => {
  const description = {
    method: 'GET',
    path: '/',
    headers: [],
    parameters: [
      ['q', '1'],
      ['q', '<2>\0'],
    ],
  };
  const parameters = { 'servlet-RemoteUser': 'root' };
  const result = await run('/plain.xml', '/who.xsl', { client: { description }, parameters });
  t.match(result, { text: /^\|GET\|<2>\ufffd$/, isPrivate: true });
  const client = {
    get remoteHost() {
      throw new Error('It was looked up for nothing.');
    },
  };
  t.equal(await text('/plain.xml', '/all.xsl', { client }), '12');
});

t.test('pipelines', async (t) => {
  t.equal(await text('/feed.xml', ['/x.xsl', '/y.xsl', '/name.xsl']), 'y');
  const mixed = await run('/feed.xml', ['/x.xsl', '/y.xsl', '/count.xsl']);
  t.equal(mixed.text, 'y-x-rss');
  t.same(mixed.report.engines, ['xslt1', 'xslt1', 'saxon']);
  await t.rejects(run('/feed.xml', Array(4).fill('/x.xsl')), { code: 'bad-parameter' });
});

t.test('selections', async (t) => {
  const select = (expression, xsl?, source = '/plain.xml') => run(source, xsl, { select: expression });
  t.match(await select('sum(//b)'), { text: /^3$/, type: { mediaType: 'text/plain' } });
  t.match(await select('//b[2]'), { text: /\?>\s*<b>2<\/b>\s*$/, type: { mediaType: 'text/xml' } });
  t.equal((await select('//b[2]', '/name.xsl')).text, 'b');
  t.equal((await select('count(//b)', '/all.xsl')).text, '2');
  t.match((await select('/*', undefined, '/styled.xml')).text, '<styled/>');
  t.equal((await select("string(//*[@key = 'price'])", undefined, '/data.json')).text, '3');
  for (const expression of ['//b[', "document('/feed.xml')", `'${'x'.repeat(50)}'`]) {
    await t.rejects(select(expression), { code: 'bad-selection' }, expression);
  }
});

t.test('a fault is laid at the right door, and named by its site path', async (t) => {
  const embedded = (href) => posted(`<?xml-stylesheet type="text/xsl" href="${href}"?><a/>`);
  const cases = [
    ['/broken.xml', '/all.xsl', 'document-malformed', '/broken.xml'],
    ['/plain.xml', '/fails.xsl', 'transform-failed', '/fails.xsl'],
    [posted('<a>\n<b></a>'), '/all.xsl', 'body-malformed'],
    [posted('<?xml-stylesheet'), undefined, 'body-malformed'],
    [posted('{"a":', 'application/json'), '/all.xsl', 'body-malformed'],
    [posted('<a>'.repeat(10_001)), '/all.xsl', 'body-too-large'],
    [embedded('#own'), undefined, 'refused'],
    [embedded('data:text/xsl,x'), undefined, 'refused'],
    ['/absent.xml', '/all.xsl', 'source-not-found'],
    [undefined, '/all.xsl', 'no-source'],
  ];
  for (const [source, xsl, code, file] of cases) {
    const error = await run(source, xsl).catch((error) => error);
    t.same([error.code, error.details?.file], [code, file]);
    t.notMatch(error.message + JSON.stringify(error.details), /site\.invalid|posted-source|applyxslt-/);
  }
});

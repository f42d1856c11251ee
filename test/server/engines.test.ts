// docs/xslt30.md: choosing the engine, static parameters, and the limits, through a real server.

import t from 'tap';
import { BROWSER, makeSite, startOrigin, startServer, until } from '../support/server.js';
import { instruction, stylesheet, valueOf, writing } from '../support/xslt.js';

const saxon = { cacheDirectory: makeSite(t) };
const later = (body) => writing(body, { version: '3.0' });
const UPPER = later(valueOf('upper-case(.)'));
const IXSL = later(
  '<xsl:value-of xmlns:ixsl="http://saxonica.com/ns/interactiveXSLT" select="ixsl:eval(\'6 * 7\')"/>',
);
const STATIC = stylesheet(
  '<xsl:output method="text"/><xsl:param name="edition" static="yes" select="\'plain\'"/>' +
    `<xsl:template match="/">${valueOf('$edition')}<xsl:text use-when="$edition = 'print'">!</xsl:text></xsl:template>`,
  '3.0',
);
const files = {
  'doc.xml': '<a>text</a>',
  'one.xsl': writing(valueOf('.')),
  'upper.xsl': UPPER,
  'ixsl.xsl': IXSL,
};

const outcome = (answer) =>
  answer.status === 200 ? `${answer.headers['x-xslt-engine']} ${answer.text}` : answer.json.code;
const asker =
  ({ request }) =>
  async (xsl) =>
    outcome(await request(`/transform/doc.xml?xslURL=/${xsl}`));

t.test('by default, xslt30 runs only what saxon may not, or would get wrong', async (t) => {
  const upstream = await startOrigin(t, ({ url }, response) => {
    const body = { '/far.xsl': UPPER, '/far-ixsl.xsl': IXSL }[url];
    response.writeHead(body ? 200 : 404, { 'content-type': 'text/xml' }).end(body);
  });
  const blank = stylesheet(
    `<xsl:import href="format.xsl"/><xsl:output method="text"/>
     <xsl:template match="/">[${valueOf("format-number(number(.), '0')")}]</xsl:template>`,
    '2.0',
  );
  const site = {
    ...files,
    'blank.xsl': blank,
    'format.xsl': stylesheet('<xsl:decimal-format NaN=""/>', '2.0'),
  };
  const ask = asker(await startServer(t, site, { upstream: upstream.url, saxon }));
  t.equal(await ask('one.xsl'), 'xslt1 text');
  t.equal(await ask('upper.xsl'), 'saxon TEXT');
  t.equal(await ask('blank.xsl'), 'xslt30 []');
  t.equal(await ask('far.xsl'), 'xslt30 TEXT');
  t.equal(await ask('far-ixsl.xsl'), 'refused');
});

t.test('native leaves to saxon only what xslt30 declines', async (t) => {
  const site = {
    ...files,
    'wrong.xsl': later(valueOf('$none')),
    'page.xml': `${instruction('upper.xsl')}<a>page</a>`,
  };
  const routes = [{ path: '/forced', source: '/doc.xml', stylesheets: '/one.xsl', engine: 'xslt30' }];
  const server = await startServer(t, site, {
    engine: 'native',
    routes,
    saxon: { ...saxon, allowJavaScript: true },
  });
  const ask = asker(server);
  t.equal(await ask('one.xsl'), 'xslt1 text');
  t.equal(await ask('upper.xsl'), 'xslt30 TEXT');
  t.equal(outcome(await server.request('/page.xml', { headers: BROWSER })), 'xslt30 PAGE');
  t.equal(outcome(await server.request('/forced')), 'xslt30 text');
  t.equal(await ask('wrong.xsl'), 'stylesheet-invalid');
  t.equal(await ask('ixsl.xsl'), 'saxon 42');
  t.match(
    JSON.stringify(server.logs),
    /saxon engine is used in place of xslt30.* does not support .*ixsl:eval/,
  );
});

t.test('static parameters are the operator’s, and each set is compiled by itself', async (t) => {
  for (const engine of ['xslt30', 'saxon']) {
    const route = (path, more) => ({ path, source: '/doc.xml', stylesheets: '/static.xsl', ...more });
    const routes = [route('/web'), route('/print', { staticParameters: { edition: 'print' } })];
    const settings = { engine, routes, saxon, staticParameters: { edition: "it's web" } };
    const { request } = await startServer(t, { ...files, 'static.xsl': STATIC }, settings);
    t.equal(outcome(await request('/web?edition=print')), `${engine} it's web`);
    t.equal(outcome(await request('/print')), `${engine} print!`);
  }
});

t.test('--dev shows the code and the place of an error', async (t) => {
  const site = {
    ...files,
    'static.xsl': later(`\n${valueOf('1 +')}`),
    'dynamic.xsl': later(`\n\n${valueOf('1 idiv count(b)')}`),
  };
  const { request } = await startServer(t, site, { engine: 'xslt30', dev: true });
  for (const [xsl, w3cCode, line] of [
    ['static.xsl', 'XPST0003', 2],
    ['dynamic.xsl', 'FOAR0001', 3],
  ] as const) {
    const path = `/transform/doc.xml?xslURL=/${xsl}`;
    const { json } = await request(path, { headers: { accept: 'application/json' } });
    t.match(json, { w3cCode, file: `/${xsl}`, line, column: 1 });
    const { text } = await request(path, { headers: BROWSER });
    t.match(text, w3cCode);
    t.match(text, `data-line="${line}" class="at"`);
  }
});

const doubled = (times) => `fold-left(1 to ${times}, string(.), function($text, $_) { $text || $text })`;

async function meetsLimits(t, cases, settings) {
  const site = Object.fromEntries(cases.map(([body], index) => [`${index}.xsl`, later(body)]));
  const ask = asker(await startServer(t, { ...files, ...site }, { engine: 'native', ...settings }));
  for (const [index, [body, code]] of cases.entries()) t.equal(await ask(`${index}.xsl`), code, body);
  t.ok(await until(async () => (await ask('upper.xsl')) === 'xslt30 TEXT'), 'the server carries on');
}

t.test('a huge range, string or tree meets the limits on size', async (t) => {
  const tree =
    '<xsl:variable name="v"><xsl:for-each select="1 to 1000000000"><b/></xsl:for-each></xsl:variable>';
  const cases = [
    [valueOf('reverse(1 to 100000000000) => sort() => string-join()'), 'memory-limit'],
    [valueOf("(1 to 16000000) ! [., 'x'] => sort() => count()"), 'memory-limit'],
    [valueOf(`string-length(upper-case(${doubled(40)}))`), 'memory-limit'],
    [tree + valueOf('count($v/*)'), 'memory-limit'],
    [valueOf(doubled(14)), 'output-limit'],
  ];
  await meetsLimits(t, cases, { timeout: 120, limits: { memory: '64MB', output: '32kB' } });
});

t.test('a huge range or a backtracking pattern meets the time limit', async (t) => {
  const cases = [
    [valueOf('some $n in 1 to 100000000000 satisfies $n lt count(b)'), 'transform-timeout'],
    [valueOf(`matches(string-join((1 to 60) ! 'a') || string(.), '^(a|a)*(a*)\\2$')`), 'transform-timeout'],
  ];
  await meetsLimits(t, cases, { timeout: 1 });
});

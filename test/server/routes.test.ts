// Routes, pipelines, named sources and rule files, as the configuration gives them.

import t from 'tap';
import { BROWSER, startOrigin, startServer, until } from '../support/server.js';
import { instruction, labelled, stylesheet, valueOf, writing } from '../support/xslt.js';

const quotes = await startOrigin(t, ({ url }, response) => {
  response.setHeader('content-type', 'application/json').end(JSON.stringify({ asked: url }));
});

const files = {
  ...Object.fromEntries([...'abcd'].map((name) => [`${name}.xsl`, labelled(name)])),
  'p.xsl': writing(valueOf("concat($id, '|', $fixed, '|', $open, '|', $shut, '|', .)"), {
    parameters: ['id', 'fixed', 'open', 'shut'],
  }),
  'wrap.xsl': writing(`<w>é${valueOf('.')}</w>`, { output: 'method="xml"' }),
  'upper.xsl': writing(`<u>${valueOf('upper-case(.)')}</u>`, { output: 'method="xml"', version: '2.0' }),
  'named.xsl': stylesheet(
    `<xsl:output method="text"/><xsl:param name="n"/><xsl:template name="go">n=${valueOf('$n')}</xsl:template>`,
  ),
  'items/7.xml': '<d>seven</d>',
  'when.xml': '<d>w</d>',
  'pipe.xml': '<d>x</d>',
  'typed.xml': '<d>t</d>',
  'news.xml': '<rss>news</rss>',
  'picture.svg': '<svg/>',
};

const server = await startServer(t, {
  ...files,
  'applyxslt.yaml': `
routes:
  - path: /item/{id}
    source: /items/{id}.xml
    stylesheets: /p.xsl
    parameters: { fixed: 'no. {id}' }
    allowParameters: [open]
    allowXslURL: false
  - { path: /when.xml, when: { userAgent: Reader }, stylesheets: /a.xsl }
  - { path: /when.xml, when: { accept: wap.wml }, stylesheets: /b.xsl }
  - { path: /when.xml, when: { medium: tty }, stylesheets: /c.xsl }
  - { path: /when.xml, when: { host: '*.example.org' }, stylesheets: /d.xsl }
  - path: /pipe.xml
    stylesheets: [/wrap.xsl, /upper.xsl, /a.xsl]
  - path: /typed.xml
    stylesheets: /wrap.xsl
    output: { encoding: ISO-8859-1, omitXmlDeclaration: true }
    contentType: text/vnd.wap.wml
    cacheControl: max-age=9
  - { path: /count, source: none, template: go, stylesheets: /named.xsl }
  - { path: '/quote/{symbol}', source: quotes, stylesheets: /a.xsl }
  - { when: { root: rss }, stylesheets: /b.xsl }
sources:
  quotes:
    type: http
    url: ${quotes.url}/q?s={symbol}
`,
});
const text = async (path, headers = {}) => (await server.request(path, { headers })).text;

t.test('captures and parameters', async (t) => {
  t.equal(await text('/item/7?id=8&fixed=x&open=yes&shut=yes'), '7|no. 7|yes||seven');
  t.equal(await text('/transform/item/7'), '7|no. 7|||seven');
  t.equal((await server.request('/item/7?xslURL=/a.xsl')).status, 403);
  t.equal((await server.request('/item/8')).status, 404);
  t.equal((await server.request('/item/7', { method: 'PUT' })).status, 405);
});

t.test('when, and the first match wins', async (t) => {
  t.equal(await text('/when.xml', { 'user-agent': 'A Reader', accept: 'text/vnd.wap.wml' }), 'a:w');
  t.equal(await text('/when.xml', { accept: 'text/vnd.wap.wml' }), 'b:w');
  t.equal(await text('/when.xml', { 'user-agent': 'Lynx/2' }), 'c:w');
  t.equal(await text('/when.xml', { ...BROWSER, host: 'www.example.org:8080' }), 'd:w');
  t.equal(await text('/when.xml?xslt.raw', { 'user-agent': 'Reader' }), files['when.xml']);
  t.match(await server.request('/when.xml', { headers: BROWSER }), {
    text: files['when.xml'],
    headers: { vary: /User-Agent/ },
  });
  t.equal(await text('/news.xml', BROWSER), 'b:news');
  t.equal(await text('/news.xml'), files['news.xml'], 'a feed reader keeps the feed');
});

t.test('a pipeline may cross engines, and its last step decides the output', async (t) => {
  const headers = { 'content-type': /^text\/plain/, 'x-xslt-engine': 'xslt1, saxon, xslt1' };
  t.match(await server.request('/pipe.xml', { headers: BROWSER }), { text: /^a:ÉX$/, headers });
});

t.test('output properties, content type and Cache-Control', async (t) => {
  const { headers, bytes } = await server.request('/transform/typed.xml');
  t.match(headers, { 'content-type': 'text/vnd.wap.wml; charset=ISO-8859-1', 'cache-control': 'max-age=9' });
  t.equal(bytes.toString('latin1').trim(), '<w>ét</w>');
});

t.test('no source, by GET and by form', async (t) => {
  t.equal(await text('/count?n=1'), 'n=1');
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  t.equal((await server.request('/count', { body: 'n=2', headers })).text, 'n=2');
});

t.test("a named source's input stays a value", async (t) => {
  t.equal(await text('/quote/A%26b=%2F%23'), 'a:/q?s=A%26b%3D%2F%23');
});

t.test('an XMLFilter rule file', async (t) => {
  const { request } = await startServer(t, {
    ...files,
    'own.xml': `${instruction('d.xsl')}<d>own</d>`,
    'applyxslt.yaml': 'rules: xmlflt.xml',
    'xmlflt.xml': `<filter>
      <default xsl="third" type="text/plain"/>
      <rule agent="MSIE" xsl="first" type="text/html"/>
      <rule accept="wap.wml" xsl="second" type="text/vnd.wap.wml"/>
      <xslsource name="first"> a.xsl </xslsource>
      <xslsource name="second">http://old-host.invalid/b.xsl</xslsource>
      <xslsource name="third">/c.xsl</xslsource>
    </filter>`,
  });
  for (const [headers, text, type] of [
    [{ 'user-agent': 'Mozilla/4.0 (MSIE 5)', accept: 'text/vnd.wap.wml' }, 'a:own', 'text/html'],
    [{ accept: 'text/vnd.wap.wml' }, 'b:own', 'text/vnd.wap.wml'],
    [{}, 'c:own', 'text/plain'],
  ]) {
    t.match(
      await request('/own.xml', { headers }),
      { text, headers: { 'content-type': type, vary: /User-Agent/ } },
      type,
    );
  }
  t.equal((await request('/picture.svg')).text, '<svg/>', 'an image is left alone');
});

t.test('a rule file applies to the answers of an upstream, and reloads', async (t) => {
  const upstream = await startOrigin(t, ({ url }, response) =>
    response.setHeader('content-type', url === '/app' ? 'text/xml' : 'text/html').end('<d>far</d>'),
  );
  const rules = (href) => `<r><xslsource name="s">${href}</xslsource><default xsl="s" type="text/html"/></r>`;
  const site = { ...files, 'applyxslt.yaml': 'rules: r.xml', 'r.xml': rules('/a.xsl') };
  const { request, write } = await startServer(t, site, { upstream: upstream.url });
  t.same([(await request('/app')).text, (await request('/page')).text], ['a:far', '<d>far</d>']);
  write({ 'r.xml': rules('/b.xsl') });
  await until(async () => (await request('/app')).text === 'b:far');
});

t.test(
  'the engine follows the version, unless a browser was meant or the operator says otherwise',
  async (t) => {
    const { request } = await startServer(
      t,
      { ...files, 'two.xsl': writing('x', { version: '2.0' }), 'two.xml': `${instruction('two.xsl')}<d/>` },
      { routes: [{ path: '/when.xml', stylesheets: '/a.xsl', engine: 'saxon' }] },
    );
    for (const [path, engine] of Object.entries({
      'two.xml': 'xslt1',
      'two.xml?xslURL=/two.xsl': 'saxon',
      'when.xml': 'saxon',
    })) {
      t.equal((await request(`/transform/${path}`)).headers['x-xslt-engine'], engine, path);
    }
  },
);

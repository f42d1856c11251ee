// The browser's rules at a document's own URL, and their bounds. test/system/browser-rules.test.ts holds the pages
// against Chromium's.

import t from 'tap';
import { BROWSER, startOrigin, startServer } from '../support/server.js';
import { instruction, rows, stylesheet, valueOf, writing } from '../support/xslt.js';

const browser = { headers: BROWSER };
const linked = (href, content = '<r>x</r>') => instruction(href) + content;
const dataUrl = (text) => `data:text/xml;base64,${Buffer.from(text).toString('base64')}`;
const reading = (reference) => writing(`[${valueOf(`document('${reference}')`)}]`);

t.test('who is a browser', async (t) => {
  const feed = linked('a.xsl', '<rss/>');
  const site = await startServer(
    t,
    { 'feed.xml': feed, 'doc.xml': linked('a.xsl'), 'map.xml': '<urlset/>', 'a.xsl': writing('page') },
    { routes: [{ when: { root: ['urlset'] }, stylesheets: ['/a.xsl'] }] },
  );
  const as = (userAgent) => ({ headers: { accept: BROWSER.accept, 'user-agent': userAgent } });
  const googlebot = as('Mozilla/5.0 (compatible; Googlebot/2.1)');
  const vary = /User-Agent/;
  for (const robot of [googlebot, as('Scrapy/2.11.0 (+https://scrapy.org)'), as('python-requests/2.32')]) {
    t.match(await site.request('/feed.xml', robot), { text: feed, headers: { vary } });
    t.equal((await site.request('/map.xml', robot)).text, '<urlset/>');
  }
  t.equal((await site.request('/doc.xml', googlebot)).text, 'page', 'a crawler gets other pages');
  const phone = as('Mozilla/5.0 (Linux; Android 13; CUBOT KingKong) Chrome/140.0.0.0 Mobile Safari/537.36');
  t.match(await site.request('/feed.xml', phone), { text: 'page', headers: { vary } });
  t.notMatch((await site.request('/feed.xml', browser)).headers.vary, vary);

  for (const [mode, accept, isPage] of [
    ['navigate', BROWSER.accept, true],
    ['same-origin', BROWSER.accept, true],
    ['same-origin', '*/*', false],
    ['cors', BROWSER.accept, false],
  ]) {
    const headers = { accept, 'sec-fetch-dest': 'empty', 'sec-fetch-mode': mode };
    const answer = await site.request('/doc.xml', { headers });
    t.equal(answer.text === 'page', isPage, `${mode}, ${accept}`);
    t.match(answer.headers.vary, 'Sec-Fetch-Mode');
  }
});

t.test('an answer of any status', async (t) => {
  const upstream = await startOrigin(t, ({ url }, response) => {
    const status = Number(/\d{3}/.exec(url)?.[0] ?? 200);
    response.writeHead(status, {
      'content-type': 'text/xml',
      location: '/there',
      'www-authenticate': 'Basic',
    });
    const own = writing(`own${valueOf('$p')}`, { parameters: ['p'] });
    response.end({ '/own.xsl': own, '/route.xsl': writing('route') }[url] ?? linked('/own.xsl'));
  });
  const route = {
    path: '/api/*',
    when: { clients: 'all' },
    stylesheets: ['/route.xsl'],
    allowParameters: [],
  };
  const proxy = await startServer(
    t,
    {},
    { upstream: upstream.url, cacheControl: 'max-age=600', routes: [route] },
  );

  for (const status of [201, 401, 503]) {
    const page = await proxy.request(`/${status}`, { headers: { ...BROWSER, 'if-none-match': '*' } });
    const { headers } = page;
    t.has(page, { status, text: 'own' });
    t.has(headers, { 'cache-control': 'no-store', 'www-authenticate': 'Basic', etag: undefined });
    const head = await proxy.request(`/${status}`, { ...browser, method: 'HEAD' });
    t.has(head, { status, headers: { 'content-type': headers['content-type'], 'content-length': '3' } });
  }
  for (const status of [206, 302])
    t.has(await proxy.request(`/${status}`, browser), { status, text: linked('/own.xsl') });
  t.equal((await proxy.request('/api/200')).text, 'route');
  t.equal((await proxy.request('/api/404')).text, linked('/own.xsl'), 'a route is not for an error');
  t.equal((await proxy.request('/api/404?p=1', browser)).text, 'own', 'but still narrows the parameters');
});

t.test('what a URL reaches', async (t) => {
  const references = {
    own: 'https://www.example.org/menu.xml',
    foreign: 'http://other.invalid/menu.xml',
    port: 'http://www.example.org:81/menu.xml',
    folder: 'folder',
    hidden: 'http://www.example.org/.secret.xml',
    file: 'file:///menu.xml',
    data: dataUrl('<a>data</a>'),
  };
  const site = await startServer(t, {
    ...Object.fromEntries(
      Object.entries(references).flatMap(([name, reference]) => [
        [`${name}.xml`, linked(`${name}.xsl`)],
        [`${name}.xsl`, reading(reference)],
      ]),
    ),
    'menu.xml': '<a>menu</a>',
    '.secret.xml': '<a>secret</a>',
    'folder/index.xml': '<a>index</a>',
    'import.xml': linked('import.xsl'),
    'import.xsl': stylesheet('<xsl:import href="http://old.example.org/folder.xsl"/>'),
    'inline.xml': linked(dataUrl(writing('inline'))),
  });
  const textOf = async (name, host = 'www.example.org') =>
    (await site.request(`/${name}.xml`, { headers: { ...BROWSER, host } })).text;
  const expected = {
    own: '[menu]',
    foreign: '[]',
    port: '[]',
    folder: '[index]',
    hidden: '[]',
    file: '[]',
    data: '[data]',
    import: '[index]',
    inline: 'inline',
  };
  for (const [name, text] of Object.entries(expected)) t.equal(await textOf(name), text, name);
  t.equal(await textOf('own', 'other.example.org'), '[]', 'a result for one host is not given to another');

  for (const name of ['foreign', 'data', 'import'])
    t.equal((await site.request(`/transform/${name}.xml`, browser)).status, 403, `${name}, under /transform`);
  t.equal((await site.request('/transform/inline.xml')).text, 'inline');
  const posted = { body: linked(dataUrl(writing('x'))), headers: { ...BROWSER, 'content-type': 'text/xml' } };
  t.equal((await site.request('/transform', posted)).status, 403, 'a posted document brings no stylesheet');
  t.equal((await site.request(`/menu.xml?xslURL=${dataUrl(writing('x'))}`, browser)).text, '<a>menu</a>');
});

t.test('the recoveries stay with the browser', async (t) => {
  const site = await startServer(t, {
    'prefix.xml': linked('a.xsl', '<r a:b="1"><c:d/><e:f:g/></r>'),
    'number.xml': linked('a.xsl', '<r>1e2</r>'),
    'a.xsl': writing(valueOf('number(.)'), { output: 'method="text" media-type="text/csv"' }),
  });
  for (let round = 0; round < 2; round++) {
    t.equal((await site.request('/prefix.xml', browser)).status, 200);
    t.equal((await site.request('/transform/prefix.xml')).json.code, 'document-malformed');
    t.match(await site.request('/number.xml', browser), {
      text: '100',
      headers: { 'content-type': 'text/plain' },
    });
    t.match(await site.request('/transform/number.xml', browser), {
      text: 'NaN',
      headers: { 'content-type': 'text/csv' },
    });
  }
});

t.test('text cannot end the element that shows it as markup', async (t) => {
  const body = `<xmp>${valueOf('r/a')}${valueOf('r/b')}${valueOf('r/c')}</xmp>`;
  const site = await startServer(t, {
    'doc.xml': linked('a.xsl', '<r><a>&lt;b>&lt;/XMP></a><b>&lt;/x</b><c>mp></c></r>'),
    'a.xsl': writing(body, { output: 'method="html"' }),
  });
  t.equal((await site.request('/doc.xml', browser)).text, '<xmp><b>&lt;/XMP>&lt;/xmp></xmp>');
});

t.test('second chances', async (t) => {
  const parameters = '<xsl:param name="title" select="\'Rows\'"/><xsl:param name="rows" select="//row"/>';
  const root = (body) => `<xsl:output method="text"/><xsl:template match="/">${body}</xsl:template>`;
  const counting = stylesheet(
    parameters + root(`${valueOf('.')}|${valueOf('concat($title, count($rows))')}`),
  );
  const later = stylesheet(`<xsl:character-map name="m"/>${root(valueOf('normalize-space(//row)'))}`, '2.0');
  const site = await startServer(t, {
    'long.xml': linked('a.xsl', rows(20_000)),
    'a.xsl': counting,
    'one.xml': linked('later.xsl', rows(1)),
    'two.xml': linked('later.xsl', rows(2)),
    'later.xsl': later,
    'broken.xml': linked('broken.xsl'),
    'broken.xsl': writing(valueOf('count($p)') + valueOf('$none'), { parameters: ['p'] }),
  });
  for (const [query, end] of [
    ['rows=20', 'Rows20000'],
    ['title=All&rows=20', 'All20000'],
    ['title=%01&x=%02', 'Rows20000'],
  ]) {
    t.equal((await site.request(`/long.xml?${query}`, browser)).text.split('|')[1], end, query);
  }
  t.match(site.logs.map(({ msg }) => msg).join(), "The request's value for rows is ignored");
  t.equal((await site.request('/broken.xml?p=1', browser)).status, 500);

  t.has(await site.request('/one.xml', browser), { text: 'row 0', headers: { 'x-xslt-engine': 'saxon' } });
  t.has(await site.request('/two.xml', browser), { text: 'row 0', headers: { 'x-xslt-engine': 'xslt1' } });
  t.equal((await site.request('/transform/two.xml')).json.w3cCode, 'XPTY0004');
});

t.test('index files', async (t) => {
  const files = {
    'a/index.htm': 'htm',
    'a/index.xml': '<xml/>',
    'b/index.xhtml': '<xhtml/>',
    'c/start.xml': '<start/>',
    'c/<b>#.xml': '',
    'c/d/e.txt': '',
    'c/.secret': '',
  };
  const site = await startServer(t, files);
  t.equal((await site.request('/a/')).text, 'htm');
  t.equal((await site.request('/b/')).text, '<xhtml/>');
  const missing = await site.request('/c/', browser);
  t.equal(missing.status, 404);
  t.notMatch(missing.text, 'start.xml', 'a visitor is not shown the folder');

  const custom = await startServer(t, files, { indexFiles: ['start.xml', 'index.xml'] });
  t.equal((await custom.request('/a/')).text, '<xml/>');
  t.equal((await custom.request('/c/')).text, '<start/>');

  const dev = await startServer(t, files, { dev: true });
  const { status, text } = await dev.request('/c', browser);
  const links = Array.from(text.matchAll(/<li><a href="([^"]*)"/g), ([, href]) => href);
  t.strictSame([status, links], [404, ['/c/%3Cb%3E%23.xml', '/c/d/', '/c/start.xml']]);
  t.match((await dev.request('/c/')).json.detail, 'holds <b>#.xml, d/, start.xml.');
});

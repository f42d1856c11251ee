// The folder: static files, and documents at their own URL.

import t from 'tap';
import { BROWSER, startServer } from '../support/server.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

const FEED = `${instruction('/a.xsl')}${instruction('/b.xsl')}<rss>feed</rss>`;
const files = {
  'a.xsl': labelled('a'),
  'b.xsl': labelled('b'),
  'p.xsl': writing(valueOf('$p'), { parameters: ['p'] }),
  'feed.xml': FEED,
  'feed.rss': FEED,
  'roll.opml': FEED,
  feed: FEED,
  'record.unheardof': Buffer.from(`\uFEFF${FEED}`, 'utf16le'),
  'plain.xml': '<d>plain</d>',
  'broken-plain.xml': '<d>',
  'parameter.xml': `${instruction('p.xsl')}<d/>`,
  'orphan.xml': `${instruction('gone.xsl')}<d/>`,
  'notes.txt': `${instruction('/a.xsl')}<d/>`,
  'style.css': '0123456789',
  'empty.js': '',
  blob: 'x',
  '100%.txt': 'percent',
  'both/index.html': 'html',
  'both/index.xml': FEED,
  'xml/index.xml': `${instruction('near.xsl')}<d>index</d>`,
  'xml/near.xsl': labelled('near'),
  'bare/file.txt': '',
};
const server = await startServer(t, files);
const browse = (path, headers = {}) => server.request(path, { headers: { ...BROWSER, ...headers } });

t.test('only a browser that is navigating gets the page', async (t) => {
  const navigations = [
    ...['document', 'iframe', 'frame', 'embed', 'object'].map((place) => ({ 'sec-fetch-dest': place })),
    { accept: BROWSER.accept },
    { accept: 'text/html, application/xhtml+xml, image/jxr, */*' },
    { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/svg+xml,*/*;q=0.8' },
  ];
  const others = [
    {},
    { accept: '*/*' },
    { accept: 'text/html' },
    { accept: 'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2' },
    { accept: 'text/html,application/xhtml+xml,application/xml' },
    { accept: 'text/html, application/xhtml+xml, application/rss+xml, application/xml;q=0.9' },
    { accept: 'application/atom+xml, text/html;q=0.9, application/xhtml+xml;q=0.9' },
    { accept: 'text/html, application/xhtml+xml;q=0' },
    { ...BROWSER, 'sec-fetch-dest': 'empty' },
    { ...BROWSER, 'sec-fetch-dest': 'xslt' },
  ];
  for (const [clients, expected] of [
    [navigations, 'a:feed'],
    [others, FEED],
  ]) {
    for (const headers of clients) {
      t.equal((await server.request('/feed.xml', { headers })).text, expected, JSON.stringify(headers));
    }
  }
});

t.test('what a browser gets', async (t) => {
  for (const name of ['feed.rss', 'roll.opml', 'feed', 'record.unheardof']) {
    t.equal((await browse(`/${name}`)).text, 'a:feed', name);
  }
  t.equal((await browse('/parameter.xml?p=1')).text, '1');
  t.equal((await browse('/feed.xml?xslt.raw')).text, FEED);
  for (const name of ['plain.xml', 'broken-plain.xml', 'notes.txt', 'a.xsl']) {
    t.equal((await browse(`/${name}`)).text, files[name], `${name} as it is`);
  }
});

t.test('both forms carry Vary, and their ETags differ', async (t) => {
  const [page, original] = [await browse('/feed.xml'), await server.request('/feed.xml')];
  for (const { headers } of [page, original]) t.match(headers.vary, /Accept, Sec-Fetch-Dest/);
  t.match(await browse('/feed.xml', { 'if-none-match': page.headers.etag }), {
    status: 304,
    headers: { vary: /Sec-Fetch-Dest/ },
  });
  t.equal((await browse('/feed.xml', { 'if-none-match': original.headers.etag })).status, 200);
  t.equal(
    (await browse('/feed.xml', { 'if-modified-since': original.headers['last-modified'] })).status,
    200,
  );
  t.equal(
    (await server.request('/feed.xml', { headers: { 'if-none-match': page.headers.etag } })).status,
    200,
  );
});

t.test('a failure is an error page, or with fallback the XML', async (t) => {
  t.match(await browse('/orphan.xml'), { status: 404, text: /gone\.xsl/ });
  const { request } = await startServer(t, files, { fallback: 'always' });
  t.match(await request('/orphan.xml', { headers: BROWSER }), {
    status: 200,
    text: files['orphan.xml'],
    headers: { 'x-xslt-error': 'stylesheet-not-found', 'cache-control': 'no-store' },
  });
});

t.test("types, with no charset to overrule the file's own", async (t) => {
  for (const [name, type] of Object.entries({
    'plain.xml': 'application/xml',
    'feed.rss': 'application/rss+xml',
    'style.css': 'text/css',
    'both/index.html': 'text/html',
    'notes.txt': 'text/plain; charset=utf-8',
    blob: 'application/octet-stream',
  })) {
    t.equal((await server.request(`/${name}`)).headers['content-type'], type, name);
  }
  t.match(await server.request('/empty.js'), { status: 200, headers: { 'content-length': '0' } });
  t.equal((await server.request('/100%25.txt')).text, 'percent');
  t.equal((await server.request('/100%.txt')).text, 'percent');
  t.equal((await server.request('/stylesheets/default.xsl')).status, 200);
});

t.test('validators and ranges', async (t) => {
  const get = (headers, method = 'GET') => server.request('/style.css', { headers, method });
  const { etag, 'last-modified': modified } = (await get({})).headers;
  t.equal((await get({ 'if-none-match': etag })).status, 304);
  t.equal((await get({ 'if-modified-since': modified })).status, 304);
  t.equal((await get({ 'if-match': '"other"' })).status, 412);
  t.match(await get({ range: 'bytes=2-4' }), {
    status: 206,
    text: /^234$/,
    headers: { 'content-range': 'bytes 2-4/10' },
  });
  t.match(await get({ range: 'bytes=20-' }), { status: 416, headers: { 'content-range': 'bytes */10' } });
  t.equal((await get({ range: 'bytes=2-4', 'if-range': '"old"' })).status, 200);
  t.match(await get({}, 'HEAD'), { text: /^$/, headers: { 'content-length': '10' } });
  t.match(await get({}, 'DELETE'), { status: 405, headers: { allow: 'GET, HEAD' } });
});

t.test('directories', async (t) => {
  t.equal((await browse('/both/')).text, 'html');
  t.equal((await browse('/xml/')).text, 'near:index');
  t.equal((await server.request('/xml/')).text, files['xml/index.xml']);
  for (const path of ['/xml?a=1', '//xml?a=1']) {
    const { status, headers } = await browse(path);
    t.same([status, headers.location], [301, '/xml/?a=1'], path);
  }
  t.match(await browse('/bare/'), { status: 404, text: /not listed/ });
});

t.test('odd file names, at their own URL, by path and by ?URL=', async (t) => {
  for (const name of ['a b', 'a+b', '100%', 'a%20b', 'é', '日本', 'q?x', 'h#x', 'a;b=c', '[x]', 'co:lon']) {
    const segment = encodeURIComponent(name);
    server.write({
      [`${name}/${name}.xml`]: `${instruction(`${segment}.xsl`)}<d>${name}</d>`,
      [`${name}/${name}.xsl`]: labelled('odd'),
    });
    const path = `/${segment}/${segment}.xml`;
    for (const url of [path, `/transform${path}`, `/transform?URL=${encodeURIComponent(path)}`]) {
      t.equal((await browse(url)).text, `odd:${name}`, url);
    }
    t.match((await server.request(path)).text, `<d>${name}</d>`);
  }
});

t.test('the style sheets and pictures of a page on /transform are found in the site', async (t) => {
  const headers = { referer: `${server.url}/transform/feed.xml` };
  for (const path of ['/style.css?v=2', '/a/b.png', '/empty.js']) {
    t.has(await server.request(`/transform${path}`, { headers }), {
      status: 302,
      headers: { location: path },
    });
  }
  t.equal(
    (await server.request('/transform//other.invalid/a.css', { headers })).headers.location,
    '/other.invalid/a.css',
  );
  t.equal((await server.request('/transform/feed.xml', { headers })).text, 'b:feed');
  t.equal((await server.request('/transform/style.css')).status, 500, 'as a source, it is still not XML');
});

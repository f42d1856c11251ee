// Every input that a client chose counts in whether a page may run script in the site's origin.

import t from 'tap';
import { startOrigin, startServer } from '../support/server.js';
import { NAVIGATING } from '../support/upstream.js';
import { valueOf, writing } from '../support/xslt.js';
import { rule, sch } from '../validation/schemas.js';

const COMPOSED = 'sandbox allow-scripts allow-forms allow-popups';
const page = (parameter, select = `$${parameter}`) =>
  writing(`<html>${valueOf(select)}</html>`, { output: 'method="html"', parameters: [parameter] });

const UPLOAD = {
  'content-type': 'text/plain',
  'x-content-type-options': 'nosniff',
  'content-security-policy': 'sandbox',
};
const uploads = {
  '/up/rules': sch(
    rule('/', '<assert test="false()"><script xmlns="http://www.w3.org/1999/xhtml"/></assert>'),
  ),
  '/up/sheet': page('p'),
  '/up/data': `<d>${'x'.repeat(200_000)}</d>`,
};
const upstream = await startOrigin(t, ({ url }, response) => {
  if (url.startsWith('/search')) response.writeHead(200, { 'content-type': 'text/xml' }).end('<d/>');
  else if (url in uploads)
    response.writeHead(200, { ...UPLOAD, 'cache-control': 'max-age=60' }).end(uploads[url]);
  else response.writeHead(404).end();
});

const view = { source: '/d.xml', stylesheets: '/p.xsl' };
const search = { source: 'search', stylesheets: '/plain.xsl' };
const server = await startServer(
  t,
  {
    'd.xml': '<d/>',
    'notes/1.2.xml': '<d/>',
    'p.xsl': page('p'),
    'plain.xsl': writing('<html/>'),
    'request.xsl': page('servlet-Request'),
    'address.xsl': page('servlet-RemoteAddr'),
    'reads.xsl': page('p', "document(concat('/up/', $p))"),
    'late.xsl': writing(
      `<html>${valueOf("document(concat('/up/', $first))")}${valueOf("document('/long.xml')")}${valueOf("document(concat('/up/', $last))")}</html>`,
      { output: 'method="html"', parameters: ['first', 'last'] },
    ),
    'long.xml': `<d>${'y'.repeat(2_000_000)}</d>`,
    'fixed.xsl': page('p', "document('/up/data')"),
  },
  {
    upstream: upstream.url,
    trustProxy: 'loopback',
    sources: { search: { type: 'http', url: `${upstream.url}/search?q={q}` } },
    routes: [
      { path: '/hello/{p}', ...view },
      { path: '/vouched/{p}', ...view, allowParameters: ['p'] },
      { path: '/filled/{name}', ...view, parameters: { p: '/js/{name}.js' } },
      { path: '/notes/{p}', source: '/notes/{p}.xml', stylesheets: '/p.xsl' },
      { path: '/sheets/{name}', source: '/d.xml', stylesheets: '/up/{name}' },
      { path: '/sheet', source: '/d.xml', stylesheets: '/up/sheet' },
      { path: '/schemas/{name}', source: '/d.xml', validate: '/up/{name}', report: 'svrl' },
      { path: '/schema', source: '/d.xml', validate: '/up/rules', report: 'svrl' },
      { path: '/request/{any}', source: '/d.xml', stylesheets: '/request.xsl' },
      {
        path: '/trusted',
        source: '/d.xml',
        stylesheets: '/request.xsl',
        allowParameters: ['servlet-Request'],
      },
      { path: '/find', ...search },
      { path: '/find-vouched', ...search, allowParameters: ['q'] },
      { path: '/fixed', source: '/d.xml', stylesheets: '/fixed.xsl' },
    ],
  },
);

async function expectPolicies(t, cases) {
  for (const [path, expected, headers] of cases) {
    // The second comes from the cache.
    for (const turn of ['first', 'second']) {
      const response = await server.request(path, { headers: { ...NAVIGATING, ...headers } });
      const policy = response.headers['content-security-policy'];
      t.strictSame([response.status, policy], [200, expected], `${path} ${JSON.stringify(headers)}, ${turn}`);
    }
  }
}

t.test('captures', (t) =>
  expectPolicies(t, [
    ['/hello/world', undefined],
    ['/hello/data:,alert(1)', COMPOSED],
    ['/hello/%2F%2Fexample.org', COMPOSED],
    ['/transform/hello/a.js', COMPOSED],
    ['/vouched/data:,x', undefined],
    ['/filled/app', undefined],
    ['/filled/%22onload=x', COMPOSED],
    ['/notes/1.2', undefined],
  ]),
);

t.test('what the server says of the request', (t) =>
  expectPolicies(t, [
    ['/request/a.xml?p=word', undefined],
    [
      '/transform/d.xml?xslURL=/request.xsl',
      undefined,
      { 'user-agent': 'Mozilla/5.0 (X11; rv:140.0) Firefox/140.0' },
    ],
    ['/request/a', undefined, { referer: `${server.url}/index.html` }],
    ['/request/a?undeclared=data:,x', COMPOSED],
    ['/request/a?data:,x', COMPOSED],
    ['/request/data:,x', COMPOSED],
    ['/request/a', COMPOSED, { referer: 'https://example.org/x.js' }],
    ['/request/a', COMPOSED, { referer: `${server.url}.example.org/` }],
    ['/request/a', COMPOSED, { referer: `${server.url}/?data:,x` }],
    ['/request/a', COMPOSED, { 'x-other': '<script>' }],
    ['/request/a', COMPOSED, { 'user-agent': 'data:,x' }],
    ['/trusted?q=data:,x', undefined],
    ['/transform/d.xml?xslURL=/address.xsl', undefined],
    ['/transform/d.xml?xslURL=/address.xsl', undefined, { 'x-forwarded-for': '2001:db8::1' }],
    ['/transform/d.xml?xslURL=/address.xsl', COMPOSED, { 'x-forwarded-for': '<script>' }],
  ]),
);

t.test("a named source's inputs", (t) =>
  expectPolicies(t, [
    ['/find?q=word&other=<', undefined],
    ['/find?q=%3Cscript%3E', COMPOSED],
    ['/find-vouched?q=%3Cscript%3E', undefined],
  ]),
);

const BOTH = `${COMPOSED}, sandbox`;

t.test('an upload as a schema or a stylesheet', (t) =>
  expectPolicies(t, [
    ['/transform/d.xml?xslt.schema=/up/rules&xslt.report=svrl', BOTH],
    ['/d.xml?xslt.schema=/up/rules&xslt.report=svrl', BOTH],
    ['/schemas/rules', BOTH],
    ['/sheets/sheet', BOTH],
    ['/schema', undefined],
    ['/sheet', undefined],
  ]),
);

t.test('an upload that a parameter had the stylesheet read, however long the page', (t) =>
  expectPolicies(t, [
    ['/transform/d.xml?xslURL=/reads.xsl&p=data', 'sandbox'],
    ['/transform/d.xml?xslURL=/reads.xsl&p=absent', undefined],
    ['/fixed', undefined],
  ]),
);

t.test('a page that is already streaming when it reads an upload', async (t) => {
  const get = (query) => fetch(`${server.url}/transform/d.xml?xslURL=/late.xsl&${query}`);
  const plain = await get('first=absent&last=absent');
  t.equal(plain.headers.get('content-length'), null, 'streams');
  t.equal(plain.headers.get('content-security-policy'), null);
  t.match(await plain.text(), /y<\/html>\s*$/);

  const covered = await get('first=sheet&last=data');
  t.equal(covered.headers.get('content-security-policy'), 'sandbox');
  t.match(await covered.text(), /x<\/html>\s*$/, 'goes on if its headers say enough');

  await t.rejects(
    get('first=absent&last=data').then((response) => response.text()),
    'and is cut off if they do not',
  );
});

// Whether a page can run script in the site's origin.

import t from 'tap';
import { startServer } from '../support/server.js';
import { NAVIGATING, startProxy, startSite } from '../support/upstream.js';
import { instruction, stylesheet, valueOf, writing } from '../support/xslt.js';

const COMPOSED = 'sandbox allow-scripts allow-forms allow-popups';
const page = (output = '') =>
  writing(`<html>${valueOf('$p')}</html>`, { output: `method="html" ${output}`, parameters: ['p'] });
const DOCUMENT = `${instruction('/page.xsl')}<d><e>x</e></d>`;
const files = { 'page.xsl': page(), 'other.xsl': page(), 'text.xsl': writing('é'), 'd.xml': DOCUMENT };
const policyOf = async (asking) => (await asking).headers['content-security-policy'];

const server = await startServer(t, files, {
  routes: [
    { path: '/listed', source: '/d.xml', stylesheets: '/page.xsl', allowParameters: ['p'] },
    { path: '/fixed', source: '/d.xml', parameters: { p: '/app.js' } },
    { path: '/typed', source: '/d.xml', contentType: 'text/html' },
  ],
});
const browse = (path, headers = {}) => server.request(path, { headers: { ...NAVIGATING, ...headers } });

t.test('a page that a link composed does not have the origin of the site', async (t) => {
  for (const path of ['/d.xml', '/transform/d.xml']) {
    for (const value of ['', '-1.5', '1e3', 'Zoë Ｑ_1, e\u0301-日本']) {
      t.equal(
        await policyOf(browse(`${path}?p=${encodeURIComponent(value)}&undeclared=//x`)),
        undefined,
        value,
      );
    }
    for (const value of ['data:,x', '//x', 'a.js', 'a(1)', '"', '<b', 'a=b', '1.5\n', '%2F']) {
      t.equal(await policyOf(browse(`${path}?p=${encodeURIComponent(value)}`)), COMPOSED, value);
    }
  }
  const { text, headers } = await browse('/d.xml?p=//x');
  t.match(text, '<html>//x</html>');
  t.has(await browse('/d.xml?p=//x', { 'if-none-match': headers.etag }), {
    status: 304,
    headers: { 'content-security-policy': COMPOSED },
  });
  t.equal(
    await policyOf(
      server.request('/transform/d.xml', {
        body: 'p=//x',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
      }),
    ),
    COMPOSED,
  );
  t.equal(await policyOf(server.request('/transform?p=//x', { body: DOCUMENT })), 'sandbox');
  t.equal(await policyOf(browse('/listed?p=//x')), undefined);
  t.equal(await policyOf(browse('/listed?p=//x&xslURL=/other.xsl')), COMPOSED);
  t.equal(await policyOf(browse('/fixed?p=//x')), undefined);

  const selecting = (expression) =>
    policyOf(browse(`/d.xml?xslURL=/page.xsl&xslt.select=${encodeURIComponent(expression)}`));
  t.equal(await selecting("//e[contains(., ']')] | //text()"), undefined);
  for (const expression of ["'<b>'", 'concat(//e, 1)', "//e['['] or 'a'"])
    t.equal(await selecting(expression), COMPOSED, expression);

  for (const [policy, expected] of [
    ['', undefined],
    ["script-src 'self'", "script-src 'self'"],
  ]) {
    const { request } = await startServer(t, files, { composedContentSecurityPolicy: policy });
    t.equal(await policyOf(request('/transform/d.xml?p=//x')), expected);
  }
});

t.test('a charset is one that browsers know by that name', async (t) => {
  const names = {
    utf16le: 'UTF-16LE',
    ucs2: 'UTF-16LE',
    UTF_16BE: 'UTF-16BE',
    win1251: 'windows-1251',
    latin9: 'ISO-8859-15',
    cp932: 'Shift_JIS',
    latin1: 'LATIN1',
  };
  for (const [label, name] of Object.entries(names)) {
    const { headers } = await browse(`/d.xml?xslt.output.encoding=${label}`);
    t.equal(headers['content-type'], `text/html; charset=${name}`, label);
    t.equal(headers['content-security-policy'], name.startsWith('UTF-16') ? COMPOSED : undefined);
  }
  for (const label of ['utf-32', 'utf32le', 'ucs4', 'cp437'])
    t.equal((await browse(`/d.xml?xslt.output.encoding=${label}`)).status, 400, label);
  const dos = await browse('/transform/d.xml?xslURL=/text.xsl&xslt.output.encoding=cp437');
  t.same([dos.headers['content-type'], [...dos.bytes]], ['text/plain', [0x82]]);
  server.write({ 'wide.xsl': page('encoding="utf16le"') });
  t.equal(
    (await browse('/transform/d.xml?xslURL=/wide.xsl')).headers['content-type'],
    'text/html; charset=UTF-16LE',
  );
});

t.test('a bare selection is text or XML, whatever the operator says of pages', async (t) => {
  const { request } = await startServer(t, files, { output: { method: 'html', mediaType: 'text/html' } });
  for (const ask of [(query) => browse(`/typed${query}`), (query) => request(`/transform/d.xml${query}`)]) {
    t.match((await ask("?xslt.select='%3Cb%3E'")).headers['content-type'], /^text\/plain/);
    t.match((await ask('?xslt.select=//e')).headers['content-type'], /^text\/xml/);
    t.match((await ask('')).headers['content-type'], /^text\/html/);
  }
});

t.test('what the upstream confined stays confined', async (t) => {
  const guards = {
    download: { 'content-disposition': 'Attachment; filename=a.txt' },
    sandboxed: { 'content-security-policy': ["img-src 'self'", 'sandbox allow-forms'] },
    scriptless: { 'content-security-policy': "default-src 'none'" },
    plain: { 'content-type': 'text/plain', 'x-content-type-options': 'nosniff' },
    picture: { 'content-type': 'image/png' },
    inline: {
      'content-disposition': 'inline; filename=a.xml',
      'content-security-policy': "script-src 'self'",
    },
  };
  const pages = {
    '/imports.xsl': stylesheet('<xsl:import href="download/sheet"/>'),
    '/unknown.xsl': [page(), { 'content-type': 'application/octet-stream' }],
  };
  for (const [name, headers] of Object.entries(guards)) {
    pages[`/${name}/doc`] = [DOCUMENT, headers];
    pages[`/${name}/sheet`] = [page(), headers];
    pages[`/names-${name}.xml`] = `${instruction(`/${name}/sheet`)}<d/>`;
  }
  pages['/embeds'] = [
    `${instruction('#s')}<d>${page().replace('version', 'xml:id="s" version')}</d>`,
    guards.download,
  ];
  const { browse } = await startProxy(t, await startSite(t, pages), {}, files);

  for (const path of [
    '/transform/names-download.xml',
    '/d.xml?xslURL=/download/sheet',
    '/transform/d.xml?xslURL=/imports.xsl',
    '/transform/embeds',
  ]) {
    for (const turn of ['compiled', 'kept']) t.equal((await browse(path)).status, 403, `${path}, ${turn}`);
  }
  t.has(await browse('/names-download.xml'), {
    text: pages['/names-download.xml'],
    headers: { 'x-xslt-error': 'refused' },
  });
  t.has((await browse('/transform/download/doc')).headers, guards.download);

  const expected = {
    sandboxed: 'sandbox allow-forms',
    scriptless: COMPOSED,
    plain: COMPOSED,
    picture: COMPOSED,
    inline: undefined,
  };
  for (const [name, policy] of Object.entries(expected)) {
    for (const path of [
      `/transform/${name}/doc`,
      `/transform/${name}/doc?xslt.select=/*`,
      `/d.xml?xslURL=/${name}/sheet`,
    ]) {
      t.equal(await policyOf(browse(path)), policy, path);
    }
    t.equal(await policyOf(browse(`/names-${name}.xml`)), undefined, 'a document of the site may name it');
  }
  t.equal(await policyOf(browse('/d.xml?xslURL=/unknown.xsl')), undefined);
  t.equal(await policyOf(browse('/inline/doc?p=//x')), `${COMPOSED}, script-src 'self'`);
});

// serve --dev, as far as it shows without a browser. test/system/dev.test.ts has the rest.

import iconv from 'iconv-lite';
import t from 'tap';
import { formOf } from '../support/form.js';
import { BROWSER, startOrigin, startServer } from '../support/server.js';
import { instruction, rows, stylesheet, valueOf, writing } from '../support/xslt.js';

const SCRIPT = /<script [^>]*reload\.js[^>]*><\/script>/;
const page = (body, output = '') =>
  writing(`<html><head/><body>${body}</body></html>`, { output, parameters: ['p'] });
const files = {
  'doc.xml': `${instruction('page.xsl')}<d>é</d>`,
  'page.xsl': page(valueOf('concat(., $p)')),
  'text.xsl': writing('text'),
  'data.xsl': writing('<data>1</data>', { output: '' }),
  'stop.xsl': stylesheet(`
<xsl:template match="/"><p><xsl:call-template name="inner"/></p></xsl:template>
<xsl:template name="inner"><!-- <b>near</b> -->
<xsl:message terminate="yes">&lt;i&gt;why</xsl:message></xsl:template>`),
  'index.html': '<!DOCTYPE html><p>static',
  'a "b" & <c>.xml': '<d/>',
  '.hidden.xml': '<d/>',
  'applyxslt.yaml': 'rules: rules.xml',
  'rules.xml': '<filter/>',
};
const dev = await startServer(t, files, { dev: true });
const plain = await startServer(t, files);
const browse = (path, { request } = dev) => request(path, { headers: BROWSER });
const textOf = (html) =>
  html.replace(/<[^>]*>/g, '').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const workbench = async (fields) => (await browse(`/_dev/?${new URLSearchParams(fields)}`)).text;

t.test('none of it exists without the flag', async (t) => {
  for (const path of ['/_dev', '/_dev/', '/_dev/reload.js', '/_dev/preview/doc.xml']) {
    t.same([(await browse(path, plain)).status, (await browse(path)).status < 400], [404, true], path);
  }
  const ask = async ({ request }) => (await request('/_dev/stamps', { body: '["/doc.xml"]' })).status;
  t.same([await ask(plain), await ask(dev)], [404, 200]);
  for (const path of ['/doc.xml', '/', '/gone', '/transform/doc.xml?xslURL=/stop.xsl&debug=true']) {
    t.notMatch((await browse(path, plain)).text, /<script|_dev|near|inner/, path);
    t.match((await browse(path)).text, SCRIPT, path);
  }
});

t.test('the script is all that is added, and only to pages for a browser', async (t) => {
  for (const encoding of ['UTF-8', 'ISO-8859-1', 'Shift_JIS', 'UTF-16', 'UTF-16BE', 'UTF-16LE']) {
    const path = `/doc.xml?xslt.output.encoding=${encoding}`;
    const [changed, original] = [await browse(path), await browse(path, plain)];
    t.equal(changed.headers['content-type'], original.headers['content-type']);
    t.same(changed.bytes.subarray(0, original.bytes.length), original.bytes, encoding);
    t.match(iconv.decode(changed.bytes, encoding), SCRIPT);
  }
  for (const path of ['/doc.xml', '/transform/doc.xml', '/']) {
    t.equal((await dev.request(path)).text, (await plain.request(path)).text, path);
  }
  for (const path of ['/doc.xml?xslURL=/text.xsl', '/doc.xml?xslURL=/data.xsl', '/doc.xml?xslt.raw']) {
    t.equal((await browse(path)).text, (await browse(path, plain)).text, path);
  }
  const posted = await dev.request('/transform?xslURL=/page.xsl', { body: '<d/>', headers: BROWSER });
  t.notMatch(posted.text, SCRIPT);
});

t.test('a page is never compressed, kept or reused', async (t) => {
  const headers = { ...BROWSER, 'accept-encoding': 'gzip', 'if-none-match': '*' };
  t.match(await dev.request(`/doc.xml?p=${'x'.repeat(2000)}`, { headers }), {
    status: 200,
    text: SCRIPT,
    headers: { 'cache-control': 'no-store', 'server-timing': /bypass/ },
  });
});

t.test('an error page has the offending line and the template stack, as text', async (t) => {
  const { status, text } = await browse('/doc.xml?xslURL=/stop.xsl');
  t.equal(status, 500);
  t.match(textOf(/<div data-line="4" class="at">.*?<\/div>/.exec(text)[0]), /^<xsl:message terminate/);
  t.match(textOf(text), /<b>near<\/b>[^]*name="inner" \/stop.xsl, line 4[^]*match="\/" \/stop.xsl, line 2/);
  t.notMatch(text, /<b>near|<i>why/);
  t.match((await dev.request('/transform/doc.xml?xslURL=/stop.xsl')).json, {
    templateStack: [{ template: 'name="inner"' }, { template: 'match="/"' }],
  });
});

t.test('the line is found in any file and encoding, and a long one is cut', async (t) => {
  dev.write({
    'wide.xml': iconv.encode('<d>\r\n<é></d>', 'utf-16'),
    'long.xml': rows(5000).replace('row 2500</row>', 'row 2500</wor>'),
    'bytes.xml': Buffer.from('<d>\ncaf\xe9</d>', 'latin1'),
    'three.xsl': writing(`\n\n${valueOf('nope()')}`, { version: '3.0' }),
  });
  for (const [path, line] of Object.entries({
    'wide.xml': '<é></d>',
    'long.xml': 'row 2500</wor>',
    'bytes.xml': 'caf',
    'doc.xml?xslURL=/three.xsl': 'select="nope()"',
  })) {
    const { text } = await browse(`/transform/${path}`);
    t.match(textOf(/<figure[^]*<\/figure>/.exec(text)[0]), line, path);
    t.ok(text.length < 20_000);
  }
});

t.test('a late failure, and one behind the proxy, get their error page too', async (t) => {
  const upstream = await startOrigin(t, (_request, response) =>
    response.setHeader('content-type', 'text/xml').end(`${instruction('/late.xsl')}${rows(20_000)}`),
  );
  const late = page('<xsl:copy-of select="."/><xsl:message terminate="yes">late</xsl:message>');
  const server = await startServer(t, { 'late.xsl': late }, { dev: true, upstream: upstream.url });
  t.match(await browse('/far.xml', server), { status: 500, text: /class="at"/ });
});

t.test('the workbench lists only what is public, and keeps text as text', async (t) => {
  const text = await workbench({ document: '/doc.xml', medium: '"><i>', parameters: 'p=</textarea><i>' });
  t.match(text, 'a &#34;b&#34; &#38; &#60;c&#62;.xml');
  t.notMatch(text, /hidden\.xml|rules\.xml|<i>/);
  for (const document of ['/.hidden.xml', '/rules.xml', '/../x.xml', '/"><i>']) {
    const refused = await workbench({ document });
    t.match(refused, '404 source-not-found', document);
    t.notMatch(refused, '<i>');
  }
  t.match(await workbench({ document: 'file:///etc/x.xml' }), '403 refused');
  t.match((await browse('/_dev/', await startServer(t, {}, { dev: true }))).text, 'no document yet');
});

t.test('the tools move with the prefix, and need the token', async (t) => {
  const { request } = await startServer(t, files, { dev: true, prefix: '/x', token: 't' });
  const headers = { ...BROWSER, authorization: 'Bearer t' };
  t.equal((await request('/x/_dev/')).status, 401);
  t.equal((await request('/x/_dev/', { headers })).status, 200);
  t.match((await request('/doc.xml', { headers })).text, 'src="/x/_dev/reload.js"');
});

t.test('a scratch stylesheet is confined, and its errors show its lines', async (t) => {
  const send = async (fields, headers = {}) => {
    const form = formOf(fields);
    const { status, headers: answered } = await dev.request('/_dev/', {
      ...form,
      headers: { ...form.headers, ...headers },
    });
    return status === 303 ? (await browse(answered.location)).text : status;
  };
  const scratch = writing('\n<xsl:value-of select="1 +"/>');
  t.match(await send({ pasted: '<a/>', scratch }), /\.scratch\.xsl, line 2[^]*data-line="2" class="at"/);
  t.match(await send({ pasted: '<a/>', scratch: writing('x'), engine: 'saxon' }), '403 refused');
  t.match(
    await send({ pasted: '<a>\n</b>', scratch: writing('x') }),
    /400 body-malformed[^]*data-line="2" class="at"/,
  );
  t.equal(await send({ pasted: '<a/>', scratch }, { 'sec-fetch-site': 'cross-site' }), 403);
  t.match(await workbench({ pasted: 'gone' }), 'no longer kept');
});

// The script's element in pages, and the script itself. test/system/xsltprocessor.test.ts runs it in a browser.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import iconv from 'iconv-lite';
import t from 'tap';
import { withFirstScript } from '#dist/server/pages/first-script.js';
import { styled, xsl } from '../cli/command.js';
import { BROWSER, startOrigin, startServer, until } from '../support/server.js';

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const ELEMENT = /<script (?:xmlns="[^"]+" )?src="([^"]+)" charset="utf-8"><\/script>/;
const PAGE = '<!doctype html><title>T</title>^<p>é</p>';
const ORIGINAL = PAGE.replace('^', '');
const placed = (text) => text.replace(ELEMENT, '^');
const asBrowser = (headers = {}) => ({ headers: { ...BROWSER, ...headers } });
const making = (content) => xsl(`<xsl:template match="/">${content}</xsl:template>`);
const bundle = readFileSync('dist/browser/xsltprocessor.js');

t.test('the script is small', async (t) => {
  t.ok(zlib.gzipSync(bundle).length <= 100_000, 'at most 100 kB gzipped');
});

t.test('the place of the element, which ^ marks, however the page is encoded and cut', async (t) => {
  const html = [
    '^',
    '^x',
    '\ufeff^<p>',
    '\ufeff \n^text',
    '<!-- <script> --> <!DOCTYPE html>\n<html lang="a>b">\n<head>\n^</head>',
    '<?xml version="1.0"?><!doctype html><HTML><HEAD><TITLE>é<b></TITLE ><META charset=x>^<SCRIPT></SCRIPT>',
    '<!doctype html><meta charset="x"/>^<base href="//example.org/"><meta name=a>',
    '<!--><!doctype html>^<frameset></frameset>',
    '<!--[if IE]><html class=ie><![endif]--><html>^<body onload="x()">',
    '<!doctype html>^<title>never closed',
    '<!doctype html>^<!-- never closed',
    '<!doctype html>^<meta content="\x1b$B">\x1b(B"><p>',
  ];
  const xml = [
    `<?xml version="1.0"?><!DOCTYPE html [<!ENTITY a "b"><!ENTITY c "d">]><html ${XHTML}><head><title/>^<link/></head></html>`,
    `<html ${XHTML}><head><meta></meta><title>T</title>^</head></html>`,
    `<html ${XHTML}/>`,
    '<rss><title>T</title><item/></rss>',
  ];
  for (const page of [...html, ...xml]) {
    const outcomes = [];
    for (const charset of ['utf-8', 'utf-16le', 'utf-16be']) {
      const bytes = iconv.encode(page.replace('^', ''), charset);
      for (const chunks of [[bytes], [...bytes].map((byte) => Buffer.of(byte))]) {
        const type = { isXml: xml.includes(page), charset: page[0] === '\ufeff' ? undefined : charset };
        const result = await buffer(withFirstScript(chunks, '/s.js', type));
        outcomes.push(placed(iconv.decode(result, charset, { stripBOM: false })));
      }
    }
    t.same(outcomes, Array(6).fill(page), JSON.stringify(page));
  }
});

t.test('a folder', async (t) => {
  const files = {
    'index.html': ORIGINAL,
    'notes.txt': 'text',
    'a.xml': styled('a.xsl'),
    'a.xsl': making(`<html><body>${'text '.repeat(500)}</body></html>`),
    'b.xml': styled('b.xsl'),
    'b.xsl': making(`<html ${XHTML}><body/></html>`),
  };
  const { request } = await startServer(t, files, { xsltProcessor: true, prefix: '/ours' });
  const [page, original] = [await request('/', asBrowser()), await request('/')];
  t.same([placed(page.text), original.text], [PAGE, ORIGINAL]);
  for (const { headers } of [page, original]) t.match(headers.vary, 'Accept, Sec-Fetch-Dest');

  const status = async (path, options) => (await request(path, options)).status;
  const held = await request('/', asBrowser({ 'if-none-match': page.headers.etag }));
  t.has(held, { status: 304, headers: { etag: page.headers.etag, vary: page.headers.vary } });
  t.equal(await status('/', { headers: { 'if-none-match': page.headers.etag } }), 200);
  t.equal(await status('/', { headers: { 'if-none-match': original.headers.etag } }), 304);
  t.equal(await status('/', asBrowser({ 'if-none-match': original.headers.etag })), 200);
  t.equal(await status('/', asBrowser({ 'if-modified-since': original.headers['last-modified'] })), 200);
  t.equal((await request('/', asBrowser({ range: 'bytes=0-3' }))).text, page.text);
  const head = await request('/', { ...asBrowser(), method: 'HEAD' });
  t.same([head.headers.etag, head.headers['content-length']], [page.headers.etag, undefined]);
  const { etag } = (await request('/notes.txt', asBrowser())).headers;
  t.equal(await status('/notes.txt', asBrowser({ 'if-none-match': etag })), 304);

  for (const path of ['/a.xml', '/a.xml', '/a.xml', '/ours/transform/a.xml']) {
    const { bytes, headers } = await request(path, asBrowser({ 'accept-encoding': 'gzip' }));
    t.match(placed(zlib.gunzipSync(bytes).toString()), /^<html>\s*\^<body>/, path);
    t.equal(await status(path, asBrowser({ 'accept-encoding': 'gzip', 'if-none-match': headers.etag })), 304);
  }
  t.notMatch((await request('/ours/transform/a.xml')).text, ELEMENT);
  t.match(placed((await request('/b.xml', asBrowser())).text), `<html ${XHTML}>^<body/>`);

  const url = ELEMENT.exec(page.text)[1];
  t.match(url, /^\/ours\/_xsltprocessor\/\w+\.js$/);
  const script = await request(url, { headers: { 'accept-encoding': 'br' } });
  t.ok(zlib.brotliDecompressSync(script.bytes).equals(bundle));
  t.match(script.headers['cache-control'], 'immutable');
  const outdated = await request('/ours/_xsltprocessor/0.js');
  t.same([outdated.bytes.equals(bundle), outdated.headers['cache-control']], [true, 'no-cache']);

  const guarded = await startServer(t, files, { xsltProcessor: true, cacheControl: 'no-transform' });
  t.equal(
    placed((await guarded.request('/', asBrowser())).text),
    PAGE,
    "the operator's no-transform is for others",
  );

  const plain = await startServer(t, files, { prefix: '/ours' });
  t.equal((await plain.request('/', asBrowser())).text, ORIGINAL, 'it is off by default');
  t.equal((await plain.request(url)).status, 404);
});

t.test('an upstream', async (t) => {
  const coders = { gzip: zlib.gzipSync, br: zlib.brotliCompressSync, deflate: zlib.deflateSync };
  let slow;
  const upstream = await startOrigin(t, ({ url, headers }, response) => {
    const name = url.slice(1);
    response.setHeader('content-type', 'text/html').setHeader('etag', 'W/"1"');
    response.setHeader('content-security-policy', "script-src 'self'");
    if (headers['if-none-match'] === 'W/"1"') return response.writeHead(304).end();
    if (name === 'slow') return (slow = response).write('<!doctype html><p>first');
    if (name === 'corrupt') response.setHeader('content-encoding', 'gzip');
    if (name === 'download') response.setHeader('content-disposition', 'attachment');
    if (name.startsWith('fixed')) response.setHeader('cache-control', 'max-age=5, No-Transform');
    if (name === 'fixed.xml') return response.setHeader('content-type', 'text/xml').end(styled('long.xsl'));
    if (name === 'long.xsl') return response.end(making(`<html><body>${'text '.repeat(500)}</body></html>`));
    if (name === 'missing') response.statusCode = 404;
    if (name in coders) response.setHeader('content-encoding', name);
    response.end(coders[name]?.(ORIGINAL) ?? ORIGINAL);
  });
  const { request, url } = await startServer(t, {}, { xsltProcessor: true, upstream: upstream.url });
  const decoders = { gzip: zlib.gunzipSync, br: zlib.brotliDecompressSync, undefined: (bytes) => bytes };
  for (const name of ['plain.html', 'missing', ...Object.keys(coders)]) {
    const { bytes, headers } = await request(
      `/${name}`,
      asBrowser({ 'accept-encoding': 'gzip, deflate, br, zstd' }),
    );
    t.equal(placed(decoders[headers['content-encoding']](bytes).toString()), PAGE, name);
    t.equal(headers['content-security-policy'], "script-src 'self'");
    t.notMatch(upstream.requests.at(-1).headers['accept-encoding'], 'zstd');
    if (name === 'missing') continue;
    t.equal((await request(`/${name}`, asBrowser({ 'if-none-match': headers.etag }))).status, 304);
  }
  t.same((await request('/gzip')).bytes, coders.gzip(ORIGINAL), 'other clients get the same bytes');
  t.equal((await request('/download', asBrowser())).text, ORIGINAL);
  const fixed = await request('/fixed', asBrowser({ 'accept-encoding': 'gzip' }));
  t.has(fixed, { text: ORIGINAL, headers: { etag: 'W/"1"' } }, 'no-transform');
  const made = await request('/fixed.xml', asBrowser({ 'accept-encoding': 'gzip' }));
  t.match(made.text, /^<html>\s*<body>text/, 'a page made of such XML has no script, and is not compressed');
  t.equal(placed((await request('/form', { ...asBrowser(), body: 'a=1' })).text), PAGE);
  t.equal((await request('/corrupt', asBrowser())).status, 502);

  const [response] = await once(http.get(`${url}/slow`, asBrowser()), 'response');
  const [first] = await once(response, 'data');
  t.equal(placed(String(first)), '<!doctype html>^<p>first', 'a page streams');
  response.destroy();
  t.ok(await until(() => slow.destroyed), 'a client that leaves frees the upstream');
});

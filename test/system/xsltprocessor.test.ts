// The script's XSLTProcessor against Chromium's own. The cases are in xsltprocessor/, and run in the page.

import { join } from 'node:path';
import iconv from 'iconv-lite';
import t from 'tap';
import { startBrowser } from '../support/browser.js';
import { projectRoot, startServeCommand } from '../support/processes.js';
import { startOrigin, startServer } from '../support/server.js';

const page = await (await startBrowser(t)).newPage();
const nativePage = await (await startBrowser(t, { xslt: true })).newPage();
const skip = (await nativePage.evaluate("'XSLTProcessor' in window")) ? false : 'this Chromium has no XSLT';

/** Chromium's document() read nothing when the source came from DOMParser or XMLHttpRequest. Ours reads the files. */
const READ_BY_OURS_ALONE = {
  'document()': 'café',
  'document() with a byte-order mark': 'naïve€',
  'document() of a reference in the source': 'café',
  'document() with a source in a string': 'café',
};

const TRANSFORM = `(select) => {
  const parse = (text) => new DOMParser().parseFromString(text, 'text/xml');
  const processor = new XSLTProcessor();
  processor.importStylesheet(parse(
    '<p xmlns:x="http://www.w3.org/1999/XSL/Transform" x:version="1.0"><x:value-of select="' + select + '"/></p>'));
  return processor.transformToFragment(parse('<a>b</a>'), document)?.textContent ?? null;
}`;
const valueOf = (select) => page.evaluate(`(${TRANSFORM})(${JSON.stringify(select)})`);

t.equal(await page.evaluate("'XSLTProcessor' in window"), false, 'XSLT is off in the browser under test');

t.test("it agrees with Chromium's", { skip }, async (t) => {
  const { url } = await startServeCommand(t, [
    join(projectRoot, 'test/system/xsltprocessor'),
    '--xsltprocessor',
  ]);
  const [ours, native] = await Promise.all(
    [page, nativePage].map(async (page) => {
      await page.goto(url);
      return page.evaluate<Record<string, { gives?: unknown }>>('outcomes');
    }),
  );
  t.match(
    await nativePage.evaluate('String(XSLTProcessor)'),
    'native code',
    "the browser's own is left alone",
  );
  t.ok(Object.keys(native).length > 120);
  t.same(
    Object.keys(native).filter((name) => !('gives' in native[name])),
    [],
    'no case is itself broken',
  );
  for (const name in native) {
    const text = READ_BY_OURS_ALONE[name];
    t.strictSame(ours[name], text === undefined ? native[name] : { gives: [`#text ${text}`] }, name);
  }
});

t.test('a page keeps its mode and its encoding', async (t) => {
  const script = `<script>window.made = (${TRANSFORM})('a')</script>`;
  const files = {
    'standard.html': iconv.encode(
      `<!doctype html><!--${' '.repeat(960)}--><meta charset="koi8-r">${script}<p>я`,
      'koi8-r',
    ),
    'quirks.html': iconv.encode(`${script}<p>я`, 'utf-16le', { addBOM: true }),
    'based.html': `\ufeff<!doctype html><base href="http://127.0.0.1:1/">${script}<p>я`,
    'strict.xhtml': `<html xmlns="http://www.w3.org/1999/xhtml"><script><![CDATA[window.made = (${TRANSFORM})('a')]]></script><p>я</p></html>`,
  };
  const { url } = await startServer(t, files, { xsltProcessor: true });
  for (const name in files) {
    await page.goto(`${url}/${name}`);
    const mode = name === 'quirks.html' ? 'BackCompat' : 'CSS1Compat';
    t.same(
      await page.evaluate('[made, document.compatMode, document.querySelector("p").textContent]'),
      ['b', mode, 'я'],
      name,
    );
  }
});

t.test('a page that has replaced built-ins, as old libraries do', async (t) => {
  const library = `const URL = '/api'; class Node {} function Map() {} var self = {};
    const own = () => 'own';
    Array.from = Array.prototype.reduce = Array.prototype.toJSON = String.prototype.startsWith = Object.keys = own;
    document.title = [(${TRANSFORM})('a'), Array.from(), [].reduce(), [].toJSON()].join();`;
  const upstream = await startOrigin(t, (_request, response) => {
    response.setHeader('content-type', 'text/html').end(`<script>${library}</script>`);
  });
  await page.goto((await startServer(t, {}, { xsltProcessor: true, upstream: upstream.url })).url);
  const session = await page.context().newCDPSession(page);
  // Playwright's own evaluate needs the built-ins too.
  const { result } = await session.send('Runtime.evaluate', { expression: 'document.title' });
  t.equal(result.value, 'b,own,own,own');
});

t.test('policies and origins', async (t) => {
  const other = await startOrigin(t, (_request, response) =>
    response.setHeader('access-control-allow-origin', '*').end('<a/>'),
  );
  const upstream = await startOrigin(t, ({ url }, response) => {
    const { pathname, searchParams } = new URL(url, other.url);
    if (pathname === '/away') return response.writeHead(302, { location: other.url }).end();
    if (pathname === '/use.js') return response.end(`window.made = (${TRANSFORM})('a')`);
    response.setHeader('content-type', 'text/html');
    response.setHeader('content-security-policy', searchParams.get('policy') ?? '');
    const ours = pathname === '/nonce' ? '<script nonce="n" src="/_xsltprocessor/own.js"></script>' : '';
    response.end(`<!doctype html>${ours}<script nonce="n" src="/use.js"></script>`);
  });
  const { url } = await startServer(t, {}, { xsltProcessor: true, upstream: upstream.url });
  const logged = [];
  page.on('console', (message) => logged.push(message.text()));
  for (const [more, made] of [
    ["'unsafe-eval'", 'b'],
    ["'unsafe-inline'", 'b'],
    ['', null],
  ]) {
    await page.goto(`${url}/?policy=script-src 'self' ${more}`);
    t.equal(await page.evaluate('window.made'), made, `script-src 'self' ${more}`);
  }
  t.match(logged.at(-1), /^XSLTProcessor: .*Content-Security-Policy/);

  await page.goto(`${url}/nonce?policy=script-src 'nonce-n'`);
  t.equal(await page.evaluate('window.made'), 'b', 'a nonce');

  await page.goto(url);
  t.equal(await valueOf(`count(document('${other.url}'))`), '0');
  t.equal(other.requests.length, 0, 'another origin is not asked');
  t.equal(await valueOf(`count(document('/away'))`), '0', 'nor is its answer to a redirect used');
});

// serve --dev in Chromium: reloading, error pages and the workbench.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { FILE_SETTLE_MS } from '../../src/resources/freshness.js';
import iconv from 'iconv-lite';
import t from 'tap';
import { startBrowser } from '../support/browser.js';
import { startServer, until } from '../support/server.js';
import { instruction, stylesheet, valueOf, writing } from '../support/xslt.js';
import { pdfWith } from '../support/wrappers.js';

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const part = (body) => stylesheet(`<xsl:template name="part">${body}</xsl:template>`);
const site = {
  'shop/doc.xml': `${instruction('main.xsl')}${instruction('print.xsl', 'media="print"')}<d>doc</d>`,
  'shop/main.xsl': stylesheet(`<xsl:import href="part.xsl"/><xsl:param name="to"/>
    <xsl:template match="/"><html><head><link rel="stylesheet" href="look.css"/></head><body>
      <xsl:message>hello ${valueOf('$to')}</xsl:message>
      <p>${valueOf("concat(., '|', document('more.xml'), '|', $to)")}|<xsl:call-template name="part"/></p>
    </body></html></xsl:template>`),
  'shop/part.xsl': part('part'),
  'shop/look.css': 'p { order: 1 }',
  'shop/print.xsl': writing('<html><p>printed</p></html>', { output: '' }),
  'shop/csv.xsl': writing('a,b', { output: 'method="text" media-type="text/csv"' }),
  'a plain+100%.xml': '<plain/>',
  'applyxslt.yaml': 'version: 1',
};
const browser = await startBrowser(t);

async function open(t, url) {
  const page = await browser.newPage();
  t.teardown(() => page.close());
  page.on('pageerror', (error) => t.fail(error.message));
  await page.goto(url);
  return page;
}

/** Waits, across reloads, until an expression has the value. */
async function becomes(t, page, expression, expected) {
  await until(async () => (await page.evaluate(expression).catch(() => {})) === expected);
  t.pass(expected);
}

const polled = (page) => page.waitForResponse(/_dev\/stamps/);

t.test('a page reloads when anything that it is made from changes, and only then', async (t) => {
  const { url, write, root } = await startServer(t, site, { dev: true });
  const page = await open(t, `${url}/shop/doc.xml`);
  const shows = (text) => becomes(t, page, "document.querySelector('p').textContent", text);
  await shows('doc|||part');
  write({ 'shop/doc.xml': `${instruction('main.xsl')}<d>edited</d>` });
  await shows('edited|||part');
  write({ 'shop/part.xsl': part('import') });
  await shows('edited|||import');
  write({ 'shop/more.xml': '<d>new</d>' });
  await shows('edited|new||import');
  rmSync(join(root, 'shop/more.xml'));
  await shows('edited|||import');

  await page.evaluate('window.isSame = true');
  write({ 'shop/print.xsl': 'not used' });
  for (let turn = 0; turn < 6; turn++) await polled(page);
  t.equal(await page.evaluate('window.isSame'), true, 'another file changes nothing');

  write({ 'shop/look.css': 'p { order: 22 }' });
  await becomes(t, page, "getComputedStyle(document.querySelector('p')).order", '22');
  write({ 'applyxslt.yaml': 'routes: [{ path: /shop/doc.xml, parameters: { to: route } }]' });
  await shows('edited||route|import');
});

t.test('an error page takes the place of the page, and gives way to it again', async (t) => {
  const { url, write } = await startServer(t, site, { dev: true });
  const page = await open(t, `${url}/shop/new.xml`);
  t.match(await page.title(), '404');
  write({ 'shop/new.xml': site['shop/doc.xml'] });
  const offends = (line) => becomes(t, page, "document.querySelector('.at').textContent", line);
  for (const line of [valueOf('1 +'), '<open></close>', '<xsl:message terminate="yes">no</xsl:message>']) {
    write({ 'shop/part.xsl': part(`\n${line}\n`) });
    await offends(line);
  }
  t.same(await page.locator('.frames b').allTextContents(), ['name="part"', 'match="/"']);

  const workbench = await open(t, await page.evaluate("document.querySelector('a').href"));
  t.match(await workbench.locator('#failure .at').textContent(), 'terminate');
  write({ 'shop/part.xsl': part('mended') });
  await becomes(t, page, "document.querySelector('p').textContent", 'doc|||mended');
  await becomes(t, workbench, "frames[0].document.querySelector('p').textContent", 'doc|||mended');
});

t.test('the script changes neither the mode, the encoding nor the tree, and runs in each page', async (t) => {
  const html = '<html><head><title>é</title></head><body><p>é€</p></body></html>';
  const results = {
    quirks: [html, 'method="html"'],
    standards: [html, 'method="html" doctype-system="about:legacy-compat"'],
    latin: [html, 'method="html" encoding="windows-1252" doctype-public="-//W3C//DTD HTML 4.01//EN"'],
    wide: [html, 'method="html" encoding="UTF-16" doctype-system="about:legacy-compat"'],
    xhtml: [html.replace('<html', `<html ${XHTML}`), 'method="xml" encoding="UTF-16"'],
    svg: ['<svg xmlns="http://www.w3.org/2000/svg"><text>é</text></svg>', 'method="xml"'],
    frames: ['<html><head/><frameset><frame src="about:blank"/></frameset></html>', 'method="html"'],
    based: [html.replace('<head>', '<head><base href="http://other.invalid/"/>'), 'method="html"'],
  };
  const files = {
    'meta.html': iconv.encode('<!DOCTYPE html><meta charset="koi8-r"><p>я', 'koi8-r'),
    'mark.html': iconv.encode('\ufeff<!DOCTYPE html><p>я', 'utf-16be'),
  };
  for (const [name, [body, output]] of Object.entries(results)) {
    files[`${name}.xml`] = `${instruction(`${name}.xsl`)}<d/>`;
    files[`${name}.xsl`] = writing(body, { output });
  }
  const [dev, plain] = [await startServer(t, files, { dev: true }), await startServer(t, files)];
  const page = await open(t, 'about:blank');
  const facts = '[document.compatMode, document.characterSet, document.documentElement.outerHTML]';
  for (const name of Object.keys(files).filter((name) => !name.endsWith('.xsl'))) {
    await page.goto(`${plain.url}/${name}`);
    const expected = await page.evaluate(facts);
    await Promise.all([polled(page), page.goto(`${dev.url}/${name}`)]);
    t.same(await until(() => page.evaluate(facts).catch(() => {})), expected, name);
  }
});

t.test('the workbench', async (t) => {
  const { url, write } = await startServer(t, site, { dev: true });
  const page = await open(t, `${url}/_dev`);
  const text = (selector) => page.locator(selector).innerText();
  const rendered = (text) => becomes(t, page, "frames[0].document.querySelector('p').textContent", text);
  const submitting = (action) => Promise.all([page.waitForEvent('load'), action]);
  await page.reload();
  t.same(await page.locator('#document option').allTextContents(), ['/a plain+100%.xml', '/shop/doc.xml']);
  t.match(await text('#choice'), /default\.xsl[^]*shipped one[^]*ran on \/transform/);

  await submitting(page.getByRole('combobox', { name: 'Document' }).selectOption('/shop/doc.xml'));
  await page.getByLabel('Parameters').fill('to=a&b=<c>');
  await submitting(page.getByRole('button', { name: 'Transform' }).click());
  await rendered('doc||a&b=<c>|part');
  await becomes(t, page, "getComputedStyle(frames[0].document.querySelector('p')).order", '1');
  t.match(await text('#choice'), /\/shop\/main\.xsl xslt1\s+It is the first xml-stylesheet instruction/);
  t.match(await text('.messages'), /hello a&b=<c>\s+\/shop\/main\.xsl, line 3/);
  t.match(await text('#timings'), /parse\s+[\d.]+ ms\s+transform\s+[\d.]+ ms\s+total/);
  t.match(await text('#files'), '/shop/part.xsl');
  const alone = await open(t, url + (await page.getByText('Open by itself').getAttribute('href')));
  t.equal(await alone.locator('p').textContent(), 'doc||a&b=<c>|part');

  t.notOk(await page.locator('#source').isVisible());
  await page.getByText('Source', { exact: true }).click();
  write({ 'shop/part.xsl': part('edited') });
  await rendered('doc||a&b=<c>|edited');
  t.match(await text('#source'), '<p>doc||a&amp;b=&lt;c&gt;|edited</p>');
  t.ok(await page.locator('#source').isVisible(), 'the tab outlasts a reload');

  await page.getByLabel('Medium').fill('print');
  await submitting(page.getByLabel('Medium').press('Enter'));
  await rendered('printed');
  t.match(await text('#choice'), 'for the medium "print"');

  await submitting(page.getByLabel('Stylesheet', { exact: true }).selectOption('/shop/csv.xsl'));
  t.match(
    [await text('#source'), await text('header'), await text('#choice')],
    ['a,b', 'text/csv', 'request'],
  );
});

t.test('the workbench takes a pasted document, an upload and a scratch stylesheet', async (t) => {
  const { url, write } = await startServer(t, site, { dev: true });
  // A page that is made from files as new as these reloads once.
  await setTimeout(2 * FILE_SETTLE_MS);
  const page = await open(t, `${url}/_dev/?document=/shop/doc.xml`);
  const text = (selector) => page.locator(selector).innerText();
  const submitting = (action) => Promise.all([page.waitForEvent('load'), action]);
  const run = () => submitting(page.getByRole('button', { name: 'Transform' }).click());
  const rendered = () => page.frameLocator('#rendered').locator('p').textContent();

  await page.getByText('Write a scratch stylesheet').click();
  await page.getByText('Start from the stylesheet that ran').click();
  await becomes(t, page, "document.forms.choices.elements.scratch.value.includes('part.xsl')", true);
  await page
    .locator('#scratch')
    .fill((await page.locator('#scratch').inputValue()).replace('<p>', '<p>mine:'));
  await run();
  t.equal(await rendered(), 'mine:doc|||part', 'its import is found');
  t.equal(await page.frames()[1].evaluate('origin'), 'null');

  await page
    .locator('#scratch')
    .fill((await page.locator('#scratch').inputValue()).replace('mine:', 'unsent:'));
  await submitting(write({ 'shop/part.xsl': part('edited') }));
  t.equal(await rendered(), 'unsent:doc|||edited', 'an edit to a file loses nothing that was typed');

  await page.getByText('Paste or upload a document').click();
  await page.locator('#pasted').fill('<?xml version="1.0" encoding="ISO-8859-1"?><é>€</é>');
  await submitting(page.getByLabel('Engine').selectOption('xslt30'));
  t.match(await text('#choice'), /\.scratch\.xsl xslt30/);
  await page.locator('nav').getByText('Document').click();
  t.match(await text('#input'), '<é>€</é>');

  const buffer = pdfWith({ 'factur-x.xml': '<inner/>' });
  await submitting(
    page.locator('#upload').setInputFiles({ name: 'a.pdf', mimeType: 'application/pdf', buffer }),
  );
  await page.reload();
  t.equal(await text('#input'), '<inner/>');
  t.equal(await page.locator('#pasted').inputValue(), '<inner/>');
});

// Pages that applyxslt transforms, against what Chromium's own XSLT makes of the same files.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { startBrowser } from '../support/browser.js';
import { serveWithNginx } from '../support/nginx.js';
import { projectRoot, startServeCommand } from '../support/processes.js';

const page = await (await startBrowser(t)).newPage();
const nativePage = await (await startBrowser(t, { xslt: true })).newPage();
const canTransform = (page) => page.evaluate("'XSLTProcessor' in window");
const skip = (await canTransform(nativePage)) ? false : 'this Chromium has no XSLT';

async function startServers(t, folder) {
  const nginx = await serveWithNginx(t, folder);
  const ways = {
    folder: await startServeCommand(t, [folder]),
    proxy: await startServeCommand(t, ['--upstream', nginx.url]),
  };
  return { nginx, ways: Object.entries(ways) };
}

async function load(page, url) {
  await page.goto(url);
  await page.waitForFunction('document.body && document.readyState === "complete"');
  return page.evaluate(() => {
    document.querySelector('xslt-warning-banner')?.remove();
    // Releases of libxml2 differ in two things that mean nothing to a browser, and applyxslt writes them as xsltproc
    // does: the spelling of the element that names the encoding, and white space at the start of a URL.
    const charset = /<meta (?:http-equiv="Content-Type" content="text\/html; charset=|charset=")([^"]+)">/;
    const dom = document.documentElement.outerHTML
      .replace(charset, (_, name) => `<meta charset="${name.toLowerCase()}">`)
      .replaceAll(/ href=" +/g, ' href="');
    return { mode: document.compatMode, dom };
  });
}

t.equal(await canTransform(page), false, 'XSLT is off in the browser under test');

t.test('the example site', async (t) => {
  const { nginx, ways } = await startServers(t, join(projectRoot, 'examples/site'));
  for (const [way, { url }] of ways) {
    await t.test(`works through the ${way}`, async (t) => {
      await page.goto(`${url}/tides/`);
      t.equal(await page.textContent('h1'), 'Tides at Town quay', 'document()');
      t.equal(await page.locator('tr').count(), 8, 'xsl:include');
      t.equal(
        await page.evaluate('getComputedStyle(document.body).color'),
        'rgb(18, 48, 63)',
        'relative CSS',
      );
      await page.getByLabel('Heights in feet').check();
      t.equal(await page.textContent('[data-metres="4.8"]'), '15.7 ft', 'inline script');
      await Promise.all([page.waitForEvent('load'), page.getByRole('link', { name: 'Outer bar' }).click()]);
      t.equal(await page.title(), 'Tides at Outer bar', 'a link to another document');
    });
    await t.test(`is what Chromium builds, through the ${way}`, { skip }, async (t) => {
      for (const path of ['/tides/', '/tides/bar.xml']) {
        t.same(await load(page, url + path), await load(nativePage, nginx.url + path), path);
      }
    });
  }
});

t.test('habits of old stylesheets give what Chromium builds', { skip }, async (t) => {
  const folder = join(projectRoot, 'test/site/browser-xslt');
  const { nginx, ways } = await startServers(t, folder);
  for (const name of readdirSync(folder).filter((name) => name.endsWith('.xml'))) {
    const expected = await load(nativePage, `${nginx.url}/${name}`);
    for (const [way, { url }] of ways)
      t.same(await load(page, `${url}/${name}`), expected, `${name}, ${way}`);
  }
});

// The example site's upload page in Chromium, with and without script.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { startBrowser } from '../support/browser.js';
import { projectRoot, startServeCommand } from '../support/processes.js';

const { url } = await startServeCommand(t, ['--config', 'examples/applyxslt.yaml'], {
  APPLYXSLT_POSTED_CONTENT_SECURITY_POLICY: 'sandbox allow-scripts',
});
const example = (name) => readFileSync(join(projectRoot, 'examples/site/invoices', name), 'utf8');
const fileOf = (name, content) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});

const MARKUP = '"><img src=x onerror="document.title=1"></iframe>';
const good = example('valid.xml').replace('Shore power', MARKUP.replaceAll('<', '&lt;'));
const hybrid = await (await fetch(`${url}/invoices/valid.xml?xslt.format=pdf`)).arrayBuffer();

for (const javaScriptEnabled of [true, false]) {
  t.test(javaScriptEnabled ? 'with script' : 'without script', async (t) => {
    const page = await (
      await startBrowser(t, { javaScriptEnabled, viewport: { width: 360, height: 740 } })
    ).newPage();
    const send = async (...files) => {
      await page.goto(`${url}/_upload`);
      const loaded = page.waitForEvent('load');
      await page.getByLabel('Drop one or several files').setInputFiles(files);
      if (!javaScriptEnabled) await page.getByRole('button', { name: 'Check', exact: true }).click();
      await loaded;
      t.ok(await page.evaluate('document.documentElement.scrollWidth <= 360'), "it fits a phone's width");
      return page.locator('.verdict h2').allTextContents();
    };

    t.same(await send(fileOf('<b>good.xml', good)), ['<b>good.xml is valid']);
    const frame = page.frames()[1];
    t.equal(await frame.locator('td').nth(2).textContent(), MARKUP);
    t.equal(await frame.evaluate('origin'), 'null');
    t.equal(await page.title(), '<b>good.xml is valid');

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Save as PDF').click(),
    ]);
    t.match(readFileSync(await download.path(), 'latin1'), /^%PDF-/);

    t.same(await send(fileOf('bad.xml', example('flawed.xml'))), ['bad.xml is not valid']);
    t.match(
      await page.locator('.card.error').innerText(),
      /Line 8[^]*279\.40<\/total>\s+error The total must be/i,
    );

    t.same(await send(fileOf('hybrid.pdf', hybrid)), ['hybrid.pdf is valid']);
    t.match(await page.locator('.verdict').innerText(), 'taken from the attachment');

    const rubbish = fileOf('photo.jpg', [0xff, 0xd8, 0xff, 0xe0, 0, 1]);
    t.same(await send(rubbish, fileOf('a.xml', good)), ['photo.jpg cannot be read', 'a.xml is valid']);
    t.equal(await page.locator('nav a').count(), 2);
    if (!javaScriptEnabled) return;

    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'dropped.xml'));
      return transfer;
    }, good);
    await Promise.all([page.waitForEvent('load'), page.dispatchEvent('h1', 'drop', { dataTransfer })]);
    t.equal(await page.title(), 'dropped.xml is valid');
  });
}

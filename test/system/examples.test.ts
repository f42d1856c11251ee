// The examples that need PostgreSQL or a browser. test/site/examples.test.ts has the rest.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { startBrowser } from '../support/browser.js';
import { startPostgres } from '../support/postgres.js';
import { projectRoot, startServeCommand } from '../support/processes.js';

const DATABASE_URL = await startPostgres(t, readFileSync(join(projectRoot, 'examples/orders.sql'), 'utf8'));
const { url } = await startServeCommand(t, ['--config', 'examples/applyxslt.yaml'], { DATABASE_URL });
const page = await (await startBrowser(t)).newPage();

t.test('orders from a table', async (t) => {
  for (const [query, ids, total] of [
    ['', ['1001', '1002', '1003', '1004'], '673.50'],
    ['?status=open', ['1003', '1004'], '420.00'],
    ["?status=x' or '1'='1", [], '0.00'],
  ]) {
    await page.goto(`${url}/orders${query}`);
    t.same(await page.locator('td:first-child').allTextContents(), ids, query);
    t.equal(await page.textContent('main > p'), `In all: ${total} EUR`);
  }
});

t.test('the search, in a browser without XSLT', async (t) => {
  await page.goto(`${url}/search/`);
  await page.getByText('5 of 5 products').waitFor();
  await page.getByLabel('Product').fill('PLOUGH');
  t.same(await page.locator('td:nth-child(2)').allTextContents(), ['Plough anchor']);
});

t.test('the Fibonacci form', async (t) => {
  await page.goto(`${url}/fibonacci`);
  for (const [method, count, last] of [
    ['GET', '12', '144'],
    ['POST', '30', '832040'],
  ]) {
    await page.getByLabel('How many?').fill(count);
    await Promise.all([page.waitForEvent('load'), page.getByText(`Send by ${method}`).click()]);
    t.equal(await page.textContent('li:last-child'), last, method);
  }
});

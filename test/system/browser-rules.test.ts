// Chromium with its own XSLT, against Chromium without it behind applyxslt (docs/browser-xslt.md).

import t from 'tap';
import { startBrowser } from '../support/browser.js';
import { startServer } from '../support/server.js';
import { LINK, page } from './browser-rules/case.js';
import { serveCases, show } from './browser-rules/compare.js';
import * as computing from './browser-rules/computing.js';
import * as documents from './browser-rules/documents.js';
import * as results from './browser-rules/results.js';

const casesByTopic = { ...documents, ...results, ...computing };
const cases = Object.values(casesByTopic).flat();

const plain = await (await startBrowser(t)).newPage();
const native = await (await startBrowser(t, { xslt: true })).newPage();
const skip = (await native.evaluate("'XSLTProcessor' in window")) ? false : 'this Chromium has no XSLT';
const origin = await serveCases(t, cases);
const proxy = await startServer(t, {}, { root: undefined, upstream: origin.url });

for (const [topic, topicCases] of Object.entries(casesByTopic)) {
  t.test(topic, { skip }, async (t) => {
    for (const testCase of topicCases) {
      const { name, url = 'doc.xml', differs } = testCase;
      const path = `/${cases.indexOf(testCase)}/${url}`;
      const [theirs, ours] = await Promise.all([
        show(native, origin.url + path),
        show(plain, proxy.url + path),
      ]);
      if (theirs.kind === 'nothing') t.fail(`${name}: Chromium itself shows no page`);
      else if (differs === undefined) t.strictSame(ours, theirs, name);
      else t.strictNotSame(ours, theirs, `${name} differs: ${differs}`);
    }
  });
}

t.test('a navigation through a service worker gets the page, and its fetch() the XML', async (t) => {
  const forwardings = ['request', 'request, { cache: "no-store" }', 'request.clone()'];
  const files = forwardings.flatMap((args, index) => [
    [`${index}/index.html`, '<p>Home'],
    [
      `${index}/worker.js`,
      `onfetch = (event) => { const { request } = event; event.respondWith(fetch(${args})); };`,
    ],
    [`${index}/doc.xml`, `${LINK}<r/>`],
    [`${index}/page.xsl`, page('Page')],
  ]);
  const { url } = await startServer(t, Object.fromEntries(files));
  for (const [index, args] of forwardings.entries()) {
    await plain.goto(`${url}/${index}/`);
    await plain.evaluate(
      "navigator.serviceWorker.register('worker.js').then(() => navigator.serviceWorker.ready).then(() => {})",
    );
    const response = await plain.goto(`${url}/${index}/doc.xml`);
    const fetched = await plain.evaluate("fetch('doc.xml').then((response) => response.text())");
    t.strictSame(
      [response.fromServiceWorker(), await plain.textContent('body'), fetched],
      [true, 'Page', `${LINK}<r/>`],
      `fetch(${args})`,
    );
  }
});

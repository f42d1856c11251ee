// Shows the same URLs to Chromium with its XSLT, and to Chromium without it behind applyxslt.

import { extname } from 'node:path';
import { unescape } from 'node:querystring';
import type { Page } from 'playwright-core';
import { startOrigin } from '../../support/server.js';
import { type Case, filesOf } from './case.js';

const TYPES = { '.xml': 'text/xml', '.xsl': 'text/xml', '.svg': 'image/svg+xml', '.js': 'text/javascript' };

/** An ordinary web server, with a folder for each case. */
export function serveCases(t, cases: Case[]) {
  return startOrigin(t, ({ url, headers: { host } }, response) => {
    const [, index, path = ''] = /^\/(\d+)\/([^?]*)/.exec(url) ?? [];
    const file = (index && filesOf(cases[index])[unescape(path)]) || { status: 404 };
    const {
      status = 200,
      headers,
      body,
    } = typeof file === 'string' || Buffer.isBuffer(file) ? { body: file } : file;
    response.writeHead(status, { 'content-type': TYPES[extname(path)] ?? 'text/plain', ...headers });
    response.end(typeof body === 'string' ? body.replaceAll('FOLDER', `http://${host}/${index}`) : body);
  });
}

// Source text, since it runs in the browser.
const VIEW = String.raw`(() => {
  const root = document.documentElement;
  if (!root || document.querySelector('parsererror, #webkit-xml-viewer-source-xml')) return { kind: 'nothing' };
  document.querySelector('xslt-warning-banner')?.remove();
  // Chromium wraps a text result in an XHTML page.
  if (['text/plain', 'application/xhtml+xml'].includes(document.contentType) && root.querySelector('body > pre:only-child'))
    return { kind: 'text', text: root.querySelector('pre').textContent.trimEnd() };
  // The encoding may differ where it would lose characters, and with it the element that names it.
  for (const meta of root.querySelectorAll('meta[charset], meta[http-equiv=content-type i]')) meta.remove();
  for (const node of [...(document.head?.childNodes ?? [])]) if (node.data?.trim() === '') node.remove();
  return { kind: document.contentType === 'text/html' ? 'html' : 'xml', mode: document.compatMode, dom: root.outerHTML };
})()`;

/** What a browser makes of a URL. */
export async function show(page: Page, url: string) {
  await page.goto(url);
  // Chromium may put the result in the document's place after the load event.
  const view = await page.waitForFunction(`document.readyState === 'complete' && ${VIEW}`, undefined, {
    polling: 20,
  });
  return view.jsonValue() as Promise<{ kind: string }>;
}

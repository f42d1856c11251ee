// For tests of the layers below the server: a folder, a loopback origin and a transformer with real workers.

import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { defaultSiteSettings } from '#dist/resources/settings.js';
import { Site } from '#dist/resources/site.js';
import { Report } from '#dist/transform/request.js';
import { defaultTransformSettings } from '#dist/transform/settings.js';
import { Transformer } from '#dist/transform/transformer.js';

export function folderOf(t, files = {}) {
  const path = mkdtempSync(join(tmpdir(), 'applyxslt-'));
  t.teardown(() => rmSync(path, { recursive: true }));
  const write = (name, content) => {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { path, write };
}

/** Each answer, by URL or path, is a body or a handler. */
export async function originOf(t, answers) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const answer = answers[request.url] ?? answers[request.url.split('?')[0]] ?? answers['*'];
    if (typeof answer === 'function') answer(response, request);
    else response.writeHead(answer === undefined ? 404 : 200).end(answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const asked = (url) => requests.filter((request) => request.url === url);
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, asked };
}

export function siteOf(t, settings) {
  const site = new Site({ ...defaultSiteSettings, ...settings });
  t.teardown(() => site.close());
  return site;
}

export function transformerOf(t, files, { site = {}, limits = {}, cache = {}, ...settings } = {}) {
  const folder = folderOf(t, files);
  const warnings = [];
  const restarts = [];
  const defaults = defaultTransformSettings;
  const transformer = new Transformer(
    siteOf(t, { root: folder.path, ...site }),
    {
      ...defaults,
      workers: 1,
      ...settings,
      limits: { ...defaults.limits, ...limits },
      cache: { ...defaults.cache, ...cache },
    },
    { onWarning: (warning) => warnings.push(warning), onWorkerRestart: (cause) => restarts.push(cause) },
  );
  t.teardown(() => transformer.close());

  /** The source is a path or a Source; `xsl` is one reference or several. The body is left unread. */
  const start = async (source, xsl?, { parameters = {}, ...more } = {}) => {
    const report = new Report();
    const request = {
      entry: 'transform',
      source: typeof source === 'string' ? { kind: 'reference', reference: source } : source,
      stylesheets: xsl && [xsl].flat(),
      client: {},
      parameters: new Map(Object.entries(parameters)),
      ...more,
    };
    const result = await transformer.transform(request, report);
    return result && { ...result, report };
  };
  const run = async (source, xsl?, more?) => {
    const result = await start(source, xsl, more);
    const body = result?.body && ('pipe' in result.body ? await buffer(result.body) : result.body);
    return result && { ...result, text: body && Buffer.from(body).toString() };
  };
  const text = async (source, xsl?, more?) => (await run(source, xsl, more))?.text;
  return { transformer, folder, warnings, restarts, start, run, text };
}

export function posted(text, mediaType?) {
  return { kind: 'posted', bytes: Buffer.from(text), mediaType };
}

/** A stylesheet whose root template holds `body`, and whose result is text. */
export function textSheet(body, topLevel = '', version = '1.0') {
  return `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${topLevel}
    <xsl:output method="text"/><xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;
}

export function valueOf(expression) {
  return `<xsl:value-of select="${expression}"/>`;
}

export async function until(condition) {
  const deadline = Date.now() + 20_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`It never came true: ${condition}`);
    await delay(10);
  }
}

/** The promise is that an edit shows within a second, so that is how long its tests wait. */
export const aSecond = () => delay(1000);

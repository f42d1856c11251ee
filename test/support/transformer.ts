// For tests of the layers below the server: a folder, a loopback origin and a transformer with real workers.

import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { defaultSiteSettings } from '#dist/resources/settings.js';
import { Site } from '#dist/resources/gates/site.js';
import { RequestRecord } from '#dist/transform/request.js';
import { defaultTransformSettings } from '#dist/transform/settings.js';
import { Transformer } from '#dist/transform/transformer.js';
import { makeSite, startOrigin, writeFiles } from './server.js';
import { stylesheet } from './xslt.js';

export function folderOf(t, files = {}) {
  const path = makeSite(t, files);
  return { path, write: (name, content) => writeFiles(path, { [name]: content }) };
}

/** Each answer, by URL or path, is a body or a handler. */
export async function originOf(t, answers) {
  const origin = await startOrigin(t, (request, response) => {
    const answer = answers[request.url] ?? answers[request.url.split('?')[0]] ?? answers['*'];
    if (typeof answer === 'function') answer(response, request);
    else response.writeHead(answer === undefined ? 404 : 200).end(answer);
  });
  return { ...origin, asked: (url) => origin.requests.filter((request) => request.url === url) };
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
    const report = new RequestRecord();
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
  const template = `<xsl:template match="/">${body}</xsl:template>`;
  return stylesheet(`${topLevel}\n    <xsl:output method="text"/>${template}`, version);
}

/** The promise is that an edit shows within a second, so that is how long its tests wait. */
export const aSecond = () => delay(1000);

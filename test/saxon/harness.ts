import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import t from 'tap';
import { saxonEngine } from '#dist/engines/saxon/index.js';
import { parseXml } from '#dist/xml/parse.js';
import { withTrees } from '#dist/xml/tree.js';

export const BASE = 'http://site.invalid/dir/';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'applyxslt-test-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const cacheDirectory = temporaryFolder();

export function stylesheet(body, attributes = '') {
  return `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" ${attributes}
    xmlns:xs="http://www.w3.org/2001/XMLSchema" exclude-result-prefixes="#all">${body}</xsl:stylesheet>`;
}

/** A stylesheet with a named template for each entry, so that many cases share one compilation. */
export function templates(bodies, declarations = '', attributes = '') {
  const named = Object.entries(bodies).map(
    ([name, body]) => `<xsl:template name="${name}">${body}</xsl:template>`,
  );
  return stylesheet(declarations + named.join('\n'), attributes);
}

/** Serves `files`, by name relative to BASE; an Error is thrown and a URL followed. `log` lists the reads. */
export function resolverOf(files) {
  const log = [];
  const read = (uri, purpose) => {
    const name = decodeURI(uri.replace(BASE, ''));
    log.push(`${purpose} ${name}`);
    if (files[name] instanceof Error) throw files[name];
    if (files[name] instanceof URL) return read(files[name].href, purpose);
    return files[name] === undefined ? undefined : { uri, bytes: Buffer.from(files[name]) };
  };
  const document = (uri) => {
    const resource = read(uri, 'document');
    return resource && parseXml(resource, { readEntity: (entity) => read(entity, 'entity') });
  };
  return { read, document, log };
}

export const parse = (text, name = 'source.xml') => parseXml({ uri: BASE + name, bytes: Buffer.from(text) });

export async function compile(files, { entry = 'main.xsl', ...saxon } = {}) {
  const resolver = resolverOf(files);
  const compiled = await saxonEngine.compile(BASE + entry, { resolver, saxon: { cacheDirectory, ...saxon } });
  const loaded = saxonEngine.load(structuredClone(compiled));

  function run({ source = '<a/>', parameters = () => ({}), ...options } = {}) {
    const chunks = [];
    const messages = [];
    const warnings = [];
    let type;
    let volatile = false;
    withTrees(() =>
      loaded.run(
        {
          source: source === null ? undefined : parse(source),
          parameters: new Map(Object.entries(parameters())),
          resolver,
          onMessage: ({ text }) => messages.push(text),
          onWarning: ({ message }) => warnings.push(message),
          onVolatile: () => (volatile = true),
          ...options,
        },
        options.sink ?? {
          start: (started) => (type = started),
          write: (chunk) => chunks.push(Buffer.from(chunk)),
        },
      ),
    );
    const bytes = Buffer.concat(chunks);
    return { type, bytes, text: bytes.toString(), messages, warnings, volatile };
  }

  const call = (initialTemplate, options = {}) => run({ initialTemplate, ...options });
  return { compiled, loaded, resolver, run, call };
}

export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

export const rejectionOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Nothing was thrown.')),
    (error) => error,
  );

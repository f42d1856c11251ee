// Runs an engine, by default xslt1, in this thread, on local files or on texts given by name.

import { readFileSync, statSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileStylesheet, loadStylesheet } from '#dist/engines/index.js';
import type { EngineChoice, Resolver, RunOptions } from '#dist/engines/engine.js';
import type { Warning } from '#dist/errors.js';
import { parseXml } from '#dist/xml/parse.js';
import type { ResultType } from '#dist/xml/serialize/output.js';
import { withTrees } from '#dist/xml/tree.js';
import { decodeResult } from './result-tree.js';

export function resolverOver(bytesOf: (uri: string) => Uint8Array | undefined): Resolver {
  const read = (uri: string, purpose?: string) => {
    const bytes = purpose === 'listing' ? undefined : bytesOf(uri);
    return bytes && { uri, bytes };
  };
  const document = (uri: string) => {
    const resource = read(uri);
    return resource && parseXml(resource, { readEntity: read });
  };
  return { read, document };
}

export const fileResolver = resolverOver((uri) =>
  uri.startsWith('file:') && statSync(fileURLToPath(uri), { throwIfNoEntry: false })?.isFile()
    ? readFileSync(fileURLToPath(uri))
    : undefined,
);

export async function transformWith(
  resolver: Resolver,
  stylesheetUri: string,
  sourceUri: string,
  options: Partial<RunOptions> = {},
  { engine = 'xslt1' as EngineChoice, ...context } = {},
) {
  const compiled = await compileStylesheet(
    { uris: [stylesheetUri], fromInstruction: false, engine },
    { resolver, ...context },
  );
  const stylesheet = await loadStylesheet(compiled);
  const chunks: Buffer[] = [];
  const warnings: Warning[] = [...compiled.warnings];
  let type!: ResultType;
  withTrees(() =>
    stylesheet.run(
      {
        source: resolver.document(sourceUri),
        resolver,
        onWarning: (warning) => warnings.push(warning),
        ...options,
      },
      { start: (announced) => (type = announced), write: (chunk) => chunks.push(Buffer.from(chunk)) },
    ),
  );
  const bytes = Buffer.concat(chunks);
  return { ...type, bytes, text: decodeResult(bytes, type.encoding), chunks, warnings, compiled };
}

export function transformFiles(stylesheet: string, source: string, parameters: Record<string, string> = {}) {
  return transformWith(fileResolver, pathToFileURL(stylesheet).href, pathToFileURL(source).href, {
    parameters: new Map(Object.entries(parameters)),
  });
}

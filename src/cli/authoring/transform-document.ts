import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { EngineName } from '../../engines/engine.js';
import { ApplyXsltError } from '../../errors.js';
import { type ParameterInput, Report, type Source } from '../../transform/request.js';
import { defaultTransformSettings, type TransformSettings } from '../../transform/settings.js';
import { Transformer } from '../../transform/transformer.js';
import { CataloguedFiles } from './catalog.js';
import { errorText, warningText } from './diagnostics.js';
import { type Body, chunksOf, prepareOutput, isClosedPipe, replaceFile } from './output.js';

const LINE_FEED = 0x0a;

export interface TransformFlags {
  xsl?: string[];
  parameters: Map<string, ParameterInput>;
  output?: string;
  select?: string;
  media?: string;
  template?: string;
  mode?: string;
  engine?: EngineName;
  allowJavascript?: boolean;
}

/** The server's limits protect it from strangers; here the user can wait, or press Ctrl-C. */
function settingsFor(flags: TransformFlags): TransformSettings {
  const defaults = defaultTransformSettings;
  return {
    ...defaults,
    engine: flags.engine,
    stylesheetChoice: 'first',
    workers: 1,
    timeout: Infinity,
    selectTimeout: Infinity,
    compileTimeout: Infinity,
    queueTimeout: Infinity,
    limits: {
      ...defaults.limits,
      maxOutputBytes: Infinity,
      maxMemoryBytes: 4 * defaults.limits.maxMemoryBytes,
      maxQueueBytes: Infinity,
      maxChain: Infinity,
      maxSelectLength: Infinity,
      maxReads: Infinity,
    },
    cache: { ...defaults.cache, enabled: false },
    saxon: { allowJavaScript: flags.allowJavascript },
  };
}

/** A pipe or a device, such as /dev/null or what a shell makes of `<(command)`. */
function isStream(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

async function sourceOf(document: string | undefined): Promise<Source | undefined> {
  if (document === undefined) return undefined;
  if (document !== '-' && !isStream(document)) return { kind: 'reference', reference: document };
  const bytes = await buffer(document === '-' ? process.stdin : createReadStream(document));
  return { kind: 'fetched', reference: '-', bytes };
}

/** Keeps a terminal's prompt off the result's last line. */
async function* endingLine(body: Body): AsyncIterable<Uint8Array | string> {
  let last = LINE_FEED;
  for await (const chunk of chunksOf(body)) {
    last = chunk.at(-1) ?? last;
    yield chunk;
  }
  if (last !== LINE_FEED) yield '\n';
}

function write(body: Body, output = '-'): Promise<void> {
  if (output === '-' || output === '/dev/stdout') {
    return pipeline(process.stdout.isTTY ? endingLine(body) : chunksOf(body), process.stdout);
  }
  return isStream(output) ? pipeline(chunksOf(body), createWriteStream(output)) : replaceFile(output, body);
}

async function run(
  transformer: Transformer,
  document: string | undefined,
  flags: TransformFlags,
  report: Report,
): Promise<void> {
  const { xsl, parameters, select, template, mode } = flags;
  const result = await transformer.transform(
    {
      entry: xsl === undefined && select === undefined ? 'own-url' : 'transform',
      source: await sourceOf(document),
      stylesheets: xsl,
      client: { medium: flags.media, isNavigating: true },
      parameters,
      select,
      template,
      mode,
    },
    report,
  );
  if (result === undefined) {
    const message = 'The document names no XSLT stylesheet. Name one with --xsl.';
    throw new ApplyXsltError('stylesheet-not-found', message, { file: document });
  }
  await write(result.body!, flags.output);
}

/** Gives the exit code. */
export async function transformDocument(
  document: string | undefined,
  flags: TransformFlags,
): Promise<number> {
  prepareOutput();
  const transformer = new Transformer(new CataloguedFiles(process.env.XML_CATALOG_FILES), settingsFor(flags));
  const report = new Report();
  let failure = '';
  try {
    await run(transformer, document, flags, report);
  } catch (error) {
    if (!isClosedPipe(error)) failure = errorText(error);
  }
  await transformer.close();
  for (const warning of report.warnings) process.stderr.write(warningText(warning));
  for (const { text } of report.messages) process.stderr.write(`${text}\n`);
  process.stderr.write(failure);
  return failure === '' ? 0 : 1;
}

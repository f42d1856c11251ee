import { createWriteStream } from 'node:fs';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { loading } from '../../config/problems.js';
import { ApplyXsltError } from '../../errors.js';
import { checkedExtensions } from '../../transform/extension-module.js';
import { type ParameterInput, RequestRecord } from '../../transform/request.js';
import { defaultTransformSettings, type TransformSettings } from '../../transform/settings.js';
import { Transformer } from '../../transform/transformer.js';
import { COMMAND_MEMORY_BYTES } from '../command-memory.js';
import type { PdfFlags, StylesheetFlags } from '../engine-flags.js';
import { errorText, warningText } from './diagnostics.js';
import { type Body, chunksOf, prepareOutput, isClosedPipe, replaceFile } from './output.js';
import { folderUriOf, writeResultFiles } from './result-files.js';
import { isStream, UserFiles } from './user-files.js';

const LINE_FEED = 0x0a;
const NO_DOCUMENT =
  'error: the stylesheet has no xsl:initial-template, so name a document, or - for standard input, or give --template\n';

export interface TransformFlags extends StylesheetFlags, PdfFlags {
  xsl?: string[];
  parameters: Map<string, ParameterInput>;
  output?: string;
  outDir?: string;
  select?: string;
  media?: string;
  template?: string;
  mode?: string;
  allowJavascript?: boolean;
}

/** The server's limits protect it from strangers; here the user can wait, or press Ctrl-C. */
export function settingsFor(
  flags: StylesheetFlags &
    PdfFlags &
    Pick<TransformFlags, 'allowJavascript'> &
    Pick<TransformSettings, 'xsdVersion'>,
): TransformSettings {
  const { extensions } = flags;
  const defaults = defaultTransformSettings;
  return {
    ...defaults,
    engine: flags.engine,
    xsdVersion: flags.xsdVersion,
    staticParameters: flags.staticParam ?? {},
    xinclude: flags.xinclude,
    assertions: flags.assertions,
    extensions: extensions === undefined ? undefined : loading(() => checkedExtensions(resolve(extensions))),
    pdf: {
      fonts: flags.pdfFonts?.map((folder) => resolve(folder)) ?? [],
      profile: flags.pdfProfile,
      attachSource: flags.pdfAttachSource,
    },
    stylesheetChoice: 'first',
    workers: 1,
    timeout: Infinity,
    selectTimeout: Infinity,
    compileTimeout: Infinity,
    queueTimeout: Infinity,
    limits: {
      ...defaults.limits,
      maxBodyBytes: Infinity,
      maxDocumentBytes: Infinity,
      maxOutputBytes: Infinity,
      maxMemoryBytes: COMMAND_MEMORY_BYTES,
      maxQueueBytes: Infinity,
      maxChain: Infinity,
      maxSelectLength: Infinity,
      maxReads: Infinity,
      maxPages: Infinity,
    },
    cache: { ...defaults.cache, enabled: false },
    saxon: { allowJavaScript: flags.allowJavascript },
  };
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
    // Ending a socket would end it for the commands that follow in a script too.
    return pipeline(process.stdout.isTTY ? endingLine(body) : chunksOf(body), process.stdout, { end: false });
  }
  return isStream(output) ? pipeline(chunksOf(body), createWriteStream(output)) : replaceFile(output, body);
}

async function run(
  transformer: Transformer,
  files: UserFiles,
  document: string | undefined,
  flags: TransformFlags,
  record: RequestRecord,
): Promise<void> {
  const { xsl, parameters, select, template, mode, format, outDir } = flags;
  const stylesheets: string[] = [];
  for (const name of xsl ?? []) stylesheets.push(await files.open(name));
  const result = await transformer.transform(
    {
      entry: 'transform',
      source:
        document === undefined ? undefined : { kind: 'reference', reference: await files.open(document) },
      stylesheets,
      client: { medium: flags.media ?? (format && 'print') },
      format,
      parameters,
      select,
      template,
      mode,
      baseOutputUri: outDir === undefined ? undefined : folderUriOf(outDir),
    },
    record,
  );
  if (result === undefined || record.reason === 'default') {
    const message = 'The document names no XSLT stylesheet. Name one with --xsl.';
    throw new ApplyXsltError('stylesheet-not-found', message, { file: document });
  }
  await write(result.body!, flags.output);
  if (outDir !== undefined) await writeResultFiles(outDir, record.resultDocuments ?? []);
}

/** Gives the exit code. */
export async function transformDocument(
  document: string | undefined,
  flags: TransformFlags,
): Promise<number> {
  prepareOutput();
  const record = new RequestRecord();
  const files = new UserFiles(flags.catalog);
  const transformer = new Transformer(files, { ...settingsFor(flags), compilesInRunners: true });
  let failure = '';
  let exitCode = 0;
  try {
    await run(transformer, files, document, flags, record);
  } catch (error) {
    if (!isClosedPipe(error)) {
      const lacksSource = error instanceof ApplyXsltError && error.code === 'no-source';
      failure = lacksSource ? NO_DOCUMENT : errorText(error);
      exitCode = lacksSource ? 2 : 1;
    }
  }
  await transformer.close();
  for (const warning of record.warnings) process.stderr.write(warningText(warning));
  for (const { text } of record.messages) process.stderr.write(`${text}\n`);
  process.stderr.write(failure);
  return exitCode;
}

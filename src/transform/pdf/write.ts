// Formats a job's result in a worker.

import { posix } from 'node:path';
import { ApplyXsltError, type Warning } from '../../errors.js';
import { FoMistake, formatPdf, type PdfOptions } from '../../fo/index.js';
import { isJson } from '../../resources/gate.js';
import { percentDecode } from '../../xml/platform.js';
import { rootElementOf } from '../../xml/prolog.js';
import { documentToString } from '../../xml/serialize/libxslt/document.js';
import { PDF_TYPE, type ResultSink } from '../../xml/serialize/output.js';
import type { TreeDocument } from '../../xml/tree.js';
import type { RunJob } from '../pool/protocol.js';
import type { Channel } from '../worker/channel.js';
import { FONT_FILE, fontListingUri } from './fonts.js';
import { placeInStylesheet, placeOf } from './mistake-place.js';
import { isFo, whyNoPdf } from './not-fo.js';

export interface PdfRun {
  job: RunJob;
  read: Channel['read'];
  maxPages: number;
  openSource(wantsPositions: boolean): TreeDocument | undefined;
  onWarning(warning: Warning): void;
}

function attachmentOf({ job, openSource }: PdfRun): PdfOptions['attachment'] {
  const { source, unwrap } = job;
  if (source === undefined) throw new ApplyXsltError('transform-failed', 'pdf.attachSource needs a source.');
  const document = openSource(false)!;
  const isAsSent = unwrap === undefined && !isJson(source.mediaType);
  const { name } = posix.parse(percentDecode(new URL(source.uri).pathname));
  return {
    document,
    bytes: isAsSent ? source.bytes : Buffer.from(documentToString(document)),
    // A source that is no file has a dotfile's name.
    name: `${/^[^.]/.test(name) ? name : 'source'}.xml`,
  };
}

function optionsOf(run: PdfRun): PdfOptions {
  const { job, read, maxPages, onWarning } = run;
  const { profile, attachSource, fontFolders } = job.pdf!;
  const fonts = new Set<string>();
  const listFonts = (index: number): string[] =>
    Buffer.from(read(fontListingUri(index), 'font')?.bytes ?? [])
      .toString()
      .split('\n');
  return {
    ...{ maxPages, profile, onWarning },
    read: (uri) => read(uri, fonts.has(uri) ? 'font' : 'text'),
    baseUris: [job.source?.uri ?? [], job.modules?.[0] ?? []].flat(),
    attachment: attachSource ? attachmentOf(run) : undefined,
    fontUris() {
      for (let index = 0; index < fontFolders; index++)
        for (const uri of listFonts(index)) if (FONT_FILE.test(uri)) fonts.add(uri);
      return [...fonts];
    },
  };
}

function placed(mistake: FoMistake, fo: TreeDocument, { job, read, openSource }: PdfRun): ApplyXsltError {
  const isSourceItself =
    job.steps.length === (job.validation?.names.length ?? 0) && job.selections === undefined;
  const place = isSourceItself
    ? placeOf(openSource(true)!.root + mistake.node - fo.root)
    : placeInStylesheet(mistake, job.modules ?? [], read);
  const isClientsFault = isSourceItself && job.provenance === 'posted';
  return new ApplyXsltError(isClientsFault ? 'body-malformed' : mistake.code, mistake.message, place);
}

export function writePdf(fo: TreeDocument, run: PdfRun, sink: ResultSink): void {
  const root = rootElementOf(fo);
  if (!isFo(root))
    throw new ApplyXsltError(run.job.pdf!.isAsked ? 'bad-parameter' : 'transform-failed', whyNoPdf(root));

  sink.start(PDF_TYPE);
  try {
    formatPdf(fo, optionsOf(run), (bytes) => sink.write(bytes));
  } catch (error) {
    throw error instanceof FoMistake ? placed(error, fo, run) : error;
  }
}

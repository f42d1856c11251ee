// The entry `applyxslt/pdf`. docs/pdf.md is its manual.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ApplyXsltError } from '../errors.js';
import { FoMistake, formatPdf, type PdfOptions } from '../fo/index.js';
import { PDF_PROFILES } from '../transform/pdf/choices.js';
import { FONT_FILE } from '../transform/pdf/fonts.js';
import { placeOf } from '../transform/pdf/mistake-place.js';
import { isFo, whyNoPdf } from '../transform/pdf/not-fo.js';
import { defaultTransformSettings } from '../transform/settings.js';
import { rootElementOf } from '../xml/prolog.js';
import { PDF_TYPE } from '../xml/serialize/output.js';
import { withTrees } from '../xml/tree.js';
import { declaringUtf8 } from '../xml/xml-text.js';
import { Inputs } from './inputs.js';
import { collectResult } from './result.js';
import type { Input, ReadOptions, Result } from './types.js';

export interface RenderOptions extends ReadOptions {
  /** Folders of fonts, as paths or `file:` URLs. They are read from the disk, whatever the resolver. */
  fonts?: readonly (string | URL)[];
  profile?: 'PDF/A-3b';
  /** XML to attach, such as the invoice that the XSL-FO was made from. */
  attachSource?: Input;
  /** By default, 10,000. */
  maxPages?: number;
}

export type Pdf = Pick<Result, 'bytes' | 'contentType'>;

function fontUrisIn(folder: string | URL): string[] {
  const path = folder instanceof URL ? fileURLToPath(folder) : folder;
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => FONT_FILE.test(name))
    .sort()
    .map((name) => pathToFileURL(join(path, name)).href);
}

function attachmentOf(source: Input, inputs: Inputs): PdfOptions['attachment'] {
  const resource = inputs.sourceOf(source, 'source');
  const document = inputs.parseResource(resource, source instanceof URL);
  // Text has become UTF-8, whatever its declaration said.
  const bytes = typeof source === 'string' ? Buffer.from(declaringUtf8(source)) : resource.bytes;
  return { bytes, document, name: 'source.xml' };
}

/** Formats XSL-FO, such as the result of a transformation, on the calling thread. */
export async function renderPdf(fo: Input | Result, options: RenderOptions = {}): Promise<Pdf> {
  const {
    profile,
    attachSource,
    onWarning = () => {},
    maxPages = defaultTransformSettings.limits.maxPages,
  } = options;
  if (profile !== undefined && !PDF_PROFILES.includes(profile))
    throw new TypeError(`profile must be ${PDF_PROFILES.join(' or ')}.`);

  const inputs = new Inputs(options);
  const disk = new Inputs({});
  const fonts = (options.fonts ?? []).flatMap(fontUrisIn);
  const input = typeof fo === 'object' && 'contentType' in fo ? fo.text : fo;
  if (typeof fo === 'object' && 'contentType' in fo && fo.contentType.startsWith('text/html'))
    throw new ApplyXsltError('transform-failed', whyNoPdf({ uri: '', local: 'html' }));
  const resource = inputs.sourceOf(input, 'fo');

  const { bytes } = withTrees(() => {
    const document = inputs.parseResource(resource, input instanceof URL);
    if (!isFo(rootElementOf(document)))
      throw new ApplyXsltError('transform-failed', whyNoPdf(rootElementOf(document)));
    const pdfOptions: PdfOptions = {
      ...{ profile, maxPages, onWarning },
      read: (uri) => (fonts.includes(uri) ? disk : inputs).read(uri, 'text'),
      baseUris: [resource.uri],
      fontUris: () => fonts,
      attachment: attachSource === undefined ? undefined : attachmentOf(attachSource, inputs),
    };
    try {
      return collectResult((sink) => {
        sink.start(PDF_TYPE);
        formatPdf(document, pdfOptions, sink.write);
      });
    } catch (error) {
      if (!(error instanceof FoMistake)) throw error;
      const { root } = inputs.parseResource(resource, input instanceof URL, true);
      throw new ApplyXsltError(error.code, error.message, placeOf(root + error.node - document.root));
    }
  });
  return { bytes, contentType: PDF_TYPE.mediaType };
}

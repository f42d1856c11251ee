// Small documents of XSL-FO, and a way to format them.

import { formatPdf, type PdfOptions } from '#dist/fo/index.js';
import { parseXml } from '#dist/xml/parse.js';
import { withTrees } from '#dist/xml/tree.js';

const NAMESPACES =
  'xmlns="http://www.w3.org/1999/XSL/Format" xmlns:fox="http://xmlgraphics.apache.org/fop/extensions"';

/** In Courier of 10 points, each character is 6 points wide. With lines of 10 points, a place is easy to work out. */
export const TYPEWRITER = 'font-family="Courier" font-size="10pt" line-height="10pt"';

export const root = (content: string, properties = TYPEWRITER): string =>
  `<root ${NAMESPACES} ${properties}>${content}</root>`;

export const master = (name: string, width: number, height: number, regions = '<region-body/>'): string =>
  `<simple-page-master master-name="${name}" page-width="${width}pt" page-height="${height}pt">${regions}</simple-page-master>`;

export const sequence = (flow: string, { reference = 'page', properties = '', statics = '' } = {}): string =>
  `<page-sequence master-reference="${reference}" ${properties}>${statics}<flow flow-name="xsl-region-body">${flow}</flow></page-sequence>`;

/** By default a page has five lines of twenty characters. */
export function document(
  flow: string,
  { width = 120, height = 50, regions = '<region-body/>', statics = '' } = {},
): string {
  const masters = `<layout-master-set>${master('page', width, height, regions)}</layout-master-set>`;
  return root(masters + sequence(flow, { statics }));
}

export const blocks = (texts: string, properties = ''): string =>
  texts.replace(/\S+\s*/g, (text) => `<block ${properties}>${text.trim()}</block>`);

export interface Formatting extends Partial<Omit<PdfOptions, 'attachment'>> {
  /** By their paths under file:///. */
  files?: Record<string, Uint8Array | string>;
  source?: string;
}

export function format(
  fo: string,
  { files = {}, source, ...options }: Formatting = {},
): { pdf: Buffer; warnings: string[] } {
  const chunks: Uint8Array[] = [];
  const warnings: string[] = [];
  const read = (uri: string): ReturnType<PdfOptions['read']> => {
    const content = files[uri.slice('file:///'.length)];
    return content === undefined ? undefined : { uri, bytes: Buffer.from(content) };
  };

  withTrees(() => {
    const bytes = Buffer.from(source ?? '');
    const attachment =
      source === undefined
        ? undefined
        : { bytes, name: 'source.xml', document: parseXml({ uri: 'file:///source.xml', bytes }) };
    const defaults: PdfOptions = {
      read,
      baseUris: ['file:///document.fo'],
      fontUris: () => [],
      maxPages: 1000,
      attachment,
      onWarning: ({ message }) => warnings.push(message),
    };
    const tree = parseXml({ uri: 'file:///document.fo', bytes: Buffer.from(fo) });
    formatPdf(tree, { ...defaults, ...options }, (chunk) => chunks.push(chunk));
  });
  return { pdf: Buffer.concat(chunks), warnings };
}

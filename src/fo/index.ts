// Formats XSL-FO as PDF. docs/formatter.md describes the steps.

import { childElements } from '../xml/children.js';
import { ApplyXsltError } from '../errors.js';
import type { TreeDocument } from '../xml/tree.js';
import { Printer } from './drawing/printer.js';
import { Fonts } from './fonts/selection.js';
import { Images } from './images/images.js';
import { Warnings } from './mistakes.js';
import type { PdfOptions } from './options.js';
import { References } from './pages/references.js';
import { makePages } from './pages/sequences.js';
import { FoObject } from './properties/objects.js';
import { validate } from './properties/validation.js';

export { FoMistake } from './mistakes.js';
export type { PdfOptions } from './options.js';

/** Call it inside `withTrees`. It writes the PDF as the pages are done, and gives the same bytes for the same input. */
export function formatPdf(fo: TreeDocument, options: PdfOptions, write: (bytes: Uint8Array) => void): void {
  const [element] = childElements(fo.root);
  if (element === undefined)
    throw new ApplyXsltError('transform-failed', 'The result has no fo:root to format.');
  const warnings = new Warnings((warning) => options.onWarning(warning));
  const references = new References(validate(element, warnings));

  const root = new FoObject(element, undefined, warnings);
  const resources = { fonts: new Fonts(options), images: new Images(options), references };
  const printer = new Printer(root, resources, options, write);
  makePages(root, { ...resources, maxPages: options.maxPages, print: (page) => printer.print(page) });
  printer.end();
}

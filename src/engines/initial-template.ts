// Where a run starts that has no source and names no template (XSLT 3.0 §2.3.4).

import { ApplyXsltError } from '../errors.js';
import { clarkName, XSLT_NAMESPACE } from '../xml/names.js';

export const INITIAL_TEMPLATE = clarkName(XSLT_NAMESPACE, 'initial-template');

/** For a failure of such a run. If the stylesheet lacks that template, it is the source that is missing. */
export function explainSourceless(error: unknown, message: string): unknown {
  const lacksTemplate = error instanceof ApplyXsltError && error.details.w3cCode === 'XTDE0040';
  return lacksTemplate ? new ApplyXsltError('no-source', message) : error;
}

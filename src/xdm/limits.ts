// V8 ends the whole process, not just the worker, when one allocation is far too large. So sizes are checked first.

import { ApplyXsltError } from '../errors.js';

/** Also the most that a JavaScript Map or Set can hold. */
export const MAX_ITEMS = 2 ** 24;

/** To be called before making a sequence, array or map of a length that the stylesheet chose. */
export function checkLength(length: number | bigint): void {
  if (length <= MAX_ITEMS) return;
  const message = `A sequence, array or map may hold ${MAX_ITEMS} items, but this one would hold ${length}.`;
  throw new ApplyXsltError('memory-limit', message, { w3cCode: 'XPDY0130' });
}

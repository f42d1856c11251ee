// V8 ends the whole process, not just the worker, when one allocation is far too large. So sizes are checked first.
// To replace text without making a list of the matches, see xml/replace.ts.

import { ApplyXsltError } from '../errors.js';
import { MAX_URI_LENGTH } from '../xml/url.js';

/** Also the most that a JavaScript Map or Set can hold. */
export const MAX_ITEMS = 2 ** 24;
const MAX_SYNTAX_LENGTH = 2 ** 20;

export function refuseSize(message: string): never {
  throw new ApplyXsltError('memory-limit', message, { w3cCode: 'XPDY0130' });
}

/** To be called before making a sequence, array or map of a length that the stylesheet chose. */
export function checkLength(length: number | bigint): void {
  if (length <= MAX_ITEMS) return;
  refuseSize(`A sequence, array or map may hold ${MAX_ITEMS} items, but this one would hold ${length}.`);
}

/** To be called before taking apart a picture, pattern or expression. `what` begins the message: `A picture`. */
export function checkSyntaxLength(text: string, what: string, most = MAX_SYNTAX_LENGTH): void {
  if (text.length > most) refuseSize(`${what} may have ${most} characters, but this one has ${text.length}.`);
}

/** To be called before parsing a URI. A `data:` URI holds a whole document, so it may be longer than other syntax. */
export function checkUriLength(uri: string): void {
  checkSyntaxLength(uri, 'A URI', MAX_URI_LENGTH);
}

/**
 * To be called before JavaScript's own `match` or `replace` with a stylesheet's pattern, since they make a list with
 * some items for each match.
 */
export function checkMatchCount(text: string, pattern: RegExp, itemsPerMatch = 1): void {
  if (!pattern.global || text.length * itemsPerMatch < MAX_ITEMS) return;
  const matches = text.matchAll(new RegExp(pattern));
  for (let count = 1; !matches.next().done; count++) checkLength(count * itemsPerMatch);
}

/** `text.replace(pattern, replacement)`, where the replacement may refer to groups with `$`. */
export function checkedReplace(text: string, pattern: RegExp, replacement: string): string {
  let parts = 1;
  for (let at = replacement.indexOf('$'); at >= 0; at = replacement.indexOf('$', at + 1)) parts++;
  checkLength(parts);
  checkMatchCount(text, pattern, parts);
  return text.replace(pattern, replacement);
}

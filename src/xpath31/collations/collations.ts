// Collations by URI (Functions and Operators 3.1, §5.3). `undefined` stands for the order of code points.

import { checkUriLength } from '../../runtime/limits.js';
import { compareCodepoints } from '../../xdm/atomic/compare.js';
import { fail } from '../../xdm/errors.js';
import { replaceEach } from '../../xml/replace.js';
import { resolveUri } from '../uris.js';
import type { SearchingCollation } from './searching-collation.js';
import { ucaCollation } from './uca.js';

export const CODEPOINT_COLLATION = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';
export const UCA_COLLATION = 'http://www.w3.org/2013/collation/UCA';
const ASCII_CASELESS_COLLATION =
  'http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive';
const SAXON_COLLATION = 'http://saxon.sf.net/collation';
const MAX_COLLATIONS = 64;

const asciiLower = (text: string): string => replaceEach(text, /[A-Z]+/g, (letters) => letters.toLowerCase());

const asciiCaseless: SearchingCollation = {
  compare: (left, right) => compareCodepoints(asciiLower(left), asciiLower(right)),
  key: asciiLower,
  find(text, part) {
    const start = asciiLower(text).indexOf(asciiLower(part));
    return start < 0 ? undefined : [start, start + part.length];
  },
  startsWith: (text, part) => asciiLower(text).startsWith(asciiLower(part)),
  endsWith: (text, part) => asciiLower(text).endsWith(asciiLower(part)),
};

/** Stylesheets written for Saxon name its own collations, whose parameters have these equivalents. */
const SAXON_PARAMETERS = new Map([
  ['ignore-case=yes', 'strength=secondary'],
  ['ignore-modifiers=yes', 'strength=primary'],
  ['ignore-symbols=yes', 'alternate=blanked'],
  ['alphanumeric=yes', 'numeric=yes'],
  ['case-order=upper-first', 'caseFirst=upper'],
  ['case-order=lower-first', 'caseFirst=lower'],
]);

const known = new Map<string, SearchingCollation | undefined>();

function make(uri: string): SearchingCollation | undefined {
  if (uri === ASCII_CASELESS_COLLATION) return asciiCaseless;
  checkUriLength(uri);
  const [family, query = ''] = uri.split('?');
  const parameters = query.split(/[;&]/).filter((parameter) => parameter !== '');
  if (family === UCA_COLLATION) return ucaCollation(parameters);
  if (family !== SAXON_COLLATION) return undefined;
  return ucaCollation(parameters.map((parameter) => SAXON_PARAMETERS.get(parameter) ?? parameter));
}

function lookUp(uri: string): SearchingCollation | undefined {
  if (!known.has(uri)) {
    if (known.size === MAX_COLLATIONS) known.clear();
    known.set(uri, make(uri));
  }
  return known.get(uri);
}

const absolute = (uri: string, baseUri: string | undefined): string =>
  baseUri === undefined || known.get(uri) !== undefined ? uri : resolveUri(uri, baseUri);

export function isKnownCollation(uri: string, baseUri?: string): boolean {
  const resolved = absolute(uri, baseUri);
  return resolved === CODEPOINT_COLLATION || lookUp(resolved) !== undefined;
}

/** XSLT has its own codes for a collation that is not known. */
export function collationOf(
  uri: string,
  baseUri?: string,
  w3cCode = 'FOCH0002',
): SearchingCollation | undefined {
  if (uri === CODEPOINT_COLLATION) return undefined;
  const resolved = absolute(uri, baseUri);
  if (resolved === CODEPOINT_COLLATION) return undefined;
  return lookUp(resolved) ?? fail(w3cCode, `The collation "${uri}" is not supported.`);
}

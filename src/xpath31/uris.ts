// URI references by RFC 3986. The platform's URL will not do for fn:resolve-uri: it escapes and normalizes.

import { checkUriLength } from '../runtime/limits.js';

const COMPONENTS = /^([a-z][a-z0-9+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/is;
const SCHEME = /^[a-z][a-z0-9+.-]*:/i;
const BAD_ESCAPE_OR_FRAGMENT = /%(?![0-9a-f]{2})|#.*#/is;
const COLON_IN_FIRST_SEGMENT = /^[^/?#]*:/;

export function hasScheme(uri: string): boolean {
  return SCHEME.test(uri);
}

/** Lenient, as XML is: spaces and other characters that would need escaping pass. */
export function isUriReference(text: string): boolean {
  return !BAD_ESCAPE_OR_FRAGMENT.test(text) && (hasScheme(text) || !COLON_IN_FIRST_SEGMENT.test(text));
}

/** §5.2.4. */
function withoutDotSegments(path: string): string {
  if (!path.includes('.')) return path;
  checkUriLength(path);
  const segments = path.split('/');
  const floor = path.startsWith('/') ? 1 : 0;
  const kept: string[] = [];
  segments.forEach((segment, index) => {
    if (segment === '..' && kept.length > floor) kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (index === segments.length - 1) kept.push('');
  });
  return kept.join('/');
}

/** §5.2.2, except that an absolute reference is left as it is. */
export function resolveUri(reference: string, base: string): string {
  if (hasScheme(reference)) return reference;
  const [, , authority, path, query, fragment = ''] = COMPONENTS.exec(reference)!;
  const [, scheme = '', baseAuthority = '', basePath, baseQuery = ''] = COMPONENTS.exec(base)!;
  const start = scheme + (authority ?? baseAuthority);
  if (authority === undefined && path === '') return start + basePath + (query ?? baseQuery) + fragment;
  const folder =
    baseAuthority !== '' && basePath === '' ? '/' : basePath.slice(0, basePath.lastIndexOf('/') + 1);
  const merged = authority !== undefined || path.startsWith('/') ? path : folder + path;
  return start + withoutDotSegments(merged) + (query ?? '') + fragment;
}

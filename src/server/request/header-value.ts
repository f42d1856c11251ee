import { memoize } from '../memoize.js';

export interface HeaderValue {
  /** In lower case: a media type, or the type of a Content-Disposition. */
  value: string;
  parameters: ReadonlyMap<string, string>;
}

const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;

/** RFC 9110 §5.6.6, leniently: what is not a parameter is skipped. */
export function parseHeaderValue(header: string): HeaderValue {
  const parameters = new Map<string, string>();
  for (const [, name, quoted, token] of header.matchAll(PARAMETER)) {
    parameters.set(name.toLowerCase(), token ?? quoted.replace(/\\(.)/g, '$1'));
  }
  return { value: header.split(';', 1)[0].trim().toLowerCase(), parameters };
}

/** For Content-Type, whose few values come again and again. */
export const parseContentType = memoize(parseHeaderValue);

/** RFC 7303. */
export function isXmlType(mediaType: string): boolean {
  return mediaType === 'application/xml' || mediaType === 'text/xml' || mediaType.endsWith('+xml');
}

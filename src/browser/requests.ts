// The reads of xsl:import, xsl:include and document(): synchronous and same-origin, as the browser's own were.

import { ApplyXsltError } from '../errors.js';
import type { Resource } from '../xml/input.js';

/** The x-user-defined encoding keeps ASCII, and puts every other byte in the low half of one of these. */
const NOT_A_BYTE = /[^\0-\x7f\uf780-\uf7ff]/;

function isOwn(uri: string): boolean {
  const { origin, protocol } = new URL(uri);
  return origin === self.origin || protocol === 'data:';
}

export function textResource(uri: string, text: string): Resource {
  return { uri, bytes: Buffer.from(text), charset: 'utf-8' };
}

/** As in Chromium, the charset of the Content-Type is not used. */
export function request(uri: string): Resource | undefined {
  const refusal = (): Error => new ApplyXsltError('refused', `${uri} is not in the origin of this page.`);
  if (!isOwn(uri)) throw refusal();

  const exchange = new XMLHttpRequest();
  exchange.open('GET', uri, false);
  // A synchronous request cannot ask for bytes.
  exchange.overrideMimeType('text/plain; charset=x-user-defined');
  try {
    exchange.send();
  } catch {
    return undefined;
  }

  const { status, responseText: text } = exchange;
  const finalUri = exchange.responseURL || uri;
  if (!isOwn(finalUri)) throw refusal();
  if (status >= 400) return undefined;

  // A byte-order mark outranks the encoding that we asked for.
  if (NOT_A_BYTE.test(text)) return textResource(finalUri, text);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return { uri: finalUri, bytes };
}

// For how long, and for whom, a response may be used again without asking its origin (RFC 9111).

import CachePolicy from 'http-cache-semantics';
import { type Headers, headerText } from './client/message.js';
import { ADDRESS_HEADERS } from './visitor.js';

const KEPT_HEADERS =
  /^(cache-control|pragma|expires|date|age|etag|last-modified|vary|content-(disposition|security-policy)|x-content-type-options)$/;

export type KeptHeaders = Record<string, string | undefined>;

export function keptHeaders(headers: Headers): KeptHeaders {
  const kept: KeptHeaders = {};
  for (const name in headers) if (KEPT_HEADERS.test(name)) kept[name] = headerText(headers[name]);
  if (kept['cache-control'] !== undefined) kept['cache-control'] = kept['cache-control'].toLowerCase();
  return kept;
}

/** Without heuristics, a response that states no lifetime is checked on every use, and so is never stale. */
export function policyOf(status: number, headers: KeptHeaders, isPersonal: boolean): CachePolicy {
  const options = { shared: !isPersonal, cacheHeuristic: 0, immutableMinTimeToLive: 0 };
  return new CachePolicy({ headers: {} }, { status, headers }, options);
}

/** A client can name any source. A lifetime alone does not say that the upstream would give it to every address. */
export function isForAnyAddress(headers: KeptHeaders): boolean {
  return /\b(public|s-maxage)\b/.test(headers['cache-control'] ?? '');
}

/** Whether a header that the origin was sent sets a response apart, whatever its Vary says. */
export function isPartOfKey(header: string, isPersonal: boolean): boolean {
  if (header === 'referer') return false;
  // Forwarded names the site as well as the visitor.
  if (isPersonal || header === 'forwarded') return true;
  return header !== 'user-agent' && !ADDRESS_HEADERS.includes(header);
}

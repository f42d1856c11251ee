// Who may keep a result. Each thing that a result reads can only narrow that, and no setting widens it again.

import { headerNames, type Headers, headerText } from './network/client/message.js';
import { ADDRESS_HEADERS } from './network/visitor.js';

export interface Sharing {
  /** It was, or may have been, meant for one visitor. */
  isPrivate: boolean;
  noStore: boolean;
  /** It may be kept, but not used again without asking. */
  noCache: boolean;
  /** The request headers that it depends on, in lower case. */
  vary: readonly string[];
}

export type Marks = Omit<Sharing, 'vary'>;

/** Caches may keep an answer but must ask before each use, so an edit shows at once. */
export const ALWAYS_REVALIDATE = 'no-cache';

/** Caches that obey these ignore Cache-Control. */
export const FOR_SHARED_CACHES = /^(surrogate-control|(.+-)?cdn-cache-control|x-accel-expires)$/;

export function newSharing(): Sharing {
  return { isPrivate: false, noStore: false, noCache: false, vary: [] };
}

export function narrow(sharing: Sharing, { isPrivate, noStore, noCache, vary }: Partial<Sharing>): Sharing {
  if (isPrivate) sharing.isPrivate = true;
  if (noStore) sharing.noStore = true;
  if (noCache) sharing.noCache = true;
  if (vary?.length) sharing.vary = [...new Set([...sharing.vary, ...vary])];
  return sharing;
}

/** A cache in front of this server never sees the headers that name the visitor's address, so it cannot vary by them. */
export function variesByAddress(headers: Headers): boolean {
  return (
    headers.vary !== undefined && headerNames(headers.vary).some((name) => ADDRESS_HEADERS.includes(name))
  );
}

/** What the headers of an answer say (RFC 9111). A directive that is limited to some fields counts for the whole. */
export function sharingOf(headers: Headers): Sharing {
  const control = headerText(headers['cache-control'] ?? headers.pragma).toLowerCase();
  const vary = headerNames(headers.vary);
  const [, lifetime] = /\bs-maxage="?(\d+)/.exec(control) ?? /\bmax-age="?(\d+)/.exec(control) ?? [];
  const hasExpired =
    lifetime === undefined
      ? headers.expires !== undefined && !(Date.parse(headerText(headers.expires)) > Date.now())
      : Number(lifetime) === 0;
  return {
    isPrivate: /\bprivate\b/.test(control) || headers['set-cookie'] !== undefined || variesByAddress(headers),
    noStore: /\bno-store\b/.test(control) || vary.includes('*'),
    noCache: /\bno-cache\b/.test(control) || hasExpired,
    vary,
  };
}

/** Whether it may enter this server's own caches, which check their entries on every use. */
export function mayKeep({ isPrivate, noStore }: Marks): boolean {
  return !isPrivate && !noStore;
}

/**
 * What other caches are told. `wanted` is what the operator or the upstream asked for. A browser's own cache serves
 * all who log in there, so what is private also varies by the headers that say who is asking.
 */
export function cachingOf(
  { isPrivate, noStore, noCache }: Marks,
  wanted: string | undefined,
  credentialHeaders: readonly string[],
): { cacheControl: string; vary: readonly string[] } {
  const vary = isPrivate ? credentialHeaders : [];
  if (noStore) return { cacheControl: isPrivate ? 'private, no-store' : 'no-store', vary };
  let cacheControl = wanted ?? ALWAYS_REVALIDATE;
  if (noCache && wanted !== undefined) {
    const asked = sharingOf({ 'cache-control': wanted });
    if (!asked.noCache && !asked.noStore)
      cacheControl = `${asked.isPrivate ? 'private, ' : ''}${ALWAYS_REVALIDATE}`;
  }
  return { cacheControl: isPrivate ? privately(cacheControl) : cacheControl, vary };
}

/** The same Cache-Control, but for one visitor's cache alone. */
export function privately(cacheControl: string): string {
  const directives = cacheControl.match(/(?:[^,"]|"[^"]*")+/g)?.map((directive) => directive.trim()) ?? [];
  return [
    'private',
    ...directives.filter((directive) => !/^(public|private|s-maxage)/i.test(directive)),
  ].join(', ');
}

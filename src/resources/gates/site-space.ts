// The site as a space of URIs. They have an origin of their own, which no request can influence and no name
// server knows (RFC 6761 §6.4), so the ordinary rules for resolving references keep within it.

import { ApplyXsltError } from '../../errors.js';
import type { SiteSettings } from '../settings.js';

export const SITE_ORIGIN = 'http://site.invalid';
export const SITE_ROOT = `${SITE_ORIGIN}/`;

export function isInSite(uri: string): boolean {
  return uri.startsWith(SITE_ROOT);
}

export function isHttp({ protocol }: URL): boolean {
  return protocol === 'http:' || protocol === 'https:';
}

export function parseReference(reference: string, base: string): URL {
  try {
    return new URL(reference, base);
  } catch {
    throw new ApplyXsltError('bad-parameter', `"${reference.slice(0, 200)}" is not a URL or a path.`);
  }
}

export function parseHttpReference(reference: string, base: string): URL {
  const url = parseReference(reference, base);
  if (isHttp(url)) return url;
  throw new ApplyXsltError('refused', `A ${url.protocol} URL cannot be read; name a path of the site.`);
}

export function forcedLocal({ pathname, search, hash }: URL): string {
  return SITE_ORIGIN + pathname + search + hash;
}

/** Relates the site's URIs to the network. */
export class SiteSpace {
  /** Without a final slash. */
  private readonly upstream?: string;
  private readonly allowed: Set<string>;

  constructor({ upstream, allowOrigins }: Pick<SiteSettings, 'upstream' | 'allowOrigins'>) {
    const url = upstream === undefined ? undefined : new URL(upstream);
    this.upstream = url && url.origin + url.pathname.replace(/\/+$/, '');
    this.allowed = new Set(allowOrigins.map((origin) => new URL(origin).origin));
  }

  get hasUpstream(): boolean {
    return this.upstream !== undefined;
  }

  get hasNetwork(): boolean {
    return this.hasUpstream || this.allowed.size > 0;
  }

  isAllowed(url: URL): boolean {
    return isHttp(url) && this.allowed.has(url.origin);
  }

  /** The site's URI for a URL of the site or of the upstream. */
  siteUriOf(url: URL): string | undefined {
    const uri = url.origin + url.pathname + url.search;
    if (!isHttp(url)) return undefined;
    if (isInSite(uri)) return uri;
    const { upstream } = this;
    return upstream && uri.startsWith(`${upstream}/`) ? SITE_ORIGIN + uri.slice(upstream.length) : undefined;
  }

  /** Where on the network a URI is asked for. */
  urlOf(uri: string): URL {
    return new URL(isInSite(uri) ? this.upstream + uri.slice(SITE_ORIGIN.length) : uri);
  }
}

// What a visitor's browser would know while it loads one page, and so would tell the upstream with each request.

import { parseSetCookie, type SetCookie } from 'cookie';
import { SITE_ORIGIN } from '../gates/site-space.js';
import type { Headers } from './client/message.js';
import type { Visitor } from './visitor.js';

/** As many as browsers keep for a site. */
const MAX_COOKIES = 180;

/** RFC 6265 §5.1.4. */
function isBeneath(path: string, cookiePath: string): boolean {
  return path === cookiePath || path.startsWith(cookiePath.endsWith('/') ? cookiePath : `${cookiePath}/`);
}

function hasExpired({ maxAge, expires }: SetCookie): boolean {
  return maxAge === undefined ? expires !== undefined && expires.getTime() <= Date.now() : maxAge <= 0;
}

/** All its URIs are those of the site. */
export class Visit {
  private readonly cookies: (SetCookie & { path: string })[] = [];

  constructor(
    readonly visitor: Visitor,
    /** The URI of the source. */
    public document?: string,
  ) {}

  /** Takes the cookies that a response of the upstream sets or deletes. */
  noteResponse(uri: string, headers: Headers): void {
    for (const header of [headers['set-cookie'] ?? []].flat()) {
      const cookie = parseSetCookie(header, { decode: (value) => value });
      if (cookie.name === '') continue;

      const folder = this.pathOf(uri).replace(/\/[^/]*$/, '');
      this.cookies.push({ ...cookie, path: cookie.path?.startsWith('/') ? cookie.path : folder });
      if (this.cookies.length > MAX_COOKIES) this.cookies.shift();
    }
  }

  credentialsFor(uri: string): Visitor['credentials'] {
    const { credentials } = this.visitor;
    const latest = new Map(
      this.cookies
        .filter(({ path }) => isBeneath(this.pathOf(uri), path))
        .map((cookie) => [cookie.name, cookie]),
    );
    if (latest.size === 0) return credentials;
    const kept =
      credentials?.cookie?.split(/;\s*/).filter((pair) => !latest.has(pair.split('=', 1)[0])) ?? [];
    const added = [...latest.values()].filter((cookie) => !hasExpired(cookie));
    return {
      ...credentials,
      cookie: [...kept, ...added.map(({ name, value }) => `${name}=${value}`)].join('; '),
    };
  }

  /** Besides the forwarding headers, which the upstream's client adds. */
  headersFor(uri: string): Headers {
    const { visitor, document } = this;
    const { arrival, userAgent } = visitor;
    const headers: Headers = { ...this.credentialsFor(uri) };
    if (userAgent !== undefined) headers['user-agent'] = userAgent;
    if (arrival !== undefined && document !== undefined && document !== uri) {
      headers.referer = arrival.origin + arrival.mount + document.slice(SITE_ORIGIN.length);
    }
    return headers;
  }

  private pathOf(uri: string): string {
    return (this.visitor.arrival?.mount ?? '') + uri.slice(SITE_ORIGIN.length).split('?', 1)[0];
  }
}

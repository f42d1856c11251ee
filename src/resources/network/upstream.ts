// The one client of the server behind this one. The proxy and every read ask through it, in the name of a visitor.

import { ApplyXsltError } from '../../errors.js';
import type { SiteSettings } from '../settings.js';
import { ConnectionLimit } from './client/connection-limit.js';
import { Connections, type ConnectionSettings } from './client/connections.js';
import type { HttpRequest, HttpResponse } from './client/message.js';
import type { Arrival, Visitor } from './visitor.js';

/** These sign in a connection, and not a request (RFC 4559 §6). */
const SIGNS_IN = /^\s*(NTLM|Negotiate|Kerberos)\b/i;

/** A `..` segment, in every spelling that some server takes for one. */
const CLIMB = /^[^?]*(?:[/\\]|%2f|%5c)(?:\.|%2e){2}(?:$|[/\\;#?]|%(?:2f|5c|3b|23|3f|20|09|00))/i;

/** An upstream connection that belongs to one visitor's connection. */
interface SignedInConnection {
  connections: Connections;
  /** A balancer that is not in `trustProxy` may still bring several visitors along one connection. */
  owner: string;
  /** The last Authorization that it carried. */
  authorization: string;
}

export class Upstream {
  /** Without a final slash. */
  readonly basePath: string;
  /** When it last answered a request that may have changed what it serves, by `performance.now()`. */
  lastChangeAt = -Infinity;
  private readonly url: URL;
  private readonly settings: ConnectionSettings;
  private readonly shared: Connections;
  private readonly signedIn = new Map<Arrival['connection'], SignedInConnection>();

  constructor(url: string, { outboundProxy, maxUpstreamConnections: max }: SiteSettings) {
    this.url = new URL(url);
    this.basePath = this.url.pathname.replace(/\/+$/, '');
    this.settings = { outboundProxy, limit: max === undefined ? undefined : new ConnectionLimit(max) };
    this.shared = new Connections(this.url, this.settings);
  }

  /** The request's target is a path of the site. Fails with `refused` for one that climbs out of it. */
  async request(visitor: Visitor, request: HttpRequest): Promise<HttpResponse> {
    const { arrival } = visitor;
    const target = this.targetOf(request.target);
    // V8 is slow to add properties to an object that was made by spreading.
    const headers = Object.assign({}, request.headers, { host: undefined }, arrival?.forwarding);
    const authorization = String(request.headers.authorization);
    const own = SIGNS_IN.test(authorization)
      ? this.signIn(visitor, authorization)
      : this.signedInFor(visitor);
    return (own?.connections ?? this.shared).request({ ...request, target, headers });
  }

  /** Reads for a visitor, whose proof may already have signed its connection in, and would not do so twice. */
  async read(visitor: Visitor, request: HttpRequest): Promise<HttpResponse> {
    const { authorization } = request.headers;
    if (authorization !== undefined && authorization === this.signedInFor(visitor)?.authorization) {
      const response = await this.request(visitor, {
        ...request,
        headers: { ...request.headers, authorization: undefined },
      });
      if (response.status !== 401) return response;
      response.body.destroy();
    }
    return this.request(visitor, request);
  }

  /** If so, the upstream may know the visitor though its request has no credentials. */
  isSignedIn(visitor: Visitor): boolean {
    return this.signedInFor(visitor) !== undefined;
  }

  /** The origin that the upstream takes itself to have when this visitor asks. */
  originFor({ arrival }: Visitor): string {
    return `${this.url.protocol}//${arrival?.forwarding.host ?? this.url.host}`;
  }

  /** The path of the site that a URL in one of the upstream's responses stands for, if any. */
  sitePathOf(url: string, { arrival }: Visitor): string | undefined {
    const path = pathBeneath(url, this.url.origin + this.basePath);
    if (path !== undefined || this.basePath === '' || arrival?.forwarding.host === undefined) return path;
    return pathBeneath(url, arrival.origin + this.basePath);
  }

  /** The upstream's own path for one of the site. */
  targetOf(path: string): string {
    if (this.basePath !== '' && (!path.startsWith('/') || CLIMB.test(path))) {
      throw new ApplyXsltError('refused', 'The path climbs out of the site.');
    }
    return this.basePath + path;
  }

  close(): void {
    this.shared.close();
    for (const connection of this.signedIn.keys()) this.hangUp(connection);
  }

  private signedInFor(visitor: Visitor): SignedInConnection | undefined {
    if (this.signedIn.size === 0) return undefined;
    const { arrival } = visitor;
    if (arrival === undefined) return undefined;

    const own = this.signedIn.get(arrival.connection);
    return own?.owner === ownerOf(arrival) ? own : undefined;
  }

  private signIn(visitor: Visitor, authorization: string): SignedInConnection {
    const known = this.signedInFor(visitor);
    if (known !== undefined) {
      known.authorization = authorization;
      return known;
    }

    const { arrival } = visitor;
    if (arrival === undefined || arrival.connection.destroyed) {
      throw new ApplyXsltError('refused', 'A sign-in needs a connection of the client.');
    }
    const { connection } = arrival;
    if (this.signedIn.has(connection)) this.hangUp(connection);
    else connection.once('close', () => this.hangUp(connection));

    const connections = new Connections(this.url, { ...this.settings, isSignedIn: true });
    const own = { connections, owner: ownerOf(arrival), authorization };
    this.signedIn.set(connection, own);
    return own;
  }

  private hangUp(connection: Arrival['connection']): void {
    this.signedIn.get(connection)?.connections.close();
    this.signedIn.delete(connection);
  }
}

function ownerOf({ origin, claimedAddress }: Arrival): string {
  return `${origin} ${claimedAddress}`;
}

/** What follows `base` in a URL that lies beneath it. */
export function pathBeneath(url: string, base: string): string | undefined {
  const rest = url.slice(base.length);
  if (url.slice(0, base.length).toLowerCase() !== base.toLowerCase() || !/^([/?#]|$)/.test(rest))
    return undefined;
  // With no origin in front, two slashes would name a host.
  return `/${rest.replace(/^[/\\]+/, '')}`;
}

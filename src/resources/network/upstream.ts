// The one client of the server behind this one. The proxy and every read ask through it, in the name of a visitor.

import { ApplyXsltError } from '../../errors.js';
import { Connections } from './client/connections.js';
import type { HttpRequest, HttpResponse } from './client/message.js';
import type { Arrival, Visitor } from './visitor.js';

/** These sign in a connection, and not a request (RFC 4559 §6). */
const SIGNS_IN = /^\s*(NTLM|Negotiate|Kerberos)\b/i;

/** A `..` segment, in every spelling that some server takes for one. */
const CLIMB = /^[^?]*(?:[/\\]|%2f|%5c)(?:\.|%2e){2}(?:$|[/\\;#?]|%(?:2f|5c|3b|23|3f|20|09|00))/i;

/** An upstream connection that belongs to one visitor's connection. */
interface Line {
  connections: Connections;
  /** A balancer that is not in `trustProxy` may still bring several visitors along one connection. */
  owner: string;
  /** The last Authorization that it carried. */
  authorization: string;
}

export class Upstream {
  /** Without a final slash. */
  readonly basePath: string;
  private readonly url: URL;
  private readonly shared: Connections;
  private readonly lines = new Map<Arrival['connection'], Line>();

  constructor(url: string) {
    this.url = new URL(url);
    this.basePath = this.url.pathname.replace(/\/+$/, '');
    this.shared = new Connections(this.url);
  }

  /** The request's target is a path of the site. Fails with `refused` for one that climbs out of it. */
  async request(visitor: Visitor, request: HttpRequest): Promise<HttpResponse> {
    const { arrival } = visitor;
    const target = this.targetOf(request.target);
    const headers = { ...request.headers, host: undefined, ...arrival?.forwarding };
    const authorization = String(request.headers.authorization);
    const line = SIGNS_IN.test(authorization) ? this.signIn(visitor, authorization) : this.lineOf(visitor);
    return (line?.connections ?? this.shared).request({ ...request, target, headers });
  }

  /** Reads for a visitor, whose proof may already have signed its connection in, and would not do so twice. */
  async read(visitor: Visitor, request: HttpRequest): Promise<HttpResponse> {
    const { authorization } = request.headers;
    if (authorization !== undefined && authorization === this.lineOf(visitor)?.authorization) {
      const answer = await this.request(visitor, {
        ...request,
        headers: { ...request.headers, authorization: undefined },
      });
      if (answer.status !== 401) return answer;
      answer.body.destroy();
    }
    return this.request(visitor, request);
  }

  /** If so, the upstream may know the visitor though its request has no credentials. */
  isSignedIn(visitor: Visitor): boolean {
    return this.lineOf(visitor) !== undefined;
  }

  /** The origin that the upstream takes itself to have when this visitor asks. */
  originFor({ arrival }: Visitor): string {
    return `${this.url.protocol}//${arrival?.forwarding.host ?? this.url.host}`;
  }

  /** The path of the site that a URL in one of the upstream's answers stands for, if any. */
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
    for (const connection of this.lines.keys()) this.hangUp(connection);
  }

  private lineOf(visitor: Visitor): Line | undefined {
    const arrival = this.lines.size === 0 ? undefined : visitor.arrival;
    const line = arrival && this.lines.get(arrival.connection);
    return line && line.owner === ownerOf(arrival) ? line : undefined;
  }

  private signIn(visitor: Visitor, authorization: string): Line {
    const known = this.lineOf(visitor);
    if (known !== undefined) return Object.assign(known, { authorization });
    const { arrival } = visitor;
    if (arrival === undefined || arrival.connection.destroyed) {
      throw new ApplyXsltError('refused', 'A sign-in needs a connection of the client.');
    }
    const { connection } = arrival;
    if (this.lines.has(connection)) this.hangUp(connection);
    else connection.once('close', () => this.hangUp(connection));
    const line = { connections: new Connections(this.url, true), owner: ownerOf(arrival), authorization };
    this.lines.set(connection, line);
    return line;
  }

  private hangUp(connection: Arrival['connection']): void {
    this.lines.get(connection)?.connections.close();
    this.lines.delete(connection);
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

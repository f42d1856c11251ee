// Sends each hop of a read where policy allows: to the upstream as the visitor, or to an allowed origin as nobody.

import { ApplyXsltError } from '../../errors.js';
import { isInSite, SITE_ORIGIN, type SiteSpace } from '../gates/site-space.js';
import type { SiteSettings } from '../settings.js';
import type { Headers, HttpRequest, HttpResponse } from './client/message.js';
import { getWhole, type WholeResponse, HttpClient } from './http.js';
import { pathBeneath, type Upstream } from './upstream.js';
import type { Visit } from './visit.js';

const ACCEPT = 'application/xml, text/xml, application/xslt+xml, */*;q=0.8';

export interface OriginRead {
  /** Of the site or of an allowed origin. */
  uri: string;
  visit: Visit;
  /** A redirect out of the site is refused. */
  siteOnly: boolean;
  /** It is the request's source, and not something that a stylesheet needs. */
  isSource: boolean;
}

export class OriginClient {
  private readonly others: HttpClient;

  constructor(
    private readonly space: SiteSpace,
    private readonly upstream: Upstream | undefined,
    private readonly settings: SiteSettings,
  ) {
    this.others = new HttpClient(settings.outboundProxy);
  }

  /** What the origin will learn of the visitor: by headers, and perhaps by the connection. */
  describe({ uri, visit }: OriginRead): { sent: Headers; isPersonal: boolean; isSignedIn: boolean } {
    const { visitor } = visit;
    const sent: Headers = { 'accept-language': visitor.language };
    if (!isInSite(uri)) return { sent, isPersonal: false, isSignedIn: false };
    Object.assign(sent, visit.headersFor(uri), visitor.arrival?.forwarding);
    const isSignedIn = this.upstream!.isSignedIn(visitor);
    return { sent, isPersonal: isSignedIn || visit.credentialsFor(uri) !== undefined, isSignedIn };
  }

  /** The response's URL is a URI of the site if the upstream gave it. `conditions` go with the first hop. */
  get(read: OriginRead, conditions: Headers): Promise<WholeResponse> {
    const { uri, visit, siteOnly } = read;
    let hasLeftSite = false;
    return getWhole(new URL(uri), {
      subject: uri,
      timeout: this.settings.upstreamTimeout,
      maxBytes: this.settings.maxDocumentBytes,
      ask: (hop, request, isFirst) => {
        if (isFirst) Object.assign(request.headers, conditions);
        request.headers.accept = ACCEPT;
        request.headers['accept-language'] = visit.visitor.language;

        hasLeftSite ||= !isInSite(hop.href);
        // Another origin must not steer a request that has the visitor's credentials.
        if (!hasLeftSite) return this.askUpstream(SITE_ORIGIN + request.target, request, visit);
        if (!siteOnly && this.space.isAllowed(hop)) return this.others.request(hop, request);
        throw new ApplyXsltError(
          'refused',
          `${uri} redirects out of the site, and not to one of allowOrigins.`,
        );
      },
    });
  }

  close(): void {
    this.others.close();
  }

  private async askUpstream(uri: string, request: HttpRequest, visit: Visit): Promise<HttpResponse> {
    const { visitor } = visit;
    const upstream = this.upstream!;
    Object.assign(request.headers, visit.headersFor(uri));
    const response = await upstream.read(visitor, request);
    const { headers } = response;
    visit.noteResponse(uri, headers);

    const location =
      typeof headers.location === 'string' && URL.parse(headers.location, this.space.urlOf(uri).href);
    if (location) {
      const { arrival } = visitor;
      const path =
        upstream.sitePathOf(location.href, visitor) ??
        (arrival && pathBeneath(location.href, arrival.origin + arrival.mount));
      headers.location = path === undefined ? location.href : SITE_ORIGIN + path;
    }
    return response;
  }
}

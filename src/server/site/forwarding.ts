// Passes a client's request on to the upstream, and makes its response fit to pass back.

import { upstreamTimeout } from '../../config/components.js';
import { ApplyXsltError } from '../../errors.js';
import { headerNames, headerText, type HttpResponse } from '../../resources/network/client/message.js';
import { pathBeneath, type Upstream } from '../../resources/network/upstream.js';
import { FOR_SHARED_CACHES, privately, variesByAddress } from '../../resources/sharing.js';
import type { Exchange } from '../exchange.js';
import { hasBody } from '../request/body.js';
import { RESERVED_PREFIX } from '../request/parameters.js';
import { isForwarding, isFromProxy } from '../request/peer.js';
import type { Headers } from '../response/answer.js';
import { upstreamError } from './upstream-error.js';

/** RFC 9110 §7.6.1. Node has already answered Expect, and trailers are not relayed. */
const HOP_BY_HOP = new Set([
  'connection',
  'expect',
  'http2-settings',
  'keep-alive',
  'proxy-authenticate',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
]);

export interface Changes {
  method?: string;
  headers?: Headers;
}

/** The response's body is still to be read. */
export async function forward(
  exchange: Exchange,
  upstream: Upstream,
  path: string,
  changes: Changes,
): Promise<HttpResponse> {
  const { request, reply, client, service } = exchange;
  checkTransferCoding(request.headers);

  const headers = Object.assign(headersForUpstream(exchange), changes.headers);
  if (typeof headers.destination === 'string')
    headers.destination = destinationOf(headers.destination, exchange, upstream);
  const response = await upstream.request(client, {
    method: changes.method ?? request.method,
    target: path + withoutReserved(exchange.search),
    headers,
    // After a handshake, what the client sends is no body.
    body: hasBody(request.raw) && headers.upgrade === undefined ? request.raw : undefined,
    milliseconds: Math.ceil(upstreamTimeout(service.settings) * 1000),
    onStart: (cancel) => {
      const cancelIfLeft = (): void => {
        if (exchange.aborted) cancel(new Error('The client has left.'));
      };
      reply.raw.on('close', cancelIfLeft);
      cancelIfLeft();
    },
    explain: upstreamError,
  });
  response.headers = headersForClient(response.headers, exchange, upstream);
  return response;
}

/** Node undoes only `chunked`, and the upstream would not be told of any other coding. */
function checkTransferCoding({ 'transfer-encoding': header }: Headers): void {
  if (header === undefined || headerNames(header).every((name) => name === 'chunked' || name === 'identity'))
    return;
  throw new ApplyXsltError('body-unsupported', `The transfer coding "${header}" is not supported.`);
}

function endToEndHeaders(given: Headers): Headers {
  const named = headerNames(given.connection);
  const headers: Headers = {};
  for (const name in given) if (!HOP_BY_HOP.has(name) && !named.includes(name)) headers[name] = given[name];
  return headers;
}

/** Without the forwarding headers, which the upstream's client adds. */
function headersForUpstream({ request: { raw: request }, service }: Exchange): Headers {
  const headers = endToEndHeaders(request.headers);
  const { remoteUserHeader } = service.settings;
  for (const name in headers) {
    // Many frameworks read an underscore in a header's name as a hyphen.
    const plain = name.replaceAll('_', '-');
    const isUser = plain === remoteUserHeader?.replaceAll('_', '-');
    const isTrustedUser = name === remoteUserHeader && isFromProxy(request, service);
    if (isForwarding(plain) || (isUser && !isTrustedUser)) headers[name] = undefined;
  }
  return headers;
}

/** WebDAV's COPY and MOVE name their target by a URL, which the upstream must know as its own. */
function destinationOf(url: string, { client }: Exchange, upstream: Upstream): string {
  const { origin, mount } = client.arrival;
  const isPath = /^\/(?!\/)/.test(url);
  const path = pathBeneath(url, isPath ? mount : origin + mount);
  if (path !== undefined) return (isPath ? '' : upstream.originFor(client)) + upstream.targetOf(path);
  if (upstream.basePath === '') return url;
  throw new ApplyXsltError('refused', 'The Destination lies outside the site.');
}

function withoutReserved(search: string): string {
  if (!search.includes(RESERVED_PREFIX)) return search;
  const others = search
    .slice(1)
    .split('&')
    .filter((pair) => !pair.startsWith(RESERVED_PREFIX));
  return others.length > 0 ? `?${others.join('&')}` : '';
}

function headersForClient(given: Headers, { client, mount }: Exchange, upstream: Upstream): Headers {
  const headers = endToEndHeaders(given);
  // The upstream may name itself by an address that the client cannot reach.
  for (const name of ['location', 'content-location']) {
    const url = headers[name];
    if (typeof url !== 'string') continue;
    const path = /^\/(?!\/)/.test(url)
      ? pathBeneath(url, upstream.basePath)
      : upstream.sitePathOf(url, client);
    if (path !== undefined) headers[name] = mount + path;
  }
  // A cache in front of this server could not tell from the request that such a response is for one visitor.
  if (variesByAddress(headers) || upstream.isSignedIn(client)) {
    headers['cache-control'] = privately(headerText(headers['cache-control']));
    for (const name in headers) if (FOR_SHARED_CACHES.test(name)) delete headers[name];
  }
  return headers;
}

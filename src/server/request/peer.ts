// Who is at the other end. Forwarding headers count only when a trusted proxy sent them.

import { lookupService } from 'node:dns/promises';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import proxyAddress from '@fastify/proxy-addr';
import { LRUCache } from 'lru-cache';
import type { Headers } from '../../resources/network/client/message.js';
import type { Service } from '../service.js';

const LOOK_UP_MILLISECONDS = 2000;

/** A dual-stack socket reports an IPv4 address in its IPv6 form. */
function plain(address: string): string {
  return address.startsWith('::ffff:') ? address.slice('::ffff:'.length) : address;
}

export function peerAddress(request: IncomingMessage): string {
  return plain(request.socket.remoteAddress ?? '');
}

export function isFromProxy(request: IncomingMessage, service: Service): boolean {
  return service.settings.trustProxy.length > 0 && service.isTrustedProxy(peerAddress(request));
}

/** Some load balancers add the port, as in `203.0.113.6:50001` or `[2001:db8::1]:443`. */
function withoutPort(hop: string): string {
  return plain(/^\[([^\]]+)\](?::\d+)?$/.exec(hop)?.[1] ?? hop.replace(/^([\d.]+):\d+$/, '$1'));
}

export function clientAddress(request: IncomingMessage, service: Service): string {
  if (!isFromProxy(request, service)) return peerAddress(request);
  return withoutPort(proxyAddress(request, (hop) => service.isTrustedProxy(withoutPort(hop))));
}

/** The value that the nearest proxy gave, since a client may have written those before it. */
export function proxyHeader(request: IncomingMessage, service: Service, name: string): string | undefined {
  const value = isFromProxy(request, service) ? request.headersDistinct[name]?.at(-1) : undefined;
  return name.startsWith('x-forwarded-') ? value?.split(',').at(-1)?.trim() : value;
}

/** With its port, if the client gave one. */
export function requestedHost(request: IncomingMessage, service: Service): string | undefined {
  return proxyHeader(request, service, 'x-forwarded-host') ?? request.headers.host;
}

export function requestedScheme(request: IncomingMessage, service: Service): string {
  return (
    proxyHeader(request, service, 'x-forwarded-proto') ?? ('encrypted' in request.socket ? 'https' : 'http')
  );
}

export function isForwarding(name: string): boolean {
  return name === 'forwarded' || name === 'x-real-ip' || name.startsWith('x-forwarded-');
}

/** What the upstream is told of the client, and of the site that it asked for. */
export function forwardingHeaders(request: IncomingMessage, service: Service): Headers {
  const headers: Headers = {};
  if (isFromProxy(request, service)) {
    for (const name in request.headers) if (isForwarding(name)) headers[name] = request.headers[name];
  }
  const host = requestedHost(request, service);
  const earlier = headers['x-forwarded-for'];
  if (service.settings.preserveHost) headers.host = host;
  headers['x-forwarded-for'] = earlier ? `${earlier}, ${peerAddress(request)}` : peerAddress(request);
  headers['x-forwarded-host'] = host;
  headers['x-forwarded-proto'] = requestedScheme(request, service);
  headers['x-real-ip'] = clientAddress(request, service);
  return headers;
}

const hostNames = new LRUCache<string, Promise<string>>({
  max: 4096,
  ttl: 5 * 60_000,
  memoMethod: async (address) => {
    if (!isIP(address)) return address;
    const name = lookupService(address, 0).then(
      ({ hostname }) => hostname,
      () => address,
    );
    return Promise.race([name, setTimeout(LOOK_UP_MILLISECONDS, address, { ref: false })]);
  },
});

/** The address stands in for a name that cannot be had promptly. */
export function hostNameOf(address: string): Promise<string> {
  return hostNames.memo(address);
}

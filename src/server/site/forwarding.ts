// The headers of a proxied request, and of its answer.

import type { IncomingHttpHeaders } from 'node:http';
import type { Exchange } from '../exchange.js';
import { isFromProxy, peerAddress, requestedHost, requestedScheme } from '../request/peer.js';
import type { Headers } from '../response/answer.js';

/** RFC 9110 §7.6.1. Node has already answered Expect, and trailers are not relayed. */
const HOP_BY_HOP = [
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
];

const FORWARDING = /^(forwarded|x-forwarded-.*|x-real-ip)$/;

export function endToEndHeaders(headers: IncomingHttpHeaders): Headers {
  const named = String(headers.connection ?? '')
    .toLowerCase()
    .split(/\s*,\s*/);
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => !HOP_BY_HOP.includes(name) && !named.includes(name)),
  );
}

export function headersForUpstream({ request: { raw: request }, service, client }: Exchange): Headers {
  const { preserveHost, remoteUserHeader } = service.settings;
  const headers = endToEndHeaders(request.headers);
  if (!isFromProxy(request, service)) {
    for (const name of Object.keys(headers)) {
      // Many frameworks read an underscore in a header's name as a hyphen.
      const plain = name.replaceAll('_', '-');
      if (FORWARDING.test(plain) || plain === remoteUserHeader) delete headers[name];
    }
  }
  const host = requestedHost(request, service);
  headers.host = preserveHost ? host : undefined;
  headers['x-forwarded-for'] = [headers['x-forwarded-for'] ?? [], peerAddress(request)].flat().join(', ');
  headers['x-forwarded-host'] = host;
  headers['x-forwarded-proto'] = requestedScheme(request, service);
  headers['x-real-ip'] = client.remoteAddress;
  return headers;
}

/** Moves a URL from beneath one base to beneath another; any other URL stays as it is. */
export function rebase(url: string, from: string, to: string): string {
  const isBeneath =
    url.toLowerCase().startsWith(from.toLowerCase()) && /^([/?#]|$)/.test(url.slice(from.length));
  if (!isBeneath) return url;
  // With no origin in front, two slashes would name a host.
  return `${to}/${url.slice(from.length).replace(/^[/\\]+/, '')}`;
}

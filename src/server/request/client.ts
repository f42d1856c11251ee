import type { IncomingMessage, ServerResponse } from 'node:http';
import { decodeUnlabelled } from '../../config/text-file.js';
import type { Arrival } from '../../resources/network/visitor.js';
import type { Client, RequestDescription } from '../../transform/request.js';
import type { Service } from '../service.js';
import { isNavigation, isRobot } from './navigation.js';
import type { Parameters } from './parameters.js';
import {
  clientAddress,
  forwardingHeaders,
  hostNameOf,
  isFromProxy,
  proxyHeader,
  requestedHost,
  requestedScheme,
} from './peer.js';

const LOOKS_LIKE_CREDENTIAL = /cookie|authorization|token|secret|password|session|api-?key|jwt/;

/** Node reads a header's bytes as Latin-1, but proxies write names in UTF-8. */
function headerText(value: string): string {
  return decodeUnlabelled(Buffer.from(value, 'latin1'));
}

/** The part of an exchange that tells of its client. */
interface Asked {
  readonly service: Service;
  readonly request: { readonly raw: IncomingMessage; readonly method: string };
  readonly reply: { readonly raw: ServerResponse };
  readonly mount: string;
  readonly path: string;
  readonly parameters: Parameters;
}

/** Works each fact out when it is asked for: most transformations need few of them. */
export class RequestClient implements Client {
  private readonly request: IncomingMessage;
  private readonly service: Service;
  private knownArrival?: Arrival;

  constructor(private readonly exchange: Asked) {
    this.request = exchange.request.raw;
    this.service = exchange.service;
  }

  get userAgent(): string | undefined {
    return this.request.headers['user-agent'];
  }

  get medium(): string {
    const { parameters } = this.exchange;
    return (
      parameters.text('xslt.media') ??
      (parameters.asksForPdf ? 'print' : this.service.mediumOf(this.userAgent ?? ''))
    );
  }

  get accept(): string | undefined {
    return this.request.headers.accept;
  }

  get language(): string | undefined {
    return this.request.headers['accept-language'];
  }

  get host(): string | undefined {
    return requestedHost(this.request, this.service)?.replace(/:\d*$/, '');
  }

  get isNavigating(): boolean {
    return isNavigation(this.request.headers);
  }

  get isRobot(): boolean | undefined {
    return isRobot(this.request.headers, this.medium);
  }

  get credentials(): Record<string, string> | undefined {
    const { credentialHeaders, remoteUserHeader } = this.service.settings;
    let credentials: Record<string, string> | undefined;
    for (const name of credentialHeaders) {
      const value = this.request.headers[name];
      if (value !== undefined && name !== remoteUserHeader) (credentials ??= {})[name] = String(value);
    }
    const user = remoteUserHeader && proxyHeader(this.request, this.service, remoteUserHeader);
    if (user) (credentials ??= {})[remoteUserHeader] = user;
    return credentials;
  }

  get arrival(): Arrival {
    const { request, service, exchange } = this;
    return (this.knownArrival ??= {
      origin: `${requestedScheme(request, service)}://${requestedHost(request, service) ?? 'localhost'}`,
      mount: exchange.mount,
      forwarding: forwardingHeaders(request, service),
      claimedAddress: request.headers['x-forwarded-for']?.toString(),
      // A balancer brings many visitors along one connection.
      connection: isFromProxy(request, service) ? exchange.reply.raw : request.socket,
    });
  }

  get remoteAddress(): string {
    return clientAddress(this.request, this.service);
  }

  get remoteHost(): string | Promise<string> {
    return this.service.settings.lookUpHosts ? hostNameOf(this.remoteAddress) : this.remoteAddress;
  }

  get remoteUser(): string {
    const name = this.service.settings.remoteUserHeader;
    return headerText((name && proxyHeader(this.request, this.service, name)) ?? '');
  }

  get description(): RequestDescription {
    const { exposeCredentials, credentialHeaders, remoteUserHeader } = this.service.settings;
    const isCredential = (name: string): boolean =>
      LOOKS_LIKE_CREDENTIAL.test(name) || credentialHeaders.includes(name);
    const headers = Object.entries(this.request.headers)
      .filter(([name]) => name !== remoteUserHeader && (exposeCredentials || !isCredential(name)))
      .map(([name, value]): [string, string] => [name, headerText(String(value))]);
    const { request, path, parameters } = this.exchange;
    return { method: request.method, path, headers, parameters: parameters.all };
  }
}

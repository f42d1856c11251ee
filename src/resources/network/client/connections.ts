// The connections to one origin, kept in undici's pools.

import type { Socket } from 'node:net';
import type { Client, Pool } from 'undici';
import type { ConnectionLimit } from './connection-limit.js';
import { type Connector, directConnector, proxyRefusal, tunnelConnector } from './connector.js';
import {
  basicCredentials,
  type Headers,
  httpFault,
  type HttpRequest,
  type HttpResponse,
  isAsterisk,
} from './message.js';
import { proxyFor } from './outbound-proxy.js';
import { type Dispatch, PoolMember } from './pool-member.js';
import { MAX_TEXT_BYTES } from './response-tidier.js';
import { RoundTrip } from './round-trip.js';
import { undici } from './undici.js';

/** Each RoundTrip keeps its own time. */
const COMMON: Client.Options = { headersTimeout: 0, bodyTimeout: 0, maxHeaderSize: MAX_TEXT_BYTES };

/** Most servers close a connection after five idle seconds or more. */
const SHARED: Client.Options = {
  ...COMMON,
  keepAliveTimeout: 4000,
  keepAliveMaxTimeout: 4000,
  keepAliveTimeoutThreshold: 500,
};

const LONGEST_TIMER_MS = 2 ** 31 - 1;
const SIGNED_IN: Client.Options = {
  ...COMMON,
  keepAliveTimeout: LONGEST_TIMER_MS,
  keepAliveMaxTimeout: LONGEST_TIMER_MS,
  keepAliveTimeoutThreshold: 0,
};

/** undici writes these itself, or refuses them. */
const OF_THE_CONNECTION = new Set(['connection', 'expect', 'keep-alive', 'transfer-encoding', 'upgrade']);

export interface ConnectionSettings {
  /** As in the site's settings. */
  outboundProxy?: string;
  limit?: ConnectionLimit;
  /** Requests take turns on one connection, which is kept for as long as the server keeps it. */
  isSignedIn?: boolean;
  /** Stands in for the network. */
  connector?: Connector;
}

export class Connections {
  private readonly proxy?: URL;
  /** Its connections lead to the origin, directly or through a tunnel. */
  private readonly toOrigin: Pool;
  /** Its connections lead to the proxy, which forwards each request. Many allow tunnels only to the port of HTTPS. */
  private readonly toProxy?: Pool;
  private readonly sockets = new Set<Socket>();

  constructor(
    private readonly origin: URL,
    private readonly settings: ConnectionSettings = {},
  ) {
    const proxy = proxyFor(origin, settings.outboundProxy);
    this.proxy = proxy;
    this.toOrigin = this.poolOf(
      settings.connector ?? (proxy ? tunnelConnector(origin, proxy) : directConnector(origin)),
    );

    // A proxy may share its own connection to the origin, and so a sign-in, among its clients (RFC 4559 §6).
    if (proxy && origin.protocol === 'http:' && !settings.isSignedIn) {
      this.toProxy = this.poolOf(directConnector(proxy));
    }
  }

  request(request: HttpRequest): Promise<HttpResponse> {
    if (this.toProxy === undefined || needsTunnel(request)) return this.send(this.toOrigin, request);
    return this.sendToProxy(this.toProxy, request);
  }

  /** Fails whatever is under way. */
  close(): void {
    const closed = httpFault('CLOSED', 'The connections have been closed.');
    this.toOrigin.destroy(closed, () => {});
    this.toProxy?.destroy(closed, () => {});
    for (const socket of this.sockets) socket.destroy(closed);
  }

  private async sendToProxy(pool: Pool, request: HttpRequest): Promise<HttpResponse> {
    const response = await this.send(pool, {
      ...request,
      target: this.origin.origin + request.target,
      headers: { ...request.headers, 'proxy-authorization': basicCredentials(this.proxy!) },
    });
    if (response.status !== 407) return response;

    response.body.destroy();
    throw request.explain(proxyRefusal(response.status));
  }

  private send(pool: Pool, request: HttpRequest): Promise<HttpResponse> {
    return new Promise((resolve, reject) => {
      const roundTrip = new RoundTrip(request, resolve, reject);
      const dispatch: Dispatch = {
        method: request.method,
        path: isAsterisk(request) ? `/${request.target}` : request.target,
        headers: headerList(request),
        body: roundTrip.upload,
        upgrade: request.headers.upgrade as string | undefined,
        // Otherwise undici closes the connection after a body that it did not expect, such as that of a REPORT.
        reset: false,
        // Otherwise it does so whenever the Host changes.
        servername: this.origin.hostname,
        roundTrip,
      };

      const { limit } = this.settings;
      if (limit === undefined) pool.dispatch(dispatch, roundTrip);
      else roundTrip.onEnd = limit.enter(() => pool.dispatch(dispatch, roundTrip));
      request.onStart?.((cause) => roundTrip.fail(cause));
    });
  }

  private poolOf(connect: Connector): Pool {
    const { limit, isSignedIn = false } = this.settings;
    const connector: Connector = (onSocket) =>
      connect((socket) => {
        this.sockets.add(socket);
        socket.once('close', () => this.sockets.delete(socket));
        onSocket(socket);
      });

    const options = isSignedIn ? SIGNED_IN : SHARED;
    return new (undici().Pool)(this.origin.origin, {
      connections: isSignedIn ? 1 : limit?.max,
      factory: (origin) => new PoolMember(origin, options, { connector, isSignedIn, limit }).client,
    });
  }
}

function needsTunnel({ method, target, headers }: HttpRequest): boolean {
  // RFC 6455 §4.1 asks it of a WebSocket. A proxy that answered a TRACE itself would echo its password.
  return headers.upgrade !== undefined || method === 'TRACE' || !target.startsWith('/');
}

/** Names and values in turn. */
function headerList({ headers, body }: HttpRequest): string[] {
  const list: Headers[string][] = [];
  for (const name in headers) {
    const isLeftOut = OF_THE_CONNECTION.has(name) || (name === 'content-length' && body === undefined);
    if (!isLeftOut && headers[name] !== undefined) list.push(name, headers[name]);
  }
  // undici takes a list of values there too.
  return list as string[];
}

// Opens sockets with undici: straight to a server, or through a proxy's tunnel.

import type { Socket } from 'node:net';
import type { buildConnector } from 'undici';
import { basicCredentials, httpFault } from './message.js';
import { undici } from './undici.js';

/** `onSocket` gets each socket as it is made. Destroying the latest with an error ends the attempt. */
export type Connector = (onSocket: (socket: Socket) => void) => Promise<Socket>;

export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

export function portOf({ port, protocol }: URL): number {
  return Number(port || (protocol === 'https:' ? 443 : 80));
}

export function proxyRefusal(status: number): Error {
  return httpFault(`PROXY_${status}`, `The outbound proxy refused the request (status ${status}).`);
}

/** With `tunnel`, it starts TLS on that socket. */
export function directConnector(
  server: URL,
): (onSocket: (socket: Socket) => void, tunnel?: Socket) => Promise<Socket> {
  // A request's own time limit covers connecting.
  const connect = undici().buildConnector({ timeout: 0 });
  // The certificate must bear the server's own name, whatever Host a request has (RFC 9110 §4.3.4).
  const address = {
    protocol: server.protocol,
    host: server.host,
    hostname: hostOf(server),
    port: server.port,
  };

  return (onSocket, tunnel) =>
    new Promise((resolve, reject) => {
      const settle: buildConnector.Callback = (error, socket) => (error ? reject(error) : resolve(socket));
      // undici's types leave out that it returns the socket.
      onSocket(connect({ ...address, httpSocket: tunnel }, settle) as unknown as Socket);
    });
}

/** RFC 9110 §9.3.6. undici's ProxyAgent has no way to end an attempt, or to share a limit with other pools. */
export function tunnelConnector(origin: URL, proxy: URL): Connector {
  const connectToProxy = directConnector(proxy);
  const startTls = origin.protocol === 'https:' ? directConnector(origin) : undefined;
  const authority = `${origin.hostname}:${portOf(origin)}`;
  const headers = { host: authority, 'proxy-authorization': basicCredentials(proxy) };

  return async (onSocket) => {
    const socket = await connectToProxy(onSocket);
    const client = new (undici().Client)(proxy.origin, {
      connect: (_address, done) => queueMicrotask(() => done(null, socket)),
      headersTimeout: 0,
    });
    try {
      const { statusCode } = await client.connect({ path: authority, headers });
      if (statusCode < 200 || statusCode > 299) throw proxyRefusal(statusCode);
    } catch (cause) {
      socket.destroy();
      // The error of a parser holds the bytes that it read, which may quote the request and its password.
      const { code = 'CLOSED', message } = cause as NodeJS.ErrnoException;
      throw httpFault(code, message);
    } finally {
      client.destroy(() => {});
    }
    return startTls === undefined ? socket : startTls(onSocket, socket);
  };
}

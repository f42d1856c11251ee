// WebSockets pass through as bytes, so that subprotocols, extensions and close codes stay the two ends' affair.

import http, { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';
import type { Exchange } from '../exchange.js';
import type { Answer } from '../response/answer.js';
import { endToEndHeaders, headersForUpstream } from './forwarding.js';
import { upstreamError, upstreamTimedOut } from './upstream-error.js';

const handshakes = new WeakSet<IncomingMessage>();

export function isWebSocket(request: IncomingMessage): boolean {
  return handshakes.has(request);
}

/**
 * Once a server listens for upgrades, Node stops parsing the body of any request that offers one, and Java's
 * client offers h2c with each POST. This keeps all but WebSockets ordinary requests.
 */
export class UpgradingMessage extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    if (!this.offersUpgrade) return false;
    return (
      this.method === 'CONNECT' ||
      (this.method === 'GET' && this.headers.upgrade?.toLowerCase() === 'websocket')
    );
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }
}

/** Sends handshakes through the app's routes, so that its token and rate limit hold for them too. */
export function acceptWebSockets(app: FastifyInstance, sockets: Set<Socket>): void {
  app.server.on('upgrade', (request, socket: Socket, head) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    socket.unshift(head);
    const response = new ServerResponse(request);
    response.shouldKeepAlive = false;
    try {
      response.assignSocket(socket);
    } catch {
      // It was pipelined behind a request that is still being answered.
      return void socket.destroy();
    }
    socket.on('drain', () => response.emit('drain'));
    response.on('finish', () => response.statusCode !== 101 && socket.destroySoon());
    handshakes.add(request);
    app.routing(request, response);
  });
  app.addHook('preClose', async () => sockets.forEach((socket) => socket.destroy()));
}

/** Undici's own upgrade cannot relay a refusal, such as a 401, so this uses Node's client. */
export async function tunnel(
  exchange: Exchange,
  upstream: URL,
  path: string,
  milliseconds: number,
): Promise<Answer> {
  const { reply } = exchange;
  exchange.handler = 'proxy';
  const forwarded = Object.entries(headersForUpstream(exchange)).filter(([, value]) => value !== undefined);
  const headers = { ...Object.fromEntries(forwarded), connection: 'Upgrade', upgrade: 'websocket' };
  const { request } = upstream.protocol === 'https:' ? await import('node:https') : http;

  const handshake = request(upstream, { path, headers, agent: false, timeout: milliseconds });
  reply.raw.on('close', () => handshake.destroy());
  const { answer, socket } = await new Promise<{ answer: IncomingMessage; socket?: Socket }>(
    (resolve, reject) => {
      handshake.on('timeout', () => handshake.destroy(upstreamTimedOut()));
      handshake.on('error', (error) => reject(upstreamError(error)));
      handshake.on('response', (answer) => resolve({ answer }));
      handshake.on('upgrade', (answer, socket, head) => {
        socket
          .setTimeout(0)
          .on('error', () => socket.destroy())
          .unshift(head);
        resolve({ answer, socket });
      });
      handshake.end();
    },
  );
  const answerHeaders = endToEndHeaders(answer.headers);
  if (!socket) return { status: answer.statusCode!, headers: answerHeaders, body: answer };
  return {
    status: 101,
    headers: { ...answerHeaders, connection: 'Upgrade', upgrade: 'websocket' },
    body: socket,
  };
}

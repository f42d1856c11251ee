// WebSockets pass through as bytes, so that subprotocols, extensions and close codes stay the two ends' affair.

import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';
import type { Upstream } from '../../resources/network/upstream.js';
import type { Exchange } from '../exchange.js';
import type { Answer } from '../response/answer.js';
import { forward } from './forwarding.js';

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

/** A refusal, such as a 401, is relayed like any response. */
export async function tunnel(exchange: Exchange, upstream: Upstream, path: string): Promise<Answer> {
  exchange.handler = 'proxy';
  const response = await forward(exchange, upstream, path, { headers: { upgrade: 'websocket' } });
  if (response.status === 101)
    Object.assign(response.headers, { connection: 'Upgrade', upgrade: 'websocket' });
  return response;
}

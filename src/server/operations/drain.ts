import { Server as NetServer, type Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import type { Service } from '../service.js';

/** A busy balancer reuses a connection well within this time, and learns from the answer that it is the last. */
const IDLE_GRACE_MILLISECONDS = 500;

/** Gives the function that stops the app in an order that loses no request, and tells whether all finished in time. */
export function drainerOf(app: FastifyInstance, service: Service): () => Promise<boolean> {
  const sockets = new Set<Socket>();
  app.server.on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
  });
  return () => drain(app, service, sockets);
}

async function drain(app: FastifyInstance, service: Service, sockets: Set<Socket>): Promise<boolean> {
  const { server } = app;
  const { timeouts, timeout } = service.settings;
  service.state = 'draining';
  server.prependListener('request', (_request, response) => response.setHeader('connection', 'close'));
  await delay(timeouts.drainDelay * 1000);

  // http.Server's own close() drops idle connections at once, and a request may be on its way along one.
  const closed = new Promise<true>((resolve) => NetServer.prototype.close.call(server, () => resolve(true)));
  const sweeper = setInterval(() => {
    server.closeIdleConnections();
    // Node does not count a connection as idle before its first request, and browsers open some in advance.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    service.webSockets.forEach((socket) => socket.destroy());
  }, IDLE_GRACE_MILLISECONDS);
  const deadline = delay((timeouts.drain ?? timeout) * 1000, false, { ref: false });
  const isComplete = await Promise.race([closed, deadline]);
  clearInterval(sweeper);
  await app.close();
  return isComplete;
}

// The connections to one origin.

import { connect, isIP, type Socket } from 'node:net';
import { Connection } from './connection.js';
import { httpFault, type HttpRequest, type HttpResponse } from './message.js';
import { requestHead } from './request-writer.js';

/** It takes a while to load, which the commands would pay for. */
const tls = (): typeof import('node:tls') => process.getBuiltinModule('node:tls');

/** Most servers close a connection after five idle seconds or more. */
const IDLE_MS = 4000;
/** Hardly any does so this soon, so even a request that cannot be repeated may use it. */
const SAFELY_IDLE_MS = 500;

/** RFC 9110 §9.2.2, and WebDAV's reading methods. */
const IDEMPOTENT = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'PUT', 'DELETE', 'PROPFIND', 'REPORT']);

export class Connections {
  private readonly open = new Set<Socket>();
  /** The last was used most recently. */
  private idle: Connection[] = [];
  private sweeper?: NodeJS.Timeout;
  private tlsSession?: Buffer;
  private turn: Promise<void> = Promise.resolve();
  private isClosed = false;

  /** With `isSingle`, requests take turns on one connection, which is kept for as long as the server keeps it. */
  constructor(
    private readonly origin: URL,
    private readonly isSingle = false,
  ) {}

  request(request: HttpRequest): Promise<HttpResponse> {
    if (!this.isSingle) return this.send(request);
    const earlier = this.turn;
    let onEnd: () => void;
    this.turn = new Promise((resolve) => (onEnd = resolve));
    return earlier.then(() => this.send(request, onEnd));
  }

  /** Fails whatever is under way. */
  close(): void {
    this.isClosed = true;
    clearTimeout(this.sweeper);
    for (const socket of this.open) socket.destroy();
  }

  private send(request: HttpRequest, onEnd?: () => void): Promise<HttpResponse> {
    return new Promise((resolve, reject) => {
      const isRepeatable = request.body === undefined && IDEMPOTENT.has(request.method);
      const attempt = (kept?: Connection): void => {
        let isRepeated = false;
        try {
          const head = requestHead(request, this.origin.host);
          const connection = kept ?? this.connect();
          connection.send(request, head, {
            onResponse: resolve,
            onFailure: (cause, isUnanswered) => {
              // RFC 9112 §9.3.1: the server may have closed a kept connection just as the request left.
              isRepeated = isUnanswered && isRepeatable && kept !== undefined;
              if (isRepeated) attempt();
              else reject(request.explain(cause));
            },
            onEnd: (isReusable) => {
              if (isReusable) this.keep(connection);
              if (!isRepeated) onEnd?.();
            },
          });
        } catch (cause) {
          if (kept !== undefined) this.keep(kept);
          reject(request.explain(cause as Error));
          onEnd?.();
        }
      };
      attempt(this.takeIdle(request, isRepeatable));
    });
  }

  private takeIdle({ method }: HttpRequest, isRepeatable: boolean): Connection | undefined {
    const { idle } = this;
    while (idle.at(-1)?.socket.destroyed) idle.pop();
    if (idle.length === 0 || isRepeatable || this.isSingle) return idle.pop();
    // A body cannot be sent twice. On a new connection, an idempotent request has no need of that.
    const isSafe = !IDEMPOTENT.has(method) && performance.now() - idle.at(-1)!.idleSince < SAFELY_IDLE_MS;
    return isSafe ? idle.pop() : undefined;
  }

  private keep(connection: Connection): void {
    this.idle.push(connection);
    if (!this.isSingle) this.sweeper ??= setTimeout(() => this.sweep(), IDLE_MS).unref();
  }

  private sweep(): void {
    const limit = performance.now() - IDLE_MS;
    for (const { idleSince, socket } of this.idle) if (idleSince <= limit) socket.destroy();
    this.idle = this.idle.filter(({ socket }) => !socket.destroyed);
    this.sweeper = this.idle.length > 0 ? this.sweeper?.refresh() : undefined;
  }

  private connect(): Connection {
    if (this.isClosed) throw httpFault('CLOSED', 'The connections have been closed.');
    const { protocol, hostname } = this.origin;
    const host = hostname.replace(/^\[|\]$/g, '');
    const port = Number(this.origin.port || (protocol === 'https:' ? 443 : 80));
    // The certificate must bear the origin's own name, whatever Host a request has (RFC 9110 §4.3.4).
    const socket: Socket =
      protocol === 'https:'
        ? tls()
            .connect({
              host,
              port,
              servername: isIP(host) ? undefined : host,
              session: this.tlsSession,
              ALPNProtocols: ['http/1.1'],
            })
            .on('session', (session) => (this.tlsSession = session))
        : connect({ host, port });
    this.open.add(socket.setNoDelay().setKeepAlive(true, 60_000));
    return new Connection(socket.on('close', () => this.open.delete(socket)));
  }
}

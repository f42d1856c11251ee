// The connection to the server behind this one.

import { EventEmitter } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { type Dispatcher, Pool } from 'undici';
import { upstreamTimeout } from '../../config/components.js';
import type { Settings } from '../../config/settings.js';
import { ApplyXsltError } from '../../errors.js';
import type { Exchange } from '../exchange.js';
import { hasBody } from '../request/body.js';
import { RESERVED_PREFIX } from '../request/parameters.js';
import { requestedHost, requestedScheme } from '../request/peer.js';
import type { Answer, Headers } from '../response/answer.js';
import { endToEndHeaders, headersForUpstream, rebase } from './forwarding.js';
import { upstreamError } from './upstream-error.js';
import { tunnel } from './websocket.js';

export interface UpstreamAnswer {
  status: number;
  headers: Headers;
  body: Readable;
}

export class Upstream {
  private readonly url: URL;
  /** Without a final slash. */
  private readonly basePath: string;
  private readonly milliseconds: number;
  private readonly pool: Pool;

  constructor(settings: Settings) {
    this.url = new URL(settings.upstream!);
    this.basePath = this.url.pathname.replace(/\/$/, '');
    this.milliseconds = Math.ceil(upstreamTimeout(settings) * 1000);
    this.pool = new Pool(this.url.origin, { connectTimeout: this.milliseconds, maxHeaderSize: 64 * 1024 });
  }

  /** Passes the client's request on, with `changes` to its headers. The answer's body is still to be read. */
  async ask(exchange: Exchange, path: string, changes: Headers = {}): Promise<UpstreamAnswer> {
    const { request, reply } = exchange;
    const headers = { ...headersForUpstream(exchange), ...changes };
    const base = exchange.path.slice(0, -path.length);
    if (typeof headers.destination === 'string') {
      // WebDAV's COPY and MOVE name their target by a whole URL, which the upstream must know as its own.
      const host = requestedHost(request.raw, exchange.service);
      const upstreamBase = `${this.url.protocol}//${headers.host ?? this.url.host}${this.basePath}`;
      headers.destination = rebase(
        headers.destination,
        `${requestedScheme(request.raw, exchange.service)}://${host}${base}`,
        upstreamBase,
      );
    }
    const signal = new EventEmitter();
    reply.raw.on('close', () => exchange.aborted && signal.emit('abort'));
    try {
      const answer = await this.pool.request({
        method: request.method as Dispatcher.HttpMethod,
        path: this.targetOf(path, exchange.search),
        headers,
        body: hasBody(request.raw) ? relay(request.raw) : undefined,
        headersTimeout: this.milliseconds,
        // A stream of events may rightly be silent for long.
        bodyTimeout: request.headers.accept?.includes('text/event-stream') ? 0 : this.milliseconds,
        signal,
      });
      return {
        status: answer.statusCode,
        headers: this.headersForClient(answer.headers, base),
        body: answer.body,
      };
    } catch (error) {
      throw upstreamError(error);
    }
  }

  tunnel(exchange: Exchange, path: string): Promise<Answer> {
    return tunnel(exchange, this.url, this.targetOf(path, exchange.search), this.milliseconds);
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  private targetOf(path: string, search: string): string {
    if (this.basePath !== '' && /(^|[/\\]|%2f|%5c)(\.|%2e){2}([/\\;]|%2f|%5c|$)/i.test(path)) {
      throw new ApplyXsltError('refused', 'The path climbs out of the site.');
    }
    if (!search.includes(RESERVED_PREFIX)) return this.basePath + path + search;
    const others = search
      .slice(1)
      .split('&')
      .filter((pair) => !pair.startsWith(RESERVED_PREFIX));
    return this.basePath + path + (others.length > 0 ? `?${others.join('&')}` : '');
  }

  /** The upstream may name itself by an address that the client cannot reach. */
  private headersForClient(given: Headers, base: string): Headers {
    const headers = endToEndHeaders(given);
    for (const name of ['location', 'content-location']) {
      const value = headers[name];
      if (typeof value !== 'string') continue;
      const isPath = /^\/(?!\/)/.test(value);
      headers[name] = rebase(value, isPath ? this.basePath : this.url.origin + this.basePath, base);
    }
    return headers;
  }
}

/** Undici destroys a body that it cannot send, and the request must live to get its 502. */
function relay(request: Readable): Readable {
  const body = new PassThrough();
  body.on('close', () => request.unpipe().resume());
  return request.on('error', (error) => body.destroy(error)).pipe(body);
}

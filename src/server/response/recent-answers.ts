// A cache hit still plans the request and checks each file, which costs as much again as sending it. So the answer
// to a busy URL is kept for a moment, and given to requests that agree with it in every header that it varies by.

import { RECENT_ANSWER_MS } from '../../resources/freshness.js';
import { headerNames } from '../../resources/network/client/message.js';
import type { RequestRecord } from '../../transform/request.js';
import type { Exchange } from '../exchange.js';
import type { HandlerName } from '../operations/metrics.js';
import { requestedHost } from '../request/peer.js';
import type { Answer } from './answer.js';
import { serverTiming } from './result.js';

const MAX_ENTRIES = 512;

interface Entry {
  answer: Answer;
  handler: HandlerName;
  record: RequestRecord;
  /** As they were, so that a reload outdates the entry. */
  routes: unknown;
  media: unknown;
  host: string | undefined;
  varied: { name: string; value: string | string[] | undefined }[];
}

function isPlainGet({ request }: Exchange): boolean {
  return request.method === 'GET' && request.headers['if-none-match'] === undefined;
}

export class RecentAnswers {
  hits = 0;
  private readonly entries = new Map<string, Entry>();

  /** Keeps the answer if it came from the result cache, and only files could outdate it. */
  offer(exchange: Exchange, answer: Answer): void {
    const { record, request, handler, service } = exchange;
    const { entries } = this;
    if (record?.cache !== 'hit' || !record.readsOnlyFiles || !isPlainGet(exchange)) return;
    if (answer.status !== 200 || exchange.failure !== undefined || entries.size === MAX_ENTRIES) return;
    if (!(answer.body instanceof Uint8Array)) return;
    // A request that waited for a worker read its source long ago.
    if (performance.now() - exchange.startTime > RECENT_ANSWER_MS) return;

    if (entries.size === 0) setTimeout(() => entries.clear(), RECENT_ANSWER_MS).unref();
    const names = headerNames(answer.headers.vary);
    entries.set(exchange.target, {
      answer: { ...answer, headers: { ...answer.headers } },
      handler,
      record: { ...record, timings: {} },
      routes: service.routes,
      media: service.media,
      host: requestedHost(request.raw, service),
      varied: names.map((name) => ({ name, value: request.headers[name] })),
    });
  }

  find(exchange: Exchange): Answer | undefined {
    const entry = this.entries.get(exchange.target);
    if (entry === undefined || !isPlainGet(exchange)) return undefined;
    const { request, service } = exchange;
    const { headers: asked } = request;
    if (asked.upgrade !== undefined || entry.host !== requestedHost(request.raw, service)) return undefined;
    if (entry.routes !== service.routes || entry.media !== service.media) return undefined;
    for (const { name, value } of entry.varied) if (asked[name] !== value) return undefined;

    this.hits++;
    exchange.handler = entry.handler;
    exchange.record = entry.record;
    const headers = { ...entry.answer.headers };
    if (service.settings.serverTiming)
      headers['server-timing'] = serverTiming(entry.record, exchange.startTime);
    return { status: 200, headers, body: entry.answer.body };
  }
}

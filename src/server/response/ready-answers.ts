// Whole answers, by their URL. One is given again, with no planning, to each request that agrees with it in every
// header that it varies by, for as long as its grounds hold.

import { LRUCache } from 'lru-cache';
import { ENTRY_OVERHEAD } from '../../resources/content.js';
import type { Ground } from '../../resources/grounds.js';
import { halve } from '../../resources/memory-budget.js';
import { headerNames } from '../../resources/network/client/message.js';
import { RequestRecord } from '../../transform/request.js';
import type { Exchange } from '../exchange.js';
import type { HandlerName } from '../operations/metrics.js';
import { requestedHost } from '../request/peer.js';
import type { Service } from '../service.js';
import type { Answer, Headers } from './answer.js';
import { serverTiming } from './result.js';

/** Of one URL: for each content coding and kind of browser, with and without a copy of the page. */
const MAX_VARIANTS = 12;

/** Beside that of the results, whose bodies these answers share. */
const SHARE_OF_RESULT_BYTES = 1 / 4;

/** These decide an answer without being named in its Vary. */
const ALWAYS_VARIED = ['if-none-match', 'upgrade'];

interface Variant {
  status: number;
  headers: Headers;
  /** The cache of results owns the bytes. Absent for a 304. */
  body?: WeakRef<Uint8Array>;
  handler: HandlerName;
  record: RequestRecord;
  host: string | undefined;
  varied: { name: string; value: Headers[string] }[];
  grounds: Ground[];
  byteLength: number;
}

export class ReadyAnswers {
  hits = 0;
  private readonly variants: LRUCache<string, Variant[]>;
  /** As they were when the answers were made. A reload replaces them. */
  private routes: unknown;
  private media: unknown;
  private emptiedAt = 0;

  constructor(private readonly service: Service) {
    this.variants = new LRUCache({
      maxSize: Math.max(1, Math.floor(service.settings.cache.results * SHARE_OF_RESULT_BYTES)),
      sizeCalculation: (variants, target) =>
        variants.reduce((sum, { byteLength }) => sum + byteLength, target.length),
    });
    ({ routes: this.routes, media: this.media } = service);
    service.transformer.warden.budget.join({ outsideBytes: 0, relieve: () => halve(this.variants) });
  }

  find(exchange: Exchange): Answer | undefined {
    this.forgetIfReloaded();
    const { request, target, startTime, client } = exchange;
    const variant =
      request.method === 'GET' ? this.variantFor(exchange, this.variants.get(target)) : undefined;
    if (variant === undefined) return undefined;
    for (const ground of variant.grounds) if (!ground.holds(startTime, client)) return undefined;
    const body = variant.body?.deref();
    if (body === undefined && variant.body !== undefined) return undefined;

    this.hits++;
    exchange.handler = variant.handler;
    exchange.record = variant.record;
    const headers = { ...variant.headers };
    if (this.service.settings.serverTiming)
      headers['server-timing'] = serverTiming(variant.record, startTime);
    return { status: variant.status, headers, body };
  }

  /** Keeps an answer whose result came from the cache, so a URL that is asked for only once takes no room. */
  offer(exchange: Exchange, { status, headers, body }: Answer): void {
    const { request, record, grounds, target, handler, failure } = exchange;
    if (record?.cache !== 'hit' || grounds.all === undefined || failure !== undefined) return;
    const isWhole = status === 200 && body instanceof Uint8Array;
    if (request.method !== 'GET' || !(isWhole || (status === 304 && body === undefined))) return;
    this.forgetIfReloaded();
    if (exchange.startTime < this.emptiedAt) return;

    const names = [...ALWAYS_VARIED, ...headerNames(headers.vary), ...grounds.unstatedVary];
    const variant: Variant = {
      status,
      headers: { ...headers },
      body: isWhole ? new WeakRef(body) : undefined,
      handler,
      record: forLogging(record),
      host: requestedHost(request.raw, this.service),
      varied: names.map((name) => ({ name, value: request.headers[name] })),
      grounds: [...new Set(grounds.all)],
      byteLength: 0,
    };
    variant.byteLength = weightOf(variant);
    const earlier = this.variants.peek(target) ?? [];
    const outdated = this.variantFor(exchange, earlier);
    const others = earlier.filter((other) => other !== outdated).slice(0, MAX_VARIANTS - 1);
    this.variants.set(target, [variant, ...others]);
  }

  private variantFor({ request }: Exchange, variants: Variant[] | undefined): Variant | undefined {
    if (variants === undefined) return undefined;
    const { headers, raw } = request;
    const host = requestedHost(raw, this.service);
    return variants.find(
      (variant) =>
        variant.host === host && variant.varied.every(({ name, value }) => headers[name] === value),
    );
  }

  private forgetIfReloaded(): void {
    const { routes, media } = this.service;
    if (routes === this.routes && media === this.media) return;
    this.variants.clear();
    this.routes = routes;
    this.media = media;
    this.emptiedAt = performance.now();
  }
}

/** The record itself keeps its whole request alive. */
function forLogging({ source, stylesheets, engines, cache }: RequestRecord): RequestRecord {
  return Object.assign(new RequestRecord(), { source, stylesheets, engines, cache });
}

function weightOf({ headers, varied, grounds, host = '', record }: Variant): number {
  const texts = [
    host,
    record.source,
    record.stylesheets,
    Object.values(headers),
    varied.map(({ value }) => value),
  ];
  return 3 * ENTRY_OVERHEAD + 64 * varied.length + 128 * grounds.length + texts.join().length;
}

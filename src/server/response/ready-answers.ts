// Whole answers, by their URL. One is given again, with no planning, to each request that agrees with it in every
// header that it varies by, for as long as its grounds hold.

import { LRUCache } from 'lru-cache';
import { ENTRY_OVERHEAD } from '../../resources/content.js';
import type { Ground } from '../../resources/grounds.js';
import { halve } from '../../resources/memory-budget.js';
import { headerNames } from '../../resources/network/client/message.js';
import type { Visitor } from '../../resources/network/visitor.js';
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

const OF_ONE_ANSWER = ['etag', 'server-timing'];
const MAX_KINDS = 256;
const GROUND_BYTES = 128;

/** What the answers of many URLs have in common. They share one copy, which then stays in the processor's cache. */
interface Kind {
  host: string | undefined;
  varied: { name: string; value: Headers[string] }[];
  status: number;
  /** Those in OF_ONE_ANSWER are empty. */
  headers: Headers;
  handler: HandlerName;
  logged: Pick<RequestRecord, 'stylesheets' | 'engines' | 'cache' | 'timings' | 'messages'>;
}

interface Variant {
  kind: Kind;
  etag: Headers[string];
  /** The cache of results owns the bytes. Absent for a 304. */
  body?: WeakRef<Uint8Array>;
  /** A record of its own, since a request's would keep that request alive. */
  record: RequestRecord;
  grounds: Ground[];
  /** Until then, all its grounds are sure to hold. */
  trustedUntil: number;
  byteLength: number;
}

export class ReadyAnswers {
  hits = 0;
  private readonly variants: LRUCache<string, Variant[]>;
  private readonly kinds = new LRUCache<string, Kind>({ max: MAX_KINDS });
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
    if (startTime >= variant.trustedUntil && !holds(variant, startTime, client)) return undefined;
    const body = variant.body?.deref();
    if (body === undefined && variant.body !== undefined) return undefined;

    const { kind, record } = variant;
    this.hits++;
    exchange.handler = kind.handler;
    exchange.record = record;
    const headers = { ...kind.headers };
    if (variant.etag !== undefined) headers.etag = variant.etag;
    if (this.service.settings.serverTiming) headers['server-timing'] = serverTiming(record, startTime);
    return { status: kind.status, headers, body };
  }

  /** Keeps an answer whose result came from the cache, so a URL that is asked for only once takes no room. */
  offer(exchange: Exchange, answer: Answer): void {
    const { request, record, grounds, target, failure } = exchange;
    const { status, headers, body } = answer;
    if (record?.cache !== 'hit' || grounds.all === undefined || failure !== undefined) return;
    const isWhole = status === 200 && body instanceof Uint8Array;
    if (request.method !== 'GET' || !(isWhole || (status === 304 && body === undefined))) return;
    this.forgetIfReloaded();
    if (exchange.startTime < this.emptiedAt) return;

    const [kind, kindLength] = this.kindOf(exchange, answer);
    const { source = '' } = record;
    const distinct = [...new Set(grounds.all)];
    const variant: Variant = {
      kind,
      etag: headers.etag,
      body: isWhole ? new WeakRef(body) : undefined,
      record: Object.assign(new RequestRecord(), kind.logged, { source: record.source }),
      grounds: distinct,
      trustedUntil: -Infinity,
      // It may be the last to keep its kind alive.
      byteLength: 2 * ENTRY_OVERHEAD + kindLength + source.length + GROUND_BYTES * distinct.length,
    };
    const earlier = this.variants.peek(target) ?? [];
    const outdated = this.variantFor(exchange, earlier);
    const others = earlier.filter((other) => other !== outdated).slice(0, MAX_VARIANTS - 1);
    this.variants.set(target, [variant, ...others]);
  }

  private kindOf({ request, record, grounds, handler }: Exchange, answer: Answer): [Kind, length: number] {
    const { stylesheets, engines, cache } = record!;
    const names = [...ALWAYS_VARIED, ...headerNames(answer.headers.vary), ...grounds.unstatedVary];
    const kind: Kind = {
      host: requestedHost(request.raw, this.service),
      varied: names.map((name) => ({ name, value: request.headers[name] })),
      status: answer.status,
      headers: { ...answer.headers },
      handler,
      logged: { stylesheets, engines, cache, timings: {}, messages: [] },
    };
    for (const name of OF_ONE_ANSWER) if (name in kind.headers) kind.headers[name] = '';

    const key = JSON.stringify(kind);
    if (!this.kinds.has(key)) this.kinds.set(key, kind);
    return [this.kinds.get(key)!, 2 * key.length];
  }

  private variantFor({ request }: Exchange, variants: Variant[] | undefined): Variant | undefined {
    if (variants === undefined) return undefined;
    const { headers, raw } = request;
    const host = requestedHost(raw, this.service);
    return variants.find(
      ({ kind }) => kind.host === host && kind.varied.every(({ name, value }) => headers[name] === value),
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

function holds(variant: Variant, now: number, visitor: Visitor): boolean {
  let trustedUntil = Infinity;
  for (const ground of variant.grounds) {
    if (!ground.holds(now, visitor)) return false;
    trustedUntil = Math.min(trustedUntil, ground.trustedUntil ?? now);
  }
  variant.trustedUntil = trustedUntil;
  return true;
}

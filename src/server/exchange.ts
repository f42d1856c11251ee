// One request and its answer, from the first look at it to its line in the log.

import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ApplyXsltError, Place } from '../errors.js';
import { Grounds } from '../resources/grounds.js';
import type { RequestRecord, Timings } from '../transform/request.js';
import type { HandlerName } from './operations/metrics.js';
import { RequestClient } from './request/client.js';
import { type Parameter, parseQuery } from './request/fields.js';
import { Parameters } from './request/parameters.js';
import type { Service } from './service.js';
import { withoutQueries } from './without-queries.js';

/** A request's line in the log. */
export interface RequestLine {
  requestId: string;
  method: string;
  path: string;
  status: number;
  ms: number;
  client: string;
  source?: string;
  stylesheet?: string;
  engine?: string;
  cache?: RequestRecord['cache'];
  timings?: Timings;
  messages?: RequestRecord['messages'];
  aborted?: true;
  error?: Place & { code: string; message: string; w3cCode?: string; cause?: string; stack?: string };
}

/** As nginx logs a request whose client left first. */
const CLIENT_LEFT = 499;

export class Exchange {
  readonly request: FastifyRequest;
  /** The path and the query. */
  readonly target: string;
  /** Percent-encoded, as the client sent it. */
  readonly path: string;
  /** With its question mark, or empty. */
  readonly search: string;
  readonly client: RequestClient;
  readonly startTime = performance.now();
  readonly grounds = new Grounds();
  handler: HandlerName = 'other';
  record?: RequestRecord;
  /** What went wrong, even if the client got an answer all the same. */
  failure?: ApplyXsltError;
  /** Whether the connection closed before the answer was complete. The transformer polls it. */
  aborted = false;
  private parsed?: Parameters;

  constructor(
    readonly service: Service,
    readonly reply: FastifyReply,
    url = reply.request.url,
    /** The path beneath which the site lies, without a final slash. */
    readonly mount = '',
  ) {
    this.request = reply.request;
    // RFC 9112 §3.2.2 allows a whole URL here. Its host has no say.
    const target = url.startsWith('/') ? url : url.replace(/^\w+:\/\/[^/?]*\/?/, '/');
    this.target = target;
    const mark = target.indexOf('?');
    this.path = mark < 0 ? target : target.slice(0, mark);
    this.search = mark < 0 ? '' : target.slice(mark);
    this.client = new RequestClient(this);
    reply.raw.on('close', () => this.finish());
  }

  get parameters(): Parameters {
    return (this.parsed ??= this.search === '' ? Parameters.none : new Parameters(this.query()));
  }

  get isRead(): boolean {
    const { method } = this.request;
    return method === 'GET' || method === 'HEAD';
  }

  /** They come after those of the query. */
  addParameters(form: Parameter[]): void {
    if (form.length > 0) this.parsed = new Parameters([...this.parameters.all, ...form]);
  }

  private query(): Parameter[] {
    return parseQuery(this.search.slice(1), this.service.settings.limits.parameters);
  }

  private finish(): void {
    const { service, reply, failure } = this;
    this.aborted = !reply.raw.writableEnded;
    const status = reply.raw.headersSent ? reply.raw.statusCode : CLIENT_LEFT;
    const milliseconds = performance.now() - this.startTime;
    service.metrics?.countRequest(this.handler, status, milliseconds, this.record);
    if (failure !== undefined) service.metrics?.countError(failure.code);

    if (failure !== undefined && (status >= 500 || status < 400)) this.log('error', status, milliseconds);
    else if (service.logsEveryRequest) this.log('info', status, milliseconds);
  }

  /** The query stays out, since parameters may be secrets. */
  private log(level: 'info' | 'error', status: number, milliseconds: number): void {
    const { request, path, record, failure } = this;
    const line: RequestLine = {
      requestId: request.id,
      method: request.method,
      path,
      status,
      ms: rounded(milliseconds),
      client: this.client.remoteAddress,
      source: withoutQueries(record?.source),
      stylesheet: withoutQueries(record?.stylesheets.join(' ')) || undefined,
      engine: record?.engines.join(' ') || undefined,
      cache: record?.engines.length ? record.cache : undefined,
      timings: record && roundedTimings(record.timings),
      messages:
        record?.messages.length && record.cache !== 'hit'
          ? record.messages.map((message) => ({ ...message, file: withoutQueries(message.file) }))
          : undefined,
      aborted: this.aborted || undefined,
      error: failure === undefined ? undefined : describeFailure(failure),
    };
    this.service.log[level](line, 'request');
  }
}

export function rounded(milliseconds: number): number {
  return Math.round(milliseconds * 100) / 100;
}

function roundedTimings(timings: Timings): Timings | undefined {
  let result: Timings | undefined;
  for (const phase in timings)
    (result ??= {})[phase as keyof Timings] = rounded(timings[phase as keyof Timings] ?? 0);
  return result;
}

function describeFailure({ code, message, details, stack, cause }: ApplyXsltError): RequestLine['error'] {
  const { file, line, column, w3cCode } = details;
  const unexpected = code === 'internal' ? ((cause as Error)?.stack ?? stack) : undefined;
  return {
    code,
    message: withoutQueries(message),
    w3cCode,
    file: withoutQueries(file),
    line,
    column,
    cause: withoutQueries((cause as Error)?.message),
    stack: withoutQueries(unexpected),
  };
}

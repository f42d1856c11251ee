// One request and its response: the handler that undici reports to, with the time limit and the two bodies.

import { finished, PassThrough, Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import { withoutTransferCodings } from '../content-coding.js';
import { type Headers, httpFault, type HttpRequest, type HttpResponse } from './message.js';
import { dropRepeatedValues } from './response-head.js';
import { ConnectionFailure, type TidySocket } from './tidy-socket.js';

/** RFC 9110 §9.2.2, and WebDAV's reading methods. */
const IDEMPOTENT = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'PUT', 'DELETE', 'PROPFIND', 'REPORT']);

/** More than one read from a socket gives, so that it is not paused and resumed for each. */
const BODY_BUFFER_BYTES = 128 * 1024;

type Controller = Dispatcher.DispatchController;

/** The member of a pool that a request has been given to. */
export interface Carrier {
  readonly socket?: TidySocket;
  /** Sends the request again, on a new connection. */
  repeat(): void;
  /** The response has been read to its end. */
  release(): void;
  /** Closes the connection, or stops making it. */
  abandon(): void;
}

export class RoundTrip implements Dispatcher.DispatchHandler {
  readonly isIdempotent: boolean;
  /** A body has been consumed by the first attempt. */
  readonly isRepeatable: boolean;
  /** undici destroys a body that it gives up, so it gets this copy. The client's own can then be read to its end. */
  readonly upload?: PassThrough;
  carrier?: Carrier;
  /** Called once, when the request no longer has a connection. */
  onEnd?: () => void;
  isOver = false;
  private readonly timer: NodeJS.Timeout;
  private socket?: TidySocket;
  private body?: Readable;
  private contentType: Headers[string];

  constructor(
    readonly request: HttpRequest,
    private readonly resolve: (response: HttpResponse) => void,
    private readonly reject: (error: Error) => void,
  ) {
    this.isIdempotent = IDEMPOTENT.has(request.method);
    this.isRepeatable = this.isIdempotent && request.body === undefined;
    // undici's own limits cover neither the wait for a connection nor a head that keeps trickling in.
    this.timer = setTimeout(() => this.checkSilence(), request.milliseconds);

    if (request.body === undefined) return;
    this.upload = new PassThrough().on('error', () => {});
    finished(request.body, { writable: false }, (error) => {
      if (error) this.fail(error);
    });
  }

  fail(cause: Error): void {
    if (this.isOver) return;
    this.carrier?.abandon();
    this.finish();
    this.onEnd?.();

    const error = this.request.explain(cause);
    if (this.body === undefined) this.reject(error);
    else this.body.destroy(error);
  }

  onRequestStart(controller: Controller): void {
    if (this.isOver) return controller.abort(httpFault('CLOSED', 'The request was given up.'));
    this.socket = this.carrier!.socket!;
    this.socket.expectResponseTo(this.request);

    if (this.upload === undefined) return;
    this.request.body!.on('data', this.onUploadProgress).pipe(this.upload);
  }

  onRequestUpgrade(): void {
    if (this.isOver) return;
    const { headers } = this.socket!.looseHead!;
    const connection = this.socket!.handOver();
    this.finish();

    if (connection.destroyed) this.onEnd?.();
    else connection.once('close', () => this.onEnd?.());
    this.resolve({ status: 101, headers, body: connection });
  }

  onResponseStart(_controller: Controller, status: number, parsed: Headers): void {
    if (this.isOver) return;
    const socket = this.socket!;
    const { looseHead } = socket;
    const headers = looseHead?.headers ?? parsed;
    dropRepeatedValues(headers);
    this.contentType = headers['content-type'];
    this.timer.refresh();

    const body = new Readable({
      highWaterMark: BODY_BUFFER_BYTES,
      read: () => {
        if (!this.isOver) socket.goOn();
      },
      destroy: (error, done) => {
        if (!this.isOver) this.fail(httpFault('CLOSED', 'The response was dropped.'));
        done(error);
      },
    });
    // It may fail before its reader listens, and the reader can still tell from its state.
    body.on('error', () => {});

    const response = { status, headers, body };
    try {
      // A plain head names no coding but `chunked`.
      this.resolve(looseHead === undefined ? response : withoutTransferCodings(response, this.request));
      this.body = body;
    } catch (error) {
      this.fail(error as Error);
    }
  }

  onResponseData(_controller: Controller, bytes: Buffer): void {
    if (this.isOver) return;
    this.timer.refresh();
    const wantsMore = this.body!.push(bytes);
    if (!wantsMore) this.socket!.holdBack();
  }

  onResponseEnd(): void {
    if (this.isOver) return;
    this.carrier!.release();
    this.finish();
    this.onEnd?.();
    this.body!.push(null);
  }

  onResponseError(_controller: Controller, error: Error): void {
    if (this.isOver) return;
    const { socket } = this;
    this.socket = undefined;

    // RFC 9112 §9.3.1: the server may have closed a kept connection just as the request left.
    const wasClosedWhileKept = socket !== undefined && socket.requestCount > 1 && !socket.hasHeard;
    if (this.isRepeatable && wasClosedWhileKept) this.carrier!.repeat();
    else this.fail(error instanceof ConnectionFailure ? error.cause : error);
  }

  private readonly onUploadProgress = (): void => {
    this.timer.refresh();
  };

  /** While it is our own client that is slow to send or to read, the server is not to blame. */
  private checkSilence(): void {
    if (/^text\/event-stream/i.test(String(this.contentType))) return;
    const awaitsUpload = this.upload?.readableFlowing && !this.upload.readableEnded;
    if (awaitsUpload || this.socket?.isHeldBack) this.timer.refresh();
    else this.fail(httpFault('ETIMEDOUT', 'The server was silent for too long.'));
  }

  private finish(): void {
    this.isOver = true;
    clearTimeout(this.timer);
    if (this.upload === undefined) return;

    // The rest of the upload is read and dropped, so that its sender can go on to read the response.
    this.request.body!.off('data', this.onUploadProgress).unpipe(this.upload).resume();
    this.upload.destroy();
  }
}

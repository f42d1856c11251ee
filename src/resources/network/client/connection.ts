// One connection, which carries one request at a time.

import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { httpFault, type HttpRequest, type HttpResponse } from './message.js';
import { upload } from './request-writer.js';
import type { ResponseHead } from './response-head.js';
import { ResponseParser } from './response-parser.js';

export interface Caller {
  onResponse(response: HttpResponse): void;
  /** With `isUnanswered`, the connection ended before the first byte of an answer. */
  onFailure(cause: Error, isUnanswered: boolean): void;
  /** Called once, when the connection is free again or closed. */
  onEnd(isReusable: boolean): void;
}

export class Connection {
  /** On the clock of `performance.now()`. */
  idleSince = 0;
  private roundTrip?: RoundTrip;

  constructor(readonly socket: Socket) {
    socket.on('data', this.onData).on('end', this.onEnd).on('error', this.onError).on('close', this.onClose);
  }

  send(request: HttpRequest, head: string, caller: Caller): void {
    const { socket } = this;
    const roundTrip = new RoundTrip(socket.ref(), request, caller, (fate) => {
      this.roundTrip = undefined;
      this.idleSince = performance.now();
      if (fate === 'close') socket.destroy();
      else if (fate === 'keep') socket.resume().unref();
      else socket.pause().off('data', this.onData).off('end', this.onEnd);
      caller.onEnd(fate === 'keep');
    });
    this.roundTrip = roundTrip;
    roundTrip.start(head);
  }

  /** Bytes that nobody asked for belong to an answer that was framed wrongly. */
  private readonly onData = (bytes: Buffer): void => {
    if (this.roundTrip === undefined) this.socket.destroy();
    else this.roundTrip.take(bytes);
  };

  private readonly onEnd = (): void => {
    this.roundTrip?.takeEnd();
    this.socket.destroy();
  };

  private readonly onError = (error: Error): void => this.roundTrip?.lose(error);

  private readonly onClose = (): void =>
    this.roundTrip?.lose(httpFault('CLOSED', 'The connection was closed.'));
}

type Fate = 'keep' | 'close' | 'hand-over';

class RoundTrip {
  private readonly parser: ResponseParser;
  private readonly timer: NodeJS.Timeout;
  private head?: ResponseHead;
  private body?: Readable;
  private stopUpload?: () => void;
  private isUploading = false;
  private hasHeard = false;
  private isOver = false;

  constructor(
    private readonly socket: Socket,
    private readonly request: HttpRequest,
    private readonly caller: Caller,
    private readonly release: (fate: Fate) => void,
  ) {
    this.parser = new ResponseParser(request, this);
    this.timer = setTimeout(() => this.checkSilence(), request.milliseconds);
  }

  start(head: string): void {
    const { socket, request } = this;
    socket.write(head, 'latin1');
    if (request.body !== undefined) {
      const length = request.headers['content-length'];
      this.isUploading = true;
      this.stopUpload = upload(request.body, length === undefined ? undefined : Number(length), socket, {
        onProgress: () => this.timer.refresh(),
        onEnd: (error) => (error ? this.fail(error) : (this.isUploading = false)),
      });
    }
    request.onStart?.((cause) => this.fail(cause));
  }

  take(bytes: Buffer): void {
    this.hasHeard = true;
    let rest: Buffer | undefined;
    try {
      rest = this.parser.push(bytes);
    } catch (error) {
      return this.fail(error as Error);
    }
    if (this.isOver) return;
    if (this.head !== undefined) this.timer.refresh();
    if (rest === undefined) return;
    if (this.head!.status === 101) return this.handOver(rest);
    this.finish(this.parser.isReusable && rest.length === 0 && !this.isUploading ? 'keep' : 'close');
    this.body!.push(null);
  }

  takeEnd(): void {
    try {
      this.parser.end();
    } catch (error) {
      return this.lose(error as Error);
    }
    this.finish('close');
    this.body!.push(null);
  }

  lose(cause: Error): void {
    this.fail(cause, !this.hasHeard);
  }

  onHead(head: ResponseHead): void {
    this.head = head;
    if (head.status === 101) return;
    this.body = new Readable({
      read: () => this.isOver || this.socket.resume(),
      destroy: (error, done) => {
        this.finish('close');
        done(error);
      },
    });
    // It may fail before its reader listens, and the reader can still tell from its state.
    this.body.on('error', () => {});
    this.caller.onResponse({ status: head.status, headers: head.headers, body: this.body });
  }

  onBody(bytes: Buffer): void {
    if (!this.isOver && !this.body!.push(bytes)) this.socket.pause();
  }

  private handOver(rest: Buffer): void {
    this.finish('hand-over');
    this.socket.unshift(rest);
    this.caller.onResponse({ status: 101, headers: this.head!.headers, body: this.socket });
  }

  /** While it is our own client that is slow to send or to read, the server is not to blame. */
  private checkSilence(): void {
    const { socket, head } = this;
    if (/^text\/event-stream/i.test(String(head?.headers['content-type']))) return;
    const awaitsUpload = this.isUploading && !socket.connecting && !socket.writableNeedDrain;
    if (awaitsUpload || socket.isPaused()) this.timer.refresh();
    else this.fail(httpFault('ETIMEDOUT', 'The server was silent for too long.'));
  }

  private fail(cause: Error, isUnanswered = false): void {
    if (this.isOver) return;
    if (this.body === undefined) this.caller.onFailure(cause, isUnanswered);
    else this.body.destroy(this.request.explain(cause));
    this.finish('close');
  }

  private finish(fate: Fate): void {
    if (this.isOver) return;
    this.isOver = true;
    clearTimeout(this.timer);
    this.stopUpload?.();
    this.release(fate);
  }
}

// The socket that undici is given. It stands in front of the real one, and shows undici only tidy responses.
// Reads and writes bypass the buffers of Duplex, which would only repeat the work of the real socket's.

import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { httpFault, type HttpRequest, isAsterisk } from './message.js';
import type { ResponseHead } from './response-head.js';
import { ResponseTidier } from './response-tidier.js';

type Done = (error?: Error | null) => void;

/**
 * Carries a failure through undici, which acts on some codes. It takes ECONNRESET, for one, as the end of a body
 * that has no length.
 */
export class ConnectionFailure extends Error {
  constructor(override readonly cause: Error) {
    super(cause.message);
  }
}

export class TidySocket extends Duplex {
  /** How many requests it has been given. */
  requestCount = 0;
  /** Whether any byte has come since the last request began. */
  hasHeard = false;
  /** Present from the start of a request until undici has read the whole response. */
  private tidier?: ResponseTidier;
  /** The first only. The system reports a reset once, to a write or to a read. */
  private writeError?: NodeJS.ErrnoException;
  /** Tidy bytes, which undici takes as soon as it is told of them. */
  private readonly unread: Buffer[] = [];
  private awaitsAsterisk = false;
  private hasEnded = false;
  private isHandedOver = false;

  constructor(private readonly socket: Socket) {
    super();
    this.keepReadingIfWritesFail();
    socket.on('data', this.onData).on('end', this.onEnd).on('error', this.onError).on('close', this.onClose);
    socket.on('drain', () => this.emit('drain')).resume();
  }

  get looseHead(): ResponseHead | undefined {
    return this.tidier?.looseHead;
  }

  expectResponseTo(request: HttpRequest): void {
    this.requestCount++;
    this.hasHeard = false;
    this.awaitsAsterisk = isAsterisk(request);
    this.tidier = new ResponseTidier(request, this.passOn);
  }

  /** undici has read the whole response. Closes the connection unless it is fit for another. */
  endResponse(): void {
    if (this.tidier?.isReusable && this.writeError === undefined) this.socket.resume();
    else this.destroy();
    this.tidier = undefined;
  }

  /** Holding the real socket back is cheaper than pausing undici, which joins and copies what has piled up. */
  holdBack(): void {
    this.socket.pause();
  }

  goOn(): void {
    this.socket.resume();
  }

  get isHeldBack(): boolean {
    return this.socket.isPaused();
  }

  /** After a 101, gives the real socket. */
  handOver(): Socket {
    this.isHandedOver = true;
    this.destroy();
    return this.socket;
  }

  ref(): void {
    this.socket.ref();
  }

  unref(): void {
    this.socket.unref();
  }

  override read(): Buffer | null {
    return this.destroyed ? null : (this.unread.shift() ?? null);
  }

  /** A write that fails is reported by the real socket. */
  override write(chunk: Buffer | string, encoding?: unknown): boolean {
    const sent = this.awaitsAsterisk ? String(chunk).replace(' /*', ' *') : chunk;
    this.awaitsAsterisk = false;
    return this.socket.write(sent, encoding as BufferEncoding | undefined);
  }

  override cork(): void {
    this.socket.cork();
  }

  override uncork(): void {
    this.socket.uncork();
  }

  override _destroy(error: Error | null, done: Done): void {
    if (!this.isHandedOver) this.socket.destroy();
    done(error);
  }

  /**
   * A server may refuse an upload and close without reading it (RFC 9112 §9.5). Node would destroy the socket at the
   * next write, with the response still unread. So the write is dropped, and reading finds the end of the connection.
   */
  private keepReadingIfWritesFail(): void {
    const { socket } = this;
    const forgiving =
      (done: Done) =>
      (error?: NodeJS.ErrnoException | null): void => {
        if (error?.code !== 'EPIPE' && error?.code !== 'ECONNRESET') return done(error);
        this.writeError ??= error;
        done(this.isHandedOver ? error : undefined);
      };

    const { _write: write, _writev: writeMany } = socket;
    socket._write = (chunk, encoding, done) => write.call(socket, chunk, encoding, forgiving(done));
    if (writeMany) socket._writev = (chunks, done) => writeMany.call(socket, chunks, forgiving(done));
  }

  private readonly passOn = (bytes: Buffer): void => {
    this.unread.push(bytes);
  };

  private readonly onData = (bytes: Buffer): void => {
    const { tidier, socket } = this;
    // Bytes that nobody asked for belong to a response that was framed wrongly.
    if (tidier === undefined) return void this.destroy();

    this.hasHeard = true;
    let rest: Buffer | undefined;
    try {
      rest = tidier.push(bytes);
    } catch (error) {
      return this.fail(error as Error);
    }

    if (tidier.looseHead?.status === 101) {
      socket.pause().off('data', this.onData).off('end', this.onEnd);
      socket.unshift(rest);
    } else if (rest !== undefined && rest.length > 0) {
      tidier.isReusable = false;
    }
    this.emit('readable');
  };

  private readonly onEnd = (): void => {
    const { tidier } = this;
    if (tidier === undefined) return void this.destroy();

    // Node reports an orderly end for a reset that arrives together with data. A write brings it to light. TLS hides
    // the failure of an empty one, so a byte is written where the system has no peer left that it could reach.
    this.hasEnded = true;
    this.socket.write(this.socket.remoteAddress === undefined ? '\n' : '');
    setImmediate(() => {
      if (this.writeError?.code === 'ECONNRESET') return this.fail(this.writeError);
      try {
        tidier.end();
      } catch (error) {
        return this.fail(error as Error);
      }
      this.emit('readable');
      if (!this.destroyed) this.emit('end');
    });
  };

  private readonly onError = (error: Error): void => {
    if (this.hasEnded) this.writeError ??= error;
    else this.fail(error);
  };

  private readonly onClose = (): void => {
    if (this.hasEnded || this.destroyed) return;
    this.fail(httpFault('CLOSED', 'The connection was closed.'));
  };

  private fail(cause: Error): void {
    // With an error, undici would also fail a request that is still waiting to be sent.
    const isIdle = this.tidier === undefined;
    this.destroy(isIdle ? undefined : new ConnectionFailure(cause));
  }
}

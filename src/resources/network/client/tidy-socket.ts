// The socket that undici is given. It stands in front of the real one, and shows undici only tidy responses.

import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { httpFault, type HttpRequest, isAsterisk } from './message.js';
import type { ResponseHead } from './response-head.js';
import { ResponseTidier } from './response-tidier.js';

type Done = (error?: Error | null) => void;
type Chunks = { chunk: Buffer | string; encoding: BufferEncoding }[];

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
  private awaitsAsterisk = false;
  private hasEnded = false;
  private isHandedOver = false;

  constructor(private readonly socket: Socket) {
    super({ decodeStrings: false });
    this.keepReadingIfWritesFail();
    socket.on('data', this.onData).on('end', this.onEnd).on('error', this.onError).on('close', this.onClose);
    socket.resume();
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

  override _read(): void {}

  override _write(chunk: Buffer | string, encoding: BufferEncoding, done: Done): void {
    this.send(chunk, encoding, () => done());
  }

  override _writev(chunks: Chunks, done: Done): void {
    const last = chunks.at(-1)!;
    this.socket.cork();
    for (const { chunk, encoding } of chunks.slice(0, -1)) this.send(chunk, encoding);
    this._write(last.chunk, last.encoding, done);
    this.socket.uncork();
  }

  override _destroy(error: Error | null, done: Done): void {
    if (!this.isHandedOver) this.socket.destroy();
    done(error);
  }

  /** A write that fails is reported by the real socket. */
  private send(chunk: Buffer | string, encoding: BufferEncoding, onSent?: () => void): void {
    const sent = this.awaitsAsterisk ? String(chunk).replace(' /*', ' *') : chunk;
    this.awaitsAsterisk = false;
    this.socket.write(sent, encoding, onSent);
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
    this.push(bytes);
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
    if (rest === undefined) return;

    if (tidier.looseHead?.status === 101) {
      socket.pause().off('data', this.onData).off('end', this.onEnd);
      socket.unshift(rest);
    } else if (rest.length > 0) {
      tidier.isReusable = false;
    }
  };

  private readonly onEnd = (): void => {
    const { tidier } = this;
    if (tidier === undefined || tidier.isComplete) return this.onClose();

    // Node reports an orderly end for a reset that arrives together with data. An empty write brings it to light.
    this.hasEnded = true;
    this.socket.write('');
    setImmediate(() => {
      if (this.writeError?.code === 'ECONNRESET') return this.fail(this.writeError);
      try {
        tidier.end();
        this.push(null);
      } catch (error) {
        this.fail(error as Error);
      }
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
    const { tidier } = this;
    if (tidier === undefined) this.destroy();
    else if (tidier.isComplete) tidier.isReusable = false;
    else this.destroy(new ConnectionFailure(cause));
  }
}

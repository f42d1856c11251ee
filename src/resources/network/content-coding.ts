// Undoing a Content-Encoding, or the same codings in a Transfer-Encoding.

import { Duplex, PassThrough, pipeline, type Readable } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { ApplyXsltError } from '../../errors.js';
import {
  headerNames,
  type Headers,
  httpFault,
  type HttpRequest,
  type HttpResponse,
} from './client/message.js';

/** Each chunk costs a trip to the thread pool. */
const DECODING = { chunkSize: 128 * 1024 };

/** Some servers send `deflate` without its wrapper (RFC 1950 §2.2), and browsers take both. */
class EitherInflater extends Duplex {
  private inflater?: Duplex;

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    if (chunk.length === 0) done();
    else this.inflaterFor(chunk[0]).write(chunk, () => done());
  }

  override _final(done: () => void): void {
    this.inflaterFor(0).end();
    done();
  }

  override _read(): void {
    this.inflater?.resume();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.inflater?.destroy();
    done(error);
  }

  private inflaterFor(firstByte: number): Duplex {
    if (this.inflater !== undefined) return this.inflater;

    const hasWrapper = (firstByte & 0x0f) === 8;
    const inflater = hasWrapper ? createInflate(DECODING) : createInflateRaw(DECODING);
    inflater.on('data', (chunk: Buffer) => {
      const wantsMore = this.push(chunk);
      if (!wantsMore) inflater.pause();
    });
    inflater.on('end', () => this.push(null)).on('error', (error) => this.destroy(error));
    this.inflater = inflater;
    return inflater;
  }
}

const decoders = new Map<string, (options: typeof DECODING) => Duplex>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', () => new EitherInflater()],
  ['br', createBrotliDecompress],
]);

/** The other codings that IANA registers. */
const UNSUPPORTED = /^((x-)?compress|zstd|dcb|dcz|exi|aes128gcm|pack200-gzip)$/;

const MAX_CODINGS = 2;

function canDecompress(codings: string[]): boolean {
  return codings.length <= MAX_CODINGS && codings.every((name) => decoders.has(name));
}

/** The stream fails if the data is cut short; an unknown coding throws. */
export function decompress(body: Readable, contentEncoding: Headers[string]): Readable {
  const codings = headerNames(contentEncoding).filter((name) => name !== 'identity');
  if (!canDecompress(codings)) {
    throw new ApplyXsltError('body-unsupported', `The content coding "${contentEncoding}" is not supported.`);
  }
  // A failure reaches the reader through the last stream, so the callback has nothing to do.
  return codings.reduceRight(
    (stream, name) => pipeline(stream, decoders.get(name)!(DECODING), () => {}),
    body,
  );
}

/** Those of a response. Browsers ignore a name that is no coding, such as `UTF-8`. */
export function codingsOf(headers: Headers, header = 'content-encoding'): string[] {
  return headerNames(headers[header]).filter((name) => decoders.has(name) || UNSUPPORTED.test(name));
}

/** A transfer coding holds for one connection only (RFC 9112 §6.1), so nothing after it would know of one. */
export function withoutTransferCodings(response: HttpResponse, request: HttpRequest): HttpResponse {
  const { status, headers, body } = response;
  const codings = codingsOf(headers, 'transfer-encoding');
  if (codings.length === 0) return response;

  delete headers['content-length'];
  if (request.method === 'HEAD' || status === 204 || status === 304) return response;
  if (!canDecompress(codings)) {
    throw httpFault('TRANSFER_CODING', 'The response has a transfer coding that is not supported.');
  }
  return { status, headers, body: withExplainedErrors(decompress(body, codings), request.explain) };
}

export function withExplainedErrors(body: Readable, explain: (cause: Error) => Error): Readable {
  const explained = new PassThrough({ destroy: (error, done) => done(error && explain(error)) });
  return pipeline(body, explained, () => {});
}

// Undoing a Content-Encoding.

import { Duplex, pipeline, type Readable } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { ApplyXsltError } from '../../errors.js';
import { headerNames, type Headers } from './client/message.js';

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
    return (this.inflater ??= ((firstByte & 0x0f) === 8 ? createInflate : createInflateRaw)(DECODING)
      .on('data', (chunk: Buffer) => this.push(chunk) || this.inflater!.pause())
      .on('end', () => this.push(null))
      .on('error', (error) => this.destroy(error)));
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

/** The stream fails if the data is cut short; an unknown coding throws. */
export function decompress(body: Readable, contentEncoding: Headers[string]): Readable {
  const codings = headerNames(contentEncoding).filter((name) => name !== 'identity');
  if (codings.length > 2 || !codings.every((name) => decoders.has(name))) {
    throw new ApplyXsltError('body-unsupported', `The content coding "${contentEncoding}" is not supported.`);
  }
  // A failure reaches the reader through the last stream, so the callback has nothing to do.
  return codings.reduceRight(
    (stream, name) => pipeline(stream, decoders.get(name)!(DECODING), () => {}),
    body,
  );
}

/** Those of an answer. Browsers ignore a name that is no coding, such as `UTF-8`. */
export function codingsOf(headers: Headers): string[] {
  return headerNames(headers['content-encoding']).filter(
    (name) => decoders.has(name) || UNSUPPORTED.test(name),
  );
}

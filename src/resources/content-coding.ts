// Undoing a Content-Encoding.

import { Duplex, pipeline, Readable } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { ApplyXsltError } from '../errors.js';
import { headerNames, type Headers } from './client/message.js';

/** Each chunk costs a trip to the thread pool. */
const DECODING = { chunkSize: 128 * 1024 };

/** Some servers send `deflate` without its wrapper (RFC 1950 §2.2), and browsers take both. */
async function* inflateEither(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const chunks = source[Symbol.asyncIterator]();
  const { value: first = Buffer.alloc(0) } = await chunks.next();
  async function* all(): AsyncGenerator<Buffer> {
    yield first;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  const createInflater = (first[0] & 0x0f) === 8 ? createInflate : createInflateRaw;
  yield* pipeline(Readable.from(all()), createInflater(DECODING), () => {});
}

const decoders = new Map<string, (options: typeof DECODING) => Duplex>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', () => Duplex.from(inflateEither)],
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

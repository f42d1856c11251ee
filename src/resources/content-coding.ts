// Undoing a Content-Encoding.

import { pipeline, Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { ApplyXsltError } from '../errors.js';
import { headerNames, type Headers } from './client/message.js';

/** Each chunk costs a trip to the thread pool. */
const DECODING = { chunkSize: 128 * 1024 };

type Decoder = (options: typeof DECODING) => Transform;

const decoders = new Map<string, Decoder>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);

/** The other codings that IANA registers. */
const UNSUPPORTED = /^((x-)?compress|zstd|dcb|dcz|exi|aes128gcm|pack200-gzip)$/;

function decodersOf(codings: string[]): Decoder[] {
  if (codings.length <= 2 && codings.every((name) => decoders.has(name)))
    return codings.map((name) => decoders.get(name)!);
  throw new ApplyXsltError(
    'body-unsupported',
    `The content coding "${codings.join(', ')}" is not supported.`,
  );
}

/** A failure reaches the reader through the last stream, so the callback has nothing to do. */
function through(body: Readable, chain: Decoder[]): Readable {
  return chain.reduceRight((stream, decoder) => pipeline(stream, decoder(DECODING), () => {}), body);
}

/** For a request's body. The stream fails if the data is cut short; an unknown coding throws. */
export function decompress(body: Readable, contentEncoding: string | undefined): Readable {
  return through(body, decodersOf(headerNames(contentEncoding).filter((name) => name !== 'identity')));
}

/**
 * The same for an answer, as browsers do it: a name that is no coding, such as `UTF-8`, is ignored, and `deflate`
 * may lack its wrapper. Gives nothing if there is nothing to undo.
 */
export function decompressAnswer(bytes: Uint8Array, headers: Headers): Readable | undefined {
  const codings = headerNames(headers['content-encoding']).filter(
    (name) => decoders.has(name) || UNSUPPORTED.test(name),
  );
  if (codings.length === 0) return undefined;
  const chain = decodersOf(codings);
  // RFC 1950 §2.2.
  const hasWrapper = (bytes[0] & 0x0f) === 8 && ((bytes[0] << 8) | bytes[1]) % 31 === 0;
  if (codings.at(-1) === 'deflate' && !hasWrapper) chain[chain.length - 1] = createInflateRaw;
  return through(Readable.from([bytes]), chain);
}

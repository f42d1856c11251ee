import { pipeline, type Readable } from 'node:stream';
import { promisify } from 'node:util';
import zlib, { constants } from 'node:zlib';
import { negotiate } from '@fastify/accept-negotiator';
import { headerNames, type Headers } from '../../resources/network/client/message.js';
import { ResultStream } from '../../transform/result-stream.js';
import { memoize } from '../memoize.js';

export const CODINGS = ['br', 'gzip'] as const;
export type Coding = (typeof CODINGS)[number];

/** A shorter body fits in one packet as it is. */
export const MIN_COMPRESSED_BYTES = 1024;

/** Beyond these levels, time grows far faster than size shrinks. */
const GZIP = { level: 5 };
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 4, [constants.BROTLI_PARAM_LGWIN]: 20 } };

const gzip = promisify(zlib.gzip);
const brotli = promisify(zlib.brotliCompress);

/** RFC 9111 §5.2.2.6: with `no-transform`, an intermediary leaves the content as it is. */
export function forbidsChanges(cacheControl: Headers[string]): boolean {
  return cacheControl !== undefined && headerNames(cacheControl).includes('no-transform');
}

export const chooseCoding = memoize((acceptEncoding) => {
  const best = negotiate(acceptEncoding.toLowerCase(), [...CODINGS, 'identity']);
  return CODINGS.find((coding) => coding === best) ?? null;
});

export async function compress(bytes: Uint8Array, coding: Coding): Promise<Uint8Array> {
  // Copied, because zlib gives a view of a larger buffer, all of which a cache would then hold.
  return new Uint8Array(await (coding === 'br' ? brotli(bytes, BROTLI) : gzip(bytes, GZIP)));
}

/** Each chunk is flushed, so that the client gets it as soon as it is made. */
export function compressStream(body: Readable, coding: Coding): Readable {
  const compressor =
    coding === 'br'
      ? zlib.createBrotliCompress({ ...BROTLI, flush: constants.BROTLI_OPERATION_FLUSH })
      : zlib.createGzip({ ...GZIP, flush: constants.Z_SYNC_FLUSH });
  if (body instanceof ResultStream) body.freeOnceWrittenTo(compressor);
  // A failure reaches the reader through the compressor.
  return pipeline(body, compressor, () => {});
}

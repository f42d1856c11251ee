// Turns the result of a transformation into an HTTP answer.

import type { Awaitable } from '../../resources/gate.js';
import { cachingOf } from '../../resources/sharing.js';
import type { RequestRecord, Timings, TransformResult } from '../../transform/request.js';
import { isPdf, PDF_TYPE, type ResultType } from '../../xml/serialize/output.js';
import { type Exchange, rounded } from '../exchange.js';
import { memoize } from '../memoize.js';
import { type Answer, discard, type Headers } from './answer.js';
import {
  chooseCoding,
  compress,
  compressStream,
  forbidsChanges,
  MIN_COMPRESSED_BYTES,
} from './compression.js';
import { entityTag, heldEntityTag } from './entity-tags.js';
import { secure } from './page-safety.js';

/** `user-agent` as `User-Agent`. Case means nothing in Vary, but people read it. */
export const displayName = memoize((name) => name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()));

/** `cacheControl` applies if neither the route nor the settings give one. */
export function answerWithResult(
  exchange: Exchange,
  result: TransformResult,
  record: RequestRecord,
  cacheControl?: string,
): Awaitable<Answer> {
  const { settings, credentialHeaders } = exchange.service;
  const asked = exchange.request.headers;
  const { body, type, tag } = result;

  const wanted = record.route?.cacheControl ?? settings.cacheControl ?? cacheControl;
  const caching = cachingOf(result, wanted, credentialHeaders);
  const headers: Headers = { 'cache-control': caching.cacheControl };
  try {
    secure(
      headers,
      record.isPdf ? PDF_TYPE : body && type && shownType(type, record),
      record.authorship,
      exchange.parameters.text('xslt.output.encoding'),
      settings,
    );
  } catch (error) {
    discard(body);
    throw error;
  }

  for (const name of caching.vary) record.vary.add(name);
  let vary = settings.compression ? 'Accept-Encoding' : '';
  for (const name of record.vary) vary += vary === '' ? displayName(name) : `, ${displayName(name)}`;
  if (vary !== '') headers.vary = vary;

  const { engines } = record;
  if (engines.length > 0) headers['x-xslt-engine'] = engines.length === 1 ? engines[0] : engines.join(', ');
  if (result.findingCounts !== undefined) headers['x-xslt-findings'] = result.findingCounts;
  if (settings.serverTiming) headers['server-timing'] = serverTiming(record, exchange.startTime);

  if (body === undefined || type === undefined) {
    headers.etag = heldEntityTag(asked['if-none-match']!, tag!);
    return { status: 304, headers };
  }

  const isWhole = body instanceof Uint8Array;
  const mayCompress = settings.compression && !isPdf(type) && !forbidsChanges(cacheControl);
  const isWorthCompressing = mayCompress && !(isWhole && body.length < MIN_COMPRESSED_BYTES);
  const coding =
    isWorthCompressing && asked['accept-encoding'] ? chooseCoding(asked['accept-encoding']) : null;
  if (tag !== undefined) headers.etag = entityTag(tag, coding);
  if (coding === null) return { status: 200, headers, body };

  headers['content-encoding'] = coding;
  const ready = isWhole ? result.compressed?.get(coding) : compressStream(body, coding);
  if (ready !== undefined) return { status: 200, headers, body: ready };
  return compress(body as Uint8Array, coding).then((compressed) => {
    result.compressed?.set(coding, compressed);
    return { status: 200, headers, body: compressed };
  });
}

/** For a streamed result, it covers the time until the first byte. */
export function serverTiming({ cache, timings }: RequestRecord, startTime: number): string {
  let header = `cache;desc=${cache}`;
  for (const phase in timings) header += `, ${phase};dur=${rounded(timings[phase as keyof Timings] ?? 0)}`;
  return `${header}, total;dur=${rounded(performance.now() - startTime)}`;
}

/** A browser showed the text that its XSLT made, whatever type the stylesheet gave it. */
function shownType(type: ResultType, { hasBrowserType, engines }: RequestRecord): ResultType {
  return type.method === 'text' && hasBrowserType && engines.at(-1) === 'xslt1'
    ? { ...type, mediaType: 'text/plain' }
    : type;
}

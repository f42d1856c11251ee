// Makes a page of the XML answer that an upstream, or the app around the plugin, gives at a document's own URL.

import { Readable } from 'node:stream';
import { upstreamTimeout } from '../../config/components.js';
import { ApplyXsltError } from '../../errors.js';
import type { Payload } from '../../resources/gate.js';
import { headerText } from '../../resources/network/client/message.js';
import { codingsOf, decompress } from '../../resources/network/content-coding.js';
import { knownCharset } from '../../resources/network/http.js';
import { attachmentOf } from '../../resources/network/restriction.js';
import { FOR_SHARED_CACHES } from '../../resources/sharing.js';
import { gather } from '../request/gather.js';
import { isXmlType, parseContentType } from '../request/header-value.js';
import { mediaTypeOf } from '../request/media-type.js';
import { addVary, type Answer, discard, type Headers } from '../response/answer.js';
import { addPolicy } from '../response/page-safety.js';
import type { Service } from '../service.js';
import { referenceTo } from '../transform.js';
import type { OwnUrl } from './own-url.js';
import { upstreamError, upstreamTimedOut } from './upstream-error.js';

/** They describe the XML's bytes, and so say nothing true of the page. */
const OF_THE_ORIGINAL =
  /^(content-(length|type|encoding|range|md5|digest|location|disposition)|etag|last-modified|accept-ranges|(repr-)?digest|age)$/;

/** Gives the page, or else an answer with the original's own `headers` object and the same bytes. */
export async function transformAnswer(ownUrl: OwnUrl, original: Answer): Promise<Answer> {
  const { exchange } = ownUrl;
  const { status, headers, body } = original;
  const contentType = String(headers['content-type'] ?? (status === 304 ? mediaTypeOf(ownUrl.path) : ''));
  const { value: mediaType, parameters } = parseContentType(contentType);
  const { method } = exchange.request;
  if (!isXmlType(mediaType) || !(exchange.isRead || method === 'POST')) return original;

  let answer = original;
  if (
    ownUrl.wantsPageOf(original) &&
    body !== undefined &&
    ownUrl.wantsPageFor(mediaType) &&
    attachmentOf(headers) === undefined
  ) {
    const whole = body instanceof Uint8Array ? body : await readWhole(body, headers, exchange.service);
    answer = { status, headers, body: whole };
    const bytes = whole instanceof Uint8Array ? await decoded(whole, headers, exchange.service) : undefined;
    const page =
      bytes &&
      (await pageOf(ownUrl, original, {
        bytes,
        mediaType,
        charset: knownCharset(parameters.get('charset')),
      }));
    if (page) return page;
  }
  ownUrl.markOriginal(headers);
  return answer;
}

/** A document beyond the size limit cannot be transformed, and is given back as a stream. */
async function readWhole(body: Readable, headers: Headers, service: Service): Promise<Buffer | Readable> {
  const { settings, incomingBytes } = service;
  if (Number(headers['content-length']) > settings.limits.document) return body;
  const timer = setTimeout(() => body.destroy(upstreamTimedOut()), upstreamTimeout(settings) * 1000);
  try {
    return (await gather(body, settings.limits.document, incomingBytes)) ?? body;
  } catch (error) {
    discard(body);
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** Gives nothing for an unknown coding or a document beyond the size limit. */
async function decoded(
  bytes: Uint8Array,
  headers: Headers,
  service: Service,
): Promise<Uint8Array | undefined> {
  const codings = codingsOf(headers);
  if (codings.length === 0) return bytes;
  let stream: Readable | undefined;
  try {
    stream = decompress(Readable.from([bytes]), codings);
    return await gather(stream, service.settings.limits.document, service.incomingBytes);
  } catch (error) {
    if (error instanceof ApplyXsltError && error.code === 'body-unsupported') return undefined;
    throw upstreamError(error);
  } finally {
    stream?.destroy();
  }
}

async function pageOf(
  ownUrl: OwnUrl,
  { status, headers: original }: Answer,
  payload: Payload,
): Promise<Answer | undefined> {
  const { exchange, path } = ownUrl;
  const cacheControl = headerText(original['cache-control']) || undefined;
  const source = {
    kind: 'fetched',
    reference: referenceTo(path) + exchange.search,
    ...payload,
    headers: original,
    isPrivate: !exchange.isRead,
  } as const;
  const isInstructionOnly = status !== 200;
  const mayFallBack = isInstructionOnly || exchange.service.settings.fallback !== 'never';
  const page = await ownUrl.page({ source, cacheControl, isInstructionOnly }, mayFallBack);
  if (page === undefined) return undefined;
  if (isInstructionOnly) {
    page.status = status;
    // A lifetime that the operator meant for pages must not keep an error alive.
    if (page.headers['cache-control'] !== cacheControl) page.headers['cache-control'] = 'no-store';
    delete page.headers.etag;
  }

  const told = String(page.headers['cache-control']);
  const isShared =
    !/private|no-store/.test(told) && (told === (cacheControl ?? told) || !told.includes('no-cache'));
  for (const [name, value] of Object.entries(original)) {
    if (name === 'vary') addVary(page.headers, headerText(value).match(/[^\s,]+/g) ?? []);
    else if (name === 'content-security-policy') addPolicy(page.headers, value);
    else if (!OF_THE_ORIGINAL.test(name) && (isShared || !FOR_SHARED_CACHES.test(name)))
      page.headers[name] ??= value;
  }
  return page;
}

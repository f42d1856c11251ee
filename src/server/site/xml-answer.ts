// Makes a page of the XML response that an upstream, or the app around the plugin, gives at a document's own URL.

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

/** Why a document could not be looked at. */
type Unread = 'too-large' | 'unknown-coding';

/** Gives the page, or else an answer with the original's own `headers` object and the same bytes. */
export async function transformAnswer(ownUrl: OwnUrl, original: Answer): Promise<Answer> {
  const { exchange } = ownUrl;
  const { status, headers, body } = original;
  const contentType = String(headers['content-type'] ?? (status === 304 ? mediaTypeOf(ownUrl.path) : ''));
  const { value: mediaType, parameters } = parseContentType(contentType);
  const { method } = exchange.request;
  if (!isXmlType(mediaType) || !(exchange.isRead || method === 'POST')) return original;

  const wantsPage = ownUrl.wantsPageOf(original) && ownUrl.wantsPageFor(mediaType);
  if (!wantsPage || body === undefined || attachmentOf(headers) !== undefined) {
    ownUrl.markOriginal(headers);
    return original;
  }

  const { service } = exchange;
  const whole = body instanceof Uint8Array ? body : await readWhole(body, headers, service);
  const bytes = whole instanceof Uint8Array ? await decoded(whole, headers, service) : 'too-large';
  if (bytes instanceof Uint8Array) {
    const charset = knownCharset(parameters.get('charset'));
    const page = await pageOf(ownUrl, original, { bytes, mediaType, charset });
    if (page !== undefined) return page;
  } else if (status === 200 && ownUrl.routing.hasRoute) {
    failUnread(ownUrl, bytes, whole);
  }

  ownUrl.markOriginal(headers);
  return { status, headers, body: whole };
}

/** Nobody knows whether the route matches a document that was not read, so that counts as a failure. */
function failUnread(ownUrl: OwnUrl, reason: Unread, body: Answer['body']): void {
  const { fallback, limits } = ownUrl.exchange.service.settings;
  const message =
    reason === 'too-large'
      ? `The document is larger than the limit of ${limits.document} bytes (limits.document).`
      : 'The document has a content coding that is not supported.';
  const error = new ApplyXsltError(
    reason === 'too-large' ? 'document-too-large' : 'upstream-failed',
    message,
  );
  try {
    ownUrl.fail(error, fallback !== 'never');
  } catch {
    discard(body);
    throw error;
  }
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

async function decoded(bytes: Uint8Array, headers: Headers, service: Service): Promise<Uint8Array | Unread> {
  const codings = codingsOf(headers);
  if (codings.length === 0) return bytes;
  let stream: Readable | undefined;
  try {
    stream = decompress(Readable.from([bytes]), codings);
    return (await gather(stream, service.settings.limits.document, service.incomingBytes)) ?? 'too-large';
  } catch (error) {
    if (error instanceof ApplyXsltError && error.code === 'body-unsupported') return 'unknown-coding';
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

  inheritHeaders(page.headers, original);
  return page;
}

function inheritHeaders(page: Headers, original: Headers): void {
  const cacheControl = String(page['cache-control']);
  const originalCacheControl = headerText(original['cache-control']);
  const mustRevalidateNow =
    cacheControl.includes('no-cache') && originalCacheControl !== '' && cacheControl !== originalCacheControl;
  // What the original told shared caches must not overrule a page that is stricter.
  const isStricter = /private|no-store/.test(cacheControl) || mustRevalidateNow;

  for (const [name, value] of Object.entries(original)) {
    if (OF_THE_ORIGINAL.test(name) || (isStricter && FOR_SHARED_CACHES.test(name))) continue;
    if (name === 'vary') addVary(page, headerText(value).match(/[^\s,]+/g) ?? []);
    else if (name === 'content-security-policy') addPolicy(page, value);
    else page[name] ??= value;
  }
}

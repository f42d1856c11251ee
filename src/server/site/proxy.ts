// The reverse proxy. Everything passes through as it comes, but for XML that is to be shown as a page.

import type { Upstream } from '../../resources/network/upstream.js';
import type { Exchange } from '../exchange.js';
import { isXmlType, parseContentType } from '../request/header-value.js';
import { mediaTypeOf } from '../request/media-type.js';
import { type Answer, discard, type Headers, holdsDocument } from '../response/answer.js';
import { answerWithFile, findFile } from './files.js';
import { forward } from './forwarding.js';
import type { OwnUrl } from './own-url.js';
import { addProxiedGround } from './proxied-ground.js';
import { lacksType, sniffType } from './sniffing.js';
import { transformAnswer } from './xml-answer.js';

export async function answerFromUpstream(ownUrl: OwnUrl, upstream: Upstream): Promise<Answer> {
  const { exchange, path } = ownUrl;
  exchange.handler = 'proxy';
  const { method, headers: asked } = exchange.request;
  const mayShowDocument = exchange.isRead || method === 'POST';
  const mayTransform = mayShowDocument && ownUrl.wantsPage;
  // The upstream's validators speak for the XML alone: its 304 would keep an old page, or XML where a page is due.
  const holdsConditions = mayTransform && exchange.isRead && mayBeXml(path);

  const changes: Headers = {};
  if (mayTransform) changes['accept-encoding'] = decodableCodings(asked['accept-encoding']);
  if (holdsConditions) Object.assign(changes, { 'if-none-match': undefined, 'if-modified-since': undefined });

  let response = await forward(exchange, upstream, path, { headers: changes });
  let hasBody = method !== 'HEAD';
  // RFC 9110 §9.3.2 has HEAD give the headers of GET, and those of a page come from the document.
  if (!hasBody && mayTransform && ownUrl.wantsPageOf(response) && mayBecomePage(ownUrl, response.headers)) {
    response = await forward(exchange, upstream, path, { method: 'GET', headers: changes });
    hasBody = true;
  }

  if (!exchange.isRead) upstream.lastChangeAt = performance.now();

  if (holdsDocument(response) && lacksType(response.headers) && mayShowDocument) {
    if (mayTransform && hasBody) await sniffType(response, ownUrl.routing.hasRoute);
    if (lacksType(response.headers)) ownUrl.markOriginal(response.headers);
  }
  const { status, headers, body } = response;

  const stylesheet =
    status === 404 && exchange.isRead && findFile(exchange.service.site, path, 'stylesheets');
  if (stylesheet) {
    discard(body);
    return answerWithFile(exchange, stylesheet);
  }
  const answer = await transformAnswer(ownUrl, { status, headers, body: hasBody ? body : undefined });
  const isOriginal = answer.headers === headers;
  if (!isOriginal) addProxiedGround(exchange, upstream, status, headers);
  const isUnchanged = holdsConditions && isOriginal && status === 200 && clientHasCopy(exchange, headers);
  if (isUnchanged) return notModified(answer);
  return isOriginal ? withArrivedBody(answer) : answer;
}

/** A short body comes with its head, and costs less to send as bytes than as a stream. */
function withArrivedBody(answer: Answer): Answer {
  const { status, headers, body } = answer;
  // Fastify would give bytes without a type one of its own.
  if (body === undefined || body instanceof Uint8Array || !headers['content-type']) return answer;

  const hasArrived = body.readableLength > 0 && body.readableLength === Number(headers['content-length']);
  return hasArrived && !body.destroyed ? { status, headers, body: body.read() } : answer;
}

function mayBecomePage(ownUrl: OwnUrl, headers: Headers): boolean {
  return lacksType(headers) || ownUrl.wantsPageFor(parseContentType(String(headers['content-type'])).value);
}

function mayBeXml(path: string): boolean {
  const mediaType = mediaTypeOf(path);
  // Scripts such as .php have types of their own, which say nothing of what they send.
  return (
    mediaType === undefined || isXmlType(mediaType) || !/^(text|image|audio|video|font)\//.test(mediaType)
  );
}

/** Browsers offer more codings than Node can undo. */
function decodableCodings(acceptEncoding: string | undefined): string | undefined {
  const kept = acceptEncoding?.split(',').filter((item) => /^\s*(gzip|deflate|br|identity)\b/i.test(item));
  return kept && (kept.join(',').trim() || 'identity');
}

/** RFC 9110 §13.2.2, for the conditions that were kept from the upstream. */
function clientHasCopy(
  { request, failure }: Exchange,
  { etag, 'last-modified': modified }: Headers,
): boolean {
  if (failure !== undefined) return false;
  const { 'if-none-match': tags, 'if-modified-since': since } = request.headers;
  if (tags === undefined) return Date.parse(String(modified)) <= Date.parse(String(since));
  const strong = (tag: string): string => tag.trim().replace(/^W\//, '');
  return tags === '*' || (typeof etag === 'string' && tags.split(',').map(strong).includes(strong(etag)));
}

function notModified({ headers, body }: Answer): Answer {
  discard(body);
  for (const name of ['content-length', 'content-type', 'content-encoding']) delete headers[name];
  return { status: 304, headers };
}

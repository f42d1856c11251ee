// The reverse proxy. Everything passes through as it comes, but for XML that is to be shown as a page.

import type { Exchange } from '../exchange.js';
import { isXmlType } from '../request/header-value.js';
import { mediaTypeOf } from '../request/media-type.js';
import { type Answer, discard, type Headers } from '../response/answer.js';
import { answerWithFile, findFile } from './files.js';
import type { OwnUrl } from './own-url.js';
import type { Upstream } from './upstream.js';
import { withCodedErrors } from './upstream-error.js';
import { transformAnswer } from './xml-answer.js';

export async function answerFromUpstream(ownUrl: OwnUrl, upstream: Upstream): Promise<Answer> {
  const { exchange, path } = ownUrl;
  exchange.handler = 'proxy';
  const { method, headers: asked } = exchange.request;
  const mayTransform = (method === 'GET' || method === 'POST') && ownUrl.wantsPage;
  // The upstream's validators speak for the XML alone: its 304 would keep an old page, or XML where a page is due.
  const holdsConditions = mayTransform && method === 'GET' && mayBeXml(path);

  const changes: Headers = {};
  if (mayTransform) changes['accept-encoding'] = decodableCodings(asked['accept-encoding']);
  if (holdsConditions) changes['if-none-match'] = changes['if-modified-since'] = undefined;
  const { status, headers, body } = await upstream.ask(exchange, path, changes);

  const stylesheet =
    status === 404 && exchange.isRead && findFile(exchange.service.site, path, 'stylesheets');
  if (stylesheet) {
    discard(body);
    return answerWithFile(exchange, stylesheet);
  }
  const original = { status, headers, body: withCodedErrors(body) };
  const answer = await transformAnswer(ownUrl, original);
  const isUnchanged =
    holdsConditions && answer.headers === headers && status === 200 && isHeld(exchange, headers);
  return isUnchanged ? notModified(answer) : answer;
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
function isHeld({ request, failure }: Exchange, { etag, 'last-modified': modified }: Headers): boolean {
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

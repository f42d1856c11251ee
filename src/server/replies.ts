// For the app around the plugin: its own XML replies are treated as an upstream's are.

import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { Exchange } from './exchange.js';
import { isXmlType, parseContentType } from './request/header-value.js';
import type { Headers } from './response/answer.js';
import { isOwnRoute } from './routes.js';
import type { Service } from './service.js';
import { OwnUrl } from './site/own-url.js';
import { transformAnswer } from './site/xml-answer.js';

/** For an onSend hook: gives the payload to send, and sets the status and headers to suit. */
export async function transformReply(
  service: Service,
  reply: FastifyReply,
  payload: unknown,
): Promise<unknown> {
  const body = typeof payload === 'string' ? Buffer.from(payload) : payload;
  const { value: mediaType } = parseContentType(String(reply.getHeader('content-type') ?? ''));
  if (!isXmlType(mediaType) || !(body instanceof Uint8Array || body instanceof Readable)) return payload;
  if (isOwnRoute(reply.server)) return payload;
  // A route of its own for HEAD has no document to give.
  if (payload === '' && reply.request.method === 'HEAD') return payload;

  const exchange = new Exchange(service, reply);
  const headers = reply.getHeaders() as Headers;
  const names = Object.keys(headers);
  const answer = await transformAnswer(new OwnUrl(exchange, exchange.path), {
    status: reply.statusCode,
    headers,
    body,
  });
  for (const name of names) reply.removeHeader(name);
  reply.code(answer.status).headers(answer.headers);
  return answer.body instanceof Uint8Array
    ? Buffer.from(answer.body.buffer, answer.body.byteOffset, answer.body.length)
    : (answer.body ?? null);
}

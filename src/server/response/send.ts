// Sending an answer, whole or as a stream.

import { ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { finished, type Readable } from 'node:stream';
import { asApplyXsltError } from '../../errors.js';
import { ResultStream } from '../../transform/result-stream.js';
import type { Exchange } from '../exchange.js';
import { addVary, type Answer, discard, type Headers } from './answer.js';

/** A smaller body fits in the socket's own buffer, so a client that does not read it holds nothing of ours. */
const SOCKET_BUFFER_BYTES = 64 * 1024;

/** Fails only if a streamed body does before its first byte, when another answer can still be sent. */
export function sendAnswer(exchange: Exchange, { status, headers, body }: Answer): void | Promise<void> {
  const { reply, request } = exchange;
  const earlierVary = reply.getHeader('vary');
  if (earlierVary !== undefined) addVary(headers, String(earlierVary).split(/\s*,\s*/));
  // Node recodes, or throws for, a Content-Disposition beyond ASCII that follows Content-Length (nodejs/node#58240).
  if (headers['content-disposition'] !== undefined) headers = { 'content-disposition': '', ...headers };
  // Fastify's own way refuses the statuses from 600 up.
  reply.raw.statusCode = status;

  if (body === undefined || body instanceof Uint8Array) {
    if (body !== undefined && body.length > SOCKET_BUFFER_BYTES) dropIfStalled(exchange);
    reply.headers(headers).send(body);
  } else if (status === 101) {
    sendUpgrade(exchange, headers, body as Socket);
  } else if (request.method === 'HEAD' || status === 204 || status === 304) {
    discard(body);
    reply.headers(headers).send();
  } else {
    return sendStream(exchange, status, headers, body);
  }
}

/** After a 101, the two connections carry each other's bytes. */
function sendUpgrade({ reply, request }: Exchange, headers: Headers, other: Socket): void {
  const client = request.raw.socket;
  reply.hijack().raw.writeHead(101, headers).end();
  client.pipe(other).pipe(client);
  // Each end still gets what was already on its way to it.
  client.on('close', () => other.destroySoon());
  other.on('close', () => client.destroySoon());
  if (client.destroyed) other.destroy();
}

function sendStream(exchange: Exchange, status: number, headers: Headers, body: Readable): Promise<void> {
  const { reply } = exchange;
  const response = reply.raw;
  if (exchange.aborted) return Promise.resolve(discard(body));
  response.on('close', () => body.destroy());

  return new Promise((resolve, reject) => {
    /** Returns whether the head is out. If it cannot be sent, the promise is rejected. */
    const sendHead = (): boolean => {
      if (response.headersSent) return true;
      try {
        response.writeHead(status, reply.headers(headers).getHeaders() as Headers);
      } catch (error) {
        reject(error);
        return false;
      }
      reply.hijack();
      dropIfStalled(exchange);
      resolve();
      return true;
    };

    // The first event may be long in coming, and the client waits for the head to know that it is connected.
    if (String(headers['content-type']).startsWith('text/event-stream')) {
      if (!sendHead()) return;
      response.flushHeaders();
    }

    finished(body, (error) => {
      if (!error) return;
      if (!response.headersSent) return reject(error);
      if (exchange.aborted) return;
      exchange.failure = asApplyXsltError(error);
      breakConnection(response);
    });

    // The body joins the response only once the head is out, so that a head which fails leaves room for an error.
    const startBody = (first?: Buffer): void => {
      body.off('data', startBody).off('end', startBody);
      if (!sendHead()) return;
      if (first === undefined) {
        response.end();
        return;
      }
      response.write(first);
      body.pipe(response);
    };
    if (body instanceof ResultStream && writesToSocket(response)) body.freeOnceWrittenTo(response);
    body.on('data', startBody).on('end', startBody).resume();
  });
}

/** An app around the plugin may put its own code in between, which may keep what is written. */
function writesToSocket({ write, socket }: ServerResponse): boolean {
  return write === ServerResponse.prototype.write && socket instanceof Socket;
}

/** Without chunks or a length, as for HTTP/1.0, an orderly close would pass for the end of the body. */
function breakConnection(response: ServerResponse): void {
  const { socket, chunkedEncoding } = response;
  if (!chunkedEncoding && socket && !socket.destroyed && socket.remotePort && !('encrypted' in socket)) {
    socket.resetAndDestroy();
  } else response.destroy();
}

function dropIfStalled({ reply: { raw: response }, service }: Exchange): void {
  response.setTimeout(service.settings.timeouts.send * 1000, () => {
    // With nothing waiting to be sent, it is the source that is quiet, and that has its own limit.
    if (response.writableLength > 0) breakConnection(response);
  });
}

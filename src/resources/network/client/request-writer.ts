// Writes one request to a connection.

import type { Socket } from 'node:net';
import { finished, type Readable } from 'node:stream';
import { httpFault, type HttpRequest } from './message.js';
import { TOKEN } from './response-head.js';

const NOT_IN_TARGET = /[^\x21-\x7E\x80-\xFF]/;
const NOT_IN_VALUE = /[^\t\x20-\x7E\x80-\xFF]/;
const EXPECTS_BODY = new Set(['POST', 'PUT', 'PATCH']);

/** `host` is sent unless the request has a Host of its own. Throws for text that would change the framing. */
export function requestHead({ method, target, headers, body }: HttpRequest, host: string): string {
  if (NOT_IN_TARGET.test(target))
    throw httpFault('BAD_TARGET', 'The URL holds a space or a control character.');
  let head = `${method} ${target} HTTP/1.1\r\n${field('host', String(headers.host ?? host))}`;
  for (const name in headers) {
    const value = headers[name];
    if (value === undefined || /^(host|connection|content-length|transfer-encoding)$/.test(name)) continue;
    if (typeof value === 'string') head += field(name, value);
    else for (const item of value) head += field(name, item);
  }
  head += field('connection', headers.upgrade === undefined ? 'keep-alive' : 'Upgrade');
  const length = headers['content-length'];
  if (body !== undefined) {
    head +=
      length === undefined ? field('transfer-encoding', 'chunked') : field('content-length', String(length));
  } else if (length !== undefined || EXPECTS_BODY.has(method)) {
    head += field('content-length', '0');
  }
  return `${head}\r\n`;
}

function field(name: string, value: string): string {
  if (TOKEN.test(name) && !NOT_IN_VALUE.test(value)) return `${name}: ${value}\r\n`;
  throw httpFault(
    'BAD_HEADER',
    `The header ${JSON.stringify(name)} holds a character that HTTP cannot carry.`,
  );
}

export interface UploadListener {
  onProgress(): void;
  /** Without an error, all of the body has been written. */
  onEnd(error?: Error): void;
}

/** Gives the function that stops it. The rest of the body is then read and dropped, so that its sender can go on. */
export function upload(
  body: Readable,
  length: number | undefined,
  socket: Socket,
  listener: UploadListener,
): () => void {
  let sent = 0;
  const wrongLength = (): Error =>
    httpFault('BAD_LENGTH', "The request's body does not have its stated length.");
  const onData = (chunk: Buffer): void => {
    if (chunk.length === 0) return;
    if ((sent += chunk.length) > (length ?? Infinity)) return listener.onEnd(wrongLength());
    socket.cork();
    if (length === undefined) socket.write(`${chunk.length.toString(16)}\r\n`);
    socket.write(chunk);
    if (length === undefined) socket.write('\r\n');
    socket.uncork();
    if (socket.writableNeedDrain) body.pause();
    listener.onProgress();
  };
  const onDrain = (): void => void body.resume();
  const stopWatching = finished(body, { writable: false }, (error) => {
    if (!error && length === undefined) socket.write('0\r\n\r\n');
    listener.onEnd(error ?? (sent < (length ?? 0) ? wrongLength() : undefined));
  });
  body.on('data', onData).resume();
  socket.on('drain', onDrain);
  return () => {
    stopWatching();
    socket.off('drain', onDrain);
    body
      .off('data', onData)
      .on('error', () => {})
      .resume();
  };
}

// Faults that Node finds before there is a request to hand to a route.

import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { ApplyXsltError } from '../errors.js';
import { PROBLEM_TYPE, problemOf } from './response/problem.js';
import type { Service } from './service.js';

function errorOf(code: string | undefined): ApplyXsltError | undefined {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') {
    return new ApplyXsltError(
      'request-timeout',
      'The request did not arrive in time (timeouts.headers, timeouts.body).',
    );
  }
  if (code === 'HPE_HEADER_OVERFLOW') {
    return new ApplyXsltError(
      'headers-too-large',
      'The URL and headers are too long (limits.headers). Post a form.',
    );
  }
  if (code === 'HPE_INVALID_URL') {
    return new ApplyXsltError('bad-request', 'The URL holds a character that must be percent-encoded.');
  }
  // A client that hangs up within a request, as after an early 413, waits for no answer.
  return code?.startsWith('HPE_') && code !== 'HPE_INVALID_EOF_STATE'
    ? new ApplyXsltError('bad-request', 'The request is not valid HTTP.')
    : undefined;
}

export function answerConnectionError(cause: NodeJS.ErrnoException, socket: Socket, service: Service): void {
  const error = errorOf(cause.code);
  // Node's own handler looks at the same property, so as not to write into the middle of an answer.
  const isAnswering = (socket as { _httpMessage?: ServerResponse })._httpMessage?.headersSent;
  if (error !== undefined && socket.writable && !isAnswering) {
    const problem = problemOf(error);
    const body = `${JSON.stringify(problem)}\n`;
    const head = [
      `HTTP/1.1 ${problem.status} ${problem.title}`,
      `Content-Type: ${PROBLEM_TYPE}`,
      `Content-Length: ${Buffer.byteLength(body)}`,
      'Connection: close',
    ];
    socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
    service.metrics?.countError(error.code);
    service.log.info({ code: error.code, client: socket.remoteAddress }, error.message);
  }
  socket.destroy();
}

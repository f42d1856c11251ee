import http from 'node:http';
import { connect } from 'node:net';
import { gunzipSync } from 'node:zlib';

const UNANSWERED_AFTER_MS = 90_000;

const agent = new http.Agent({ keepAlive: true });

export interface Question {
  path: string;
  /** With a body, it is a POST of XML. */
  body?: string | Uint8Array;
  headers?: http.OutgoingHttpHeaders;
  leaveAfterMs?: number;
}

export interface Reply {
  /** The status, with the code of an error; or `cut`, `dropped`, `left` or `unanswered`. */
  outcome: string;
  text: string;
  headers: http.IncomingHttpHeaders;
  ms: number;
}

function outcomeOf(status: number, text: string): string {
  return status < 400 ? String(status) : `${status} ${/"code":"([\w-]+)"/.exec(text)?.[1]}`;
}

/** Never rejects. */
export function ask(origin: string, { path, body, headers, leaveAfterMs }: Question): Promise<Reply> {
  const startedAt = performance.now();
  return new Promise((resolve) => {
    const end = (outcome: string, text = '', headers = {}): void => {
      clearTimeout(timer);
      resolve({ outcome, text, headers, ms: performance.now() - startedAt });
      if (!/^\d/.test(outcome) || !request.writableFinished) request.destroy();
    };
    const timer = setTimeout(end, leaveAfterMs ?? UNANSWERED_AFTER_MS, leaveAfterMs ? 'left' : 'unanswered');
    const post = body !== undefined && {
      method: 'POST',
      headers: { 'content-type': 'application/xml', ...headers },
    };
    const request = http
      .request(origin, { path, headers, agent: headers?.connection === 'close' ? false : agent, ...post })
      .end(body);
    let hasHead = false;
    request.on('error', (error) => end(hasHead ? 'cut' : 'dropped', error.message));
    request.on('response', (response) => {
      hasHead = true;
      const chunks: Buffer[] = [];
      response.on('data', (chunk) => chunks.push(chunk));
      response.on('error', () => end('cut'));
      response.on('end', () => {
        const bytes = Buffer.concat(chunks);
        const text = String(response.headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes);
        end(outcomeOf(response.statusCode!, text), text, response.headers);
      });
    });
  });
}

/** Sends these characters and nothing more, reads nothing until `readFrom`, and waits for the server to close. */
export function sendRaw(origin: string, sent: string, readFrom?: Promise<unknown>): Promise<Reply> {
  const startedAt = performance.now();
  const socket = connect(Number(new URL(origin).port), '127.0.0.1');
  let text = '';
  socket.write(sent);
  void Promise.allSettled([readFrom]).then(() => socket.on('data', (chunk) => (text += chunk)));
  return new Promise((resolve) => {
    const end = (outcome: string): void => {
      resolve({ outcome, text, headers: {}, ms: performance.now() - startedAt });
      socket.destroy();
    };
    socket.setTimeout(UNANSWERED_AFTER_MS, () => end('unanswered'));
    socket.on('error', () => {});
    socket.on('close', () => {
      const isCut = /^transfer-encoding: chunked/im.test(text) && !text.endsWith('\r\n0\r\n\r\n');
      end(text === '' ? 'dropped' : isCut ? 'cut' : outcomeOf(Number(text.split(' ', 2)[1]), text));
    });
  });
}

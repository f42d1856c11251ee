// Browsers take a response that has no type for XML if it starts with an XML declaration (MIME Sniffing §7.1).

import { Readable } from 'node:stream';
import { ApplyXsltError } from '../../errors.js';
import { headerText, type HttpResponse } from '../../resources/network/client/message.js';
import { discard, type Headers } from '../response/answer.js';

const NO_TYPE = /^(unknown\/unknown|application\/unknown|[^/]*$|\*\/\*)/i;
const DECLARATION = '<?xml';
const SNIFFED_BYTES = 1024;
const MAX_BLANK_BYTES = 64 * 1024;

export function lacksType(headers: Headers): boolean {
  return (
    NO_TYPE.test(headerText(headers['content-type'])) &&
    !/nosniff/i.test(headerText(headers['x-content-type-options']))
  );
}

/**
 * Gives the response the type that a browser would find, if that is XML, and a body that is still whole. With
 * `hasRoute`, it looks past more blanks than a browser does, and fails if they do not end.
 */
export async function sniffType(response: HttpResponse, hasRoute: boolean): Promise<void> {
  const { body } = response;
  const maxBytes = hasRoute ? MAX_BLANK_BYTES : SNIFFED_BYTES;
  const chunks: AsyncIterableIterator<Buffer> = body[Symbol.asyncIterator]();
  const taken: Buffer[] = [];
  let length = 0;
  let start = '';
  const isUndecided = (): boolean => start.length < DECLARATION.length && DECLARATION.startsWith(start);

  while (isUndecided() && length < maxBytes) {
    const { done, value } = await chunks.next();
    if (done) break;
    taken.push(value);
    start = (start + value.toString('latin1', 0, maxBytes - length)).trimStart();
    length += value.length;
  }
  if (hasRoute && isUndecided() && length >= maxBytes) {
    discard(body);
    throw new ApplyXsltError(
      'upstream-failed',
      `The upstream's response has no Content-Type, and its first ${maxBytes} bytes are blank.`,
    );
  }

  if (start.startsWith(DECLARATION)) response.headers['content-type'] = 'text/xml';
  response.body = rejoined(Buffer.concat(taken), chunks, body);
}

/** `rest` iterates over `body`, from which `start` has been taken. */
function rejoined(start: Buffer, rest: AsyncIterator<Buffer>, body: Readable): Readable {
  const whole = new Readable({
    read() {
      rest.next().then(
        ({ done, value }) => this.push(done ? null : value),
        (error: Error) => this.destroy(error),
      );
    },
    destroy(error, done) {
      discard(body);
      done(error);
    },
  });
  // It reads ahead, and may fail before its reader listens.
  whole.on('error', () => {}).push(start);
  return whole;
}

// Browsers take an answer that has no type for XML if it starts with an XML declaration (MIME Sniffing §7.1).

import { Readable } from 'node:stream';
import { headerText, type HttpResponse } from '../../resources/network/client/message.js';
import { discard, type Headers } from '../response/answer.js';

const NO_TYPE = /^(unknown\/unknown|application\/unknown|[^/]*$|\*\/\*)/i;
const DECLARATION = '<?xml';
const SNIFFED_BYTES = 1024;

export function lacksType(headers: Headers): boolean {
  return (
    NO_TYPE.test(headerText(headers['content-type'])) &&
    !/nosniff/i.test(headerText(headers['x-content-type-options']))
  );
}

/** Gives the answer the type that a browser would find, if that is XML, and a body that is still whole. */
export async function sniffType(answer: HttpResponse): Promise<void> {
  const { body } = answer;
  const chunks: AsyncIterableIterator<Buffer> = body[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  let text = '';
  while (head.length < SNIFFED_BYTES && text.length < DECLARATION.length && DECLARATION.startsWith(text)) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = Buffer.concat([head, value]);
    text = head.toString('latin1', 0, SNIFFED_BYTES).trimStart();
  }
  if (text.startsWith(DECLARATION)) answer.headers['content-type'] = 'text/xml';
  answer.body = new Readable({
    read() {
      chunks.next().then(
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
  answer.body.on('error', () => {}).push(head);
}

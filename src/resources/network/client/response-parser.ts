// Finds one answer's head and body in the bytes of a connection (RFC 9112 §6 and §7).

import { httpFault, type HttpRequest } from './message.js';
import { type ResponseHead, parseAnswerHead } from './response-head.js';

/** For a head, a chunk's size line, and the trailers. */
const MAX_TEXT_BYTES = 64 * 1024;
const LINE_FEED = 0x0a;
const CHUNK_SIZE = /^0*([\da-f]{1,12})[ \t]*(?:;|\r?$)/i;

type Part = 'head' | 'body' | 'chunk-size' | 'chunk' | 'chunk-end' | 'trailers' | 'complete';

export interface AnswerListener {
  onHead(head: ResponseHead): void;
  onBody(bytes: Buffer): void;
}

export class ResponseParser {
  /** Once the answer is complete: whether the next bytes on the connection are sure to start the next answer. */
  isReusable = true;
  private part: Part = 'head';
  /** Of the body or the chunk. Infinite for a body that ends with the connection. */
  private remaining = 0;
  private head = '';
  private line = '';

  constructor(
    private readonly request: Pick<HttpRequest, 'method' | 'headers'>,
    private readonly listener: AnswerListener,
  ) {}

  /** Once the answer is complete, gives the bytes after its end. Throws for what cannot be read. */
  push(bytes: Buffer): Buffer | undefined {
    let at = 0;
    while (at < bytes.length && this.part !== 'complete') {
      at =
        this.part === 'body' || this.part === 'chunk' ? this.takeBody(bytes, at) : this.takeText(bytes, at);
    }
    return this.part === 'complete' ? bytes.subarray(at) : undefined;
  }

  /** The connection has ended. Throws if that cuts the answer short. */
  end(): void {
    if (this.part !== 'trailers' && this.remaining !== Infinity) {
      throw httpFault('CLOSED', 'The connection closed before the end of the answer.');
    }
  }

  private takeBody(bytes: Buffer, start: number): number {
    const end = Math.min(bytes.length, start + this.remaining);
    this.remaining -= end - start;
    if (this.remaining === 0) this.part = this.part === 'body' ? 'complete' : 'chunk-end';
    this.listener.onBody(bytes.subarray(start, end));
    return end;
  }

  private takeText(bytes: Buffer, start: number): number {
    const feed = bytes.indexOf(LINE_FEED, start);
    this.line += bytes.toString('latin1', start, feed < 0 ? bytes.length : feed);
    const { line } = this;
    if (this.head.length + line.length > MAX_TEXT_BYTES) {
      throw httpFault('HEAD_TOO_LARGE', `The answer has more than ${MAX_TEXT_BYTES} bytes of headers.`);
    }
    if (feed < 0) return bytes.length;
    this.line = '';
    if (!line.endsWith('\r')) this.isReusable = false;
    this.takeLine(line, line === '\r' || line === '');
    return feed + 1;
  }

  private takeLine(line: string, isEmpty: boolean): void {
    if (this.part === 'chunk-size') {
      this.remaining = parseInt(CHUNK_SIZE.exec(line)?.[1] ?? '', 16);
      if (Number.isNaN(this.remaining)) throw httpFault('BAD_CHUNK', 'A chunk has no size.');
      this.part = this.remaining === 0 ? 'trailers' : 'chunk';
    } else if (this.part === 'chunk-end') {
      if (!isEmpty) throw httpFault('BAD_CHUNK', 'A chunk is longer than its size.');
      this.part = 'chunk-size';
    } else if (!isEmpty) {
      this.head += this.head === '' ? line : `\n${line}`;
    } else if (this.part === 'trailers') {
      this.part = 'complete';
    } else if (this.head === '') {
      this.isReusable = false;
    } else {
      this.takeHead(parseAnswerHead(this.head));
    }
  }

  private takeHead(head: ResponseHead): void {
    const { status, headers, isChunked } = head;
    this.head = '';
    if (status === 101 && this.request.headers.upgrade === undefined) {
      throw httpFault('UNASKED_UPGRADE', 'The server switched protocols unasked.');
    }
    if (status < 200 && status !== 101) return;

    const length = Number(headers['content-length'] ?? Infinity);
    if (this.request.method === 'HEAD' || status === 101 || status === 204 || status === 304) {
      // A careless server sends the body all the same, and it must not pass for the next answer.
      if (this.request.method === 'HEAD' || isChunked || (length > 0 && length < Infinity))
        this.isReusable = false;
      this.part = 'complete';
    } else if (isChunked) {
      this.part = 'chunk-size';
    } else {
      this.remaining = length;
      this.part = length === 0 ? 'complete' : 'body';
    }
    this.isReusable &&= head.isPersistent;
    this.listener.onHead(head);
  }
}

// Turns one response, as loose as browsers accept it, into HTTP that undici accepts (RFC 9112 §6 and §7).
// Bytes that are in order pass untouched.

import { httpFault, type HttpRequest } from './message.js';
import { type Framing, framingOfPlainHead, parseLooseHead, type ResponseHead } from './response-head.js';

/** For a head, a chunk's size line, and the trailers. */
export const MAX_TEXT_BYTES = 64 * 1024;
const LINE_FEED = 0x0a;
const CRLF = '\r\n';
const END_OF_HEAD = Buffer.from(CRLF + CRLF);
const PLAIN_CHUNK_SIZE = /^[\da-f]{1,12}\r$/i;
const LOOSE_CHUNK_SIZE = /^0*([\da-f]{1,12})[ \t]*(?:;|\r?$)/i;

type Part = 'head' | 'body' | 'chunk-size' | 'chunk' | 'chunk-end' | 'trailers' | 'complete';

export class ResponseTidier {
  /** Once the response is complete: whether the next bytes on the connection are sure to start the next one. */
  isReusable = true;
  /** A head that had to be read here. undici is told only its status and how its body is framed. */
  looseHead?: ResponseHead;
  private part: Part = 'head';
  /** Of the body or the chunk. Infinite for a body that ends with the connection. */
  private remaining = 0;
  private head = '';
  private line = '';
  /** In the bytes being read, the start of those that are in order and have not been passed on yet. */
  private untouchedFrom = 0;

  constructor(
    private readonly request: Pick<HttpRequest, 'method' | 'headers'>,
    private readonly passOn: (bytes: Buffer) => void,
  ) {}

  private get isComplete(): boolean {
    return this.part === 'complete';
  }

  /** Once the response is complete, gives the bytes after its end. Throws for what cannot be read. */
  push(bytes: Buffer): Buffer | undefined {
    this.untouchedFrom = 0;
    let at = 0;
    while (at < bytes.length && !this.isComplete) {
      if (this.part === 'body' || this.part === 'chunk') at = this.takeBody(bytes, at);
      else at = this.takePlainHead(bytes, at) ?? this.takeText(bytes, at);
    }

    this.passUntouched(bytes, at);
    return this.isComplete ? bytes.subarray(at) : undefined;
  }

  /** The server has closed the connection. Throws if that cuts the response short. */
  end(): void {
    if (this.part === 'trailers') this.passOn(Buffer.from(CRLF));
    else if (this.remaining !== Infinity) {
      throw httpFault('CLOSED', 'The connection closed before the end of the response.');
    }
    this.part = 'complete';
    this.isReusable = false;
  }

  private passUntouched(bytes: Buffer, end: number): void {
    const start = this.untouchedFrom;
    if (end - start === bytes.length) this.passOn(bytes);
    else if (end > start) this.passOn(bytes.subarray(start, end));
  }

  private takeBody(bytes: Buffer, start: number): number {
    const end = Math.min(bytes.length, start + this.remaining);
    this.remaining -= end - start;
    if (this.remaining === 0) this.part = this.part === 'body' ? 'complete' : 'chunk-end';
    return end;
  }

  /** Gives the end of a head that starts here, if it is all there and needs no tidying. */
  private takePlainHead(bytes: Buffer, start: number): number | undefined {
    const isFirst = this.part === 'head' && start === 0 && this.head === '' && this.line === '';
    if (!isFirst || this.request.method === 'HEAD') return undefined;

    const end = bytes.indexOf(END_OF_HEAD);
    if (end < 0 || end >= MAX_TEXT_BYTES - END_OF_HEAD.length) return undefined;
    const framing = framingOfPlainHead(bytes.toString('latin1', 0, end));
    if (framing === undefined) return undefined;

    this.startBody(framing);
    return end + END_OF_HEAD.length;
  }

  /** Takes a line, or as much of one as has come. */
  private takeText(bytes: Buffer, start: number): number {
    const feed = bytes.indexOf(LINE_FEED, start);
    const isEnded = feed >= 0;
    const end = isEnded ? feed + 1 : bytes.length;
    const earlier = this.line;
    const line = earlier + bytes.toString('latin1', start, isEnded ? feed : end);
    if (this.head.length + line.length > MAX_TEXT_BYTES) {
      throw httpFault('HEAD_TOO_LARGE', `The response has more than ${MAX_TEXT_BYTES} bytes of headers.`);
    }

    this.line = isEnded ? '' : line;
    const tidy = isEnded ? this.takeLine(line) : '';
    if (earlier !== '' || tidy !== `${line}\n`) {
      this.passUntouched(bytes, start);
      if (tidy !== '') this.passOn(Buffer.from(tidy, 'latin1'));
      this.untouchedFrom = end;
    }
    return end;
  }

  /** `line` lacks its line feed. Gives the text that undici gets in its place. */
  private takeLine(line: string): string {
    if (!line.endsWith('\r')) this.isReusable = false;
    const isEmpty = line === '\r' || line === '';

    if (this.part === 'chunk-size') return this.takeChunkSize(line);
    if (this.part === 'chunk-end') {
      if (!isEmpty) throw httpFault('BAD_CHUNK', 'A chunk is longer than its size.');
      this.part = 'chunk-size';
      return CRLF;
    }
    if (!isEmpty) {
      this.head += this.head === '' ? line : `\n${line}`;
      return '';
    }
    if (this.part === 'trailers') {
      this.part = 'complete';
      return CRLF;
    }
    if (this.head !== '') return this.takeLooseHead();

    // An empty line before the status line.
    this.isReusable = false;
    return '';
  }

  private takeChunkSize(line: string): string {
    const digits = LOOSE_CHUNK_SIZE.exec(line)?.[1];
    if (digits === undefined) throw httpFault('BAD_CHUNK', 'A chunk has no size.');

    this.remaining = parseInt(digits, 16);
    this.part = this.remaining === 0 ? 'trailers' : 'chunk';
    return PLAIN_CHUNK_SIZE.test(line) ? `${line}\n` : digits + CRLF;
  }

  private takeLooseHead(): string {
    const head = parseLooseHead(this.head);
    const { status, isChunked, length } = head;
    this.head = '';
    if (status === 101 && this.request.headers.upgrade === undefined) {
      throw httpFault('UNASKED_UPGRADE', 'The server switched protocols unasked.');
    }
    const isInterim = status < 200 && status !== 101;
    if (isInterim) return '';

    this.looseHead = head;
    this.startBody(head);

    const lines = [`HTTP/1.1 ${status} `];
    if (status === 101) lines.push('connection: upgrade', `upgrade: ${this.request.headers.upgrade}`);
    else if (this.isComplete) lines.push('content-length: 0');
    else if (isChunked) lines.push('transfer-encoding: chunked');
    else if (length !== undefined) lines.push(`content-length: ${length}`);
    return lines.join(CRLF) + CRLF + CRLF;
  }

  private startBody({ status, isChunked, length, isPersistent }: Framing): void {
    const isHead = this.request.method === 'HEAD';
    if (!isPersistent) this.isReusable = false;

    if (isHead || status === 101 || status === 204 || status === 304) {
      // A careless server sends the body all the same, and it must not pass for the next response.
      if (isHead || isChunked || (length ?? 0) > 0) this.isReusable = false;
      this.part = 'complete';
    } else if (isChunked) {
      this.part = 'chunk-size';
    } else {
      this.remaining = length ?? Infinity;
      this.part = length === 0 ? 'complete' : 'body';
    }
  }
}

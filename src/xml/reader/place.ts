// Lines and columns are worked out only when something asks, so reading pays nothing for them.

import { ApplyXsltError, type ErrorCode } from '../../errors.js';
import { Byte, isContinuation } from './characters.js';

/** Characters of an excerpt on each side of the caret. */
const EXCERPT_REACH = 60;
const MAX_BYTES_PER_CHARACTER = 4;

/** Finds lines and columns in UTF-8; in linear time overall while the offsets asked for ascend. */
export class LineCounter {
  line = 1;
  column = 1;
  private offset = 0;

  constructor(private readonly bytes: Uint8Array) {}

  moveTo(target: number): this {
    if (target < this.offset) [this.offset, this.line, this.column] = [0, 1, 1];
    const { bytes } = this;
    let { line, column } = this;
    for (let at = this.offset; at < target; at++) {
      const byte = bytes[at];
      if (byte === Byte.LineFeed || (byte === Byte.Return && bytes[at + 1] !== Byte.LineFeed)) {
        line++;
        column = 1;
      } else if (!isContinuation(byte)) column++;
    }
    this.offset = target;
    this.line = line;
    this.column = column;
    return this;
  }
}

function printable(characters: string[]): string {
  return characters
    .join('')
    .replaceAll('\t', ' ')
    .replace(/\p{Cc}/gu, '\uFFFD');
}

function excerptAt(bytes: Buffer, offset: number): string {
  const reach = (EXCERPT_REACH + 2) * MAX_BYTES_PER_CHARACTER;
  const linesBefore = bytes.toString('utf8', Math.max(0, offset - reach), offset).split(/[\r\n]/);
  const before = [...linesBefore[linesBefore.length - 1]];
  const after = [...bytes.toString('utf8', offset, offset + reach).split(/[\r\n]/)[0]];
  if (before.length > EXCERPT_REACH) before.splice(0, before.length - EXCERPT_REACH, '…');
  if (after.length > EXCERPT_REACH) after.splice(EXCERPT_REACH, Infinity, '…');
  return `${printable(before)}${printable(after)}\n${' '.repeat(before.length)}^`;
}

/** An error at a byte offset in the UTF-8 text of `file`. */
export function errorAt(
  file: string,
  bytes: Buffer,
  offset: number,
  message: string,
  code: ErrorCode = 'document-malformed',
): ApplyXsltError {
  const { line, column } = new LineCounter(bytes).moveTo(offset);
  return new ApplyXsltError(code, message, { file, line, column, excerpt: excerptAt(bytes, offset) });
}

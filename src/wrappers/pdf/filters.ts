// Decodes the streams of one PDF (ISO 32000-1 §7.4), within one limit for them all.

import { constants as bufferConstants } from 'node:buffer';
import { constants, inflateSync } from 'node:zlib';
import { damagedPdf, tooLarge, type UnpackingLimit, unreadable } from '../faults.js';
import { fromHex } from './syntax.js';

export interface Filter {
  name: string;
  predictor: number;
  columns: number;
}

const FIRST_PNG_PREDICTOR = 10;

function paeth(left: number, above: number, corner: number): number {
  const distance = (value: number): number => Math.abs(left + above - corner - value);
  if (distance(left) <= distance(above) && distance(left) <= distance(corner)) return left;
  return distance(above) <= distance(corner) ? above : corner;
}

/** By the byte that starts a row (PNG §9.2). */
const PREDICTIONS: ((left: number, above: number, corner: number) => number)[] = [
  () => 0,
  (left) => left,
  (_left, above) => above,
  (left, above) => (left + above) >> 1,
  paeth,
];

/** §7.4.4.4, for one byte in each column, as cross-reference streams have. */
function withoutPrediction(rows: Buffer, columns: number): Buffer {
  if (!Number.isInteger(columns) || columns < 1) throw damagedPdf('a stream has no valid width');
  const count = Math.floor(rows.length / (columns + 1));
  const bytes = Buffer.alloc(count * columns);
  for (let row = 0, from = 0, to = 0; row < count; row++) {
    const predict = PREDICTIONS[rows[from++]];
    if (predict === undefined) throw damagedPdf('a stream has an unknown predictor');
    for (let column = 0; column < columns; column++, to++) {
      const left = column > 0 ? bytes[to - 1] : 0;
      const above = row > 0 ? bytes[to - columns] : 0;
      const corner = row > 0 && column > 0 ? bytes[to - columns - 1] : 0;
      bytes[to] = rows[from++] + predict(left, above, corner);
    }
  }
  return bytes;
}

/** §7.4.3. `digits` has no white space and no `z`. */
function fromBase85(digits: string): Buffer {
  const bytes = Buffer.alloc(4 * Math.ceil(digits.length / 5));
  for (let start = 0; start < digits.length; start += 5) {
    let value = 0;
    for (const digit of digits.slice(start, start + 5).padEnd(5, 'u'))
      value = 85 * value + digit.charCodeAt(0) - 33;
    bytes.writeUInt32BE(value >>> 0, (4 * start) / 5);
  }
  return bytes.subarray(0, Math.floor((4 * digits.length) / 5));
}

export class StreamDecoder {
  private room: number;

  constructor(private readonly limit: UnpackingLimit) {
    this.room = Math.min(limit.maxBytes, bufferConstants.MAX_STRING_LENGTH);
  }

  decode(data: Buffer, filters: Filter[]): Buffer {
    if (filters.length === 0) this.take(data.length);
    for (const filter of filters) {
      data = this.undo(data, filter);
      this.take(data.length);
    }
    return data;
  }

  private take(length: number): void {
    this.room -= length;
    if (this.room < 0) throw tooLarge(this.limit);
  }

  private undo(data: Buffer, { name, predictor, columns }: Filter): Buffer {
    if (name === 'ASCIIHexDecode') return fromHex(data.toString('latin1').split('>', 1)[0]);
    if (name === 'ASCII85Decode') {
      const [text] = data.toString('latin1').split('~', 1);
      // Each z stands for five digits.
      if (5 * (text.length - text.replaceAll('z', '').length) > this.room) throw tooLarge(this.limit);
      return fromBase85(text.replaceAll('z', '!!!!!').replace(/[^!-u]/g, ''));
    }
    if (name !== 'FlateDecode' || (predictor > 1 && predictor < FIRST_PNG_PREDICTOR)) {
      const filter = JSON.stringify(name.slice(0, 40));
      throw unreadable(`The PDF uses the filter ${filter} in a way that is not read. Send its XML instead.`);
    }

    const inflated = this.inflate(data);
    return predictor < FIRST_PNG_PREDICTOR ? inflated : withoutPrediction(inflated, columns);
  }

  private inflate(data: Buffer): Buffer {
    try {
      // Some writers leave out the checksum.
      return inflateSync(data, { maxOutputLength: this.room + 1, finishFlush: constants.Z_SYNC_FLUSH });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(this.limit);
      throw damagedPdf('a part of it cannot be decompressed');
    }
  }
}

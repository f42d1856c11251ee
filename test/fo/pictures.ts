// Small image files, made here so that each can be given the trait that a test is about.

import { crc32, deflateSync } from 'node:zlib';

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  const bytes = Buffer.alloc(body.length + 8);
  bytes.writeUInt32BE(data.length);
  body.copy(bytes, 4);
  bytes.writeUInt32BE(crc32(body), body.length + 4);
  return bytes;
}

const integers = (...values: number[]): Buffer => Buffer.from(new Uint32Array(values).buffer).swap32();

/** By default it is black, with no transparency. `rows` have their filter bytes. */
export function png(
  width: number,
  height: number,
  { colorType = 0, depth = 8, rows = Buffer.alloc((width + 1) * height), dotsPerMetre = 0, more = {} } = {},
): Buffer {
  const resolution = Buffer.concat([integers(dotsPerMetre, dotsPerMetre), Buffer.from([1])]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([integers(width, height), Buffer.from([depth, colorType, 0, 0, 0])])),
    ...(dotsPerMetre > 0 ? [chunk('pHYs', resolution)] : []),
    ...Object.entries<number[]>(more).map(([type, data]) => chunk(type, Buffer.from(data))),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** Only the headers of a grey JPEG of 144 dots to the inch, which is all that is read of one. */
export function jpeg(width: number, height: number): Buffer {
  const size = [height, width].map((count) => count.toString(16).padStart(4, '0')).join('');
  return Buffer.from(`ffd8ffe000104a46494600010101009000900000ffc0000b08${size}01011100ffd9`, 'hex');
}

/** One red pixel. */
export const GIF = Buffer.from(
  '47494638396101000100800000ff00000000002c00000000010001000002024401003b',
  'hex',
);

// Reads the size of a PNG, JPEG or GIF image, and makes sure that unpacking it takes a bounded amount of memory.

import { inflateSync } from 'node:zlib';
import { ApplyXsltError } from '../../errors.js';

export interface Bitmap {
  kind: 'png' | 'jpeg' | 'gif';
  bytes: Buffer;
  /** In millipoints, at the resolution that the file names, or else at 72 pixels to the inch. */
  width: number;
  height: number;
}

/** A page of A4 at 400 pixels to the inch, with transparency. */
const MAX_UNPACKED_BYTES = 64 * 1024 * 1024;
const INCH = 72_000;
const INCHES_PER_METRE = 39.37;
const PNG_CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

function sized(kind: Bitmap['kind'], bytes: Buffer, pixels: number[], resolution: number[] = []): Bitmap {
  const [width, height] = pixels.map((count, axis) => Math.round((count * INCH) / (resolution[axis] || 72)));
  if (!(width > 0 && height > 0)) throw new RangeError('The image has no size.');
  return { kind, bytes, width, height };
}

function checkUnpacked(bytes: number, [columns, rows]: number[]): void {
  if (bytes <= MAX_UNPACKED_BYTES) return;
  throw new ApplyXsltError(
    'memory-limit',
    `An image of ${columns} by ${rows} pixels is too large to unpack. Make it smaller, or save it as JPEG.`,
  );
}

function png(bytes: Buffer): Bitmap {
  const chunks = new Map<string, Buffer[]>();
  for (let at = 8; !chunks.has('IEND'); at += bytes.readUInt32BE(at) + 12) {
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)!.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }

  const [header, ...others] = chunks.get('IHDR')!;
  const pixels = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const [depth, colorType, , , isInterlaced] = header.subarray(8);
  if (others.length > 0 || !(colorType in PNG_CHANNELS) || !chunks.has('IDAT'))
    throw new RangeError('No PNG.');
  // Any other PNG goes into the PDF as it is.
  if (colorType >= 4 || isInterlaced || chunks.has('tRNS')) {
    const bytesPerPixel = Math.ceil((PNG_CHANNELS[colorType] * depth) / 8);
    const most = (pixels[0] * bytesPerPixel + 8) * (pixels[1] + 8);
    checkUnpacked(most, pixels);
    inflateSync(Buffer.concat(chunks.get('IDAT')!), { maxOutputLength: most });
  }

  const physical = chunks.get('pHYs')?.[0];
  const perMetre = physical?.[8] === 1 ? [physical.readUInt32BE(0), physical.readUInt32BE(4)] : [];
  const resolution = perMetre.map((count) => count / INCHES_PER_METRE);
  return sized('png', bytes, pixels, resolution);
}

function jpeg(bytes: Buffer): Bitmap {
  let resolution: number[] = [];
  for (let at = 2; ; at += bytes.readUInt16BE(at + 2) + 2) {
    while (bytes[at + 1] === 0xff) at++;
    const marker = bytes[at + 1];
    if (marker === 0xe0 && bytes.toString('latin1', at + 4, at + 8) === 'JFIF') {
      const perUnit = [0, 1, 2.54][bytes[at + 11]];
      resolution = [bytes.readUInt16BE(at + 12) * perUnit, bytes.readUInt16BE(at + 14) * perUnit];
    } else if (marker >= 0xc0 && marker <= 0xc2) {
      return sized('jpeg', bytes, [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)], resolution);
    }
  }
}

function gif(bytes: Buffer): Bitmap {
  const pixels = [bytes.readUInt16LE(6), bytes.readUInt16LE(8)];
  checkUnpacked(4 * pixels[0] * pixels[1], pixels);
  return sized('gif', bytes, pixels);
}

/** Nothing if the bytes are of another format, or are damaged. */
export function readBitmap(content: Uint8Array): Bitmap | undefined {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const start = bytes.toString('latin1', 0, 4);
  try {
    if (start === '\x89PNG') return png(bytes);
    if (start.startsWith('\xff\xd8')) return jpeg(bytes);
    return start === 'GIF8' ? gif(bytes) : undefined;
  } catch (error) {
    if (error instanceof ApplyXsltError) throw error;
    return undefined;
  }
}

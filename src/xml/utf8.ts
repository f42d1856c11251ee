import { replaceEach } from './replace.js';

/** Below this, a loop beats a native call. */
const NATIVE_LENGTH = 48;

/** Writes a string where there is room for it, and returns where it ends. */
export function writeUtf8(target: Buffer, offset: number, value: string): number {
  if (value.length >= NATIVE_LENGTH) return offset + target.write(value, offset);
  for (let index = 0; index < value.length; index++) {
    const unit = value.charCodeAt(index);
    if (unit > 0x7f) return offset + target.write(value, offset);
    target[offset + index] = unit;
  }
  return offset + value.length;
}

/** Copies bytes to where there is room for them, and returns where they end. */
export function copyBytes(
  target: Buffer,
  offset: number,
  source: Buffer,
  start: number,
  end: number,
): number {
  if (end - start >= 2 * NATIVE_LENGTH) return offset + source.copy(target, offset, start, end);
  for (let at = start; at < end; at++) target[offset++] = source[at];
  return offset;
}

export function lengthOfCharacter(firstByte: number): number {
  return firstByte < 0x80 ? 1 : Math.clz32(~firstByte << 24);
}

/** The bytes are known to be valid. */
export function codePointAt(bytes: Uint8Array, offset: number): number {
  const length = lengthOfCharacter(bytes[offset]);
  let codePoint = length === 1 ? bytes[offset] : bytes[offset] & (0x7f >> length);
  for (let index = 1; index < length; index++) codePoint = (codePoint << 6) | (bytes[offset + index] & 0x3f);
  return codePoint;
}

/** Every byte of the text as `%XX`. */
export function percentEncoded(text: string): string {
  const digits = Buffer.from(text).toString('hex').toUpperCase();
  return replaceEach(digits, /../g, (byte) => `%${byte}`);
}

// As much of Node's Buffer as the engine uses. The bundler puts it wherever the engine names that global.

const encoder = new TextEncoder();
const decoderOf = (label: string): TextDecoder => new TextDecoder(label, { ignoreBOM: true });
// A browser's "latin1" is windows-1252. The engine asks of it only that each byte gives one character.
const decoders = { utf8: decoderOf('utf-8'), latin1: decoderOf('latin1'), utf16le: decoderOf('utf-16le') };

/** Below this length, a loop over ASCII beats a call into the browser. */
const SHORT = 64;
const BEYOND_ASCII = /[^\0-\x7f]/;
const scratch = new Uint8Array(64 * 1024);

class Bytes extends Uint8Array {
  override subarray(start?: number, end?: number): Bytes {
    return super.subarray(start, end) as Bytes;
  }

  override toString(encoding: keyof typeof decoders | 'hex' = 'utf8', start = 0, end = this.length): string {
    end = Math.min(end, this.length);
    if (encoding === 'hex') {
      return Array.from(this.subarray(start, end), (byte) => byte.toString(16).padStart(2, '0')).join('');
    }
    if (encoding !== 'utf16le' && end - start < SHORT) {
      let text = '';
      let at = start;
      while (at < end && this[at] < 0x80) text += String.fromCharCode(this[at++]);
      if (at >= end) return text;
    }
    return decoders[encoding].decode(this.range(start, end));
  }

  write(text: string, offset = 0): number {
    const { length } = text;
    let index = 0;
    if (length < SHORT) {
      for (; index < length; index++) {
        const unit = text.charCodeAt(index);
        if (unit >= 0x80) break;
        this[offset + index] = unit;
      }
    }
    return index === length ? length : encoder.encodeInto(text, this.range(offset, this.length)).written;
  }

  copy(target: Uint8Array, targetStart = 0, start = 0, end = this.length): number {
    const count = Math.min(end - start, this.length - start, target.length - targetStart);
    target.set(this.range(start, start + count), targetStart);
    return count;
  }

  override indexOf(sought: number | string | Uint8Array, from = 0): number {
    if (typeof sought === 'number') return super.indexOf(sought, from);
    const bytes = typeof sought === 'string' ? encoder.encode(sought) : sought;
    let at = super.indexOf(bytes[0], from);
    while (at >= 0 && !this.holdsAt(at, bytes)) at = super.indexOf(bytes[0], at + 1);
    return at;
  }

  override includes(sought: number | string | Uint8Array, from = 0): boolean {
    return this.indexOf(sought, from) >= 0;
  }

  equals(other: Uint8Array): boolean {
    return this.length === other.length && this.holdsAt(0, other);
  }

  readInt32LE(at: number): number {
    return this[at] | (this[at + 1] << 8) | (this[at + 2] << 16) | (this[at + 3] << 24);
  }

  private holdsAt(at: number, bytes: Uint8Array): boolean {
    return bytes.every((byte, index) => this[at + index] === byte);
  }

  private range(start: number, end: number): Uint8Array {
    return new Uint8Array(this.buffer, this.byteOffset + start, end - start);
  }
}

const allocate = (length: number): Bytes => new Bytes(length);

function from(source: string | ArrayLike<number> | ArrayBuffer, offset?: number, length?: number): Bytes {
  if (source instanceof ArrayBuffer) return new Bytes(source, offset, length);
  if (typeof source !== 'string') return concat([source]);
  // TextEncoder's encode takes several times as long as this.
  const bytes = allocate(byteLength(source));
  bytes.write(source);
  return bytes;
}

function byteLength(text: string): number {
  if (!BEYOND_ASCII.test(text)) return text.length;
  let length = 0;
  for (let rest = text; rest !== '';) {
    const { read, written } = encoder.encodeInto(rest, scratch);
    length += written;
    rest = rest.slice(read);
  }
  return length;
}

function concat(parts: ArrayLike<number>[]): Bytes {
  const whole = allocate(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export const Buffer = {
  alloc: allocate,
  allocUnsafe: allocate,
  allocUnsafeSlow: allocate,
  byteLength,
  concat,
  from,
  isBuffer: (value: unknown): boolean => value instanceof Bytes,
};

import { PADDING } from '../input.js';
import { Byte } from './characters.js';
import { LineCounter } from './place.js';

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

// Documents are read one at a time, so all but the large ones share this.
const sharedBytes = Buffer.allocUnsafeSlow(4 * 1024 * 1024);
const sharedView = viewOf(sharedBytes);

/** The text of a document or entity: valid UTF-8, padded. */
export class Source {
  private counter: LineCounter | undefined = undefined;

  constructor(
    readonly bytes: Buffer,
    readonly view: DataView,
    readonly length: number,
    /** Absent for the replacement text of an internal entity. */
    readonly uri: string | undefined,
  ) {
    for (let at = length; at < length + PADDING; at++) bytes[at] = 0;
  }

  get lines(): LineCounter {
    this.counter ??= new LineCounter(this.bytes);
    return this.counter;
  }
}

/** XML 1.0 §2.11, in place. Returns the new length. */
function normalizeLineEnds(bytes: Buffer, firstReturn: number, length: number): number {
  let written = firstReturn;
  bytes[length] = 0;
  for (let at = firstReturn; at < length; at++) {
    let byte = bytes[at];
    if (byte === Byte.Return) {
      byte = Byte.LineFeed;
      if (bytes[at + 1] === Byte.LineFeed) at++;
    }
    bytes[written++] = byte;
  }
  return written;
}

function copyInto(bytes: Buffer, view: DataView, uri: string, text: Buffer): Source {
  bytes.set(text);
  const firstReturn = text.indexOf(Byte.Return);
  const length = firstReturn < 0 ? text.length : normalizeLineEnds(bytes, firstReturn, text.length);
  return new Source(bytes, view, length, uri);
}

export function externalSource(uri: string, text: Buffer): Source {
  const bytes = Buffer.allocUnsafe(text.length + PADDING);
  return copyInto(bytes, viewOf(bytes), uri, text);
}

/** Valid until the next call. */
export function documentSource(uri: string, text: Buffer): Source {
  if (text.length + PADDING <= sharedBytes.length) return copyInto(sharedBytes, sharedView, uri, text);
  return sourceInPlace(uri, text) ?? externalSource(uri, text);
}

/** Without a copy, if zero bytes already follow the text and it has no line ends to normalize. */
function sourceInPlace(uri: string, text: Buffer): Source | undefined {
  const { buffer, byteOffset, length } = text;
  if (byteOffset + length + PADDING > buffer.byteLength) return undefined;
  const padded = Buffer.from(buffer, byteOffset, length + PADDING);
  const isReady = padded.subarray(length).every((byte) => byte === 0) && !text.includes(Byte.Return);
  return isReady ? new Source(padded, viewOf(padded), length, uri) : undefined;
}

export function internalSource(text: string): Source {
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text) + PADDING);
  return new Source(bytes, viewOf(bytes), bytes.write(text), undefined);
}

import { Byte } from './characters.js';
import { LineCounter } from './place.js';

/** Zero bytes follow every text. XML allows none, so each scanning loop stops there with no check of its own. */
const PADDING = 8;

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
    return (this.counter ??= new LineCounter(this.bytes));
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
  const fits = text.length + PADDING <= sharedBytes.length;
  return fits ? copyInto(sharedBytes, sharedView, uri, text) : externalSource(uri, text);
}

export function internalSource(text: string): Source {
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text) + PADDING);
  return new Source(bytes, viewOf(bytes), bytes.write(text), undefined);
}

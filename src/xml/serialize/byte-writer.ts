import { KIND_MASK, NO_NODE, NodeKind, nodes } from '../tree.js';
import { codePointAt, lengthOfCharacter } from '../utf8.js';
import type { Transcoder } from './encoding.js';
import { type Escapes, firstByteOf, NO_ESCAPES, Treatment } from './escapes.js';
import { CHUNK_BYTES, type ResultSink } from './output.js';
import type { Packed } from './packed.js';

/** What stays behind at each flush, so that indentation and attributes can still be revised. */
const TAIL_BYTES = 16 * 1024;
const CAPACITY = CHUNK_BYTES + TAIL_BYTES;
/** Long text is written in slices, each after one check for room. */
const SLICE = 1024;
const MAX_BYTES_PER_CHARACTER = 6;

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The last finished writer's memory: allocating it would cost more than a small transformation does. */
let spare: { bytes: Buffer; view: DataView } | undefined;

/** Gathers a result as UTF-8 and hands it to the sink in chunks. A position counts from the result's start. */
export class ByteWriter {
  private bytes: Buffer;
  private view: DataView;
  private length = 0;
  private capacity = CAPACITY;
  private flushed = 0;
  /** Nothing from this position on is flushed; -1 for no such position. */
  heldFrom = -1;

  constructor(
    private readonly sink: Pick<ResultSink, 'write'>,
    private readonly transcode: Transcoder,
  ) {
    this.bytes = spare?.bytes ?? Buffer.allocUnsafeSlow(CAPACITY);
    this.view = spare?.view ?? viewOf(this.bytes);
    spare = undefined;
  }

  get position(): number {
    return this.flushed + this.length;
  }

  byte(value: number): void {
    if (this.length === this.capacity) this.makeRoom(1);
    this.bytes[this.length++] = value;
  }

  packed({ words, length }: Packed): void {
    // The last word may write up to three bytes past the markup.
    if (this.length + length + 3 > this.capacity) this.makeRoom(length + 3);
    const { view } = this;
    const at = this.length;
    for (let index = 0; index < words.length; index++) view.setInt32(at + 4 * index, words[index], true);
    this.length = at + length;
  }

  string(value: string, escapes: Escapes): void {
    for (let index = 0; index < value.length;) index = this.stringSlice(value, index, escapes);
  }

  /** Writes the string-value of a node straight from the store. */
  valueOf(node: number, escapes: Escapes): void {
    if (node === NO_NODE) return;
    const { type } = nodes;
    if ((type[node] & KIND_MASK) > NodeKind.Element) return this.ownText(node, escapes);
    for (let inner = node + 1, end = nodes.end[node]; inner < end; inner++) {
      if (type[inner] === NodeKind.Text) this.ownText(inner, escapes);
    }
  }

  ownText(node: number, escapes: Escapes): void {
    const end = nodes.offset[node + 1];
    for (let start = nodes.offset[node]; start < end;) start = this.storedSlice(start, end, escapes);
  }

  /** Whether the bytes from a position on are still here to be changed. */
  holds(position: number): boolean {
    return position >= this.flushed;
  }

  byteAt(position: number): number {
    return this.bytes[position - this.flushed];
  }

  textAt(start: number, end: number): string {
    return this.bytes.toString('utf8', start - this.flushed, end - this.flushed);
  }

  remove(start: number, end: number): void {
    this.bytes.copyWithin(start - this.flushed, end - this.flushed, this.length);
    this.length -= end - start;
  }

  /** Moves the bytes from `start` on back to `target`, ahead of those that were there. */
  moveBack(start: number, target: number): void {
    const moved = Buffer.from(this.bytes.subarray(start - this.flushed, this.length));
    this.bytes.copyWithin(target - this.flushed + moved.length, target - this.flushed, start - this.flushed);
    this.bytes.set(moved, target - this.flushed);
  }

  /** Does nothing if the position has been flushed. */
  insertByte(position: number, value: number): void {
    if (this.length === this.capacity) this.makeRoom(1);
    if (!this.holds(position)) return;
    const at = position - this.flushed;
    this.bytes.copyWithin(at + 1, at, this.length);
    this.bytes[at] = value;
    this.length++;
  }

  end(): void {
    this.flush(this.length);
    if (this.capacity === CAPACITY) spare = { bytes: this.bytes, view: this.view };
  }

  /** Returns where it stopped. */
  private stringSlice(value: string, start: number, escapes: Escapes): number {
    const end = Math.min(value.length, start + SLICE);
    const room = (end - start) * MAX_BYTES_PER_CHARACTER;
    if (this.length + room > this.capacity) this.makeRoom(room);
    const { treatments, replacement } = escapes;
    const { bytes } = this;
    let at = this.length;
    let index = start;
    while (index < end) {
      const unit = value.charCodeAt(index++);
      if (unit < 0x80 && treatments[unit] === Treatment.Kept) {
        bytes[at++] = unit;
        continue;
      }
      const codePoint = value.codePointAt(index - 1)!;
      if (codePoint > 0xffff) index++;
      const treatment = treatments[firstByteOf(codePoint)];
      if (treatment === Treatment.Kept) at = this.putCodePoint(at, codePoint);
      else if (treatment === Treatment.Replaced) at = this.putReplacement(at, replacement[unit]);
      else {
        this.putAsked(at, codePoint, index < value.length ? value.charCodeAt(index) : 0, escapes);
        return index;
      }
    }
    this.length = at;
    return index;
  }

  private storedSlice(start: number, limit: number, escapes: Escapes): number {
    const end = Math.min(limit, start + SLICE);
    const room = (end - start) * MAX_BYTES_PER_CHARACTER;
    if (this.length + room > this.capacity) this.makeRoom(room);
    const { treatments, replacement } = escapes;
    const { bytes } = this;
    const { text } = nodes;
    let at = this.length;
    for (let index = start; index < end; index++) {
      const byte = text[index];
      if (treatments[byte] === Treatment.Kept) bytes[at++] = byte;
      else if (treatments[byte] === Treatment.Replaced) at = this.putReplacement(at, replacement[byte]);
      else {
        const after = index + lengthOfCharacter(byte);
        this.putAsked(at, codePointAt(text, index), after < limit ? text[after] : 0, escapes);
        return after;
      }
    }
    this.length = at;
    return end;
  }

  /** The answer may be longer than the room that the caller made, so the caller must end its slice here. */
  private putAsked(at: number, codePoint: number, next: number, { ask }: Escapes): void {
    const answer = ask(codePoint, next);
    this.length = answer === undefined ? this.putCodePoint(at, codePoint) : at;
    if (answer !== undefined) this.string(answer, NO_ESCAPES);
  }

  private putReplacement(at: number, replacement: string): number {
    for (let index = 0; index < replacement.length; index++) {
      at = this.putCodePoint(at, replacement.charCodeAt(index));
    }
    return at;
  }

  private putCodePoint(at: number, codePoint: number): number {
    const { bytes } = this;
    if (codePoint < 0x80) {
      bytes[at] = codePoint;
      return at + 1;
    }
    if (codePoint < 0x800) bytes[at++] = 0xc0 | (codePoint >> 6);
    else {
      if (codePoint > 0xffff) {
        bytes[at++] = 0xf0 | (codePoint >> 18);
        bytes[at++] = 0x80 | ((codePoint >> 12) & 0x3f);
      } else {
        const isLoneSurrogate = codePoint >> 11 === 0x1b;
        if (isLoneSurrogate || codePoint > 0xfffd) codePoint = 0xfffd;
        bytes[at++] = 0xe0 | (codePoint >> 12);
      }
      bytes[at++] = 0x80 | ((codePoint >> 6) & 0x3f);
    }
    bytes[at] = 0x80 | (codePoint & 0x3f);
    return at + 1;
  }

  private makeRoom(count: number): void {
    let ready = this.length - TAIL_BYTES;
    if (this.heldFrom >= 0) ready = Math.min(ready, this.heldFrom - this.flushed);
    if (ready > 0) this.flush(this.characterStart(ready));
    if (this.length + count <= this.capacity) return;

    this.capacity = 2 * (this.length + count);
    const larger = Buffer.allocUnsafeSlow(this.capacity);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = viewOf(larger);
  }

  private characterStart(index: number): number {
    while (index < this.length && (this.bytes[index] & 0xc0) === 0x80) index--;
    return index;
  }

  private flush(count: number): void {
    for (let start = 0; start < count;) {
      const end = count - start > CAPACITY ? this.characterStart(start + CHUNK_BYTES) : count;
      this.sink.write(this.transcode(this.bytes.subarray(start, end)));
      start = end;
    }
    if (count < this.length) this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
    this.flushed += count;
  }
}

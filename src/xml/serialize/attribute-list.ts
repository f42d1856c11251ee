import type { QName } from '../names.js';
import type { ByteWriter } from './byte-writer.js';
import type { Tag } from './tags.js';

const QUOTE = 0x22;

/** The attributes of the open start tag, which are written as they come; a later one takes the place of its namesake. */
export class AttributeList {
  count = 0;
  readonly names: QName[] = [];
  /** Where each lies in the result, with the space before it. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** A bit for each name written, by the low bits of its id: most additions need no search. */
  private seen = 0;

  constructor(protected readonly writer: ByteWriter) {}

  get written(): QName[] {
    return this.names.slice(0, this.count);
  }

  reset(): void {
    this.count = this.seen = 0;
  }

  /** Writes up to the opening quote, and returns the start for `close`. */
  open(tag: Tag): number {
    const start = this.writer.position;
    this.writer.packed(tag.attributeOpen);
    return start;
  }

  close(name: QName, start: number): void {
    this.writer.byte(QUOTE);
    this.record(name, start);
  }

  /** Notes an attribute that has been written whole. */
  record(name: QName, start: number): void {
    const bit = 1 << (name.expandedId & 31);
    if ((this.seen & bit) !== 0 && this.replaceNamesake(name, start)) return;
    this.seen |= bit;
    this.names[this.count] = name;
    this.starts[this.count] = start;
    this.ends[this.count] = this.writer.position;
    this.count++;
  }

  /** Moves the attribute just written into the place of an earlier one of its name. Returns whether there was one. */
  private replaceNamesake(name: QName, start: number): boolean {
    const { writer, starts, ends } = this;
    let index = 0;
    while (index < this.count && this.names[index].expandedId !== name.expandedId) index++;
    if (index === this.count) return false;

    const growth = writer.position - start - (ends[index] - starts[index]);
    writer.moveBack(start, ends[index]);
    writer.remove(starts[index], ends[index]);
    this.names[index] = name;
    ends[index] += growth;
    for (index++; index < this.count; index++) {
      starts[index] += growth;
      ends[index] += growth;
    }
    return true;
  }
}

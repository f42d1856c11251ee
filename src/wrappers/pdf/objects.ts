// The objects of one PDF, each read when it is first asked for.

import { damagedPdf } from '../faults.js';
import type { Filter, StreamDecoder } from './filters.js';
import { type Dictionary, ObjectReader, type PdfValue, Reference, Stream } from './syntax.js';

/** An offset in the file, the object stream that holds the object, or nothing for one that was deleted. */
export type Location = number | Reference | undefined;

/** One object may need another to be read, as a stream needs its length. */
const MAX_UNDER_WAY = 16;

const NO_ENTRIES: Dictionary = new Map();

export class PdfObjects {
  /** By number. */
  readonly locations = new Map<number, Location>();
  private readonly known = new Map<number, PdfValue>();
  private readonly containers = new Map<number, Map<number, () => PdfValue>>();
  private underWay = 0;

  constructor(
    readonly bytes: Buffer,
    private readonly decoder: StreamDecoder,
  ) {}

  /** §7.3.10: a reference to nothing is null. */
  resolve(value: PdfValue): PdfValue {
    if (!(value instanceof Reference)) return value;
    const { number } = value;
    if (this.known.has(number) || !this.locations.has(number)) return this.known.get(number);

    if (this.underWay === MAX_UNDER_WAY) throw damagedPdf('its objects depend on each other');
    this.underWay++;
    try {
      this.known.set(number, this.resolve(this.read(number)));
    } finally {
      this.underWay--;
    }
    return this.known.get(number);
  }

  /** The value at a path of keys. */
  get(from: PdfValue, ...keys: string[]): PdfValue {
    return keys.reduce((value, key) => this.resolve(this.entriesOf(value).get(key)), from);
  }

  /** An array, or the one value that stands for it. Its items may be references. */
  list(from: PdfValue, key: string): PdfValue[] {
    const value = this.get(from, key);
    if (value === undefined) return [];
    return Array.isArray(value) ? value : [value];
  }

  number(from: PdfValue, key: string, fallback: number): number {
    const value = this.get(from, key);
    return typeof value === 'number' ? value : fallback;
  }

  dataOf(stream: Stream): Buffer {
    const parameters = this.list(stream, 'DecodeParms');
    const filters = this.list(stream, 'Filter').map((name, index): Filter => ({
      name: String(this.resolve(name)),
      predictor: this.number(parameters[index], 'Predictor', 1),
      columns: this.number(parameters[index], 'Columns', 1),
    }));
    return this.decoder.decode(this.bytes.subarray(stream.start, this.endOf(stream)), filters);
  }

  /** Where its data ends. A wrong length is a common mistake, so the keyword has the last word. */
  endOf(stream: Stream): number {
    const stated = stream.start + this.number(stream, 'Length', -1);
    if (stated >= stream.start && new ObjectReader(this.bytes, stated).skip('endstream')) return stated;

    const keyword = this.bytes.indexOf('endstream', stream.start);
    if (keyword < 0) throw damagedPdf('a stream has no end');
    const lineEnd = /\r?\n$|\r$/.exec(this.bytes.toString('latin1', keyword - 2, keyword))?.[0] ?? '';
    return keyword - lineEnd.length;
  }

  /** §7.5.7: for each object in an object stream, by its number, the way to read it. */
  membersOf(container: Reference): Map<number, () => PdfValue> {
    const known = this.containers.get(container.number);
    if (known !== undefined) return known;

    const stream = this.resolve(container);
    if (!(stream instanceof Stream)) throw damagedPdf(`its object ${container.number} is no stream`);
    const data = this.dataOf(stream);
    const first = this.number(stream, 'First', 0);
    const index = new ObjectReader(data, 0);
    const members = new Map<number, () => PdfValue>();
    for (let count = this.number(stream, 'N', 0); count > 0; count--) {
      const number = index.wholeNumber();
      const offset = first + index.wholeNumber();
      members.set(number, () => new ObjectReader(data, offset).value());
    }
    this.containers.set(container.number, members);
    return members;
  }

  private entriesOf(value: PdfValue): Dictionary {
    const resolved = this.resolve(value);
    if (resolved instanceof Stream) return resolved.dictionary;
    return resolved instanceof Map ? resolved : NO_ENTRIES;
  }

  private read(number: number): PdfValue {
    const location = this.locations.get(number);
    if (location === undefined) return undefined;
    if (location instanceof Reference) return this.membersOf(location).get(number)?.();

    const object = new ObjectReader(this.bytes, location).indirectObject();
    if (object.number !== number) throw damagedPdf(`its object ${number} is not where it should be`);
    return object.value;
  }
}

// Finds where the objects of a PDF are (ISO 32000-1 §7.5). Both functions fill `locations`, and give the trailer.

import { ApplyXsltError } from '../../errors.js';
import { damagedPdf } from '../faults.js';
import type { Location, PdfObjects } from './objects.js';
import { type Dictionary, ObjectReader, Reference, Stream } from './syntax.js';

/** Annex C. */
const MAX_OBJECTS = 8_388_607;

type Note = (number: number, location: Location) => void;

/** §7.5.4. */
function readTable(reader: ObjectReader, note: Note): Dictionary {
  while (!reader.skip('trailer')) {
    const first = reader.wholeNumber();
    const count = reader.wholeNumber();
    for (let number = first; number < first + count; number++) {
      const offset = reader.wholeNumber();
      reader.wholeNumber();
      note(number, reader.word() === 'n' ? offset : undefined);
    }
  }
  const trailer = reader.value();
  if (trailer instanceof Map) return trailer;
  throw damagedPdf('its trailer is no dictionary');
}

/** §7.5.8. */
function readStream(objects: PdfObjects, offset: number, note: Note): Dictionary {
  const stream = new ObjectReader(objects.bytes, offset).indirectObject().value;
  const widths = objects.list(stream, 'W').map(Number);
  const isWidth = (width: number): boolean => Number.isInteger(width) && width >= 0 && width <= 8;
  if (!(stream instanceof Stream) || widths.length !== 3 || !widths.every(isWidth) || widths[1] === 0)
    throw damagedPdf(`it has no table of objects at byte ${offset}`);

  const data = objects.dataOf(stream);
  let at = 0;
  const field = (width: number): number => {
    let value = 0;
    for (const end = at + width; at < end; at++) value = 256 * value + data[at];
    return value;
  };
  const ranges = objects.list(stream, 'Index').map(Number);
  if (ranges.length === 0) ranges.push(0, objects.number(stream, 'Size', 0));
  for (let range = 0; range < ranges.length; range += 2) {
    for (let index = 0; index < ranges[range + 1] && at < data.length; index++) {
      const type = widths[0] === 0 ? 1 : field(widths[0]);
      const place = field(widths[1]);
      at += widths[2];
      note(ranges[range] + index, [undefined, place, new Reference(place)][type]);
    }
  }
  return stream.dictionary;
}

/** From the newest update back to the first, so that what was replaced or deleted is never seen (§7.5.6). */
export function followCrossReferences(objects: PdfObjects): Dictionary {
  const { bytes, locations } = objects;
  const note: Note = (number, location) => {
    if (locations.size === MAX_OBJECTS) throw damagedPdf('it has too many objects');
    if (!locations.has(number)) locations.set(number, location);
  };

  const start = new ObjectReader(bytes, bytes.lastIndexOf('startxref') + 'startxref'.length).wholeNumber();
  // The loop also reaches the offsets that are added while it runs, and each only once.
  const offsets = new Set([start]);
  const trailers: Dictionary[] = [];
  for (const offset of offsets) {
    const reader = new ObjectReader(bytes, offset);
    const trailer = reader.skip('xref')
      ? readHybrid(objects, reader, note)
      : readStream(objects, offset, note);
    trailers.push(trailer);
    const previous = objects.get(trailer, 'Prev');
    if (typeof previous === 'number' && previous > 0) offsets.add(previous);
  }
  return new Map(trailers.reverse().flatMap((trailer) => [...trailer]));
}

/** §7.5.8.4: a table may list as free the objects that a stream beside it has. */
function readHybrid(objects: PdfObjects, reader: ObjectReader, note: Note): Dictionary {
  const free: number[] = [];
  const trailer = readTable(reader, (number, location) => {
    if (location === undefined) free.push(number);
    else note(number, location);
  });
  const streamOffset = trailer.get('XRefStm');
  if (typeof streamOffset === 'number') readStream(objects, streamOffset, note);
  for (const number of free) note(number, undefined);
  return trailer;
}

/** For a file whose tables are wrong, which viewers open all the same. A later object replaces an earlier one. */
export function scanForObjects(objects: PdfObjects): Dictionary {
  const { bytes, locations } = objects;
  const text = bytes.toString('latin1');
  const landmark = /(?<!\d)\d{1,10}\s+\d{1,5}\s+obj\b|\btrailer\b/g;
  const trailer: Dictionary = new Map();

  const readAt = (offset: number): number => {
    const reader = new ObjectReader(bytes, offset);
    const isTrailer = reader.skip('trailer');
    const { number, value } = isTrailer ? { number: 0, value: reader.value() } : reader.indirectObject();
    if (!isTrailer) locations.set(number, offset);

    const dictionary = value instanceof Stream ? value.dictionary : value;
    if (!(dictionary instanceof Map)) return reader.at;
    if (isTrailer || dictionary.get('Type') === 'XRef')
      dictionary.forEach((entry, key) => trailer.set(key, entry));
    if (dictionary.get('Type') === 'ObjStm') {
      const container = new Reference(number);
      for (const member of objects.membersOf(container).keys()) locations.set(member, container);
    }
    return value instanceof Stream ? objects.endOf(value) : reader.at;
  };

  // A broken object may take the whole file to read, so only a few are passed over.
  let faultsLeft = 16;
  for (let found = landmark.exec(text); found !== null; found = landmark.exec(text)) {
    try {
      landmark.lastIndex = Math.max(landmark.lastIndex, readAt(found.index));
    } catch (error) {
      const isDamage = error instanceof ApplyXsltError && error.code === 'document-malformed';
      if (!isDamage || faultsLeft-- === 0) throw error;
    }
  }
  return trailer;
}

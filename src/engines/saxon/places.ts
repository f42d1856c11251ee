// SaxonJS reports a line, no column, and of a module only its file name; and where elements share a line, it
// makes lines up. So the text that it compiles has each element on a line of its own, numbered through all
// modules, and this table leads from such a line back to the true place.

import type { Place } from '../../errors.js';

export interface PlaceTable {
  files: string[];
  /** For each line from FIRST_LINE on: an index into `files`, the true line and the true column. */
  entries: [file: number, line: number, column: number][];
}

/** SaxonJS gives the lines below this to the elements that it wraps around a simplified stylesheet. */
const FIRST_LINE = 8;

export function nextLine(table: PlaceTable): number {
  return FIRST_LINE + table.entries.length;
}

export function addPlace(table: PlaceTable, file: string, line: number, column: number): void {
  let index = table.files.lastIndexOf(file);
  if (index === -1) {
    index = table.files.length;
    table.files.push(file);
  }
  table.entries.push([index, line, column]);
}

export function placeOfLine(table: PlaceTable, line: number | undefined): Place {
  const entry = line === undefined ? undefined : table.entries[line - FIRST_LINE];
  if (entry === undefined) return { file: table.files[0] };
  return { file: table.files[entry[0]], line: entry[1], column: entry[2] };
}

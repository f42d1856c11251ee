// Puts a table's columns and cells on its grid, XSL 1.1 §6.7 and §7.28.

import { FoMistake } from '../mistakes.js';
import { lengthIn, scaled } from '../properties/lengths.js';
import type { FoObject } from '../properties/objects.js';
import { unwrapped } from './lists.js';

const MAX_COLUMNS = 1000;

export interface GridCell {
  object: FoObject;
  column: number;
  columnSpan: number;
  /** Counted within its header, footer or body. */
  firstRow: number;
  lastRow: number;
}

export interface GridRow {
  /** Nothing if the cells are the body's own children. */
  object: FoObject | undefined;
  /** The header, footer or body. */
  part: FoObject;
  number: number;
  /** Where it starts in the FO. */
  node: number;
  /** The cell that covers each column. */
  slots: (GridCell | undefined)[];
}

function lastColumnOf(object: FoObject, first: number, count: number): number {
  if (first + count > MAX_COLUMNS) throw new FoMistake(object.node, `lies beyond column ${MAX_COLUMNS}`);
  return first + count - 1;
}

/** With a gap for each column that is not declared. */
export function declaredColumns(table: FoObject): (FoObject | undefined)[] {
  const columns: (FoObject | undefined)[] = [];
  let next = 0;
  for (const column of unwrapped(table, 'table-column')) {
    next = (column.count('column-number') ?? next + 1) - 1;
    const count =
      (column.count('number-columns-repeated') ?? 1) * (column.count('number-columns-spanned') ?? 1);
    for (const last = lastColumnOf(column, next, count); next <= last; next++) columns[next] = column;
  }
  return columns;
}

/**
 * §7.28.9 and CSS 2 §17.5.2.1. A column without a width takes that of its cell in the first row, or else one share of
 * what the fixed columns leave.
 */
export function columnWidths(
  columns: (FoObject | undefined)[],
  first: GridRow | undefined,
  tableWidth: number,
): number[] {
  const wanted = Array.from(columns, (column, index) => {
    let width = column?.values['column-width'] ?? 'auto';
    const cell = first?.slots[index];
    if (width === 'auto' && cell !== undefined && cell.object.values.width !== 'auto') {
      width = scaled(cell.object.values.width, 1 / cell.columnSpan);
    }
    if (width === 'auto') return { fixed: 0, units: 1 };
    if (width.units > 0 && column?.closest('table')!.values['table-layout'] === 'auto') {
      column.warn('has a proportional width, which is ignored unless its table has table-layout="fixed"');
      return { fixed: 0, units: 1 };
    }
    return { fixed: Math.max(0, lengthIn(width, tableWidth)), units: Math.max(0, width.units) };
  });
  const spare = wanted.reduce((left, { fixed }) => left - fixed, tableWidth);
  const allUnits = wanted.reduce((sum, { units }) => sum + units, 0);
  return wanted.map(
    ({ fixed, units }) => fixed + (units > 0 ? Math.trunc((Math.max(0, spare) * units) / allUnits) : 0),
  );
}

function place(object: FoObject, row: GridRow, next: number): number {
  const number = object.count('column-number');
  let column = number === undefined ? next : number - 1;
  const columnSpan = object.count('number-columns-spanned') ?? 1;
  const overlaps = (): boolean => row.slots.slice(column, column + columnSpan).some(Boolean);
  while (number === undefined && row.slots[column] !== undefined) column++;
  if (overlaps()) object.warn('would overlap another cell, so it is moved along its row');
  while (overlaps()) column++;

  const lastRow = row.number + (object.count('number-rows-spanned') ?? 1) - 1;
  const cell = { object, column, columnSpan, firstRow: row.number, lastRow };
  for (let index = column, last = lastColumnOf(object, column, columnSpan); index <= last; index++) {
    row.slots[index] = cell;
  }
  return column + columnSpan;
}

/** The rows of a header, footer or body. Without fo:table-row, they end as the cells say, or at the last column. */
export function* gridRows(part: FoObject, columnCount: number): Generator<GridRow, void> {
  let row: GridRow | undefined;
  let next = 0;
  let isOpen = false;
  const start = (object: FoObject | undefined, node: number): GridRow => {
    const number = row === undefined ? 0 : row.number + 1;
    const slots = row?.slots.map((cell) => (cell !== undefined && cell.lastRow >= number ? cell : undefined));
    next = 0;
    return { object, part, number, node, slots: slots ?? [] };
  };

  for (const child of unwrapped(part, 'table-row', 'table-cell')) {
    const isRow = child.name === 'table-row';
    if (isOpen && (isRow || child.attribute('starts-row') === 'true')) {
      yield row!;
      isOpen = false;
    }
    if (!isOpen) row = start(isRow ? child : undefined, child.node);

    for (const cell of isRow ? unwrapped(child, 'table-cell') : [child]) next = place(cell, row!, next);
    isOpen = !isRow && child.attribute('ends-row') !== 'true' && next !== columnCount;
    if (!isOpen) yield row!;
  }
  if (isOpen) yield row!;

  const overlong = row?.slots.find((cell) => cell !== undefined && cell.lastRow > row.number)?.object;
  if (overlong !== undefined) {
    const property = 'number-rows-spanned';
    throw new FoMistake(
      overlong.node,
      `spans more rows than its fo:${part.name} has left`,
      property,
      overlong.attribute(property),
    );
  }
}

// Galleys side by side: the cells of rows that spans tie together, or the label and the body of a list item. Such a
// group can break wherever a horizontal cut leaves every cell at a place where it may break.

import type { Border, Sides } from '../properties/box.js';
import type { FoObject } from '../properties/objects.js';
import { ALWAYS } from '../properties/readers.js';
import { type Conditions, type Galley, NOWHERE } from './galley.js';
import { conditionsAfter, conditionsBefore, type GalleyWriter, KEPT, strengthen } from './writer.js';

/** How a table's cell is drawn. */
export interface CellLook {
  /** The objects whose backgrounds show in it, from the lowest up. */
  backgrounds: FoObject[];
  borders: Sides<Border>;
  /** Collapsed borders are centred on the cell's edges. */
  isCollapsed: boolean;
  /** Whether the cells above draw the border at its top. */
  sharesTop: boolean;
  /** Half the separation of borders, across and down. */
  margin: [number, number];
}

export interface Cell {
  /** Nothing where a row has a gap. */
  object: FoObject | undefined;
  galley: Galley;
  x: number;
  width: number;
  /** From its edges to its content. */
  insets: Sides<number>;
  minHeight: number;
  firstRow: number;
  lastRow: number;
  look: CellLook | undefined;
}

export interface Row {
  object: FoObject | undefined;
  /** The header, footer or body that it is in, and whether it is the first row there. */
  part?: { object: FoObject; isFirst: boolean };
  minHeight: number;
  /** With those that reach into it from above. */
  cells: Cell[];
}

/** A cut at a height within the unbroken group. */
interface Step extends Conditions {
  row: number;
  y: number;
  endsRow: boolean;
}

/** The rows between two steps: the first of them, and the top of each and of what follows. */
export interface RowSlice {
  firstRow: number;
  tops: number[];
}

const stepAt = (row: number, y: number, endsRow: boolean): Step => ({
  row,
  y,
  endsRow,
  keepColumn: 0,
  keepPage: 0,
  force: 'auto',
});

export class RowGroup {
  readonly kind = 'rows';
  readonly height: number;
  readonly steps: Step[] = [];
  private readonly whole: RowSlice;
  /** For the cells that are cut: where each piece ends. */
  private bottoms: Map<Cell, number[]> | undefined = undefined;

  constructor(readonly rows: Row[]) {
    this.whole = this.sliceBetween(undefined, stepAt(rows.length - 1, Infinity, true));
    this.height = this.whole.tops[rows.length];
    for (let row = 0; row < rows.length; row++) {
      if (rows[row].cells.some(({ galley }) => galley.length > 1)) this.addStepsWithin(row);
      this.addStep(stepAt(row, this.whole.tops[row + 1], true));
    }
  }

  slice(from: number, to = this.steps.length): RowSlice {
    if (from === 0 && to === this.steps.length) return this.whole;
    return this.sliceBetween(from === 0 ? undefined : this.steps[from - 1], this.steps[to - 1]);
  }

  heightOf(from: number, to?: number): number {
    return this.slice(from, to).tops.at(-1)!;
  }

  /** How many of a cell's pieces come within the first so many steps. */
  piecesOf(cell: Cell, stepCount: number): number {
    return stepCount === 0 ? 0 : this.piecesAbove(cell, this.steps[stepCount - 1]);
  }

  /** Each step is a piece of the outer galley. */
  addTo(out: GalleyWriter, node: number): void {
    out.require(this.conditionsAt(0, 'before'));
    this.steps.forEach((step, index) => {
      for (const cell of this.rows[step.row].cells) {
        out.cite(cell.galley.citedIn(this.piecesOf(cell, index), this.piecesOf(cell, index + 1)));
      }
      out.add(this, index === 0 ? node : NOWHERE, 0, index);
      out.require(step);
    });
  }

  private sliceBetween(start: Step | undefined, end: Step): RowSlice {
    const firstRow = start === undefined ? 0 : start.row + (start.endsRow ? 1 : 0);
    const tops = [0];
    for (let row = firstRow; row <= end.row; row++) {
      const isWhole = row !== start?.row && (row < end.row || end.endsRow);
      let bottom = tops[row - firstRow] + (isWhole ? this.rows[row].minHeight : 0);
      for (const cell of this.rows[row].cells) {
        if (cell.lastRow !== row && row !== end.row) continue;
        const from = start === undefined ? 0 : this.piecesAbove(cell, start);
        const content = Math.max(
          cell.galley.heightOf(from, this.piecesAbove(cell, end)),
          isWhole ? cell.minHeight : 0,
        );
        const top = tops[Math.max(0, cell.firstRow - firstRow)];
        bottom = Math.max(bottom, top + cell.insets.top + content + cell.insets.bottom);
      }
      tops.push(bottom);
    }
    return { firstRow, tops };
  }

  private piecesAbove(cell: Cell, step: Step): number {
    if (cell.firstRow > step.row) return 0;
    if (cell.lastRow < step.row || (cell.lastRow === step.row && step.endsRow)) return cell.galley.length;

    const bottoms = this.bottomsOf(cell);
    let low = 0;
    let high = bottoms.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (bottoms[middle] <= step.y) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private bottomsOf(cell: Cell): number[] {
    let bottoms = (this.bottoms ??= new Map<Cell, number[]>()).get(cell);
    if (bottoms === undefined) {
      const top = this.whole.tops[cell.firstRow] + cell.insets.top + cell.insets.bottom;
      bottoms = [];
      for (let count = 1; count <= cell.galley.length; count++) {
        // A cut must be able to fall before a piece that forces a break, though that piece has no height.
        const least =
          (bottoms.at(-1) ?? top) + (count > 1 && cell.galley.at(count - 1).force !== 'auto' ? 1 : 0);
        bottoms.push(Math.max(top + cell.galley.heightOf(0, count), least));
      }
      this.bottoms.set(cell, bottoms);
    }
    return bottoms;
  }

  private addStepsWithin(row: number): void {
    const { cells, minHeight, object } = this.rows[row];
    const ending = cells.filter(({ lastRow }) => lastRow === row);
    const top = this.whole.tops[row];
    const bottom = Math.max(top, ...ending.map((cell) => this.bottomsOf(cell).at(-1) ?? top));

    const cuts = new Set<number>();
    for (const cell of cells) {
      const bottoms = this.bottomsOf(cell);
      const first = this.piecesAbove(cell, stepAt(row, top, false));
      for (let index = first; bottoms[index] < bottom; index++) cuts.add(bottoms[index]);
    }

    for (const y of [...cuts].sort((one, other) => one - other)) {
      const step = stepAt(row, y, false);
      step.keepColumn = y < top + minHeight ? ALWAYS : (object?.values['keep-together.within-column'] ?? 0);
      step.keepPage = object?.values['keep-together.within-page'] ?? 0;
      this.addStep(step);
    }
  }

  private addStep(step: Step): void {
    const previous = this.steps.at(-1);
    for (const cell of this.rows[step.row].cells) {
      const { galley } = cell;
      const count = this.piecesAbove(cell, step);
      if (count === galley.length) continue;
      const before = previous === undefined ? 0 : this.piecesAbove(cell, previous);
      const { keepColumn, keepPage, force } = count === 0 ? KEPT : galley.at(count);
      strengthen(step, { keepColumn, keepPage, force: count > before ? force : 'auto' });
    }
    if (step.endsRow) strengthen(step, this.conditionsAt(step.row, 'after'));
    if (step.endsRow && step.row + 1 < this.rows.length)
      strengthen(step, this.conditionsAt(step.row + 1, 'before'));
    this.steps.push(step);
  }

  /** The keeps and breaks at the start or end of a cell's content are those of its row. */
  private conditionsAt(row: number, side: 'before' | 'after'): Conditions {
    const { object, cells } = this.rows[row];
    const conditions: Conditions = { keepColumn: 0, keepPage: 0, force: 'auto' };
    if (object !== undefined)
      strengthen(conditions, side === 'before' ? conditionsBefore(object) : conditionsAfter(object));
    for (const { galley, firstRow, lastRow } of cells) {
      if (side === 'before' && firstRow === row) strengthen(conditions, galley.at(0));
      if (side === 'after' && lastRow === row) strengthen(conditions, galley.at(galley.length));
    }
    return conditions;
  }
}

// The collapsing border model, CSS 2 §17.6.2: of the borders that meet on an edge of the grid, the strongest is drawn.

import { type Border, NO_BORDER, type Sides } from '../properties/box.js';
import { BORDER_STYLES, type Side } from '../properties/definitions.js';
import type { FoObject } from '../properties/objects.js';
import type { GridRow } from './grid.js';

/** The first wins a tie. */
function stronger(one: Border, other: Border): Border {
  if (other === NO_BORDER || one.style === 'hidden') return one;
  if (other.style === 'hidden') return other;
  if (one.width !== other.width) return one.width > other.width ? one : other;
  return BORDER_STYLES.indexOf(one.style) >= BORDER_STYLES.indexOf(other.style) ? one : other;
}

const weaker = (one: Border, other: Border): Border => (stronger(one, other) === one ? other : one);

function including(border: Border, object: FoObject | undefined, side: Side): Border {
  return object === undefined ? border : stronger(border, object.style.box.borders[side]);
}

export interface CollapsedCell {
  /** Where the border changes along a side, this is its weakest stretch, and the neighbours draw the others. */
  borders: Sides<Border>;
  /** The widest stretch of each side. */
  widths: Sides<number>;
}

export class CollapsedBorders {
  private readonly start: 'left' | 'right';
  private readonly end: 'left' | 'right';

  constructor(
    private readonly table: FoObject,
    private readonly columns: (FoObject | undefined)[],
  ) {
    this.start = table.style.isRightToLeft ? 'right' : 'left';
    this.end = table.style.isRightToLeft ? 'left' : 'right';
  }

  /** For a cell that covers these rows, which lie between two others, and these columns. */
  of(
    above: GridRow | undefined,
    rows: GridRow[],
    below: GridRow | undefined,
    first: number,
    count: number,
  ): CollapsedCell {
    const borders = { top: NO_BORDER, right: NO_BORDER, bottom: NO_BORDER, left: NO_BORDER };
    const widths = { top: 0, right: 0, bottom: 0, left: 0 };
    const note = (side: Side, border: Border, isFirst: boolean): void => {
      borders[side] = isFirst ? border : weaker(borders[side], border);
      widths[side] = Math.max(widths[side], border.width);
    };

    for (let column = first; column < first + count; column++) {
      note('top', this.between(above, rows[0], column), column === first);
      note('bottom', this.between(rows[rows.length - 1], below, column), column === first);
    }
    for (const row of rows) {
      note(this.start, this.beside(row, first), row === rows[0]);
      note(this.end, this.beside(row, first + count), row === rows[0]);
    }
    return { borders, widths };
  }

  private between(above: GridRow | undefined, below: GridRow | undefined, column: number): Border {
    let border = including(NO_BORDER, above?.slots[column]?.object, 'bottom');
    border = including(border, below?.slots[column]?.object, 'top');
    border = including(including(border, above?.object, 'bottom'), below?.object, 'top');
    if (above?.part !== below?.part)
      border = including(including(border, above?.part, 'bottom'), below?.part, 'top');
    if (above !== undefined && below !== undefined) return border;

    const side = above === undefined ? 'top' : 'bottom';
    return including(including(border, this.columns[column], side), this.table, side);
  }

  /** On the edge before a column. */
  private beside(row: GridRow, column: number): Border {
    const { start, end, columns } = this;
    const side = column === 0 ? start : end;
    const isOuter = column === 0 || column === columns.length;

    let border = column === 0 ? NO_BORDER : including(NO_BORDER, row.slots[column - 1]?.object, end);
    border = including(border, row.slots[column]?.object, start);
    if (isOuter) border = including(including(border, row.object, side), row.part, side);
    if (column > 0) border = including(border, columns[column - 1], end);
    border = including(border, columns[column], start);
    return isOuter ? including(border, this.table, side) : border;
  }
}

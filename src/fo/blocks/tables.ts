// Tables, XSL 1.1 §6.7. As in FOP, the layout is always the fixed one, so rows are laid out as the pages need them.

import { FoMistake } from '../mistakes.js';
import { insetsOf, NO_BORDER, NO_BORDERS, type Sides, sidesOf } from '../properties/box.js';
import { optionalLengthIn } from '../properties/lengths.js';
import type { FoObject } from '../properties/objects.js';
import { CollapsedBorders } from './collapsed-borders.js';
import { clips } from './containers.js';
import { Frame } from './frames.js';
import { columnWidths, declaredColumns, type GridRow, gridRows } from './grid.js';
import { unwrapped } from './lists.js';
import { indented, indentedWith, innerRoom, type Room, type Setting } from './room.js';
import { type Cell, type CellLook, type Row, RowGroup } from './rows.js';
import { galleyOf, type Stacking } from './stacking.js';
import { GalleyWriter } from './writer.js';

/** A header or a footer. */
export interface Repeated {
  groups: RowGroup[];
  height: number;
  isOmittedAtBreak: boolean;
  /** Lays it out with the markers of one page, if it retrieves any. */
  withMarkers?: (retrieve: Setting['retrieve']) => RowGroup[];
}

/** Rows that spans tie together, with their neighbours. */
interface Band {
  above: GridRow | undefined;
  rows: GridRow[];
  below: GridRow | undefined;
}

const NO_INSETS = sidesOf(() => 0);
/** A taller header or footer would leave too little of each page, so it is not repeated. */
const MAX_REPEATED_SHARE = 0.45;

function* bandsOf(
  all: Iterable<GridRow>,
  first: GridRow | undefined,
  last: GridRow | undefined,
): Generator<Band> {
  let above = first;
  let rows: GridRow[] = [];
  for (const row of all) {
    const isTied = row.slots.some((cell) => cell !== undefined && cell.firstRow < row.number);
    if (rows.length > 0 && !isTied) {
      yield { above, rows, below: row };
      above = rows.at(-1);
      rows = [];
    }
    rows.push(row);
  }
  if (rows.length > 0) yield { above, rows, below: last };
}

function minHeightOf(object: FoObject | undefined, room: Room): number {
  if (object === undefined) return 0;
  const { height, 'min-height': least } = object.values;
  const wanted = Math.max(
    optionalLengthIn(height, room.height) ?? 0,
    optionalLengthIn(least, room.height) ?? 0,
  );
  return Math.min(wanted, room.setting.bodyHeight);
}

class Table {
  readonly frame: Frame;
  private readonly columns: (FoObject | undefined)[];
  private readonly declaredCount: number;
  /** Where each column starts, and where the last ends. */
  private readonly edges = [0];
  private readonly collapsed: CollapsedBorders | undefined;
  private readonly margin: [number, number] = [0, 0];

  constructor(
    private readonly table: FoObject,
    parts: FoObject[],
    room: Room,
  ) {
    const { values } = table;
    this.columns = declaredColumns(table);
    this.declaredCount = this.columns.length;
    for (const { slots } of this.rowsOf(parts)) {
      const surplus = this.declaredCount === 0 ? undefined : slots.slice(this.declaredCount).find(Boolean);
      if (surplus !== undefined) {
        throw new FoMistake(
          surplus.object.node,
          `lies beyond the ${this.declaredCount} columns that its table declares`,
        );
      }
      this.columns.length = Math.max(this.columns.length, slots.length);
    }

    const [firstRow] = this.rowsOf(parts);
    const given = optionalLengthIn(values.width, room.blockWidth);
    const [left, available] = indented(table, room);
    for (const width of columnWidths(this.columns, firstRow, given ?? available))
      this.edges.push(this.edges.at(-1)! + width);
    const fitting = (room.pageEdge - left) / this.edges.at(-1)!;
    if (fitting < 1 && fitting > 0) {
      table.warn('would run off the page, so its columns are narrowed');
      this.edges = this.edges.map((edge) => Math.trunc(edge * fitting));
    }
    this.frame = new Frame(table, ...indentedWith(table, room, given ?? this.edges.at(-1)), room.blockWidth);

    if (values['border-collapse'] === 'collapse') {
      this.collapsed = new CollapsedBorders(table, this.columns);
      this.frame.insets = NO_INSETS;
      this.frame.borders = NO_BORDERS;
    } else {
      const across = values['border-separation.inline-progression-direction'];
      this.margin = [across / 2, values['border-separation.block-progression-direction'] / 2];
    }
  }

  *rowsOf(parts: FoObject[]): Generator<GridRow, void> {
    for (const part of parts) yield* gridRows(part, this.declaredCount || Infinity);
  }

  repeated(bands: Band[], isOmitted: boolean, room: Room): Repeated | undefined {
    if (bands.length === 0) return undefined;
    const { table } = this;
    const withMarkers = (retrieve: Setting['retrieve']): RowGroup[] =>
      bands.map((band) => this.groupOf(band, { ...room, setting: { ...room.setting, retrieve } }));
    const retrieves = bands[0].rows[0].part.holds('retrieve-table-marker');

    // The table's first marker stands for the others while the height is found.
    const groups = withMarkers((retriever) => {
      if (retriever.name === 'retrieve-marker') return room.setting.retrieve(retriever);
      return table.firstMarker(retriever.attribute('retrieve-class-name')!);
    });
    const height = groups.reduce((sum, group) => sum + group.height, 0);
    const isTooTall = height > MAX_REPEATED_SHARE * room.setting.bodyHeight;
    return {
      groups,
      height,
      isOmittedAtBreak: isOmitted || isTooTall,
      withMarkers: retrieves ? withMarkers : undefined,
    };
  }

  groupOf(band: Band, room: Room): RowGroup {
    const rows = band.rows.map(({ object, part, number }): Row => ({
      object,
      part: part.isAnchor ? { object: part, isFirst: number === 0 } : undefined,
      minHeight: minHeightOf(object, room),
      cells: [],
    }));
    band.rows.forEach((row, index) => {
      for (let column = 0; column < this.columns.length; column += row.slots[column]?.columnSpan ?? 1) {
        if ((row.slots[column]?.firstRow ?? row.number) < row.number) continue;
        const cell = this.cellAt(band, index, column, room);
        for (let covered = index; covered <= cell.lastRow; covered++) rows[covered].cells.push(cell);
      }
    });
    return new RowGroup(rows);
  }

  private cellAt(band: Band, firstRow: number, column: number, room: Room): Cell {
    const row = band.rows[firstRow];
    const { object, columnSpan = 1, lastRow: last = row.number } = row.slots[column] ?? {};
    const lastRow = firstRow + last - row.number;
    if (object !== undefined) object.column = this.columns[column];

    const width = this.edges[column + columnSpan] - this.edges[column];
    const { isRightToLeft } = this.table.style;
    const x =
      this.frame.x + (isRightToLeft ? this.frame.width - this.edges[column] - width : this.edges[column]);
    const { look, insets } = this.lookOf(band, firstRow, lastRow, column, columnSpan);

    const inner = innerRoom(room, x + insets.left, Math.max(0, width - insets.left - insets.right));
    if (object !== undefined && clips(object)) inner.pageEdge = Infinity;
    const galley = object === undefined ? new GalleyWriter(0).finish() : galleyOf(object, inner);
    if (this.collapsed === undefined && object?.values['empty-cells'] === 'hide' && galley.height === 0) {
      look.borders = NO_BORDERS;
      look.backgrounds = [];
    }
    return {
      object,
      galley,
      x,
      width,
      insets,
      minHeight: minHeightOf(object, room),
      firstRow,
      lastRow,
      look,
    };
  }

  private lookOf(
    { above: first, rows, below }: Band,
    firstRow: number,
    lastRow: number,
    column: number,
    span: number,
  ): { look: CellLook; insets: Sides<number> } {
    const row = rows[firstRow];
    const object = row.slots[column]?.object;
    const layers = [this.columns[column], row.part, row.object, object];
    const backgrounds = layers.filter((layer) => layer?.style.box.hasBackground) as FoObject[];
    const own = object?.style.box.borders ?? NO_BORDERS;
    const insets = object === undefined ? { ...NO_INSETS } : insetsOf(object.style.box, this.frame.width);
    const { margin } = this;

    if (this.collapsed === undefined) {
      insets.left += margin[0];
      insets.right += margin[0];
      insets.top += margin[1];
      insets.bottom += margin[1];
      return { look: { backgrounds, borders: own, isCollapsed: false, sharesTop: false, margin }, insets };
    }

    const above = firstRow === 0 ? first : rows[firstRow - 1];
    const covered = rows.slice(firstRow, lastRow + 1);
    const { borders, widths } = this.collapsed.of(above, covered, rows[lastRow + 1] ?? below, column, span);
    insets.left += widths.left / 2 - own.left.width;
    insets.right += widths.right / 2 - own.right.width;
    insets.top += widths.top / 2 - own.top.width;
    insets.bottom += widths.bottom / 2 - own.bottom.width;

    const sharesTop = above?.part === row.part && span === 1 && (above.slots[column]?.columnSpan ?? 1) === 1;
    const neighbour = row.slots[column - 1];
    if (column > 0 && firstRow === lastRow && neighbour?.firstRow === neighbour?.lastRow) {
      borders[this.table.style.isRightToLeft ? 'right' : 'left'] = NO_BORDER;
    }
    return { look: { backgrounds, borders, isCollapsed: true, sharesTop, margin }, insets };
  }
}

export function* stackTable(object: FoObject, room: Room, out: GalleyWriter): Stacking {
  const [headers, footers, bodies] = ['header', 'footer', 'body'].map((name) =>
    unwrapped(object, `table-${name}`),
  );
  const table = new Table(object, [...headers, ...bodies, ...footers], room);
  const { frame } = table;

  // Which row a footer follows depends on the page, so the body's first row stands for all when borders collapse.
  const [headerRows, footerRows] = [[...table.rowsOf(headers)], [...table.rowsOf(footers)]];
  const [firstRow] = table.rowsOf(bodies);
  const headerBands = [...bandsOf(headerRows, undefined, firstRow ?? footerRows[0])];
  const footerBands = [...bandsOf(footerRows, firstRow ?? headerRows.at(-1), undefined)];
  frame.header = table.repeated(headerBands, object.values['table-omit-header-at-break'], room);
  frame.footer = table.repeated(footerBands, object.values['table-omit-footer-at-break'], room);

  if (out.resumption === undefined || out.resumption.node <= (firstRow?.node ?? object.node)) {
    const cells = [frame.header, frame.footer].flatMap(
      (part) => part?.groups.flatMap(({ rows }) => rows) ?? [],
    );
    for (const { galley } of new Set(cells.flatMap((row) => row.cells)))
      out.cite(galley.citedIn(0, galley.length));
  }

  out.open(frame);
  for (const band of bandsOf(table.rowsOf(bodies), headerRows.at(-1), footerRows[0])) {
    const { node } = band.rows[0];
    if (out.resumption !== undefined && node < out.resumption.node) continue;
    table.groupOf(band, room).addTo(out, node);
    yield;
  }
  out.close();
}

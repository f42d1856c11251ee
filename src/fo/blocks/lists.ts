// Lists, XSL 1.1 §6.8. A label and a body each span the whole reference area, and keep apart only by their indents.

import { sidesOf } from '../properties/box.js';
import type { FoObject } from '../properties/objects.js';
import { besideFloats } from './floats.js';
import { Frame } from './frames.js';
import type { Galley } from './galley.js';
import { indented, innerRoom, type Room } from './room.js';
import { type Cell, RowGroup } from './rows.js';
import { galleyOf, type Stacking } from './stacking.js';
import type { GalleyWriter, SideFloat } from './writer.js';

const NO_INSETS = sidesOf(() => 0);
const LEAST_GAP = 3000;

/** The children of these names, also from within wrappers. */
export function unwrapped(parent: FoObject, ...names: string[]): FoObject[] {
  return parent.children().flatMap((child) => {
    if (child.name === '#text') child.warn('holds text outside any block, which is left out');
    if (child.name === 'retrieve-table-marker') child.warn('is supported only within a cell');
    if (child.name === 'wrapper') return unwrapped(child, ...names);
    return names.includes(child.name) ? child : [];
  });
}

function cellOf(object: FoObject, room: Room, obstacle?: SideFloat): Cell {
  const { left: x, width } = room;
  const galley = galleyOf(
    object,
    { ...innerRoom(room, x, width), blockWidth: indented(object, room)[1] },
    obstacle,
  );
  return {
    object,
    galley,
    x,
    width,
    insets: NO_INSETS,
    minHeight: 0,
    firstRow: 0,
    lastRow: 0,
    look: undefined,
  };
}

/** Where the text of a galley's first line starts and ends, and how low it reaches. */
function firstLineOf(galley: Galley): { left: number; right: number; bottom: number } | undefined {
  const { content, heightAbove } = galley.at(0);
  if (content.kind !== 'line' || content.line.isBlank) return undefined;
  const { line, x, height } = content;
  const left = x + line.x + (line.width - line.naturalWidth) * line.shareBefore;
  return { left, right: left + line.naturalWidth, bottom: heightAbove + height };
}

/** FOP prints a label that is too long over the body. Here the body's first line makes way for it. */
function cellsOf(item: FoObject, room: Room): Cell[] {
  const cells = unwrapped(item, 'list-item-label', 'list-item-body').map((part) => cellOf(part, room));
  const [label, body] = cells.map(({ galley }) => firstLineOf(galley));
  if (label === undefined || body === undefined) return cells;
  if (Math.min(label.right, body.right) - Math.max(label.left, body.left) <= 0) return cells;

  const obstacle: SideFloat = item.style.isRightToLeft
    ? { side: 'right', edge: label.left - LEAST_GAP, bottom: 1 }
    : { side: 'left', edge: label.right + LEAST_GAP, bottom: 1 };
  const leavesRoom = (obstacle.side === 'left' ? room.width - obstacle.edge : obstacle.edge) > room.width / 3;
  if (leavesRoom) return cells.with(1, cellOf(cells[1].object!, room, obstacle));
  return cells.with(1, { ...cells[1], insets: { ...NO_INSETS, top: label.bottom } });
}

export function* stackList(list: FoObject, room: Room, out: GalleyWriter): Stacking {
  out.open(new Frame(list, ...indented(list, room), room.blockWidth));
  for (const item of unwrapped(list, 'list-item')) {
    if (out.skips(item)) continue;
    const free = besideFloats(room, out);
    const cells = cellsOf(item, free);
    out.open(new Frame(item, ...indented(item, free), room.blockWidth));
    new RowGroup([{ object: undefined, minHeight: 0, cells }]).addTo(out, item.node);
    out.close();
    yield;
  }
  out.close();
}

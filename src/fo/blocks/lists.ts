// Lists, XSL 1.1 §6.8. A label and a body each span the whole reference area, and keep apart only by their indents.

import { sidesOf } from '../properties/box.js';
import type { FoObject } from '../properties/objects.js';
import { besideFloats } from './floats.js';
import { Frame } from './frames.js';
import { indented, innerRoom, type Room } from './room.js';
import { type Cell, RowGroup } from './rows.js';
import { galleyOf, type Stacking } from './stacking.js';
import type { GalleyWriter } from './writer.js';

const NO_INSETS = sidesOf(() => 0);

/** The children of these names, also from within wrappers. */
export function unwrapped(parent: FoObject, ...names: string[]): FoObject[] {
  return parent.children().flatMap((child) => {
    if (child.name === '#text') child.warn('holds text outside any block, which is left out');
    if (child.name === 'wrapper') return unwrapped(child, ...names);
    return names.includes(child.name) ? child : [];
  });
}

function cellOf(object: FoObject, room: Room): Cell {
  const { left: x, width } = room;
  const galley = galleyOf(object, { ...innerRoom(room, x, width), blockWidth: indented(object, room)[1] });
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

export function* stackList(list: FoObject, room: Room, out: GalleyWriter): Stacking {
  out.open(new Frame(list, ...indented(list, room), room.blockWidth));
  for (const item of unwrapped(list, 'list-item')) {
    if (out.skips(item)) continue;
    const free = besideFloats(room, out);
    const cells = unwrapped(item, 'list-item-label', 'list-item-body').map((part) => cellOf(part, free));
    out.open(new Frame(item, ...indented(item, free), room.blockWidth));
    new RowGroup([{ object: undefined, minHeight: 0, cells }]).addTo(out, item.node);
    out.close();
    yield;
  }
  out.close();
}

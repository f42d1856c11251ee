// Floats at the sides, XSL 1.1 §6.12.2. The lines beside one are shortened, and stay on its page.

import type { FoObject } from '../properties/objects.js';
import { overhangOf, widthUsedIn } from './containers.js';
import { NOWHERE } from './galley.js';
import { innerRoom, type Room } from './room.js';
import { galleyOf } from './stacking.js';
import type { GalleyWriter } from './writer.js';

/** A wider float would leave no room for a line of text. */
const MAX_SHARE = 0.9;

/** The room that floats leave to what comes next. */
export function besideFloats(room: Room, out: GalleyWriter): Room {
  const [taken] = out.intrusions(room.left, room.left + room.width, Infinity);
  return taken === undefined
    ? room
    : { ...room, left: room.left + taken.left, width: room.width - taken.left - taken.right };
}

/** Returns false if the float is too large to have text beside it, and should stay in the flow. */
export function stackSideFloat(float: FoObject, room: Room, out: GalleyWriter): boolean {
  const inner = widthUsedIn(galleyOf(float, innerRoom(room, room.left, room.width)));
  if (inner > MAX_SHARE * room.width) return false;

  const wanted = float.values.float;
  const isAtStart = wanted === 'start' || wanted === 'inside';
  const isLeft = wanted === 'left' || (wanted !== 'right' && isAtStart !== float.style.isRightToLeft);
  const galley = galleyOf(float, innerRoom(room, isLeft ? room.left : room.left + room.width - inner, inner));
  const [overhang, rightOverhang] = overhangOf(galley);
  const width = overhang + inner + rightOverhang;
  if (galley.height > room.setting.bodyHeight / 2) return false;

  if (width > MAX_SHARE * besideFloats(room, out).width) out.clear('both');
  const free = besideFloats(room, out);
  const x = isLeft ? free.left : free.left + free.width - width;
  const piece = out.add(
    { kind: 'overlay', height: 0, anchor: 'here', x: x + overhang, y: 0, galley },
    NOWHERE,
  );
  piece.cited = galley.citedIn(0, galley.length);
  out.addObstacle({
    side: isLeft ? 'left' : 'right',
    edge: isLeft ? x + width : x,
    bottom: piece.top + galley.height,
  });
  return true;
}

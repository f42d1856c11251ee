// Floats at the sides, XSL 1.1 §6.12.2. The lines beside one are shortened, and stay on its page.

import type { FoObject } from '../properties/objects.js';
import { widthUsedIn } from './containers.js';
import { NOWHERE } from './galley.js';
import { innerRoom, type Room } from './room.js';
import { galleyOf } from './stacking.js';
import type { GalleyWriter } from './writer.js';

/** A wider float would leave no room for a line of text. */
const MAX_SHARE = 0.9;

/** Returns false if the float is too large to have text beside it, and should stay in the flow. */
export function stackSideFloat(float: FoObject, room: Room, out: GalleyWriter): boolean {
  const width = widthUsedIn(galleyOf(float, innerRoom(room, room.left, room.width)));
  if (width > MAX_SHARE * room.width) return false;

  const wanted = float.values.float;
  const isAtStart = wanted === 'start' || wanted === 'inside';
  const isLeft = wanted === 'left' || (wanted !== 'right' && isAtStart !== float.style.isRightToLeft);
  const galley = galleyOf(float, innerRoom(room, isLeft ? room.left : room.left + room.width - width, width));
  if (galley.height > room.setting.bodyHeight / 2) return false;

  const taken = (): number[] => {
    const [{ left = 0, right = 0 } = {}] = out.intrusions(room.left, room.left + room.width, Infinity);
    return [left, right];
  };
  if (taken()[0] + taken()[1] + width > MAX_SHARE * room.width) out.clear('both');
  const x = room.left + (isLeft ? taken()[0] : room.width - taken()[1] - width);
  const piece = out.add({ kind: 'overlay', height: 0, anchor: 'here', x, y: 0, galley }, NOWHERE);
  piece.cited = galley.citedIn(0, galley.length);
  out.noteFloat(isLeft ? 'left' : 'right', isLeft ? x + width : x, galley.height);
  return true;
}

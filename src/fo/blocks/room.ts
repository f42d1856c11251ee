import type { InlineSetting } from '../lines/paragraph.js';
import type { FoObject } from '../properties/objects.js';

/** What may be taken to lie between a page's body and its edge. */
export const NARROW_MARGIN = 18_000;

/** What layout must know of the document and of the page. */
export interface Setting extends InlineSetting {
  pageWidth: number;
  pageHeight: number;
  /** The height of a page's body, which nothing that must be seen whole can exceed. */
  bodyHeight: number;
  /** The marker that an fo:retrieve-marker or an fo:retrieve-table-marker stands for, as a node. */
  retrieve(retriever: FoObject): number | undefined;
}

/** The reference area that content is laid out in (XSL 1.1 §4.2.2). Places are measured from the galley's left edge. */
export interface Room {
  setting: Setting;
  left: number;
  width: number;
  /** The width of the block around, and the nearest height that is known. Percentages are of these. */
  blockWidth: number;
  height: number;
  /** Where the page ends. It is infinite where content is meant to be cut off. */
  pageEdge: number;
  /** How far to the left of that it starts. Among columns, both are as near as they are to any of them. */
  pageSpan: number;
  /** The fo:basic-link around. */
  link: FoObject | undefined;
}

/** The room of a galley of its own, which starts at `x` in this one. */
export function innerRoom(outer: Room, x: number, width: number, height = outer.height): Room {
  return { ...outer, left: 0, width, blockWidth: width, height, pageEdge: outer.pageEdge - x };
}

/** Where the page ends is not known along turned lines, so it is taken to end a narrow margin away. */
export function turned(room: Room): Room {
  return { ...room, pageEdge: room.width + NARROW_MARGIN, pageSpan: room.width + 2 * NARROW_MARGIN };
}

/** How far content may reach out of its place, to the left and to the right, and still be on the page. */
export function leewayOf(
  { pageEdge, pageSpan }: Room,
  x: number,
  width: number,
): { left: number; right: number } {
  return { left: pageEdge === Infinity ? Infinity : x - pageEdge + pageSpan, right: pageEdge - x - width };
}

/** Where an object's content lies between its indents. */
export function indented(object: FoObject, room: Room): [x: number, width: number] {
  const [left, right] = object.style.indentsIn(room.width);
  return [room.left + left, Math.max(0, room.width - left - right)];
}

/** The same for content of a given width, which keeps to the start. */
export function indentedWith(
  object: FoObject,
  room: Room,
  wanted: number | undefined,
): [x: number, width: number] {
  const [x, available] = indented(object, room);
  const width = Math.max(0, wanted ?? available);
  return [object.parent!.style.isRightToLeft ? x + available - width : x, width];
}

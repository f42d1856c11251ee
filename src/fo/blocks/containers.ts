// Block and inline containers (XSL 1.1 §6.5.3 and §6.6.8): reference areas that may have a size, a place and a rotation.

import type { Extent } from '../lines/items.js';
import { optionalLengthIn } from '../properties/lengths.js';
import type { FoObject } from '../properties/objects.js';
import { Frame } from './frames.js';
import { type Galley, NOWHERE } from './galley.js';
import { indented, indentedWith, innerRoom, type Room, turned } from './room.js';
import { galleyOf, stackChildren, type Stacking } from './stacking.js';
import { GalleyWriter } from './writer.js';

/** Some of a galley in a rectangle that does not break. Its size is as it lies in the outer galley. */
export interface Viewport {
  kind: 'viewport';
  object: FoObject;
  x: number;
  width: number;
  height: number;
  /** Degrees, counterclockwise. */
  orientation: number;
  galley: Galley;
  from: number;
  to: number;
}

/** A galley that takes no room. `y` is measured from the top of the reference area, of the page, or from here. */
export interface Overlay {
  kind: 'overlay';
  height: 0;
  anchor: 'absolute' | 'fixed' | 'here';
  x: number;
  y: number;
  galley: Galley;
}

export const orientationOf = ({ values }: FoObject): number =>
  (Math.round(values['reference-orientation'] / 90) * 90 + 360) % 360;

export const isSideways = (orientation: number): boolean => orientation % 180 !== 0;

export const clips = ({ values }: FoObject): boolean =>
  values.overflow === 'hidden' || values.overflow === 'error-if-overflow';

const hasOwnWidth = ({ object }: Frame): boolean =>
  object.name === 'table' || (object.name === 'block-container' && object.values.width !== 'auto');

/** The least width at which a galley's content would lie as it does. */
export function widthUsedIn(galley: Galley): number {
  let used = 0;
  for (const { content, opening, around } of galley.pieces.slice(0, -1)) {
    let holder = opening.at(-1) ?? around;
    let right = content.kind === 'line' ? content.x + content.line.x + content.line.naturalWidth : 0;
    if (content.kind === 'rows') {
      for (const { cells } of content.rows)
        for (const cell of cells) right = Math.max(right, cell.x + widthUsedIn(cell.galley));
    }
    for (let frame = holder; frame !== undefined; frame = frame.parent) {
      if (!hasOwnWidth(frame)) continue;
      right = frame.x + frame.width + Math.max(0, frame.object.style.indentsIn(galley.width)[1]);
      holder = undefined;
    }
    used = Math.max(used, right + (holder === undefined ? 0 : galley.width - holder.x - holder.width));
  }
  return Math.ceil(used);
}

/** How far borders and padding reach out of a galley, to the left and to the right. */
export function overhangOf(galley: Galley): [number, number] {
  let [left, right] = [0, 0];
  for (const { x, width, insets } of galley.pieces.flatMap(({ opening }) => opening)) {
    left = Math.max(left, insets.left - x);
    right = Math.max(right, x + width + insets.right - galley.width);
  }
  return [left, right];
}

/** As in FOP, `width` and `height` are those of the content, and so change places when it is turned sideways. */
function sizeOf(container: FoObject, baseWidth: number, baseHeight: number): (number | undefined)[] {
  const { width, height } = container.values;
  const sizes = isSideways(orientationOf(container))
    ? [optionalLengthIn(height, baseWidth), optionalLengthIn(width, baseHeight)]
    : [optionalLengthIn(width, baseWidth), optionalLengthIn(height, baseHeight)];
  return sizes.map((size) => (size === undefined ? undefined : Math.max(0, size)));
}

function viewportOf(
  container: FoObject,
  room: Room,
  x: number,
  width: number,
  wanted: number | undefined,
): Viewport {
  const orientation = orientationOf(container);
  const layOut = (lineLength: number, depth: number | undefined): Galley => {
    const inner = innerRoom(room, x, lineLength, depth);
    if (clips(container)) return galleyOf(container, { ...inner, pageEdge: Infinity });
    return galleyOf(container, orientation === 0 ? inner : turned(inner));
  };

  let galley: Galley;
  let height: number;
  if (isSideways(orientation)) {
    height = wanted ?? Math.min(room.height, widthUsedIn(layOut(room.height, width)));
    galley = layOut(height, width);
  } else {
    galley = layOut(width, wanted);
    height =
      wanted ?? Math.max(galley.height, optionalLengthIn(container.values['min-height'], room.height) ?? 0);
  }
  return {
    kind: 'viewport',
    object: container,
    x,
    width,
    height,
    orientation,
    galley,
    from: 0,
    to: galley.length,
  };
}

/** Content that would run off the page goes on in more viewports, each as full as it can be. */
function partsOf(viewport: Viewport, room: Room): Viewport[] {
  const { galley, object, x, width, height, orientation } = viewport;
  const depth = isSideways(orientation) ? width : height;
  const limit = isSideways(orientation) ? room.pageEdge - x : room.setting.bodyHeight;
  const visible = clips(object) ? Math.min(galley.height, depth) : galley.height;
  if (visible <= limit + 1) {
    if (visible > depth + 1) object.warn('holds more than fits in it');
    return [viewport];
  }

  object.warn('holds more than fits on a page, so it is continued');
  const most = isSideways(orientation) ? width : limit;
  const parts: Viewport[] = [];
  for (let from = 0, to = 1; from < galley.length; from = to++) {
    while (to < galley.length && galley.heightOf(from, to + 1) <= most) to++;
    parts.push({
      ...viewport,
      from,
      to,
      height: isSideways(orientation) ? height : galley.heightOf(from, to),
    });
  }
  return parts;
}

function addViewports(viewports: Viewport[], room: Room, out: GalleyWriter): void {
  const [{ object, x, width, galley }] = viewports;
  out.open(new Frame(object, x, width, room.blockWidth));
  out.require(galley.at(0));
  for (const viewport of viewports) {
    const { from, to } = viewport;
    out.add(viewport, from === 0 ? object.node : NOWHERE).cited = galley.citedIn(from, to);
  }
  out.require(galley.at(galley.length));
  out.close();
}

/** §7.6. The offsets are those of the content, as in FOP. */
function addPositioned(
  container: FoObject,
  anchor: 'absolute' | 'fixed',
  room: Room,
  out: GalleyWriter,
): void {
  const { values } = container;
  const { pageWidth, pageHeight } = room.setting;
  const [baseWidth, baseHeight] = anchor === 'fixed' ? [pageWidth, pageHeight] : [room.width, room.height];
  const [left, right] = [values.left, values.right].map((offset) => optionalLengthIn(offset, baseWidth));
  const [top, bottom] = [values.top, values.bottom].map((offset) => optionalLengthIn(offset, baseHeight));
  const [givenWidth, givenHeight] = sizeOf(container, baseWidth, baseHeight);

  const [leftIndent, rightIndent] = container.style.indentsIn(baseWidth);
  const width = givenWidth ?? Math.max(0, baseWidth - (left ?? 0) - (right ?? 0) - leftIndent - rightIndent);
  const stretched = bottom === undefined ? undefined : Math.max(0, baseHeight - (top ?? 0) - bottom);
  const x =
    (anchor === 'fixed' ? 0 : room.left) + (left ?? (right === undefined ? 0 : baseWidth - right - width));
  const pageEdge = (anchor === 'fixed' ? pageWidth : room.pageEdge) - x;
  const viewport = viewportOf(container, { ...room, pageEdge }, 0, width, givenHeight ?? stretched);

  const inner = new GalleyWriter(width);
  addViewports([viewport], room, inner);
  const galley = inner.finish();
  const y = top ?? (bottom === undefined ? 0 : baseHeight - bottom - viewport.height);
  const overlay: Overlay = { kind: 'overlay', height: 0, anchor, x, y: y - galley.at(0).heightAbove, galley };
  out.addInvisible(overlay, container.node).cited = galley.citedIn(0, galley.length);
}

export function* stackContainer(container: FoObject, room: Room, out: GalleyWriter): Stacking {
  const { values } = container;
  const position = values['absolute-position'];
  if (position !== 'auto') return addPositioned(container, position, room, out);

  const [givenWidth, height] = sizeOf(container, room.blockWidth, room.height);
  const [x, width] = indentedWith(container, room, givenWidth);
  const isPlain = orientationOf(container) === 0 && !clips(container) && values['min-height'] === 'auto';
  if (height !== undefined || !isPlain) {
    return addViewports(partsOf(viewportOf(container, room, x, width, height), room), room, out);
  }

  out.open(new Frame(container, x, width, room.blockWidth));
  yield* stackChildren(container, { ...room, left: x, width, blockWidth: width }, out);
  out.close();
}

/** Its baseline is that of its first line. Without a width, it takes what its content needs. */
export function inlineViewport(
  container: FoObject,
  room: Room,
  lineX: number,
  lineWidth: number,
): { viewport: Viewport; extent: Extent } {
  const [givenWidth, height] = sizeOf(container, lineWidth, room.height);
  const sideways = isSideways(orientationOf(container));
  let viewport = viewportOf(container, room, lineX, givenWidth ?? lineWidth, height);
  if (givenWidth === undefined && sideways) viewport.width = viewport.galley.height;
  if (givenWidth === undefined && !sideways) {
    const needed = Math.min(widthUsedIn(viewport.galley), indented(container.parent!, room)[1]);
    viewport = viewportOf(container, room, lineX, needed, height);
  }

  const { content, heightAbove } = viewport.galley.at(0);
  const hasBaseline = content.kind === 'line' && viewport.orientation === 0;
  const baseline = hasBaseline ? heightAbove + content.line.baseline : viewport.height;
  return {
    viewport: { ...viewport, x: 0 },
    extent: { width: viewport.width, height: viewport.height, baseline },
  };
}

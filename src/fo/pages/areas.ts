// A finished page, as drawing is given it: rectangles in millipoints, from the top left corner.

import type { Line } from '../lines/line.js';
import type { Border, Sides } from '../properties/box.js';
import type { FoObject } from '../properties/objects.js';

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Matrix = readonly [number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** The rectangle is that of the borders' outer edges. If they are collapsed, it is that of their middles. */
export interface BoxArea extends Rectangle {
  kind: 'box';
  backgrounds: FoObject[];
  borders: Sides<Border>;
  isCollapsed: boolean;
  radius: number;
}

export interface LineArea {
  kind: 'line';
  x: number;
  y: number;
  line: Line;
}

/** Stands for a cell without text, which a screen reader must still count. */
export interface EmptyCellArea {
  kind: 'empty-cell';
  object: FoObject;
}

export interface GroupArea {
  kind: 'group';
  areas: Area[];
  /** In the coordinates around the group. */
  clip?: Rectangle;
  matrix?: Matrix;
  /** Running heads and repeated headers are not read aloud. */
  isArtifact?: boolean;
}

export type Area = BoxArea | LineArea | EmptyCellArea | GroupArea;

export interface Page {
  index: number;
  /** Its number, as it is printed. */
  label: string;
  width: number;
  height: number;
  areas: Area[];
}

/** Maps content that is turned counterclockwise by so many degrees into a rectangle. */
export function matrixInto({ x, y, width, height }: Rectangle, orientation: number): Matrix {
  if (orientation === 90) return [0, -1, 1, 0, x, y + height];
  if (orientation === 180) return [-1, 0, 0, -1, x + width, y + height];
  return orientation === 270 ? [0, 1, -1, 0, x + width, y] : [1, 0, 0, 1, x, y];
}

export function transformed([a, b, c, d, e, f]: Matrix, x: number, y: number): [number, number] {
  return [a * x + c * y + e, b * x + d * y + f];
}

export function combined(outer: Matrix, [a, b, c, d, e, f]: Matrix): Matrix {
  const linear: Matrix = [outer[0], outer[1], outer[2], outer[3], 0, 0];
  return [...transformed(linear, a, b), ...transformed(linear, c, d), ...transformed(outer, e, f)];
}

/** The background and the borders of one object. */
export function boxAreaOf(object: FoObject, rectangle: Rectangle, borders: Sides<Border>): BoxArea {
  const radius = object.values['border-radius'];
  return { kind: 'box', ...rectangle, backgrounds: [object], borders, isCollapsed: false, radius };
}

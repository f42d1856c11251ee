// The operators that paint backgrounds, borders and rules (XSL 1.1 §7.8).

import type { Images } from '../images/images.js';
import type { BoxArea, Rectangle } from '../pages/areas.js';
import type { Border, Sides } from '../properties/box.js';
import { type Color, shaded, TRANSPARENT } from '../properties/colors.js';
import { type Side, SIDES } from '../properties/definitions.js';
import { lengthIn, optionalLengthIn } from '../properties/lengths.js';
import type { FoObject } from '../properties/objects.js';
import { points } from './file.js';
import type { Pictures } from './pictures.js';
import { colorOf } from './text.js';

const MAX_TILES = 10_000;
const SHADE = 0.4;
const PAINTING_ORDER = ['left', 'right', 'top', 'bottom'] as const;
/** Where the control points of a curve lie if it is to be a quarter of a circle. */
const KAPPA = 0.5523;

const numbers = (...lengths: number[]): string => lengths.map(points).join(' ');

export function pathOf({ x, y, width, height }: Rectangle): string {
  return `${points(x)} ${points(y)} ${points(width)} ${points(height)} re`;
}

function roundedPathOf({ x, y, width, height }: Rectangle, wanted: number): string {
  const radius = Math.max(0, Math.min(wanted, width / 2, height / 2));
  const near = radius * (1 - KAPPA);
  const [right, bottom] = [x + width, y + height];
  return [
    `${numbers(x + radius, y)} m ${numbers(right - radius, y)} l`,
    `${numbers(right - near, y, right, y + near, right, y + radius)} c ${numbers(right, bottom - radius)} l`,
    `${numbers(right, bottom - near, right - near, bottom, right - radius, bottom)} c ${numbers(x + radius, bottom)} l`,
    `${numbers(x + near, bottom, x, bottom - near, x, bottom - radius)} c ${numbers(x, y + radius)} l`,
    `${numbers(x, y + near, x + near, y, x + radius, y)} c h`,
  ].join(' ');
}

export function filled(rectangle: Rectangle, color: Color): string {
  return color === TRANSPARENT ? '' : `${colorOf(color)} rg ${pathOf(rectangle)} f\n`;
}

/** Dashes or dots that start and end at the ends of the line. */
function broken({ x, y, width, height }: Rectangle, isAcross: boolean, { style, color }: Border): string {
  const [length, thickness] = isAcross ? [width, height] : [height, width];
  const dash = style === 'dotted' ? 0 : Math.min(length, Math.max(3 * thickness, 2000));
  const ink = style === 'dotted' ? thickness : dash;
  const gaps = Math.max(1, Math.round((length - ink) / (style === 'dotted' ? 2 * thickness : 1.5 * dash)));
  const period = Math.max(dash + 10, (length - ink) / gaps);
  const inset = style === 'dotted' ? thickness / 2 : 0;
  const line = isAcross
    ? `${numbers(x + inset, y + height / 2)} m ${numbers(x + width, y + height / 2)} l`
    : `${numbers(x + width / 2, y + inset)} m ${numbers(x + width / 2, y + height)} l`;
  const pen = `${points(thickness)} w ${style === 'dotted' ? 1 : 0} J [${numbers(dash, period - dash)}] 0 d`;
  return `q ${colorOf(color)} RG ${pen} ${line} S Q\n`;
}

/** One side's border, or a rule, which fills this rectangle. */
export function stroke(rectangle: Rectangle, border: Border, side: Side): string {
  const { style, color, width } = border;
  if (width <= 0 || color === TRANSPARENT) return '';
  const isAcross = side === 'top' || side === 'bottom';
  const stripe = (from: number, share: number, shade: Color): string => {
    const { x, y } = rectangle;
    const part = isAcross
      ? { y: y + from * width, height: share * width }
      : { x: x + from * width, width: share * width };
    return filled({ ...rectangle, ...part }, shade);
  };

  switch (style) {
    case 'dotted':
    case 'dashed':
      return broken(rectangle, isAcross, border);
    case 'double':
      return stripe(0, 1 / 3, color) + stripe(2 / 3, 1 / 3, color);
    case 'groove':
    case 'ridge': {
      const first = style === 'groove' ? -SHADE : SHADE;
      return stripe(0, 0.5, shaded(color, first)) + stripe(0.5, 0.5, shaded(color, -first));
    }
    case 'inset':
    case 'outset':
      return filled(
        rectangle,
        shaded(color, (style === 'inset') === (side === 'top' || side === 'left') ? -SHADE : SHADE),
      );
    default:
      return filled(rectangle, color);
  }
}

/** The rectangle moved inwards by a share of each border's width. */
function inset({ x, y, width, height, borders }: BoxArea, share: number): Rectangle {
  const [top, right, bottom, left] = SIDES.map((side) => borders[side].width * share);
  return { x: x + left, y: y + top, width: width - left - right, height: height - top - bottom };
}

function stripOf({ x, y, width, height }: Rectangle, side: Side, thickness: number): Rectangle {
  if (side === 'top') return { x, y, width, height: thickness };
  if (side === 'bottom') return { x, y: y + height - thickness, width, height: thickness };
  return { x: side === 'left' ? x : x + width - thickness, y, width: thickness, height };
}

/** Whether it would show if one side were simply painted over the next. */
function hasVisibleCorners(borders: Sides<Border>): boolean {
  const drawn = SIDES.map((side) => borders[side]).filter(({ width }) => width > 0);
  if (drawn.length < 2 || drawn.some(({ style }) => style === 'dotted' || style === 'dashed')) return false;
  return drawn.some(({ style, color }) => style !== 'solid' || color !== drawn[0].color);
}

/** The part of a box's border that belongs to one side, up to the diagonals of its corners. */
function mitreOf(box: BoxArea, side: Side): string {
  const [outer, inner] = [box, inset(box, 1)].map(({ x, y, width, height }) => [
    numbers(x, y),
    numbers(x + width, y),
    numbers(x + width, y + height),
    numbers(x, y + height),
  ]);
  const first = SIDES.indexOf(side);
  const second = (first + 1) % 4;
  return `${outer[first]} m ${outer[second]} l ${inner[second]} l ${inner[first]} l h`;
}

export function bordersOf(box: BoxArea): string {
  const { borders, radius } = box;
  if (radius > 0 && SIDES.every((side) => borders[side].width > 0) && borders.top.color !== TRANSPARENT) {
    const { color, width } = borders.top;
    return `q ${colorOf(color)} RG ${points(width)} w ${roundedPathOf(inset(box, 0.5), radius - width / 2)} S Q\n`;
  }

  const outer = box.isCollapsed ? inset(box, -0.5) : box;
  const isMitred = !box.isCollapsed && hasVisibleCorners(borders);
  let operators = '';
  for (const side of PAINTING_ORDER) {
    if (borders[side].width <= 0) continue;
    const painted = stroke(stripOf(outer, side, borders[side].width), borders[side], side);
    operators += isMitred ? `q ${mitreOf(box, side)} W n ${painted}Q\n` : painted;
  }
  return operators;
}

export class Backgrounds {
  constructor(
    private readonly images: Images,
    private readonly pictures: Pictures,
  ) {}

  of(box: BoxArea): string {
    if (box.backgrounds.length === 0) return '';
    const rectangle = box.isCollapsed ? box : inset(box, 1);
    let operators = '';
    for (const object of box.backgrounds) {
      operators += filled(rectangle, object.values['background-color']);
      if (object.values['background-image'] !== '') operators += this.imageOf(object, rectangle);
    }
    if (box.radius <= 0 || operators === '') return operators;
    return `q ${roundedPathOf(rectangle, box.radius - box.borders.top.width)} W n ${operators}Q\n`;
  }

  private imageOf(object: FoObject, area: Rectangle): string {
    const { values } = object;
    const image = this.images.at(values['background-image'], object);
    if (image === undefined) return '';
    const width = Math.max(1, optionalLengthIn(values['background-image-width'], area.width) ?? image.width);
    const height = Math.max(
      1,
      optionalLengthIn(values['background-image-height'], area.height) ?? image.height,
    );
    const repeat = values['background-repeat'];
    const columns = repeat === 'repeat' || repeat === 'repeat-x' ? Math.ceil(area.width / width) : undefined;
    const rows = repeat === 'repeat' || repeat === 'repeat-y' ? Math.ceil(area.height / height) : undefined;
    const x =
      area.x +
      (columns === undefined ? lengthIn(values['background-position-horizontal'], area.width - width) : 0);
    const y =
      area.y +
      (rows === undefined ? lengthIn(values['background-position-vertical'], area.height - height) : 0);

    const count = (columns ?? 1) * (rows ?? 1);
    if (count > MAX_TILES)
      object.warn(`repeats its background image more than ${MAX_TILES} times, so some is left bare`);
    let tiles = '';
    for (let tile = 0; tile < Math.min(count, MAX_TILES); tile++) {
      const [column, row] = [tile % (columns ?? 1), Math.floor(tile / (columns ?? 1))];
      tiles += this.pictures.show(
        image,
        { x: x + column * width, y: y + row * height, width, height },
        object,
      );
    }
    return `q ${pathOf(area)} W n ${tiles}Q\n`;
  }
}

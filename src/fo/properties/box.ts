// A style's borders, padding and spaces, gathered in the form that layout and drawing use.

import { type Color, TRANSPARENT } from './colors.js';
import { type BorderStyle, CURRENT_COLOR, type Side, SIDES, type Values } from './definitions.js';
import { type Length, lengthIn } from './lengths.js';

export interface Border {
  readonly width: number;
  readonly style: BorderStyle;
  readonly color: Color;
}

export type Sides<T> = Record<Side, T>;

/** XSL 1.1 §4.3. */
export interface Space<T = number> {
  readonly minimum: T;
  readonly optimum: T;
  readonly maximum: T;
  readonly precedence: number;
  /** Whether it stays at the start or end of a page, a column or a cell. */
  readonly isRetained: boolean;
}

export interface Box {
  borders: Sides<Border>;
  padding: Sides<Length>;
  spaceBefore: Space<Length>;
  spaceAfter: Space<Length>;
  hasBorder: boolean;
  hasBackground: boolean;
}

export const NO_BORDER: Border = { width: 0, style: 'none', color: TRANSPARENT };
export const NO_SPACE: Space = { minimum: 0, optimum: 0, maximum: 0, precedence: 0, isRetained: false };

export function sidesOf<T>(valueOf: (side: Side) => T): Sides<T> {
  return { top: valueOf('top'), right: valueOf('right'), bottom: valueOf('bottom'), left: valueOf('left') };
}

export const NO_BORDERS = sidesOf(() => NO_BORDER);

function borderOf(values: Values, side: Side): Border {
  const style = values[`border-${side}-style`];
  if (style === 'none') return NO_BORDER;
  const color = values[`border-${side}-color`];
  return {
    width: style === 'hidden' ? 0 : Math.max(0, values[`border-${side}-width`]),
    style,
    color: color === CURRENT_COLOR ? values.color : color,
  };
}

function spaceOf(values: Values, name: 'space-before' | 'space-after'): Space<Length> {
  return {
    minimum: values[`${name}.minimum`],
    optimum: values[`${name}.optimum`],
    maximum: values[`${name}.maximum`],
    precedence: values[`${name}.precedence`],
    isRetained: values[`${name}.conditionality`],
  };
}

export function boxOf(values: Values): Box {
  const borders = sidesOf((side) => borderOf(values, side));
  return {
    borders,
    padding: sidesOf((side) => values[`padding-${side}`]),
    spaceBefore: spaceOf(values, 'space-before'),
    spaceAfter: spaceOf(values, 'space-after'),
    hasBorder: SIDES.some((side) => borders[side].width > 0),
    hasBackground: values['background-color'] !== TRANSPARENT || values['background-image'] !== '',
  };
}

export const isPainted = (box: Box): boolean => box.hasBorder || box.hasBackground;

/** The border and the padding on each side. `base` is what percentages are of. As in FOP, padding may be negative. */
export function insetsOf({ borders, padding }: Box, base: number): Sides<number> {
  return {
    top: borders.top.width + lengthIn(padding.top, base),
    right: borders.right.width + lengthIn(padding.right, base),
    bottom: borders.bottom.width + lengthIn(padding.bottom, base),
    left: borders.left.width + lengthIn(padding.left, base),
  };
}

export function spaceIn(space: Space<Length>, base: number): Space {
  const { precedence, isRetained } = space;
  const least = lengthIn(space.minimum, base);
  const optimum = least > 0 ? Math.max(least, lengthIn(space.optimum, base)) : lengthIn(space.optimum, base);
  const most = lengthIn(space.maximum, base);
  if (optimum === 0 && most === 0 && precedence === 0) return NO_SPACE;
  return {
    minimum: Math.min(least, optimum),
    optimum,
    maximum: Math.max(most, optimum),
    precedence,
    isRetained,
  };
}

// A frame is what a block-level object puts around its content: spaces, borders and padding. This file also resolves
// the spaces that meet between two pieces of content (XSL 1.1 §4.3.1).

import { type Border, insetsOf, NO_SPACE, type Sides, type Space, spaceIn } from '../properties/box.js';
import { FORCE } from '../properties/definitions.js';
import type { FoObject } from '../properties/objects.js';
import type { Repeated } from './tables.js';

export class Frame {
  parent: Frame | undefined = undefined;
  readonly spaceBefore: Space;
  readonly spaceAfter: Space;
  insets: Sides<number>;
  borders: Sides<Border>;
  /** The strengths of keep-together, with those of the frames around it. */
  keepColumn: number;
  keepPage: number;
  header: Repeated | undefined = undefined;
  footer: Repeated | undefined = undefined;

  /** `x` and `width` are those of its content. `base` is what percentages are of. */
  constructor(
    readonly object: FoObject,
    readonly x: number,
    readonly width: number,
    base: number,
  ) {
    const { box, values } = object.style;
    this.spaceBefore = spaceIn(box.spaceBefore, base);
    this.spaceAfter = spaceIn(box.spaceAfter, base);
    this.insets = insetsOf(box, base);
    this.borders = box.borders;
    this.keepColumn = values['keep-together.within-column'];
    this.keepPage = values['keep-together.within-page'];
  }

  /** At a break, a border or padding stays only if its conditionality is `retain`. */
  borderAt(side: 'top' | 'bottom', isBreak: boolean): boolean {
    return !isBreak || this.object.values[`border-${side}-width.conditionality`];
  }

  insetAt(side: 'top' | 'bottom', isBreak: boolean): number {
    const whole = this.insets[side];
    if (!isBreak || whole === 0) return whole;
    const border = this.borders[side].width;
    const keepsPadding = this.object.values[`padding-${side}.conditionality`];
    return (this.borderAt(side, true) ? border : 0) + (keepsPadding ? whole - border : 0);
  }

  /** A table's header or footer, if it is shown. */
  repeatedAt(side: 'top' | 'bottom', isBreak: boolean): Repeated | undefined {
    const repeated = side === 'top' ? this.header : this.footer;
    return isBreak && repeated?.isOmittedAtBreak ? undefined : repeated;
  }

  /** From its edge to its content. */
  depthAt(side: 'top' | 'bottom', isBreak: boolean): number {
    return this.insetAt(side, isBreak) + (this.repeatedAt(side, isBreak)?.height ?? 0);
  }
}

export const NO_FRAMES: readonly Frame[] = [];
const NO_SPACES: readonly Space[] = [];

/** Of spaces with nothing between them, only the forcing ones or the one that takes precedence stay. */
function collapse(spaces: Space[], from: number, to: number): void {
  let winner = -1;
  for (let index = from; index < to; index++) {
    const space = spaces[index];
    if (space === NO_SPACE) continue;
    if (winner === -1) {
      winner = index;
      continue;
    }

    const best = spaces[winner];
    if (best.precedence === FORCE && space.precedence === FORCE) continue;
    const lead =
      space.precedence === best.precedence
        ? space.optimum - best.optimum
        : space.precedence - best.precedence;
    if (lead === 0) {
      const minimum = Math.max(space.minimum, best.minimum);
      spaces[index] = { ...space, minimum, maximum: Math.min(space.maximum, best.maximum) };
    }
    spaces[lead < 0 ? index : winner] = NO_SPACE;
    if (lead >= 0) winner = index;
  }
}

/**
 * The space after each closing frame, and then that before each opening one; or none, if all are empty. At the `edge`
 * of a page, a column or a cell, conditional spaces are dropped.
 */
export function resolveSpaces(
  closing: readonly Frame[],
  opening: readonly Frame[],
  edge?: 'top' | 'bottom',
): readonly Space[] {
  if (
    closing.every((frame) => frame.spaceAfter === NO_SPACE) &&
    opening.every((frame) => frame.spaceBefore === NO_SPACE)
  ) {
    return NO_SPACES;
  }
  const spaces = [...closing.map((frame) => frame.spaceAfter), ...opening.map((frame) => frame.spaceBefore)];

  // A border or padding parts the spaces on its two sides.
  const fences = [0];
  closing.forEach((frame, index) => {
    if (frame.depthAt('bottom', false) !== 0) fences.push(index);
  });
  opening.forEach((frame, index) => {
    if (frame.depthAt('top', false) !== 0) fences.push(closing.length + index + 1);
  });
  fences.push(spaces.length);

  if (edge === 'top') {
    for (let index = 0; index < fences[1] && !spaces[index].isRetained; index++) spaces[index] = NO_SPACE;
  } else if (edge === 'bottom') {
    const first = fences[fences.length - 2];
    for (let index = spaces.length - 1; index >= first && !spaces[index].isRetained; index--)
      spaces[index] = NO_SPACE;
  }
  for (let index = 1; index < fences.length; index++) collapse(spaces, fences[index - 1], fences[index]);
  return spaces;
}

/** The height from one piece of content to the next, at the optimum of the spaces. */
export function heightBetween(
  closing: readonly Frame[],
  opening: readonly Frame[],
  spaces: readonly Space[],
): number {
  let height = 0;
  for (const frame of closing) height += frame.depthAt('bottom', false);
  for (const frame of opening) height += frame.depthAt('top', false);
  for (const space of spaces) height += space.optimum;
  return height;
}

/** What the frames that a break cuts through take at this side of it. */
export function depthAtBreak(innermost: Frame | undefined, side: 'top' | 'bottom'): number {
  let depth = 0;
  for (let frame = innermost; frame !== undefined; frame = frame.parent) depth += frame.depthAt(side, true);
  return depth;
}

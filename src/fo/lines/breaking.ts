// Breaks the segments of a paragraph into lines (XSL 1.1 §4.7.2).

import type { Alignment } from '../properties/definitions.js';
import { lengthIn } from '../properties/lengths.js';
import type { Style } from '../properties/style.js';
import { withLevels } from './bidi.js';
import { hyphenationPoints } from './hyphenation.js';
import { type Item, type Span, splitAt } from './items.js';
import { Line, type LineAlignment } from './line.js';
import {
  breakOffsets,
  emergencyOffsets,
  opportunitiesIn,
  type Opportunity,
  type Permits,
} from './opportunities.js';
import { trimEnd } from './paragraph.js';
import { type Attempt, chooseBreaks, type Measure } from './total-fit.js';

/** What a float takes from each end of a line. */
export interface Intrusion {
  left: number;
  right: number;
}

export interface LineRoom {
  width: number;
  /** How far it is from each end to the edge of the page. */
  leeway: Intrusion;
  /** One for each of the first lines. */
  intrusions: Intrusion[];
  /** Whether the block's first line is among these. */
  isIndented: boolean;
}

/** Three of FOP's nominal spaces. */
const RAGGEDNESS = 10_008;
const NO_INTRUSION: Intrusion = { left: 0, right: 0 };
const NONE = new Set<number>();

const STRICT: Attempt = { tolerance: 1, hyphenates: false, mustSucceed: false };
const HYPHENATED: Attempt = { tolerance: 1, hyphenates: true, mustSucceed: false };
const LOOSE: Attempt = { tolerance: 5, hyphenates: false, mustSucceed: false };
const DESPERATE: Attempt = { tolerance: 20, hyphenates: true, mustSucceed: true };

function sideOf(alignment: Alignment, style: Style): LineAlignment {
  if (alignment !== 'start' && alignment !== 'end') return alignment;
  return (alignment === 'start') === style.isRightToLeft ? 'right' : 'left';
}

class SegmentBreaker {
  private readonly alignment: LineAlignment;
  private readonly lastAlignment: LineAlignment;
  private readonly indent: number;
  private readonly lastLineIndent: number;

  constructor(
    private readonly items: Item[],
    private readonly root: Span,
    private readonly room: LineRoom,
  ) {
    const { style } = root;
    const { 'text-align': all, 'text-align-last': last } = style.values;
    this.alignment = sideOf(all, style);
    this.lastAlignment = sideOf(last !== 'relative' ? last : all === 'justify' ? 'start' : all, style);
    this.indent = room.isIndented ? lengthIn(style.values['text-indent'], room.width) : 0;
    this.lastLineIndent = lengthIn(style.values['last-line-end-indent'], room.width);
  }

  lines(): Line[] {
    const { items, room, root } = this;
    const whole = this.lineOf(items.slice(), 0, true);
    if (whole.naturalWidth <= whole.width + 1) return [whole];

    const usual = breakOffsets(items);
    const lines = root.style.values['wrap-option'] === 'wrap' ? this.broken(usual, []) : [whole];
    const overflowing = lines.filter((line) => overflowOf(line) > 1);
    if (overflowing.length === 0) return lines;
    if (overflowing.every((line) => staysOnPage(line, room.leeway))) {
      root.object.warn('has a line that is wider than its room');
      return lines;
    }

    root.object.warn('has a line that would run off the page, so it is broken where it may not be');
    return this.broken([], emergencyOffsets(items, room.width, usual));
  }

  private broken(usual: number[], emergency: number[]): Line[] {
    const permits: Permits = { usual: new Set(usual), hyphenation: NONE, emergency: new Set(emergency) };
    const measure = this.measure();
    let items = splitAt(this.items, emergency.length === 0 ? usual : emergency);
    let points = opportunitiesIn(items, permits);
    let ends = chooseBreaks(points, measure, STRICT);

    if (ends === undefined && this.root.style.values.hyphenate && emergency.length === 0) {
      const offsets = hyphenationPoints(this.items);
      items = splitAt(items, offsets);
      points = opportunitiesIn(items, { ...permits, hyphenation: new Set(offsets) });
      ends = chooseBreaks(points, measure, HYPHENATED);
    } else {
      ends ??= chooseBreaks(points, measure, LOOSE);
    }
    return this.linesOf(items, ends ?? chooseBreaks(points, measure, DESPERATE)!);
  }

  private measure(): Measure {
    const count = Math.max(this.room.intrusions.length, this.indent === 0 ? 0 : 1) + 1;
    const isCentered = this.alignment === 'center';
    const filler = isCentered ? 2 * RAGGEDNESS : this.room.width;
    return {
      widths: Array.from({ length: count }, (_, number) => this.roomOf(number)[1]),
      raggedness: this.alignment === 'justify' ? 0 : RAGGEDNESS * (isCentered ? 2 : 1),
      lastLineStretch: this.lastAlignment === 'justify' ? 0 : filler,
      lastLineIndent: this.lastLineIndent,
      maxHyphenatedLines: this.root.style.values['hyphenation-ladder-count'],
    };
  }

  private linesOf(items: Item[], ends: Opportunity[]): Line[] {
    return ends.map(({ index, hyphen }, number) => {
      const own = items.slice(ends[number - 1]?.index ?? 0, index);
      const isLast = number === ends.length - 1;
      if (!isLast) trimEnd(own, () => true);
      if (hyphen !== undefined) own.push(hyphen);
      return this.lineOf(own, number, isLast);
    });
  }

  private lineOf(items: Item[], number: number, isLast: boolean): Line {
    const [x, width] = this.roomOf(number);
    if (!isLast) return new Line(items, this.root, x, width, this.alignment);
    const shift = this.root.style.isRightToLeft ? this.lastLineIndent : 0;
    return new Line(items, this.root, x + shift, width - this.lastLineIndent, this.lastAlignment);
  }

  private roomOf(number: number): [x: number, width: number] {
    const { left, right } = this.room.intrusions[number] ?? NO_INTRUSION;
    const indent = number === 0 ? this.indent : 0;
    return [left + (this.root.style.isRightToLeft ? 0 : indent), this.room.width - left - right - indent];
  }
}

/** Spaces that are kept at the end of a line do no harm there. */
function overflowOf(line: Line): number {
  let width = 0;
  let inked = 0;
  for (const item of line.items) {
    width += item.width - item.shrink;
    if (item.kind !== 'space') inked = width;
  }
  return inked - line.width;
}

function staysOnPage(line: Line, { left, right }: Intrusion): boolean {
  const overflow = overflowOf(line);
  const leftwards = overflow * line.shareBefore;
  return leftwards <= Math.max(0, left) && overflow - leftwards <= Math.max(0, right);
}

export function breakIntoLines(items: Item[], root: Span, room: LineRoom): Line[] {
  return new SegmentBreaker(withLevels(items, root.style.isRightToLeft), root, room).lines();
}

/** What is left of a paragraph's segments from an offset on. */
export function segmentsFrom(segments: Item[][], offset: number): Item[][] {
  if (offset === 0) return segments;
  return segments
    .map((items) => splitAt(items, [offset]).filter((item) => !item.isBefore(offset)))
    .filter((items) => items.length > 0);
}

// A line: its height (XSL 1.1 §4.5), and the places of its items.

import { reorder } from './bidi.js';
import type { Item, Span } from './items.js';

export type LineAlignment = 'left' | 'center' | 'right' | 'justify';

const SLACK_BEFORE: Record<LineAlignment, number> = { left: 0, center: 0.5, right: 1, justify: 0 };

export class Line {
  readonly height: number = 0;
  /** From its top. */
  readonly baseline: number = 0;
  /** Where its text starts in that of the paragraph. */
  readonly offset: number;

  /** `x` and `width` are its room, within that of the block. */
  constructor(
    readonly items: Item[],
    readonly root: Span,
    readonly x: number,
    readonly width: number,
    readonly alignment: LineAlignment,
  ) {
    this.offset = items[0]?.offset ?? 0;
    reorder(items);
    if (this.isBlank) return;

    const { values, lineHeight } = root.style;
    const strategy = values['line-stacking-strategy'];
    let above = root.ascent;
    let below = root.descent;
    const onEdges: Span[] = [];
    for (const { span, text } of strategy === 'font-height' ? [] : items) {
      if (span === root || text === '') continue;
      if (span.edge !== undefined) {
        onEdges.push(span);
        continue;
      }
      if (span.shift !== 0 && values['line-height-shift-adjustment'] === 'disregard-shifts' && !span.extent)
        continue;
      above = Math.max(above, span.ascent + span.shift);
      below = Math.max(below, span.descent - span.shift);
    }

    for (const { edge, ascent, descent } of onEdges) {
      if (edge === 'top') below = Math.max(below, ascent + descent - above);
      else above = Math.max(above, ascent + descent - below);
    }
    for (const span of onEdges) span.shift = span.edge === 'top' ? above - span.ascent : span.descent - below;

    const leading = lineHeight - root.ascent - root.descent;
    this.height = Math.max(0, above + below + leading);
    this.baseline = above + Math.trunc(leading / 2);
  }

  /** Whether it only marks places, as an empty fo:inline with an id does. */
  get isBlank(): boolean {
    const { items } = this;
    if (items.some(({ text }) => text !== '')) return false;
    // An empty box is something to see, but not the edge of one that holds a block.
    return !items.some(
      (open, index) => open.kind === 'open' && open.width > 0 && items[index + 1]?.span === open.span,
    );
  }

  /** How much of the room that is left over, or lacking, is on the left. */
  get shareBefore(): number {
    return this.alignment === 'justify' && this.root.style.isRightToLeft ? 1 : SLACK_BEFORE[this.alignment];
  }

  get naturalWidth(): number {
    let width = 0;
    for (const item of this.items) width += item.width;
    return width;
  }

  /** Sets the `x` and `setWidth` of each item. It is done again when the width of a page number is known. */
  arrange(): void {
    const { items } = this;
    let slack = this.width - this.naturalWidth;
    for (const item of items) item.setWidth = item.width;

    if (slack < 0) {
      slack -= share(items, slack, (item) => (item.kind === 'leader' ? item.shrink : 0), true);
      slack -= share(items, slack, (item) => (item.kind === 'space' ? item.shrink : 0), true);
    } else if (this.alignment === 'justify') {
      slack -= share(items, slack, (item) => (item.kind === 'leader' ? item.stretch : 0), true);
      slack -= share(
        items,
        slack,
        (item) => (item.text === ' ' || item.text === '\u00a0' ? item.width : 0),
        false,
      );
    }

    let x = this.x + slack * this.shareBefore;
    for (const item of items) {
      item.x = x;
      x += item.setWidth;
    }
  }
}

/** Shares an amount among items by their weights, which may also be their limits. Returns how much they took. */
function share(items: Item[], amount: number, weightOf: (item: Item) => number, isLimited: boolean): number {
  let total = 0;
  for (const item of items) total += weightOf(item);
  if (total <= 0) return 0;

  const ratio = isLimited ? Math.max(-1, Math.min(1, amount / total)) : amount / total;
  for (const item of items) item.setWidth += ratio * weightOf(item);
  return ratio * total;
}

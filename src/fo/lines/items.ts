// What lines are made of.

import { EM, type Run } from '../fonts/face.js';
import type { FontList } from '../fonts/selection.js';
import type { Image } from '../images/images.js';
import { insetsOf, isPainted, type Sides } from '../properties/box.js';
import { lengthIn } from '../properties/lengths.js';
import type { FoObject } from '../properties/objects.js';
import type { Style } from '../properties/style.js';

/** The room that a graphic or an inline container takes, and how far its baseline is from its top. */
export interface Extent {
  width: number;
  height: number;
  baseline: number;
}

const LINE_EDGES = new Map<string, Span['edge']>([
  ['before-edge', 'top'],
  ['after-edge', 'bottom'],
]);

/** An inline object, or the block around them. Heights are measured from its baseline. */
export class Span {
  readonly style: Style;
  readonly size: number;
  readonly ascent: number;
  readonly descent: number;
  /** How far its baseline is above the line's. */
  shift: number;
  /** For a graphic that keeps to an edge of its line. The line then sets its shift. */
  readonly edge: 'top' | 'bottom' | undefined;
  /** Its border and padding. A block's are not the line's business. */
  readonly insets: Sides<number> | undefined;
  /** Whether it or a span around it has a background or a border. */
  readonly isPainted: boolean;
  /** The fo:basic-link that it is, or is in. */
  link: FoObject | undefined;

  constructor(
    readonly object: FoObject,
    readonly parent: Span | undefined,
    readonly fonts: FontList,
    lineWidth: number,
    readonly extent?: Extent,
  ) {
    const hasBox = parent !== undefined && object.name !== 'wrapper';
    this.style = object.style;
    this.size = this.style.values['font-size'];
    this.insets = hasBox ? insetsOf(this.style.box, lineWidth) : undefined;
    this.isPainted = (hasBox && isPainted(this.style.box)) || parent?.isPainted === true;
    this.link = object.name === 'basic-link' ? object : parent?.link;

    this.edge = extent && LINE_EDGES.get(this.style.values['alignment-baseline']);

    if (extent === undefined) {
      this.ascent = Math.trunc((fonts.primary.ascender * this.size) / EM);
      this.descent = Math.trunc((fonts.primary.descender * this.size) / EM);
    } else {
      const sitsOnBaseline = extent.baseline === extent.height;
      this.ascent = this.insets!.top + extent.baseline + (sitsOnBaseline ? this.insets!.bottom : 0);
      this.descent = sitsOnBaseline ? 0 : extent.height - extent.baseline + this.insets!.bottom;
    }
    this.shift =
      parent === undefined ? 0 : parent.shift + this.alignedWith(parent) + this.shiftedFrom(parent);
  }

  get xHeight(): number {
    return (this.fonts.primary.xHeight * this.size) / EM;
  }

  get letterSpacing(): number {
    return this.style.values['letter-spacing'];
  }

  widthOf(run: Run): number {
    return (run.width * this.size) / EM + this.letterSpacing * (run.glyphs.length - 1);
  }

  /** XSL 1.1 §7.14.1 and §7.14.2. */
  private alignedWith(parent: Span): number {
    const { values } = this.style;
    const adjustment = lengthIn(values['alignment-adjust'], this.extent?.height ?? this.size);
    if (adjustment !== 0) return adjustment;
    const center = (this.ascent - this.descent) / 2;
    switch (values['alignment-baseline']) {
      case 'middle':
        return parent.xHeight / 2 - (this.extent === undefined ? this.xHeight / 2 : center);
      case 'central':
        return (parent.ascent - parent.descent) / 2 - center;
      case 'before-edge':
      case 'text-before-edge':
      case 'hanging':
        return parent.ascent - this.ascent;
      case 'after-edge':
      case 'text-after-edge':
      case 'ideographic':
        return this.descent - parent.descent;
      default:
        return 0;
    }
  }

  /** §7.14.3, with FOP's distances. */
  private shiftedFrom(parent: Span): number {
    const shift = this.style.values['baseline-shift'];
    if (shift === 'super') return parent.xHeight;
    return shift === 'sub' ? -parent.xHeight / 2 : lengthIn(shift, parent.style.lineHeight);
  }
}

export type ItemKind =
  | 'word'
  | 'space'
  /** A character that is not drawn, such as a soft hyphen. */
  | 'control'
  /** Where a span starts or ends, with its border and padding. */
  | 'open'
  | 'close'
  /** The room that an inline object asks for outside that. */
  | 'space-start'
  | 'space-end'
  /** A page number, whose text is known only once the pages are. */
  | 'field'
  | 'leader'
  | 'graphic'
  | 'container'
  /** Where a footnote or a float is cited. */
  | 'citation';

const ENDINGS = new Set<ItemKind>(['close', 'space-end', 'citation']);

/** An image, and where it lies within its viewport. */
export interface Picture {
  image: Image;
  x: number;
  y: number;
  width: number;
  height: number;
}

export class Item {
  /** Where its text starts in that of the paragraph. */
  offset = 0;
  /** Its bidi level. An odd one runs from right to left. */
  level = 0;
  stretch = 0;
  shrink = 0;
  /** No font has its text. */
  isMissing = false;
  /** Where it is on its line, once that is arranged, and how wide it has become. */
  x = 0;
  setWidth = 0;
  picture: Picture | undefined = undefined;
  /** The footnote's body or the float. */
  cited: FoObject | undefined = undefined;

  /** For the kinds that are no text, `text` is what stands for them when breaks and directions are found. */
  constructor(
    readonly kind: ItemKind,
    readonly span: Span,
    readonly text: string,
    public width: number,
    public run?: Run,
  ) {}

  get end(): number {
    return this.offset + this.text.length;
  }

  /** Whether it is before a break at this offset. What only ends something stays with the text before it. */
  isBefore(offset: number): boolean {
    return this.offset < offset || (this.offset === offset && ENDINGS.has(this.kind));
  }
}

/** The items of a word, which are several if it needs several faces. */
export function wordItems(text: string, span: Span, offset: number, level = 0): Item[] {
  const isRightToLeft = level % 2 === 1;
  const isSpaced = span.letterSpacing !== 0;
  const whole = span.fonts.primary.shape(text, isRightToLeft, isSpaced);
  const parts =
    whole === undefined ? span.fonts.parts(text, isRightToLeft, isSpaced) : [{ text, run: whole }];

  const items: Item[] = [];
  for (const part of parts) {
    const item = new Item('word', span, part.text, span.widthOf(part.run), part.run);
    item.offset = items.at(-1)?.end ?? offset;
    item.level = level;
    item.isMissing = part.isMissing === true;
    if (item.isMissing) {
      const code = part.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
      span.object.warn(
        `has characters that no font has, such as U+${code}. Add a font to pdf.fonts`,
        'glyph',
      );
    }
    items.push(item);
  }
  return items;
}

/** Cuts words so that an item starts at each of these ascending offsets. */
export function splitAt(items: Item[], offsets: number[]): Item[] {
  const result: Item[] = [];
  let next = 0;
  for (const item of items) {
    while (next < offsets.length && offsets[next] <= item.offset) next++;
    if (item.kind !== 'word' || !(offsets[next] < item.end)) {
      result.push(item);
      continue;
    }

    for (let start = item.offset; start < item.end;) {
      const end = offsets[next] < item.end ? offsets[next++] : item.end;
      const parts = wordItems(
        item.text.slice(start - item.offset, end - item.offset),
        item.span,
        start,
        item.level,
      );
      if (end < item.end) parts[parts.length - 1].width += item.span.letterSpacing;
      for (const part of parts) result.push(part);
      start = end;
    }
  }
  return result;
}

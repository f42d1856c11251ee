// indent="yes", laid out as libxslt does it. That needs a look ahead, which a stream does not have, so each
// indenter revises what it wrote for as long as the writer still holds it.

import type { ByteWriter } from '../byte-writer.js';
import { pack } from '../packed.js';
import type { Tag } from '../tags.js';

const NEWLINE = 0x0a;

/** `depth` counts the open elements; start tags have been closed when a method is called. */
export interface Indenter {
  /** Before an element (with its tag), a comment or an instruction. */
  beforeMarkup(depth: number, tag?: Tag): void;
  beforeText(depth: number): void;
  beforeEndTag(depth: number): void;
  /** Call after bytes have been removed by someone else. */
  forgetPositions(): void;
}

const MAX_LEVEL = 30;
const LINE_STARTS = Array.from({ length: MAX_LEVEL + 1 }, (_, level) => pack(`\n${'  '.repeat(level)}`));
/** More than the writer can hold at once. */
const MAX_BREAKS = 1 << 16;

/** Indents an element's content unless it has text, where white space would change what it says. */
export class XmlIndenter implements Indenter {
  /** The depth of the outermost open element that has text, or -1. */
  private mixedDepth = -1;
  /** By depth, where the open element's tag starts. */
  private readonly starts: number[] = [0];
  /** Start and end of each line break written. */
  private readonly breaks: number[] = [];

  constructor(private readonly writer: ByteWriter) {}

  beforeMarkup(depth: number): void {
    if (this.mixedDepth >= 0) return;
    if (depth > 0) this.breakLine(depth);
    this.starts[depth + 1] = this.writer.position;
  }

  beforeText(depth: number): void {
    if (this.mixedDepth >= 0 || depth === 0) return;
    this.mixedDepth = depth;
    const { breaks, writer } = this;
    while (breaks.length > 0 && breaks[breaks.length - 2] >= this.starts[depth]) {
      const end = breaks.pop()!;
      const start = breaks.pop()!;
      if (writer.holds(start)) writer.remove(start, end);
    }
  }

  beforeEndTag(depth: number): void {
    if (this.mixedDepth < 0) this.breakLine(depth - 1);
    else if (this.mixedDepth === depth) this.mixedDepth = -1;
  }

  forgetPositions(): void {
    this.breaks.length = 0;
  }

  private breakLine(level: number): void {
    const { breaks, writer } = this;
    if (breaks.length === 2 * MAX_BREAKS) breaks.splice(0, MAX_BREAKS);
    const start = writer.position;
    writer.packed(LINE_STARTS[Math.min(level, MAX_LEVEL)]);
    breaks.push(start, writer.position);
  }
}

class HtmlLevel {
  tag: Tag | undefined = undefined;
  children = 0;
  last: 'text' | 'block' | 'other' = 'other';
  /** Where a line break goes if a second child comes, or -1. */
  pendingBreak = -1;
}

/** Breaks lines around the children of block elements, but never beside text or around an only child. */
export class HtmlIndenter implements Indenter {
  private readonly levels = [new HtmlLevel()];

  constructor(private readonly writer: ByteWriter) {}

  beforeMarkup(depth: number, tag?: Tag): void {
    const level = this.levels[depth];
    if (level.tag !== undefined && !level.tag.keepsLines) {
      if (level.children > 0) this.placePendingBreak(level);
      else if (level.tag.isBlock) level.pendingBreak = this.writer.position;
      if (level.last === 'block') this.writer.byte(NEWLINE);
    }
    level.children++;
    level.last = tag?.isBlock ? 'block' : 'other';
    if (tag === undefined) return;
    if (this.levels.length === depth + 1) this.levels.push(new HtmlLevel());
    const inner = this.levels[depth + 1];
    inner.tag = tag;
    inner.children = 0;
    inner.last = 'other';
    inner.pendingBreak = -1;
  }

  beforeText(depth: number): void {
    const level = this.levels[depth];
    this.placePendingBreak(level);
    level.children++;
    level.last = 'text';
  }

  beforeEndTag(depth: number): void {
    const { tag, children, last } = this.levels[depth];
    if (children > 1 && last !== 'text' && tag!.isBlock && !tag!.keepsLines) this.writer.byte(NEWLINE);
  }

  forgetPositions(): void {
    // Only a child of `head` is ever removed, and no position after it is pending by then.
  }

  private placePendingBreak(level: HtmlLevel): void {
    if (level.pendingBreak < 0) return;
    this.writer.insertByte(level.pendingBreak, NEWLINE);
    level.pendingBreak = -1;
  }
}

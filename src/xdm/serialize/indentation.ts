// indent="yes", laid out as Saxon does it.

import type { ByteWriter } from '../../xml/serialize/byte-writer.js';
import { pack, type Packed } from '../../xml/serialize/packed.js';
import { Trait } from './html-names.js';

export const INDENT = 3;
export const LINE_LENGTH = 80;

/** Lines start no further in than this, so that a deep tree's white space does not grow as the square of its depth. */
const MAX_COLUMN = 600;
const lineStarts: (Packed | undefined)[] = new Array(MAX_COLUMN + 1).fill(undefined);

export function breakLine(writer: ByteWriter, column: number): void {
  const spaces = Math.min(column, MAX_COLUMN);
  lineStarts[spaces] ??= pack(`\n${' '.repeat(spaces)}`);
  writer.packed(lineStarts[spaces]);
}

/** What came last. */
const enum Last {
  Nothing,
  StartTag,
  EndTag,
  Text,
}

/** `depth` counts the open elements around the place. A start tag has been closed when a method is called. */
export abstract class Indentation {
  /** The depth of the content that is left alone; Infinity outside such content. */
  private suppressedFrom = Infinity;

  constructor(protected readonly writer: ByteWriter) {}

  isActiveAt(depth: number): boolean {
    return depth < this.suppressedFrom;
  }

  /** Leaves alone the content of the element that is starting. */
  suppress(depth: number): void {
    this.suppressedFrom = Math.min(this.suppressedFrom, depth + 1);
  }

  abstract beforeStartTag(depth: number, traits: number): void;
  abstract beforeEndTag(depth: number, traits: number): void;
  abstract beforeComment(depth: number): void;

  protected leave(depth: number): void {
    if (this.suppressedFrom === depth + 1) this.suppressedFrom = Infinity;
  }
}

/** Breaks the line between any two tags that have no more than white space between them, in place of that space. */
export class XmlIndentation extends Indentation {
  private last = Last.Nothing;
  /** Where the white space since the last tag starts, or -1. */
  private spaceStart = -1;

  /** So that the first markup starts a line of its own. */
  afterDeclaration(): void {
    this.last = Last.StartTag;
  }

  beforeStartTag(depth: number): void {
    if (this.last === Last.StartTag || this.last === Last.EndTag) this.indent(depth, depth);
    this.settle(Last.StartTag);
  }

  beforeEndTag(depth: number): void {
    if (this.last === Last.EndTag) this.indent(depth + 1, depth);
    this.settle(Last.EndTag);
    this.leave(depth);
  }

  beforeComment(depth: number): void {
    if (this.last === Last.EndTag || (depth === 0 && this.last === Last.StartTag)) this.indent(depth, depth);
    this.spaceStart = -1;
  }

  beforeText(isWhite: boolean): void {
    if (!isWhite) this.settle(Last.Text);
    else if (this.spaceStart < 0) this.spaceStart = this.writer.position;
  }

  end(): void {
    if (this.last === Last.EndTag) this.indent(0, 0);
  }

  private settle(last: Last): void {
    this.last = last;
    this.spaceStart = -1;
  }

  /** Starts a line at `level`, unless the content at `depth` is left alone. */
  private indent(depth: number, level: number): void {
    const { writer, spaceStart } = this;
    if (!this.isActiveAt(depth)) return;
    if (spaceStart >= 0 && writer.holds(spaceStart)) writer.remove(spaceStart, writer.position);
    breakLine(writer, INDENT * level);
  }
}

const KEEPS_CLOSE = Trait.Inline | Trait.Formatted;

/** Breaks the line around blocks, but not beside inline or formatted elements, where it would show. */
export class HtmlIndentation extends Indentation {
  /** Whether white space after what came last would show. */
  followsInline = false;
  followsEndTag = false;

  beforeStartTag(depth: number, traits: number): void {
    const breaks = (traits & Trait.Inline) === 0 && !this.followsInline && depth > 0;
    if (breaks && this.isActiveAt(depth)) breakLine(this.writer, INDENT * depth);
    if ((traits & Trait.Formatted) !== 0) this.suppress(depth);
    this.followsInline = this.followsEndTag = false;
  }

  beforeEndTag(depth: number, traits: number): void {
    const keepsClose = (traits & KEEPS_CLOSE) !== 0;
    if (!keepsClose && this.followsEndTag && !this.followsInline && this.isActiveAt(depth + 1)) {
      breakLine(this.writer, INDENT * depth);
    }
    this.followsInline = (traits & Trait.Inline) !== 0;
    this.followsEndTag = true;
    this.leave(depth);
  }

  beforeComment(depth: number): void {
    if (this.followsEndTag && !this.followsInline && this.isActiveAt(depth))
      breakLine(this.writer, INDENT * depth);
    this.followsEndTag = false;
  }

  beforeText(): void {
    this.followsInline = this.followsEndTag = false;
  }
}

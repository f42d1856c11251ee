// A galley is content of one width and endless height: a list of pieces, between any two of which it could break. A
// flow's galley is made as the pages ask for it, and forgets what they have taken.

import type { Line } from '../lines/line.js';
import type { Break } from '../properties/definitions.js';
import type { FoObject } from '../properties/objects.js';
import type { Overlay, Viewport } from './containers.js';
import { depthAtBreak, type Frame, heightBetween, NO_FRAMES, resolveSpaces } from './frames.js';
import type { RowGroup } from './rows.js';

export interface LineContent {
  kind: 'line';
  height: number;
  x: number;
  line: Line;
  /** Those of its inline containers, by their objects. */
  viewports: Map<FoObject, Viewport> | undefined;
}

export type Content = LineContent | RowGroup | Viewport | Overlay | { kind: 'empty'; height: number };

/** What speaks for and against a break. A keep's strength is 0 if there is none. */
export interface Conditions {
  keepColumn: number;
  keepPage: number;
  force: Break;
}

/** A place in the FO from which a galley of another width can go on. */
export interface Origin {
  node: number;
  /** Within a paragraph's text. */
  offset: number;
  /** How many frames start there. */
  openingCount: number;
}

export const NOWHERE = -1;

/** A line, a row or a step within one, with what lies between it and the piece before. The last piece is empty. */
export class Piece implements Conditions {
  /** Innermost first. */
  closing = NO_FRAMES;
  /** Outermost first. */
  opening = NO_FRAMES;
  /** The innermost frame that a break before it would cut. */
  around: Frame | undefined = undefined;
  keepColumn = 0;
  keepPage = 0;
  force: Break = 'auto';

  content: Content = EMPTY;
  step = 0;
  /** Where its content starts, and how far the spaces so far can give, if nothing breaks. */
  top = 0;
  stretch = 0;
  shrink = 0;
  /** The footnotes' bodies and the floats that it cites. */
  cited: FoObject[] | undefined = undefined;
  node = NOWHERE;
  offset = 0;

  private above: number | undefined = undefined;
  private below: number | undefined = undefined;

  /** After a break before it, the height from the top of the page to its content. */
  get heightAbove(): number {
    if (this.above === undefined) {
      const cut = depthAtBreak(this.around, 'top');
      this.above =
        cut + heightBetween(NO_FRAMES, this.opening, resolveSpaces(NO_FRAMES, this.opening, 'top'));
    }
    return this.above;
  }

  /** What a break before it leaves below the content of the page before. */
  get heightBelowPrevious(): number {
    if (this.below === undefined) {
      const cut = depthAtBreak(this.around, 'bottom');
      this.below =
        cut + heightBetween(this.closing, NO_FRAMES, resolveSpaces(this.closing, NO_FRAMES, 'bottom'));
    }
    return this.below;
  }

  get origin(): Origin | undefined {
    const { node, offset } = this;
    return node === NOWHERE ? undefined : { node, offset, openingCount: this.opening.length };
  }
}

export const EMPTY: Content = { kind: 'empty', height: 0 };

const partOf = (content: Content, from: number, to?: number): number =>
  content.kind === 'rows' ? content.heightOf(from, to) : content.height;

export class Galley {
  readonly pieces: Piece[] = [];
  isComplete = false;
  /** Each step adds pieces, and the last one completes the galley. */
  source: Iterator<void> | undefined = undefined;
  private forgotten = 0;

  constructor(readonly width: number) {}

  /** The number of pieces of content, once it is complete. */
  get length(): number {
    return this.pieces.length - 1;
  }

  get height(): number {
    return this.heightOf(0, this.length);
  }

  at(index: number): Piece {
    while (index >= this.pieces.length && !this.isComplete) this.source!.next();
    return this.pieces[index];
  }

  endsAt(index: number): boolean {
    this.at(index);
    return this.isComplete && index === this.length;
  }

  /** The height of these pieces on a page of their own. */
  heightOf(from: number, to: number): number {
    if (to <= from) return 0;
    const next = this.at(to);
    const first = this.pieces[from];
    const last = this.pieces[to - 1];
    const edges = first.heightAbove + next.heightBelowPrevious;
    if (last.step >= to - 1 - from) return edges + partOf(first.content, first.step, last.step + 1);

    const between = last.top - first.top - first.content.height;
    return edges + partOf(first.content, first.step) + between + partOf(last.content, 0, last.step + 1);
  }

  citedIn(from: number, to: number): FoObject[] {
    const cited: FoObject[] = [];
    for (let index = from; index < to; index++)
      for (const one of this.pieces[index].cited ?? []) cited.push(one);
    return cited;
  }

  forgetBefore(index: number): void {
    for (; this.forgotten < index; this.forgotten++) this.pieces[this.forgotten] = FORGOTTEN;
  }
}

const FORGOTTEN = new Piece();

// Writes a galley. It gathers what lies between two pieces: frames that close and open, keeps and breaks (XSL 1.1 §4.8).

import type { Intrusion } from '../lines/breaking.js';
import type { Break } from '../properties/definitions.js';
import type { FoObject } from '../properties/objects.js';
import { ALWAYS } from '../properties/readers.js';
import { type Frame, heightBetween, NO_FRAMES, resolveSpaces } from './frames.js';
import { type Conditions, type Content, EMPTY, Galley, NOWHERE, type Origin, Piece } from './galley.js';

const BREAKS: Break[] = ['auto', 'column', 'page', 'even-page', 'odd-page'];
const MAX_INTRUDED_LINES = 500;

export function strengthen(conditions: Conditions, { keepColumn, keepPage, force }: Conditions): void {
  if (keepColumn > conditions.keepColumn) conditions.keepColumn = keepColumn;
  if (keepPage > conditions.keepPage) conditions.keepPage = keepPage;
  if (force !== 'auto' && BREAKS.indexOf(force) > BREAKS.indexOf(conditions.force)) conditions.force = force;
}

export function conditionsBefore({ values }: FoObject): Conditions {
  return {
    keepColumn: values['keep-with-previous.within-column'],
    keepPage: values['keep-with-previous.within-page'],
    force: values['break-before'],
  };
}

export function conditionsAfter({ values }: FoObject): Conditions {
  return {
    keepColumn: values['keep-with-next.within-column'],
    keepPage: values['keep-with-next.within-page'],
    force: values['break-after'],
  };
}

export const KEPT: Conditions = { keepColumn: ALWAYS, keepPage: 0, force: 'auto' };

/** A float at one side, which reaches as far as `edge` and down to `bottom`. */
export interface SideFloat {
  side: 'left' | 'right';
  edge: number;
  bottom: number;
}

export class GalleyWriter {
  readonly galley: Galley;
  /** While it is above 0, no other galley can go on from the pieces that are added. */
  irregularities = 0;
  private next = new Piece();
  private last: Piece | undefined = undefined;
  /** The piece at the start or at the last forced break, while nothing to see has followed it. */
  private blankSince: Piece | undefined = undefined;
  private frame: Frame | undefined = undefined;
  private floats: SideFloat[] = [];

  /** Until the first piece is added, `resumption` says what to leave out. */
  constructor(
    width: number,
    public resumption?: Origin,
  ) {
    this.galley = new Galley(width);
  }

  /** Whether the galley that this one goes on from has all of an object. */
  skips(object: FoObject): boolean {
    return this.resumption !== undefined && object.end <= this.resumption.node;
  }

  require(conditions: Conditions): void {
    strengthen(this.next, conditions);
  }

  /** The next piece cites these too. */
  cite(objects: FoObject[]): void {
    if (objects.length > 0) this.next.cited = (this.next.cited ?? []).concat(objects);
  }

  open(frame: Frame): void {
    frame.parent = this.frame;
    frame.keepColumn = Math.max(frame.keepColumn, this.frame?.keepColumn ?? 0);
    frame.keepPage = Math.max(frame.keepPage, this.frame?.keepPage ?? 0);
    this.frame = frame;
    this.next.opening = [...this.next.opening, frame];
    this.require(conditionsBefore(frame.object));
  }

  close(): void {
    const frame = this.frame!;
    if (this.next.opening.length > 0) this.add(EMPTY, frame.object.node);
    this.frame = frame.parent;
    this.next.closing = [...this.next.closing, frame];
    this.require(conditionsAfter(frame.object));
  }

  add(content: Content, node: number, offset = 0, step = 0): Piece {
    const piece = this.next;
    if (this.resumption !== undefined) {
      piece.opening = piece.opening.slice(Math.max(0, piece.opening.length - this.resumption.openingCount));
      this.resumption = undefined;
    }
    piece.content = content;
    piece.step = step;
    piece.node = this.irregularities > 0 ? NOWHERE : node;
    piece.offset = offset;
    piece.around = piece.opening.length > 0 ? piece.opening[0].parent : this.frame;
    this.position(piece);

    // Where no break is allowed, the one that offends the fewest keeps is taken. A row's cells have counted their own.
    const { keepColumn = 0, keepPage = 0 } = piece.around ?? {};
    piece.keepColumn = step > 0 ? Math.max(piece.keepColumn, keepColumn) : piece.keepColumn + keepColumn;
    piece.keepPage = step > 0 ? Math.max(piece.keepPage, keepPage) : piece.keepPage + keepPage;
    if (this.floats.length > 0) {
      this.floats = this.floats.filter(({ bottom }) => bottom > piece.top);
      if (this.floats.length > 0) strengthen(piece, KEPT);
    }

    this.mergeBreaks(piece);
    this.galley.pieces.push(piece);
    this.last = piece;
    this.next = new Piece();
    return piece;
  }

  /** For content that takes no room. A keep reaches past it, to what a reader sees. */
  addInvisible(content: Content, node: number, offset = 0): Piece {
    const { keepColumn, keepPage } = this.next;
    const piece = this.add(content, node, offset);
    this.require({ keepColumn, keepPage, force: 'auto' });
    return piece;
  }

  finish(): Galley {
    this.clear('both');
    this.galley.pieces.push(this.next);
    this.galley.isComplete = true;
    return this.galley;
  }

  addObstacle(float: SideFloat): void {
    this.floats.push(float);
  }

  /** What floats take from each of the next lines, which lie between these edges. */
  intrusions(left: number, right: number, lineHeight: number): Intrusion[] {
    const intrusions: Intrusion[] = [];
    if (this.floats.length === 0) return intrusions;
    for (let y = this.nextTop(); intrusions.length < MAX_INTRUDED_LINES; y += lineHeight) {
      const beside = this.floats.filter(({ bottom }) => bottom > y);
      if (beside.length === 0) break;
      const edges = (side: string): number[] =>
        beside.filter((one) => one.side === side).map(({ edge }) => edge);
      intrusions.push({
        left: Math.max(left, ...edges('left')) - left,
        right: right - Math.min(right, ...edges('right')),
      });
    }
    return intrusions;
  }

  /** Moves on to below the floats of a side, §7.19.1. */
  clear(side: 'left' | 'right' | 'both'): void {
    if (this.floats.length === 0) return;
    const cleared = this.floats.filter((float) => side === 'both' || float.side === side);
    const height = Math.max(0, ...cleared.map(({ bottom }) => bottom - this.nextTop()));
    if (height > 0) this.add({ kind: 'empty', height }, NOWHERE);
    this.floats = this.floats.filter((float) => !cleared.includes(float));
  }

  /** As in FOP, breaks with only empty blocks between them make no empty page. */
  private mergeBreaks(piece: Piece): void {
    const hasEdges = (frame: Frame): boolean => frame.insets.top + frame.insets.bottom > 0;
    if (piece.force !== 'auto' && this.blankSince !== undefined) {
      strengthen(this.blankSince, { keepColumn: 0, keepPage: 0, force: piece.force });
      piece.force = 'auto';
    } else if (piece.force !== 'auto' || this.last === undefined) {
      this.blankSince = piece;
    }

    if (this.blankSince === undefined) return;
    const { content } = piece;
    const isBlank = content === EMPTY || (content.kind === 'line' && content.line.isBlank);
    if (!isBlank || piece.opening.some(hasEdges)) this.blankSince = undefined;
  }

  private nextTop(): number {
    const { closing, opening } = this.next;
    const gap = heightBetween(closing, opening, resolveSpaces(closing, opening));
    return this.last === undefined ? 0 : this.last.top + this.last.content.height + gap;
  }

  private position(piece: Piece): void {
    const { last } = this;
    if (last === undefined) return;
    piece.stretch = last.stretch;
    piece.shrink = last.shrink;
    piece.top = piece.step > 0 ? last.top : last.top + last.content.height;
    if (piece.closing === NO_FRAMES && piece.opening === NO_FRAMES) return;

    const spaces = resolveSpaces(piece.closing, piece.opening);
    piece.top += heightBetween(piece.closing, piece.opening, spaces);
    for (const { minimum, optimum, maximum } of spaces) {
      piece.stretch += maximum - optimum;
      piece.shrink += optimum - minimum;
    }
  }
}

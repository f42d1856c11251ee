// Chooses where a column ends (XSL 1.1 §4.8). It takes as much as fits, up to a place where no keep forbids a break.

import { clips } from '../blocks/containers.js';
import { type Galley, NOWHERE, type Piece } from '../blocks/galley.js';
import { NARROW_MARGIN } from '../blocks/room.js';
import type { FoObject } from '../properties/objects.js';
import { ALWAYS } from '../properties/readers.js';

export interface Column {
  height: number;
  /** Whether a break at its end is also the end of the page. */
  endsPage: boolean;
  /** Whether no later column would have more room, so that keeps must give way here. */
  mustAdvance: boolean;
  /** Whether the next page has another width, which a row cannot change to once it has begun. */
  changesWidth?: boolean;
  /** Whether spaces keep their optimum. */
  isRigid?: boolean;
  footnotes?: FootnoteRoom;
}

export interface FootnoteRoom {
  /** What the footnotes so far take, and what is set aside whatever they take. */
  taken: number;
  reserved: number;
  separatorHeight: number;
  /** The whole height of a footnote, and that of as little as may start it. Nothing for a float. */
  measure(cited: FoObject): [whole: number, least: number] | undefined;
}

export interface Choice {
  to: number;
  /** At the optimum of the spaces. */
  height: number;
  footnoteHeight: number;
  /** How far the spaces must give for the column to be full: beyond 1, they cannot. */
  ratio: number;
  keep: number;
}

/** Sums of lengths that should be equal may differ by this much. */
const TOLERANCE = 1;

export function keepAt(piece: Piece, endsPage: boolean): number {
  return endsPage ? Math.max(piece.keepColumn, piece.keepPage) : piece.keepColumn;
}

/** The height up to the first place where a galley may break. */
export function leastHeightOf(galley: Galley): number {
  let to = Math.min(1, galley.length);
  while (to < galley.length && keepAt(galley.at(to), true) > 0) to++;
  return galley.heightOf(0, to);
}

/** A container may overflow into the margin, but not off the page. */
function spillOf({ content }: Piece): number {
  if (content.kind !== 'viewport' || content.orientation !== 0 || clips(content.object)) return 0;
  return Math.max(0, content.galley.heightOf(content.from, content.to) - content.height - NARROW_MARGIN);
}

/** Nothing if the column had better stay empty. */
export function chooseBreak(galley: Galley, from: number, column: Column): Choice | undefined {
  const { footnotes } = column;
  const first = galley.at(from);
  let best: Choice | undefined;
  let footnoteHeight = footnotes?.taken ?? 0;
  // The last footnote on a page may go on to the next, but only if no more text follows its citation than must.
  let needed = footnoteHeight;

  for (let to = from + 1; ; to++) {
    const last = galley.at(to - 1);
    for (const cited of last.cited ?? []) {
      const [whole, least] = footnotes?.measure(cited) ?? [];
      if (whole === undefined) continue;
      if (footnoteHeight === 0) footnoteHeight = footnotes!.separatorHeight;
      needed = footnoteHeight + least!;
      footnoteHeight += whole;
    }

    const height = galley.heightOf(from, to);
    const shrink = column.isRigid ? 0 : last.shrink - first.shrink;
    const room = column.height - Math.max(needed, footnotes?.reserved ?? 0);
    const fits = height - shrink + spillOf(last) <= room + TOLERANCE;
    if (!fits && ((best !== undefined && best.height > 0) || !column.mustAdvance)) break;

    const next = galley.at(to);
    const isForced = galley.endsAt(to) || next.force !== 'auto';
    const slack = column.height - Math.max(footnoteHeight, footnotes?.reserved ?? 0) - height;
    const give = slack < 0 ? shrink : last.stretch - first.stretch;
    const ratio = Math.abs(slack) <= TOLERANCE ? 0 : Math.max(-1, slack / give);
    const isAwkward = column.changesWidth === true && next.node === NOWHERE;
    const keep = isForced ? 0 : keepAt(next, column.endsPage) + (isAwkward ? ALWAYS : 0);
    const choice = { to, height, footnoteHeight, ratio: isForced ? Math.min(0, ratio) : ratio, keep };
    if (isForced || !fits) return choice;

    const isFuller = best === undefined || ratio >= 0 || -ratio <= best.ratio;
    if (best === undefined || best.height <= 0 || keep < best.keep || (keep === best.keep && isFuller))
      best = choice;
    if (keep === 0) needed = footnoteHeight;
  }
  return best === undefined || best.keep === 0 || column.mustAdvance ? best : undefined;
}

// Fills the body of one page with the flow: its columns, balanced before a block that spans them. Nothing is placed
// or used up here, so a page can be tried in several ways.

import type { Conditions, Galley } from '../blocks/galley.js';
import { innerRoom, type Room } from '../blocks/room.js';
import { strengthen } from '../blocks/writer.js';
import type { Break } from '../properties/definitions.js';
import { lengthIn, POINT } from '../properties/lengths.js';
import type { FoObject } from '../properties/objects.js';
import { type Choice, chooseBreak, type FootnoteRoom, keepAt } from './breaks.js';
import type { Flow, Position } from './flow.js';
import type { Slice } from './placement.js';

export interface Body {
  region: FoObject;
  /** As wide as the region. */
  room: Room;
  /** Floats may have taken the top. */
  top: number;
  height: number;
  footnotes: FootnoteRoom;
  changesWidth: boolean;
}

export interface Filling {
  slices: Slice[];
  bottom: number;
  /** Nothing at the end of the flow. */
  next: Position | undefined;
  /** The break that the next page must honour. */
  force: Break;
}

/** A section's columns on this page. */
interface Band {
  start: Required<Position>;
  top: number;
  choices: Choice[];
  lefts: number[];
  width: number;
}

const isPageBreak = (force: Break): boolean => force !== 'auto' && force !== 'column';
const endOf = ({ start, choices }: Band): number => choices.at(-1)?.to ?? start.index;

/** As few millipoints as the spaces give if they must, and no more than their optimum. */
function heightOf({ start, choices }: Band): number {
  let from = start.index;
  let tallest = 0;
  for (const { to, height, ratio } of choices) {
    const shrink = start.galley.at(to - 1).shrink - start.galley.at(from).shrink;
    tallest = Math.max(tallest, height + Math.min(0, ratio) * shrink);
    from = to;
  }
  return tallest;
}

/** The keeps and breaks where two sections meet. */
function between(before: Galley, after: Galley): Conditions {
  const { keepColumn, keepPage, force } = before.at(before.length);
  const conditions = { keepColumn, keepPage, force };
  strengthen(conditions, after.at(0));
  return conditions;
}

class BodyFiller {
  private readonly bands: Band[] = [];

  constructor(
    private readonly flow: Flow,
    private readonly body: Body,
  ) {}

  fill(start: Position): Filling {
    const { flow, bands } = this;
    let top = this.body.top;
    for (let position = start; position.section < flow.sections.length;) {
      const band = this.bandAt(position, top);
      const { galley, section } = band.start;
      const previous = bands.at(-1);
      const { force } =
        previous === undefined ? { force: 'auto' as const } : between(previous.start.galley, galley);
      if (force !== 'auto') return this.filling(band.start, force);

      if (!galley.endsAt(band.start.index)) {
        band.choices = this.columnsOf(band, this.body.height - top, false);
        if (band.choices.length === 0) return this.filling(this.retreated(band.start), 'auto');
      }
      bands.push(band);
      const end = endOf(band);
      if (!galley.endsAt(end)) return this.filling({ section, galley, index: end }, galley.at(end).force);

      position = { section: section + 1, index: 0 };
      if (band.lefts.length > 1 && position.section < flow.sections.length) this.balance(band);
      top += heightOf(band);
    }
    return this.filling(undefined, 'auto');
  }

  private bandAt(position: Position, top: number): Band {
    const { region, room } = this.body;
    const count = this.flow.sections[position.section].spans ? 1 : region.values['column-count'];
    const gap = Math.max(0, lengthIn(region.values['column-gap'], room.width));
    const width = Math.max(0, Math.trunc((room.width - (count - 1) * gap) / count));
    const lefts = Array.from({ length: count }, (_, index) => index * (width + gap));
    const column = {
      ...innerRoom(room, lefts[count - 1], width),
      pageSpan: room.pageSpan - lefts[count - 1],
    };
    const start = this.flow.inRoom(position, column);
    if (this.flow.sections[position.section].flow.style.isRightToLeft || region.style.isRightToLeft)
      lefts.reverse();
    return { start, top, choices: [], lefts, width };
  }

  private columnsOf({ start, top, lefts }: Band, height: number, isBalancing: boolean): Choice[] {
    const { galley } = start;
    const footnotes = { ...this.body.footnotes };
    footnotes.taken =
      this.bands.findLast(({ choices }) => choices.length > 0)?.choices.at(-1)!.footnoteHeight ??
      footnotes.taken;
    const choices: Choice[] = [];

    for (let from = start.index; choices.length < lefts.length && !galley.endsAt(from);) {
      const endsPage = choices.length === lefts.length - 1;
      const choice = chooseBreak(galley, from, {
        height,
        endsPage,
        mustAdvance: !isBalancing && (top === 0 || choices.length > 0),
        changesWidth: endsPage && this.body.changesWidth,
        isRigid: isBalancing,
        footnotes: isBalancing ? undefined : footnotes,
      });
      if (choice === undefined) break;
      // A later column is no taller than the first, so what does not fit in it waits for a page of its own.
      const isCramped = top > 0 && choices.length > 0 && (choice.keep > 0 || choice.height > height);
      if (isCramped && keepAt(galley.at(from), true) === 0) break;

      choices.push(choice);
      footnotes.taken = choice.footnoteHeight;
      from = choice.to;
      if (isPageBreak(galley.at(from).force)) break;
    }
    return choices;
  }

  /** Finds the least height at which the columns hold it all. */
  private balance(band: Band): void {
    const end = endOf(band);
    const footnoteHeight = band.choices.at(-1)?.footnoteHeight ?? 0;
    let low = 0;
    let high = heightOf(band);
    for (const choice of band.choices) choice.ratio = Math.min(0, choice.ratio);

    while (high - low > POINT / 10) {
      const height = (low + high) / 2;
      const choices = this.columnsOf(band, height, true);
      if (choices.at(-1)?.to !== end) {
        low = height;
        continue;
      }
      band.choices = choices.map((choice) => ({ ...choice, ratio: 0, footnoteHeight }));
      high = Math.min(height, heightOf(band));
    }
  }

  /** A heading that spans the columns must not stay behind when they start on the next page. */
  private retreated(start: Required<Position>): Position {
    let position = start;
    for (let count = this.bands.length; count > 0; count--) {
      const band = this.bands[count - 1];
      const { galley, section, index } = band.start;
      const { keepColumn, keepPage } = between(galley, position.galley);
      if (keepColumn + keepPage === 0) {
        this.bands.length = count;
        return position;
      }
      if (band.choices.length !== 1) break;

      let to = galley.length - 1;
      while (to > index && keepAt(galley.at(to), true) > 0) to--;
      if (to > index) {
        band.choices = [{ ...band.choices[0], to, height: galley.heightOf(index, to) }];
        this.bands.length = count;
        return { section, galley, index: to };
      }
      position = band.start;
    }
    return start;
  }

  private filling(next: Position | undefined, force: Break): Filling {
    const slices = this.bands.flatMap(({ start, top, choices, lefts, width }) =>
      choices.map(({ to, ratio }, column) => ({
        galley: start.galley,
        from: choices[column - 1]?.to ?? start.index,
        to,
        x: lefts[column],
        y: top,
        ratio: Math.min(1, ratio),
        width,
      })),
    );
    const last = this.bands.at(-1);
    return { slices, bottom: last === undefined ? this.body.top : last.top + heightOf(last), next, force };
  }
}

export function fillBody(flow: Flow, start: Position, body: Body): Filling {
  return new BodyFiller(flow, body).fill(start);
}

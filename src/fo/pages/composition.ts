// Shares the body of one page among floats at its top, the flow, and footnotes at its bottom (XSL 1.1 §6.12). What
// does not fit waits for the next page.

import type { Galley } from '../blocks/galley.js';
import type { Room } from '../blocks/room.js';
import { galleyOf } from '../blocks/stacking.js';
import type { Break } from '../properties/definitions.js';
import type { FoObject } from '../properties/objects.js';
import { chooseBreak, leastHeightOf } from './breaks.js';
import { type Body, fillBody, type Filling } from './columns.js';
import type { Flow, Position } from './flow.js';
import type { Region } from './masters.js';
import { displayOffset, type Slice } from './placement.js';

/** What is left of a footnote or a float. */
interface Waiting {
  galley: Galley;
  from: number;
}

/** All that is still to be placed. */
export interface Remainder {
  position: Position | undefined;
  footnotes: Waiting[];
  floats: Waiting[];
  force: Break;
}

export interface Composition {
  slices: Slice[];
  /** The separators, which are not read aloud. */
  decorations: Slice[];
  remainder: Remainder;
}

/** Floats and footnotes that have had to wait leave this much of a page to the flow, if they can. */
const FLOW_SHARE = 0.25;

export function isDone({ position, footnotes, floats }: Remainder): boolean {
  return position === undefined && footnotes.length === 0 && floats.length === 0;
}

const heightOf = (queue: Waiting[]): number =>
  queue.reduce((sum, { galley, from }) => sum + galley.heightOf(from, galley.length), 0);

interface Taken {
  slices: Slice[];
  height: number;
  left: Waiting[];
}

/** As much of a queue as fits. Only the first is split if `staysWhole`. */
function take(queue: Waiting[], room: number, mustAdvance: boolean, staysWhole: boolean): Taken {
  const slices: Slice[] = [];
  let y = 0;
  for (const [index, { galley, from }] of queue.entries()) {
    let to = galley.length;
    if (y + galley.heightOf(from, to) > room + 1) {
      const column = {
        height: room - y,
        endsPage: true,
        mustAdvance: mustAdvance && index === 0,
        isRigid: true,
      };
      to = staysWhole && index > 0 ? from : (chooseBreak(galley, from, column)?.to ?? from);
    }
    if (to > from) slices.push({ galley, from, to, x: 0, y });
    y += galley.heightOf(from, to);
    if (to < galley.length)
      return { slices, height: y, left: [{ galley, from: to }, ...queue.slice(index + 1)] };
  }
  return { slices, height: y, left: [] };
}

export class Composer {
  private readonly galleys = new Map<number, Galley>();

  /** The room is that of the region. `staticContent` finds the separators. */
  constructor(
    private readonly flow: Flow,
    private readonly region: Region,
    private readonly room: Room,
    private readonly staticContent: (name: string) => FoObject | undefined,
  ) {}

  compose(before: Remainder, changesWidth: boolean): Composition {
    const { height } = this.region;
    let floats = take(before.floats, height, true, true);
    let filling = this.fill(before, floats, 0, changesWidth);

    // A float goes on the page that cites it, unless that drives the citation off the page.
    const cited = this.citedIn(filling, 'float');
    let waiting = [...floats.left, ...cited];
    if (cited.length > 0 && floats.left.length === 0 && floats.height + heightOf(cited) < height) {
      const more = take([...before.floats, ...cited], height, true, true);
      const shorter = this.fill(before, more, 0, changesWidth);
      if (this.citedIn(shorter, 'float').length === cited.length)
        [floats, filling, waiting] = [more, shorter, []];
    }

    // A footnote in a later column shortens the earlier ones too.
    const queueOf = (): Waiting[] => [
      ...before.footnotes,
      ...this.citedIn(filling, 'footnote-body', floats.slices),
    ];
    const wanted = this.footnoteHeight(queueOf());
    if (
      filling.slices.length > 1 &&
      filling.bottom + wanted > height + 1 &&
      waiting.length === 0 &&
      cited.length === 0
    ) {
      filling = this.fill(before, floats, Math.min(wanted, (1 - FLOW_SHARE) * height), changesWidth);
    }
    return this.arranged(floats, filling, queueOf(), waiting);
  }

  private arranged(floats: Taken, filling: Filling, queue: Waiting[], waitingFloats: Waiting[]): Composition {
    const { width, height, object } = this.region;
    const separator = queue.length === 0 ? undefined : this.separator('footnote');
    const isEmpty = filling.slices.length === 0 && floats.slices.length === 0;
    const notes = take(queue, height - filling.bottom - (separator?.height ?? 0), isEmpty, false);
    const notesTop = Math.max(height - notes.height, isEmpty ? 0 : -Infinity);
    const offset = displayOffset(object, notesTop - filling.bottom);

    const decorations: Slice[] = [];
    const decorate = (galley: Galley | undefined, y: number): void => {
      if (galley !== undefined) decorations.push({ galley, from: 0, to: galley.length, x: 0, y });
    };
    if (floats.slices.length > 0) decorate(this.separator('before-float'), floats.height);
    if (notes.slices.length > 0) decorate(separator, notesTop - (separator?.height ?? 0));

    // Floats within what was placed out of the flow wait their turn.
    const inner = this.citedIn({ slices: [...floats.slices, ...notes.slices] }, 'float');
    const innerNotes = this.citedIn({ slices: notes.slices }, 'footnote-body');
    return {
      slices: [
        ...floats.slices.map((slice) => ({ ...slice, width })),
        ...filling.slices.map((slice) =>
          offset === 0 ? slice : { ...slice, y: slice.y + offset, ratio: 0 },
        ),
        ...notes.slices.map((slice) => ({ ...slice, y: slice.y + notesTop, width })),
      ],
      decorations,
      remainder: {
        position: filling.next,
        footnotes: [...notes.left, ...innerNotes],
        floats: [...waitingFloats, ...inner],
        force: filling.force,
      },
    };
  }

  private fill(before: Remainder, floats: Taken, reserved: number, changesWidth: boolean): Filling {
    const { region, room } = this;
    const top =
      floats.slices.length === 0 ? 0 : floats.height + (this.separator('before-float')?.height ?? 0);
    const taken = this.footnoteHeight(before.footnotes);
    const { position } = before;
    if (position === undefined || taken > (1 - FLOW_SHARE) * region.height) {
      return { slices: [], bottom: top, next: position, force: 'auto' };
    }

    const body: Body = {
      region: region.object,
      room,
      top,
      height: region.height,
      changesWidth,
      footnotes: {
        taken,
        reserved,
        separatorHeight: this.separator('footnote')?.height ?? 0,
        measure: (cited) => {
          if (cited.name === 'float') return undefined;
          const galley = this.galleyOf(cited);
          return [galley.height, Math.min(leastHeightOf(galley), region.height / 2)];
        },
      },
    };
    return fillBody(this.flow, position, body);
  }

  private footnoteHeight(queue: Waiting[]): number {
    return queue.length === 0 ? 0 : heightOf(queue) + (this.separator('footnote')?.height ?? 0);
  }

  private citedIn({ slices }: Pick<Filling, 'slices'>, name: string, before: Slice[] = []): Waiting[] {
    return [...before, ...slices]
      .flatMap(({ galley, from, to }) => galley.citedIn(from, to))
      .filter((cited) => cited.name === name)
      .map((cited) => ({ galley: this.galleyOf(cited), from: 0 }));
  }

  private separator(kind: 'footnote' | 'before-float'): Galley | undefined {
    const content = this.staticContent(`xsl-${kind}-separator`);
    return content && this.galleyOf(content);
  }

  private galleyOf(object: FoObject): Galley {
    if (!this.galleys.has(object.node)) this.galleys.set(object.node, galleyOf(object, this.room));
    return this.galleys.get(object.node)!;
  }
}

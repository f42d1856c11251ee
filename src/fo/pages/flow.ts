// A page sequence's flow, as sections: runs of blocks that are set in columns, and runs that span them (XSL 1.1 §7.21.4).

import type { Galley } from '../blocks/galley.js';
import type { Room } from '../blocks/room.js';
import { lazyGalleyOf } from '../blocks/stacking.js';
import type { FoObject } from '../properties/objects.js';

export interface Section {
  flow: FoObject;
  children: FoObject[];
  spans: boolean;
}

/** The next piece to be placed. A section gets its galley when its width is known. */
export interface Position {
  section: number;
  galley?: Galley;
  index: number;
}

/** As in FOP, only a flow's own blocks can span, also from within wrappers that need no place of their own. */
function topLevelOf(parent: FoObject): FoObject[] {
  return parent.children().flatMap((child) => {
    const isBare =
      child.name === 'wrapper' && !child.isAnchor && child.children().every(({ name }) => name === 'block');
    return isBare ? topLevelOf(child) : child;
  });
}

export class Flow {
  readonly sections: Section[] = [];
  /** A page may be tried more than once, so the galleys that start on it are kept until it is done. */
  private readonly started = new Map<number, Galley>();

  constructor(flows: FoObject[], hasColumns: boolean) {
    for (const flow of flows) {
      for (const child of hasColumns ? topLevelOf(flow) : flow.children()) {
        const last = this.sections.at(-1);
        const spans = hasColumns && (child.name.startsWith('block') ? child.values.span === 'all' : false);
        if (last?.flow === flow && last.spans === spans) last.children.push(child);
        else this.sections.push({ flow, children: [child], spans });
      }
    }
  }

  /** The same place in a galley that is as wide as the room, unless it is within a row. */
  inRoom(position: Position, room: Room): Required<Position> {
    const { section, galley, index } = position;
    const { flow, children } = this.sections[section];
    if (galley === undefined || index === 0) {
      if (galley?.width === room.width) return { section, galley, index };
      if (galley === undefined || galley === this.started.get(section)) {
        if (this.started.get(section)?.width !== room.width)
          this.started.set(section, lazyGalleyOf(flow, children, room));
        return { section, galley: this.started.get(section)!, index: 0 };
      }
    }

    const origin = galley.width === room.width ? undefined : galley.at(index).origin;
    if (origin === undefined) return { section, galley, index };
    return { section, galley: lazyGalleyOf(flow, children, room, origin), index: 0 };
  }

  forgetBefore(position: Position | undefined): void {
    for (const section of this.started.keys())
      if (section !== position?.section) this.started.delete(section);
    position?.galley?.forgetBefore(position.index);
  }
}

// Turns the pieces of a galley that fall on a page into areas, and notes the ids and markers that it meets.

import { clips, isSideways, type Overlay, type Viewport } from '../blocks/containers.js';
import { type Frame, NO_FRAMES, resolveSpaces } from '../blocks/frames.js';
import type { Galley, LineContent } from '../blocks/galley.js';
import type { Cell, RowGroup } from '../blocks/rows.js';
import type { Repeated } from '../blocks/tables.js';
import { isPainted, NO_BORDER, type Space } from '../properties/box.js';
import type { FoObject } from '../properties/objects.js';
import {
  type Area,
  type BoxArea,
  boxAreaOf,
  combined,
  type GroupArea,
  IDENTITY,
  type Matrix,
  matrixInto,
  type Page,
  type Rectangle,
  transformed,
} from './areas.js';
import type { Mark, Markers } from './markers.js';
import type { References } from './references.js';

/** Some pieces of a galley, and where they go. */
export interface Slice {
  galley: Galley;
  from: number;
  to: number;
  x: number;
  y: number;
  /** How far the spaces are stretched, from -1 to 1. */
  ratio?: number;
  /** That of its column, which may be narrower than the one in which a row or a footnote began. */
  width?: number;
}

/** A frame whose end has not been reached. */
interface OpenFrame {
  frame: Frame;
  top: number;
  contentTop: number;
  box: BoxArea | undefined;
  marks: Mark[] | undefined;
  firstMark: number;
  header: GroupArea | undefined;
}

const SHARE_ABOVE = { auto: 0, before: 0, center: 0.5, after: 1 };

/** XSL 1.1 §7.14.4. */
export function displayOffset(object: FoObject, spare: number): number {
  return Math.max(0, spare) * SHARE_ABOVE[object.values['display-align']];
}

function sizeOf(space: Space | undefined, ratio: number): number {
  if (space === undefined) return 0;
  return space.optimum + ratio * (ratio > 0 ? space.maximum - space.optimum : space.optimum - space.minimum);
}

export class Placer {
  constructor(
    private readonly page: Page,
    private readonly references: References,
    private readonly markers: Markers,
    private readonly areas: Area[] = page.areas,
    private readonly matrix: Matrix = IDENTITY,
  ) {}

  /** Adds a group, and gives the placer for what it holds. */
  within(traits: Omit<GroupArea, 'kind' | 'areas'>): Placer {
    return this.inside(this.addGroup(traits));
  }

  paint(object: FoObject, rectangle: Rectangle, borders = object.style.box.borders): BoxArea | undefined {
    if (!isPainted(object.style.box) || object.values.visibility !== 'visible') return undefined;
    const box = boxAreaOf(object, rectangle, borders);
    this.areas.push(box);
    return box;
  }

  begin(object: FoObject, x: number, y: number, isFirst: boolean): Mark[] | undefined {
    if (!object.isAnchor) return undefined;
    this.references.noteStart(object, this.page, ...transformed(this.matrix, x, y));
    return this.markers.start(object, isFirst);
  }

  end(object: FoObject, marks: Mark[] | undefined): void {
    this.references.noteEnd(object, this.page);
    this.markers.end(marks);
  }

  placeInColumn(slice: Slice): void {
    const { galley, x, width = galley.width } = slice;
    if (width >= galley.width) return this.place(slice, 0);
    this.within({ matrix: [width / galley.width, 0, 0, 1, x, 0] }).place({ ...slice, x: 0 }, 0);
  }

  /** `referenceTop` is the top of the reference area that the galley is in. */
  place({ galley, from, to, x, y: top, ratio = 0 }: Slice, referenceTop = top): void {
    if (to <= from) return;
    const open: OpenFrame[] = [];
    let y = top;
    const cut: Frame[] = [];
    for (let frame = galley.at(from).around; frame !== undefined; frame = frame.parent) cut.unshift(frame);
    for (const frame of cut) y = this.openFrame(frame, x, y, true, open);

    for (let index = from; ;) {
      const piece = galley.at(index);
      const closing = index === from ? NO_FRAMES : piece.closing;
      const opening = index === to ? NO_FRAMES : piece.opening;
      const isInner = index !== from && index !== to;
      const spaces = resolveSpaces(closing, opening, isInner ? undefined : index === from ? 'top' : 'bottom');
      const give = isInner ? ratio : 0;
      for (let count = 0; count < closing.length; count++) {
        y = this.closeFrame(open.pop()!, x, y, false) + sizeOf(spaces[count], give);
      }
      for (let count = 0; count < opening.length; count++) {
        y = this.openFrame(opening[count], x, y + sizeOf(spaces[closing.length + count], give), false, open);
      }
      if (index === to) break;

      const { content, step } = piece;
      const steps = content.kind === 'rows' ? Math.min(content.steps.length - step, to - index) : 1;
      if (content.kind === 'line') this.placeLine(content, x, y);
      else if (content.kind === 'viewport') this.placeViewport(content, x, y);
      else if (content.kind === 'rows') this.placeRows(content, step, step + steps, x, y, index === from);
      else if (content.kind === 'overlay') {
        const container = open.findLast(({ frame }) => frame.object.name === 'block-container');
        this.placeOverlay(
          content,
          x,
          content.anchor === 'here' ? y : (container?.contentTop ?? referenceTop),
        );
      }
      y += content.kind === 'rows' ? content.heightOf(step, step + steps) : content.height;
      index += steps;
    }
    while (open.length > 0) y = this.closeFrame(open.pop()!, x, y, true);
  }

  private addGroup(traits: Omit<GroupArea, 'kind' | 'areas'>): GroupArea {
    const group: GroupArea = { kind: 'group', areas: [], ...traits };
    this.areas.push(group);
    return group;
  }

  private inside(group: GroupArea): Placer {
    const matrix = group.matrix === undefined ? this.matrix : combined(this.matrix, group.matrix);
    return new Placer(this.page, this.references, this.markers, group.areas, matrix);
  }

  /** Returns where its content starts. */
  private openFrame(frame: Frame, x: number, top: number, isBreak: boolean, open: OpenFrame[]): number {
    const { object, insets } = frame;
    let box: BoxArea | undefined;
    if (isPainted(object.style.box)) {
      const borders = frame.borderAt('top', isBreak) ? frame.borders : { ...frame.borders, top: NO_BORDER };
      const width = insets.left + frame.width + insets.right;
      box = this.paint(object, { x: x + frame.x - insets.left, y: top, width, height: 0 }, borders);
    }

    const firstMark = this.markers.count;
    const marks = this.begin(object, x + frame.x, top, !isBreak);
    const header = frame.repeatedAt('top', isBreak) && this.addGroup({ isArtifact: isBreak });
    open.push({ frame, top, contentTop: top + frame.insetAt('top', isBreak), box, marks, firstMark, header });
    return top + frame.depthAt('top', isBreak);
  }

  /** Returns where it ends. A header is placed only now, when the markers that it may retrieve are known. */
  private closeFrame(opened: OpenFrame, x: number, y: number, isBreak: boolean): number {
    const { frame, box, header, firstMark } = opened;
    const footer = frame.repeatedAt('bottom', isBreak);
    if (header !== undefined)
      this.inside(header).placeRepeated(frame.header!, x, opened.contentTop, firstMark);
    if (footer !== undefined) this.within({ isArtifact: isBreak }).placeRepeated(footer, x, y, firstMark);

    const bottom = y + frame.depthAt('bottom', isBreak);
    if (box !== undefined) {
      box.height = bottom - opened.top;
      if (!frame.borderAt('bottom', isBreak)) box.borders = { ...box.borders, bottom: NO_BORDER };
    }
    if (!isBreak) this.end(frame.object, opened.marks);
    return bottom;
  }

  private placeRepeated({ groups, withMarkers }: Repeated, x: number, top: number, firstMark: number): void {
    let y = top;
    for (const group of withMarkers?.((retriever) => this.markers.retrieve(retriever, firstMark)) ?? groups) {
      this.placeRows(group, 0, group.steps.length, x, y, y === top);
      y += group.height;
    }
  }

  private placeLine({ line, x: left, viewports }: LineContent, x: number, y: number): void {
    this.areas.push({ kind: 'line', x: x + left, y, line });
    if (viewports !== undefined) line.arrange();
    for (const item of line.items) {
      const { object, shift, ascent, insets } = item.span;
      if (item.kind === 'open') this.markers.end(this.begin(object, x + left, y, true));
      else if (item.kind === 'close') this.end(object, undefined);
      else if (item.kind === 'container') {
        this.placeViewport(
          viewports!.get(object)!,
          x + left + item.x,
          y + line.baseline - shift - ascent + insets!.top,
        );
      }
    }
  }

  private placeViewport(viewport: Viewport, x: number, y: number): void {
    const { object, width, height, orientation, galley, from, to } = viewport;
    const rectangle = { x: x + viewport.x, y, width, height };
    const spare = (isSideways(orientation) ? width : height) - galley.heightOf(from, to);
    const inner = this.within({
      clip: clips(object) ? rectangle : undefined,
      matrix: matrixInto(rectangle, orientation),
    });
    inner.place({ galley, from, to, x: 0, y: displayOffset(object, spare) }, 0);
  }

  private placeOverlay({ anchor, galley, x, y }: Overlay, left: number, top: number): void {
    const whole = { galley, from: 0, to: galley.length };
    if (anchor !== 'fixed') return this.place({ ...whole, x: left + x, y: top + y });

    // The inverse of a rotation is its transpose.
    const [a, b, c, d, e, f] = this.matrix;
    const back = combined([a, c, b, d, 0, 0], [1, 0, 0, 1, -e, -f]);
    this.within({ matrix: back }).place({ ...whole, x, y });
  }

  private placeRows(
    group: RowGroup,
    from: number,
    to: number,
    x: number,
    y: number,
    startsPage: boolean,
  ): void {
    const { firstRow, tops } = group.slice(from, to);
    const lastRow = firstRow + tops.length - 2;
    for (let row = firstRow; row <= lastRow; row++) {
      const { object, part, cells } = group.rows[row];
      const top = y + tops[row - firstRow];
      const isWhole = row > firstRow || from === 0;
      if (part !== undefined && (part.isFirst || startsPage))
        this.begin(part.object, x, top, part.isFirst && isWhole);
      const marks = object && this.begin(object, x, top, isWhole);
      const own = cells.filter((cell) => cell.firstRow === row || row === firstRow);
      const rectangles = own.map((cell): Rectangle => {
        const bottom = y + tops[Math.min(cell.lastRow, lastRow) + 1 - firstRow];
        return { x: x + cell.x, y: top, width: cell.width, height: bottom - top };
      });

      // Text that overflows its cell must not be hidden by the next one's background.
      own.forEach((cell, index) => this.paintCell(cell, rectangles[index], startsPage && row === firstRow));
      own.forEach((cell, index) => {
        this.fillCell(cell, rectangles[index], group.piecesOf(cell, from), group.piecesOf(cell, to));
      });
      if (object !== undefined) this.end(object, marks);
    }
  }

  private paintCell({ look }: Cell, { x, y, width, height }: Rectangle, startsPage: boolean): void {
    if (look === undefined) return;
    const { backgrounds, isCollapsed, margin } = look;
    const borders = look.sharesTop && !startsPage ? { ...look.borders, top: NO_BORDER } : look.borders;
    const { top, right, bottom, left } = borders;
    if (backgrounds.length === 0 && top.width + right.width + bottom.width + left.width === 0) return;

    const [across, down] = margin;
    const rectangle = { x: x + across, y: y + down, width: width - 2 * across, height: height - 2 * down };
    this.areas.push({ kind: 'box', ...rectangle, backgrounds, borders, isCollapsed, radius: 0 });
  }

  private fillCell(
    { object, galley, insets, look }: Cell,
    rectangle: Rectangle,
    from: number,
    to: number,
  ): void {
    if (object === undefined) return;
    const x = rectangle.x + insets.left;
    const top = rectangle.y + insets.top;
    const height = galley.heightOf(from, to);
    const isWhole = from === 0 && to === galley.length;
    const spare = look !== undefined && isWhole ? rectangle.height - insets.top - insets.bottom - height : 0;

    const marks = this.begin(object, x, top, from === 0);
    if (look !== undefined && isWhole && height === 0) this.areas.push({ kind: 'empty-cell', object });
    const placer = clips(object) ? this.within({ clip: rectangle }) : this;
    placer.place({ galley, from, to, x, y: top + displayOffset(object, spare) }, top);
    if (to === galley.length) this.end(object, marks);
  }
}

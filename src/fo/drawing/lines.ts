// Draws one line: the boxes of its inline objects, its text, leaders and images, and its links.

import { EM } from '../fonts/face.js';
import type { Item, Span } from '../lines/items.js';
import type { Line } from '../lines/line.js';
import { boxAreaOf, type LineArea, type Matrix, type Rectangle, transformed } from '../pages/areas.js';
import { isPainted, NO_BORDER } from '../properties/box.js';
import { lengthIn } from '../properties/lengths.js';
import type { FoObject } from '../properties/objects.js';
import { type Backgrounds, bordersOf, filled, pathOf, stroke } from './boxes.js';
import type { Navigation } from './navigation.js';
import type { Pictures } from './pictures.js';
import type { Structure, TaggedPage } from './structure.js';
import { type PdfFonts, TextWriter } from './text.js';

export interface Tools {
  fonts: PdfFonts;
  pictures: Pictures;
  backgrounds: Backgrounds;
  structure: Structure;
  navigation: Navigation;
}

/** Where on which page a line is drawn. */
export interface Surface {
  page: TaggedPage;
  /** To PDF's own coordinates, in millipoints. */
  matrix: Matrix;
  isArtifact: boolean;
}

const MAX_LEADER_REPEATS = 2000;

export const asArtifact = (operators: string, surface: Surface): string =>
  operators === '' || surface.isArtifact ? operators : `/Artifact BMC ${operators}EMC\n`;

/** The object that a screen reader is told an item belongs to. */
function ownerOf({ kind, span }: Item, line: Line): FoObject {
  if (kind === 'graphic') return span.object;
  return span.link !== undefined && span.link !== line.root.link ? span.link : line.root.object;
}

class LinePainter {
  private readonly line: Line;
  private readonly text: TextWriter;
  private operators = '';
  /** Rules, leaders and underlines. */
  private ornaments = '';

  constructor(
    private readonly area: LineArea,
    private readonly surface: Surface,
    private readonly tools: Tools,
  ) {
    this.line = area.line;
    this.text = new TextWriter(tools.fonts);
  }

  paint(): string {
    const { line, surface } = this;
    line.arrange();
    if (line.items.some(({ span }) => span.isPainted)) this.operators += asArtifact(this.boxes(), surface);

    let owner: FoObject | undefined;
    for (const item of line.items) {
      if (item.text === '' || item.span.style.values.visibility !== 'visible') continue;
      const own = ownerOf(item, line);
      if (owner !== own && owner !== undefined) this.addContent(owner, this.text.take());
      owner = own;
      if (item.kind === 'graphic') this.addContent(own, this.graphic(item));
      else if (item.kind === 'leader') this.ornaments += this.leader(item);
      else if (item.run !== undefined) this.show(item);
    }
    this.endWord();
    if (owner !== undefined) this.addContent(owner, this.text.take());

    this.decorate();
    if (line.items.some(({ span }) => span.link !== undefined)) this.addLinks();
    return this.operators + asArtifact(this.ornaments, surface);
  }

  private addContent(owner: FoObject, operators: string): void {
    if (operators === '') return;
    const { isArtifact, page } = this.surface;
    this.operators += isArtifact ? operators : this.tools.structure.marked(owner, page, operators);
  }

  private baselineOf(span: Span): number {
    return this.area.y + this.line.baseline - span.shift;
  }

  private show(item: Item): void {
    const { span } = item;
    if (!item.isMissing) return this.text.show(item.run!, span, this.area.x + item.x, this.baselineOf(span));
    this.text.standFor(item.text, () =>
      this.text.show(item.run!, span, this.area.x + item.x, this.baselineOf(span)),
    );
  }

  /** A space keeps a line's last word apart from the next for those who copy it or hear it, ISO 32000 §14.8.2.5. */
  private endWord(): void {
    const last = this.line.items.findLast(({ text }) => text !== '');
    const space = last?.kind === 'space' || last?.kind === 'leader' ? undefined : last?.run?.face.shape(' ');
    if (last === undefined || space === undefined || last.text.endsWith('-')) return;
    const end = last.x + last.setWidth;
    const isWithinLine = end <= this.line.x + this.line.width + 1;
    if (isWithinLine && last.span.style.values.visibility === 'visible') {
      this.text.show(space, last.span, this.area.x + end, this.baselineOf(last.span));
    }
  }

  /** From one item to another, with the height of a span. */
  private rectangleOf(span: Span, first: Item, last: Item): Rectangle {
    const width = last.x + last.setWidth - first.x;
    return {
      x: this.area.x + first.x,
      y: this.baselineOf(span) - span.ascent,
      width,
      height: span.ascent + span.descent,
    };
  }

  private boxes(): string {
    const extents = new Map<Span, Item[]>();
    for (const item of this.line.items) {
      const around: Span[] = [];
      for (let span = item.span; span.isPainted; span = span.parent!) around.unshift(span);
      for (const span of around) extents.set(span, [extents.get(span)?.[0] ?? item, item]);
    }

    let operators = '';
    for (const [span, [first, last]] of extents) {
      const { style, insets, object } = span;
      if (insets === undefined || !isPainted(style.box) || style.values.visibility !== 'visible') continue;
      const isEdge = (item: Item): boolean =>
        item.span === span && (item.kind === 'open' || item.kind === 'close');
      const borders = { ...style.box.borders };
      if (!isEdge(first)) borders.left = NO_BORDER;
      if (!isEdge(last)) borders.right = NO_BORDER;

      const rectangle = this.rectangleOf(span, first, last);
      if (span.extent === undefined) {
        rectangle.y -= insets.top;
        rectangle.height += insets.top + insets.bottom;
      }
      const box = boxAreaOf(object, rectangle, borders);
      operators += this.tools.backgrounds.of(box) + bordersOf(box);
    }
    return operators;
  }

  private graphic({ picture, span, x: left }: Item): string {
    if (picture === undefined) return '';
    const viewport = {
      ...span.extent!,
      x: this.area.x + left,
      y: this.baselineOf(span) - span.ascent + span.insets!.top,
    };
    const place = { ...picture, x: viewport.x + picture.x, y: viewport.y + picture.y };
    const shown = this.tools.pictures.show(picture.image, place, span.object);
    return span.style.values.overflow === 'hidden' ? `q ${pathOf(viewport)} W n ${shown}Q\n` : shown;
  }

  /** Dots keep to one grid, so that those of a table of contents stand in columns. */
  private leader({ span, run, x: left, setWidth }: Item): string {
    const { values } = span.style;
    const x = this.area.x + left;
    const baseline = this.baselineOf(span);
    if (values['leader-pattern'] === 'rule' && values['rule-style'] !== 'none') {
      const { 'rule-thickness': width, 'rule-style': style, color } = values;
      return stroke(
        { x, y: baseline - width, width: setWidth, height: width },
        { width, style, color },
        'top',
      );
    }
    if (run === undefined || run.width === 0 || span.size === 0) return '';

    const width = (run.width * span.size) / EM;
    const period = Math.max(width, lengthIn(values['leader-pattern-width'], this.line.width));
    const dots = new TextWriter(this.tools.fonts);
    const first = Math.ceil(x / period);
    for (
      let count = first;
      count * period + width <= x + setWidth && count < first + MAX_LEADER_REPEATS;
      count++
    ) {
      dots.show(run, span, count * period, baseline);
    }
    return dots.take();
  }

  /** Underlines and their like, at FOP's heights. */
  private decorate(): void {
    const { items } = this.line;
    for (let start = 0, end = 1; start < items.length; start = end++) {
      const { span } = items[start];
      while (end < items.length && items[end].span === span) end++;
      const { underline, overline, 'line-through': through } = span.style.decorations;
      if ((underline ?? overline ?? through) === undefined || span.extent !== undefined) continue;

      const { x, width } = this.rectangleOf(span, items[start], items[end - 1]);
      const height = span.descent / 4;
      const at = (rise: number, color: number | undefined): string =>
        color === undefined
          ? ''
          : filled({ x, y: this.baselineOf(span) - rise - height / 2, width, height }, color);
      this.ornaments +=
        at(-span.descent / 2, underline) + at(1.1 * span.ascent, overline) + at(0.45 * span.ascent, through);
    }
  }

  private addLinks(): void {
    const { items } = this.line;
    const { page, matrix, isArtifact } = this.surface;
    for (let start = 0, end = 1; start < items.length; start = end++) {
      const { link } = items[start].span;
      let tallest = items[start].span;
      for (; end < items.length && items[end].span.link === link; end++) {
        if (items[end].span.ascent > tallest.ascent) tallest = items[end].span;
      }
      const { x, y, width, height } = this.rectangleOf(tallest, items[start], items[end - 1]);
      if (link === undefined || width <= 0) continue;

      const [[x1, y1], [x2, y2]] = [transformed(matrix, x, y), transformed(matrix, x + width, y + height)];
      const corners = [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
      const annotation = this.tools.navigation.addLink(link, page.reference, corners);
      if (annotation !== undefined && !isArtifact) this.tools.structure.addAnnotation(link, page, annotation);
    }
  }
}

export function paintLine(area: LineArea, surface: Surface, tools: Tools): string {
  return new LinePainter(area, surface, tools).paint();
}

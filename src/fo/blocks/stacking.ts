// Walks the formatting objects, and stacks their blocks and lines in a galley (XSL 1.1 §4.4, §6.5 and §6.6). The
// generators yield wherever the pages may take over.

import { breakIntoLines, segmentsFrom } from '../lines/breaking.js';
import type { Span } from '../lines/items.js';
import type { Line } from '../lines/line.js';
import { Paragraph } from '../lines/paragraph.js';
import { attributeText, type FoObject } from '../properties/objects.js';
import { inlineViewport, stackContainer, type Viewport } from './containers.js';
import { stackSideFloat } from './floats.js';
import { Frame } from './frames.js';
import { type Galley, NOWHERE, type Origin } from './galley.js';
import { stackList } from './lists.js';
import { indented, leewayOf, type Room } from './room.js';
import { stackTable } from './tables.js';
import { GalleyWriter, KEPT, type SideFloat } from './writer.js';

export type Stacking = Generator<void, void>;
type Stacker = (object: FoObject, room: Room, out: GalleyWriter) => Stacking;

/** They have no area of their own, so they get one only if something may ask where they are. */
const FRAMELESS = new Set(['footnote-body', 'float', 'static-content']);

function stackerOf(name: string): Stacker | undefined {
  switch (name) {
    case 'block':
    case 'table-caption':
      return stackBlock;
    case 'table-and-caption':
      return stackTableAndCaption;
    case 'block-container':
      return stackContainer;
    case 'list-block':
      return stackList;
    case 'table':
      return stackTable;
    default:
      return undefined;
  }
}

/** The children of one object, in which text makes lines and blocks interrupt them. */
class Contents {
  private made: Paragraph | undefined = undefined;
  /** The first node of the paragraph that is being gathered. */
  private origin: number | undefined = undefined;
  private viewports: Map<FoObject, Viewport> | undefined = undefined;
  private isFirst = true;
  private readonly x: number;
  private readonly width: number;

  constructor(
    private readonly owner: FoObject,
    private readonly room: Room,
    private readonly out: GalleyWriter,
  ) {
    [this.x, this.width] = indented(owner, room);
  }

  private get paragraph(): Paragraph {
    const { setting, height, pageEdge, link } = this.room;
    return (this.made ??= new Paragraph(
      this.owner,
      setting,
      {
        width: this.width,
        height,
        maxWidth: Math.max(this.width, pageEdge - this.x),
        maxHeight: setting.bodyHeight,
      },
      link,
    ));
  }

  *stack(children: FoObject[], span?: Span): Stacking {
    for (const child of children) {
      if (this.out.skips(child)) continue;
      const stacker = stackerOf(child.name);
      if (stacker !== undefined) {
        this.endParagraph();
        this.clearFloats(child);
        yield* stacker(child, span?.link ? { ...this.room, link: span.link } : this.room, this.out);
        yield;
      } else if (child.name !== 'marker') {
        if (this.origin !== NOWHERE && (this.paragraph.isEmpty || this.origin === undefined))
          this.origin = child.node;
        const inner = this.addInline(child, span ?? this.paragraph.root);
        if (inner !== undefined) yield* inner;
      }
    }
  }

  endParagraph(): void {
    const { made: paragraph, out, x, width } = this;
    const { resumption } = out;
    const origin = resumption?.node ?? this.origin ?? NOWHERE;
    this.origin = undefined;
    if (paragraph === undefined || paragraph.isEmpty) return;
    const segments = paragraph.take();
    // An inline object that holds the place to go on from has been opened once more.
    if (
      resumption !== undefined &&
      resumption.offset === 0 &&
      segments.flat().every(({ text }) => text === '')
    )
      return;

    const { orphans, widows } = this.owner.values;
    for (const items of segmentsFrom(segments, resumption?.offset ?? 0)) {
      const lines = breakIntoLines(items, paragraph.root, {
        width,
        leeway: leewayOf(this.room, x, width),
        intrusions: out.intrusions(x, x + width, this.owner.style.lineHeight),
        isIndented: this.isFirst && items[0].offset === 0,
      });
      lines.forEach((line, index) => {
        if (index > 0 && (index < orphans || lines.length - index < widows)) out.require(KEPT);
        this.addLine(line, origin);
      });
    }
  }

  private addLine(line: Line, origin: number): void {
    const content = {
      kind: 'line',
      height: line.height,
      x: this.x,
      line,
      viewports: this.viewports,
    } as const;
    const piece = line.isBlank
      ? this.out.addInvisible(content, NOWHERE)
      : this.out.add(content, origin, line.offset);
    this.isFirst &&= line.isBlank;

    for (const { kind, cited, span } of line.items) {
      if (kind === 'citation') (piece.cited ??= []).push(cited!);
      if (kind !== 'container') continue;
      const { galley } = this.viewports!.get(span.object)!;
      piece.cited = (piece.cited ?? []).concat(galley.citedIn(0, galley.length));
    }
  }

  /** Returns the work that is left, for an object that may hold blocks. */
  private addInline(object: FoObject, span: Span): Stacking | void {
    const { paragraph, room } = this;
    switch (object.name) {
      case '#text':
        return paragraph.addText(object.text, span);
      case 'character':
        return this.addOwnText(object, attributeText(object.node, 'character') ?? '', span);
      case 'index-page-citation-list':
        return this.addOwnText(object, room.setting.likelyText(object), span);
      case 'page-number':
      case 'page-number-citation':
      case 'page-number-citation-last':
        return paragraph.addField(object, span);
      case 'leader':
        return paragraph.addLeader(object, span);
      case 'external-graphic':
      case 'instream-foreign-object':
        return paragraph.addGraphic(object, span);
      case 'inline-container':
        return this.addContainer(object, span);
      case 'footnote':
        return this.addFootnote(object, span);
      case 'float':
        return this.addFloat(object, span);
      case 'retrieve-marker':
      case 'retrieve-table-marker':
        return this.within(object, childrenRetrieved(object, room), span);
      case 'multi-switch':
        return this.within(object, shownCase(object), span);
      case 'change-bar-begin':
      case 'scaling-value-citation':
      case 'initial-property-set':
        return object.warn('is not supported, and has no effect', object.name);
      default:
        return this.within(object, object.children(), span);
    }
  }

  private *within(object: FoObject, children: FoObject[], outer: Span): Stacking {
    const span = this.paragraph.open(object, outer);
    yield* this.stack(children, span);
    this.paragraph.close(span);
  }

  private addOwnText(object: FoObject, text: string, outer: Span): void {
    const span = this.paragraph.open(object, outer);
    this.paragraph.addText(text, span);
    this.paragraph.close(span);
  }

  private addContainer(object: FoObject, span: Span): void {
    const { viewport, extent } = inlineViewport(
      object,
      { ...this.room, link: span.link },
      this.x,
      this.width,
    );
    (this.viewports ??= new Map()).set(object, viewport);
    this.paragraph.addAtom('container', object, span, extent);
  }

  private *addFootnote(footnote: FoObject, span: Span): Stacking {
    yield* this.within(footnote, footnote.childrenNamed('inline'), span);
    for (const body of footnote.childrenNamed('footnote-body')) this.paragraph.addCitation(body, span);
  }

  /** A float at a side starts at the top of the paragraph that cites it. */
  private *addFloat(float: FoObject, span: Span): Stacking {
    if (float.values.float === 'before') return this.paragraph.addCitation(float, span);
    this.clearFloats(float);
    if (float.values.float !== 'none' && stackSideFloat(float, this.room, this.out)) {
      this.origin = this.paragraph.isEmpty ? undefined : NOWHERE;
    } else {
      yield* this.within(float, float.children(), span);
    }
  }

  private clearFloats(object: FoObject): void {
    const { clear } = object.values;
    const start = object.style.isRightToLeft ? 'right' : 'left';
    if (clear === 'left' || clear === 'right') this.out.clear(clear);
    else if (clear === 'start') this.out.clear(start);
    else if (clear === 'end') this.out.clear(start === 'left' ? 'right' : 'left');
    else if (clear !== 'none' || /table|container/.test(object.name)) this.out.clear('both');
  }
}

export function childrenRetrieved(retriever: FoObject, room: Room): FoObject[] {
  // A marker that retrieved another could do so without end.
  const isNested = retriever.parent?.closest(retriever.name) !== undefined;
  const marker = isNested ? undefined : room.setting.retrieve(retriever);
  return marker === undefined ? [] : retriever.children(marker);
}

/** §6.9.3. A page cannot switch. */
function shownCase(choice: FoObject): FoObject[] {
  const cases = choice.childrenNamed('multi-case');
  const shown = cases.find((one) => one.attribute('starting-state') !== 'hide') ?? cases[0];
  return shown === undefined ? [] : [shown];
}

export function* stackChildren(
  owner: FoObject,
  room: Room,
  out: GalleyWriter,
  children = owner.children(),
): Stacking {
  const contents = new Contents(owner, room, out);
  yield* contents.stack(children);
  contents.endParagraph();
}

function* stackBlock(block: FoObject, room: Room, out: GalleyWriter, children = block.children()): Stacking {
  const [x, width] = indented(block, room);
  out.open(new Frame(block, x, width, room.blockWidth));
  yield* stackChildren(
    block,
    width === room.blockWidth ? room : { ...room, blockWidth: width },
    out,
    children,
  );
  out.close();
}

/** §6.7.2. A caption at a side goes before its table. */
function* stackTableAndCaption(both: FoObject, room: Room, out: GalleyWriter): Stacking {
  const isAfter = /after|bottom/.test(both.values['caption-side']);
  if (!isAfter) return yield* stackBlock(both, room, out);
  out.irregularities++;
  yield* stackBlock(both, room, out, [
    ...both.childrenNamed('table'),
    ...both.childrenNamed('table-caption'),
  ]);
  out.irregularities--;
}

/** All that an object holds, at once. */
export function galleyOf(owner: FoObject, room: Room, obstacle?: SideFloat): Galley {
  const out = new GalleyWriter(room.width);
  if (obstacle !== undefined) out.addObstacle(obstacle);
  const needsFrame = FRAMELESS.has(owner.name) && owner.isAnchor;
  const stacking = needsFrame ? stackBlock(owner, room, out) : stackChildren(owner, room, out);
  while (stacking.next().done !== true);
  return out.finish();
}

/** A galley that is made as it is read, from its start or from where another left off. */
export function lazyGalleyOf(owner: FoObject, children: FoObject[], room: Room, resumption?: Origin): Galley {
  const out = new GalleyWriter(room.width, resumption);
  out.galley.source = (function* (): Stacking {
    yield* stackChildren(owner, room, out, children);
    out.finish();
  })();
  return out.galley;
}

// Turns text and inline objects into items, and handles white space (XSL 1.1 §7.16.7, §7.16.8 and §7.16.12).

import { stringValue } from '../../xml/string-value.js';
import { EM } from '../fonts/face.js';
import type { Fonts } from '../fonts/selection.js';
import type { Images } from '../images/images.js';
import type { Values } from '../properties/definitions.js';
import { lengthIn } from '../properties/lengths.js';
import type { FoObject } from '../properties/objects.js';
import { uriIn } from '../properties/readers.js';
import { type GraphicRoom, sizeGraphic } from './graphics.js';
import { type Extent, Item, type ItemKind, Span, wordItems } from './items.js';

export interface InlineSetting {
  fonts: Fonts;
  images: Images;
  /** The text of a page number or of a list of them, or what should keep room for it. */
  likelyText(field: FoObject): string;
}

export const SOFT_HYPHEN = '\u00ad';
export const OBJECT = '\ufffc';
/** A leader or a page number sticks to its neighbours, as a digit does. */
const DIGIT = '0';

const LINE_ENDS = '\\n\\x85\\u2028\\u2029';
const FIXED_SPACES = '\\xa0\\u2000-\\u200a\\u202f\\u205f\\u3000';
const CONTROLS =
  '\\x7f-\\x9f\\xad\\u061c\\u200b\\u200e\\u200f\\u202a-\\u202e\\u2060-\\u2069\\ufe00-\\ufe0f\\ufeff';
/** Joiners matter only within the words of other scripts. */
const JOINERS = '\\u200c\\u200d';
const TOKEN = new RegExp(
  // eslint-disable-next-line no-misleading-character-class -- each of these is wanted by itself
  `([ \\t\\r]+)|([${LINE_ENDS}])|([${FIXED_SPACES}])|([${CONTROLS}${JOINERS}])|` +
    `(?:[^ \\t\\r${LINE_ENDS}${FIXED_SPACES}${CONTROLS}${JOINERS}]+|(?<=[\\u0600-\\u0dff])[${JOINERS}])+`,
  'y',
);
/** In ems, from U+2000 on. */
const SPACE_WIDTHS = [1 / 2, 1, 1 / 2, 1, 1 / 3, 1 / 4, 1 / 6, 0.55, 0.28, 1 / 5, 1 / 10];
const EMBEDDINGS = {
  embed: { ltr: '\u202a', rtl: '\u202b' },
  'bidi-override': { ltr: '\u202d', rtl: '\u202e' },
};
const POP_EMBEDDING = '\u202c';

/** `before` is the text that this goes on from. */
function transformed(text: string, values: Values, before: string): string {
  // FOP too draws a plain hyphen for the one that looks the same.
  const composed = /[\u0300-\u036f\u2010]/.test(text) ? text.normalize().replaceAll('\u2010', '-') : text;
  switch (values['text-transform']) {
    case 'uppercase':
      return composed.toUpperCase();
    case 'lowercase':
      return composed.toLowerCase();
    case 'capitalize':
      return `${/[\p{L}\p{N}]$/u.test(before) ? DIGIT : ' '}${composed}`
        .replace(/(?<![\p{L}\p{N}'’])\p{L}/gu, (letter) => letter.toUpperCase())
        .slice(1);
    default:
      return composed;
  }
}

function dropsSpace(item: Item, where: 'before' | 'after'): boolean {
  const treatment = item.span.style.values['white-space-treatment'];
  return (
    treatment !== 'preserve' && treatment !== `ignore-if-${where === 'before' ? 'after' : 'before'}-linefeed`
  );
}

/** Takes off the spaces that a line would end with. */
export function trimEnd(items: Item[], isDropped: (space: Item) => boolean): void {
  for (let index = items.length - 1; index >= 0; index--) {
    const item = items[index];
    if (item.text === ' ' && isDropped(item)) items.splice(index, 1);
    else if (item.text !== '') break;
  }
}

/** The inline content of a block, up to the next block within it. */
export class Paragraph {
  readonly root: Span;
  /** Each linefeed that is kept ends a segment. */
  private segments: Item[][] = [];
  private items: Item[] = [];
  private offset = 0;
  /** The last character of the segment. */
  private last = '';

  constructor(
    readonly block: FoObject,
    private readonly setting: InlineSetting,
    private readonly room: GraphicRoom,
    link: FoObject | undefined,
  ) {
    this.root = new Span(block, undefined, setting.fonts.of(block), room.width);
    this.root.link = link;
  }

  get isEmpty(): boolean {
    return this.items.length === 0 && this.segments.length === 0;
  }

  /** Gives the segments so far, and starts again. */
  take(): Item[][] {
    this.endSegment();
    const { segments } = this;
    this.segments = [];
    this.offset = 0;
    return segments;
  }

  addText(source: string, span: Span): void {
    const { values } = span.style;
    const text = transformed(source, values, this.last);
    for (let position = 0; position < text.length;) {
      TOKEN.lastIndex = position;
      const [token, spaces, lineEnd, fixedSpace, control] = TOKEN.exec(text)!;
      position += token.length;

      if (spaces !== undefined) this.addSpaces(token.length, span);
      else if (lineEnd !== undefined) this.addLineEnd(token, span);
      else if (fixedSpace !== undefined) this.addSpace(token, span);
      else if (control !== undefined) this.add('control', span, token, 0);
      else for (const item of wordItems(token, span, this.offset)) this.push(item);
    }
  }

  open(object: FoObject, parent: Span, extent?: Extent): Span {
    const span = new Span(object, parent, this.setting.fonts.of(object), this.room.width, extent);
    this.addOuterSpace('space-start', span);
    this.addEdge('open', span, span.style.isRightToLeft ? 'right' : 'left');
    const { 'unicode-bidi': bidi, direction } = span.style.values;
    if (bidi !== 'normal') this.add('control', span, EMBEDDINGS[bidi][direction], 0);
    return span;
  }

  close(span: Span): void {
    if (span.style.values['unicode-bidi'] !== 'normal') this.add('control', span, POP_EMBEDDING, 0);
    this.addEdge('close', span, span.style.isRightToLeft ? 'left' : 'right');
    this.addOuterSpace('space-end', span);
  }

  addField(object: FoObject, parent: Span): void {
    const span = this.open(object, parent);
    const run = span.fonts.run(this.setting.likelyText(object));
    this.add('field', span, DIGIT, run === undefined ? 0 : span.widthOf(run));
    this.close(span);
  }

  /** §6.6.9. Only the text of a pattern is repeated. */
  addLeader(object: FoObject, parent: Span): void {
    const span = this.open(object, parent);
    const { values } = span.style;
    const least = Math.max(0, lengthIn(values['leader-length.minimum'], this.room.width));
    const most = Math.max(least, lengthIn(values['leader-length.maximum'], this.room.width));
    const best = Math.min(most, Math.max(least, lengthIn(values['leader-length.optimum'], this.room.width)));

    const item = this.add('leader', span, DIGIT, best);
    item.shrink = best - least;
    item.stretch = most - best;
    if (values['leader-pattern'] === 'dots') item.run = span.fonts.run('.');
    if (values['leader-pattern'] === 'use-content') {
      item.run = span.fonts.run(stringValue(object.node).replace(/\s+/g, ' '));
    }
    this.close(span);
  }

  addGraphic(object: FoObject, parent: Span): void {
    const { images } = this.setting;
    const image =
      object.name === 'external-graphic'
        ? images.at(uriIn(object.attribute('src') ?? ''), object)
        : images.within(object);
    const { extent, picture } = sizeGraphic(object.values, image, this.room);
    this.addAtom('graphic', object, parent, extent).picture = picture;
  }

  addAtom(kind: 'graphic' | 'container', object: FoObject, parent: Span, extent: Extent): Item {
    const span = this.open(object, parent, extent);
    const item = this.add(kind, span, OBJECT, extent.width);
    this.close(span);
    return item;
  }

  addCitation(cited: FoObject, span: Span): void {
    this.add('citation', span, '', 0).cited = cited;
  }

  private addOuterSpace(kind: 'space-start' | 'space-end', { style, parent }: Span): void {
    const width = lengthIn(style.values[kind], this.room.width);
    if (width !== 0) this.add(kind, parent!, '', width);
  }

  private addEdge(kind: 'open' | 'close', span: Span, side: 'left' | 'right'): void {
    // As in FOP, spaces do not collapse across the edge of an inline object.
    if (this.last === ' ') this.last = OBJECT;
    const width = span.insets?.[side] ?? 0;
    if (width > 0 || span.object.isAnchor) this.add(kind, span, '', width);
  }

  private addSpaces(count: number, span: Span): void {
    const { 'white-space-treatment': treatment, 'white-space-collapse': collapses } = span.style.values;
    if (treatment === 'ignore') return;
    if (this.last === '' && treatment !== 'preserve' && treatment !== 'ignore-if-before-linefeed') return;
    for (let added = 0; added < count && !(collapses && this.last === ' '); added++) this.addSpace(' ', span);
  }

  private addSpace(character: string, span: Span): void {
    const run = span.fonts.run(' ')!;
    const isElastic = character === ' ' || character === '\u00a0';
    const natural = (run.width * span.size) / EM;
    const ems = character === '\u3000' ? 1 : (SPACE_WIDTHS[character.charCodeAt(0) - 0x2000] ?? 1 / 5);
    const width = isElastic
      ? natural + span.style.values['word-spacing'] + 2 * span.letterSpacing
      : ems * span.size;

    const item = this.add('space', span, character, width);
    item.run = run;
    if (isElastic && this.root.style.values['text-align'] === 'justify') {
      item.stretch = Math.trunc(natural / 2);
      item.shrink = Math.trunc(natural / 3);
    }
  }

  private addLineEnd(character: string, span: Span): void {
    const treatment = character === '\n' ? span.style.values['linefeed-treatment'] : 'preserve';
    if (treatment === 'treat-as-space') this.addSpaces(1, span);
    if (treatment === 'treat-as-zero-width-space') this.add('control', span, '\u200b', 0);
    if (treatment !== 'preserve') return;

    trimEnd(this.items, (space) => dropsSpace(space, 'before'));
    // Even a line with nothing on it has its height.
    if (!this.items.some(({ text }) => text !== '')) this.add('control', span, '\u200b', 0);
    this.endSegment();
  }

  private endSegment(): void {
    trimEnd(this.items, (space) => dropsSpace(space, 'before'));
    if (this.items.length > 0) this.segments.push(this.items);
    this.items = [];
    this.last = '';
    this.offset++;
  }

  private add(kind: ItemKind, span: Span, text: string, width: number): Item {
    const item = new Item(kind, span, text, width);
    this.push(item);
    return item;
  }

  private push(item: Item): void {
    const previous = this.items.at(-1);
    if (item.kind === 'word' && previous?.kind === 'word') previous.width += previous.span.letterSpacing;
    item.offset = this.offset;
    this.offset += item.text.length;
    if (item.text !== '') this.last = item.text;
    this.items.push(item);
  }
}

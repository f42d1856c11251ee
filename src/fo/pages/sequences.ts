// Makes the pages of each page sequence (XSL 1.1 §6.4.5), and hands each on as soon as it is done.

import { ApplyXsltError } from '../../errors.js';
import { clips } from '../blocks/containers.js';
import type { Galley } from '../blocks/galley.js';
import { type Room, turned } from '../blocks/room.js';
import { galleyOf } from '../blocks/stacking.js';
import type { Fonts } from '../fonts/selection.js';
import type { Images } from '../images/images.js';
import { FoMistake, quoted } from '../mistakes.js';
import type { FoObject } from '../properties/objects.js';
import { matrixInto, type Page } from './areas.js';
import { Composer, type Composition, isDone, type Remainder } from './composition.js';
import { Flow } from './flow.js';
import { Markers } from './markers.js';
import { type Master, Masters, type PageTraits, type Region } from './masters.js';
import { displayOffset, Placer } from './placement.js';
import { numberingOf, type References } from './references.js';

export interface Press {
  fonts: Fonts;
  images: Images;
  references: References;
  maxPages: number;
  print(page: Page): void;
}

/** What the sequences of a document share. */
interface Book extends Press {
  root: FoObject;
  masters: Masters;
  markers: Markers;
  pageCount: number;
}

const MAX_PAGE_NUMBER = 1e9;
const MAX_PAGES_WITHOUT_FLOW = 20;

function firstNumberOf(sequence: FoObject, following: number): number {
  const initial = sequence.attribute('initial-page-number');
  if (initial === 'auto-odd') return following + 1 - (following % 2);
  if (initial === 'auto-even') return following + (following % 2);
  return Math.min(sequence.count('initial-page-number') ?? following, MAX_PAGE_NUMBER);
}

const columnWidthOf = ({ body }: Master): number => body.width / body.object.values['column-count'];

class Sequence {
  private readonly flow: Flow;
  private readonly flows: FoObject[];
  private readonly statics: Map<string, FoObject>;
  private readonly labelOf: (number: number) => string;
  /** Static content that retrieves no marker is the same on each page whose number is as long. */
  private readonly settled = new Map<Region, { digits: number; galley: Galley }>();
  private count = 0;
  private lastWithFlow = 0;

  constructor(
    private readonly book: Book,
    private readonly object: FoObject,
    private readonly firstNumber: number,
    private readonly next: FoObject | undefined,
  ) {
    this.flows = object.childrenNamed('flow');
    this.flow = new Flow(this.flows, book.masters.hasColumns);
    this.statics = new Map(
      object.childrenNamed('static-content').map((one) => [one.attribute('flow-name')!, one]),
    );
    this.labelOf = numberingOf(object);
  }

  private get number(): number {
    return this.firstNumber + this.count;
  }

  /** Returns the number that follows its last page's. */
  run(): number {
    let remainder: Remainder = {
      position: { section: 0, index: 0 },
      footnotes: [],
      floats: [],
      force: 'auto',
    };
    remainder.force = this.firstBreak();
    for (;;) {
      const wrongSide = this.number % 2 === 0 ? 'odd-page' : 'even-page';
      if (remainder.force === wrongSide) this.print(this.masterFor({ isBlank: true }), undefined, false);

      const master = this.masterFor({});
      const composition = this.compose(master, remainder);
      if (isDone(composition.remainder)) {
        this.finish(master, composition, remainder);
        return this.number;
      }
      this.print(master, composition, false);
      remainder = composition.remainder;
      this.flow.forgetBefore(remainder.position);
    }
  }

  /** A master whose body has another name makes a page without the flow, such as the back of a letter. */
  private takesFlow({ body }: Master): boolean {
    const isNamed = (flow: FoObject): boolean => flow.attribute('flow-name') === body.name;
    if (this.flows.some(isNamed) || this.object.attribute('flow-map-reference') !== undefined) return true;
    if (this.count - this.lastWithFlow < MAX_PAGES_WITHOUT_FLOW) return false;

    const [flow] = this.flows;
    const name = flow.attribute('flow-name')!;
    throw new FoMistake(
      flow.node,
      `has flow-name=${quoted(name)}, but its pages have no body of that name`,
      'flow-name',
      name,
    );
  }

  private firstBreak(): Remainder['force'] {
    const first = this.flow.sections[0]?.children[0];
    return first === undefined || first.name === '#text' ? 'auto' : first.values['break-before'];
  }

  /** The last page may have a master of its own. If the rest does not fit on that, it follows empty, as in FOP. */
  private finish(master: Master, composition: Composition, before: Remainder): void {
    if (this.needsBlankPage()) {
      this.print(master, composition, false);
      return this.print(this.masterFor({ isBlank: true, isLast: true }), undefined, true);
    }

    const last = this.masterFor({ isLast: true });
    const onLast = last === master ? composition : this.compose(last, before);
    if (isDone(onLast.remainder)) return this.print(last, onLast, true);

    this.print(master, composition, false);
    if (this.needsBlankPage()) this.print(this.masterFor({ isBlank: true }), undefined, false);
    this.print(this.masterFor({ isLast: true }), undefined, true);
  }

  /** Whether the sequence may not end with the page that is being made, §7.27.6. */
  private needsBlankPage(): boolean {
    const isOdd = this.number % 2 === 1;
    switch (this.object.attribute('force-page-count')) {
      case 'no-force':
        return false;
      case 'even':
        return this.count % 2 === 0;
      case 'odd':
        return this.count % 2 === 1;
      case 'end-on-even':
        return isOdd;
      case 'end-on-odd':
        return !isOdd;
      default:
        return this.next !== undefined && firstNumberOf(this.next, this.number + 1) % 2 === this.number % 2;
    }
  }

  private masterFor(traits: Partial<PageTraits>): Master {
    const usual = { index: this.count, number: this.number, isLast: false, isBlank: false };
    return this.book.masters.choose(this.object, { ...usual, ...traits });
  }

  private compose(master: Master, remainder: Remainder): Composition {
    if (!this.takesFlow(master))
      return { slices: [], decorations: [], remainder: { ...remainder, force: 'auto' } };
    this.lastWithFlow = this.count;
    const room = this.roomOf(master, master.body);
    const composer = new Composer(this.flow, master.body, room, (name) => this.statics.get(name));
    const following = this.book.masters.likelyAfter(this.object, this.count, this.number) ?? master;
    return composer.compose(remainder, columnWidthOf(following) !== columnWidthOf(master));
  }

  private roomOf(master: Master, region: Region): Room {
    const { fonts, images, references, markers } = this.book;
    const room: Room = {
      setting: {
        fonts,
        images,
        pageWidth: master.width,
        pageHeight: master.height,
        bodyHeight: region === master.body ? region.height : Math.max(master.width, master.height),
        likelyText: (field) => references.likelyText(field, this.labelOf(this.number)),
        retrieve: (retriever) => markers.retrieve(retriever),
      },
      left: 0,
      width: region.width,
      blockWidth: region.width,
      height: region.height,
      pageEdge: master.width - master.inner.x - region.inner.x,
      pageSpan: master.width,
      link: undefined,
    };
    if (clips(region.object)) return { ...room, pageEdge: Infinity };
    return master.orientation === 0 && region.orientation === 0 ? room : turned(room);
  }

  private print(master: Master, composition: Composition | undefined, isLast: boolean): void {
    const { book } = this;
    if (book.pageCount === book.maxPages) {
      throw new ApplyXsltError(
        'output-limit',
        `The PDF has more than ${book.maxPages} pages (limits.pages).`,
      );
    }
    const { width, height } = master;
    const page: Page = { index: book.pageCount, label: this.labelOf(this.number), width, height, areas: [] };
    book.references.notePage(page);
    const sheet = new Placer(page, book.references, book.markers);
    const owners = [book.root, this.object, ...this.flows];
    for (const owner of owners) sheet.begin(owner, 0, 0, this.count === 0);

    // The groups are made in the order of drawing, but the body is filled first, for its markers.
    const within = sheet.within({ matrix: matrixInto(master.inner, master.orientation) });
    const placers = master.regions.map((region) => {
      within.paint(region.object, region.outer);
      const clip = clips(region.object) ? region.outer : undefined;
      const isArtifact = region !== master.body;
      return within.within({ clip, matrix: matrixInto(region.inner, region.orientation), isArtifact });
    });
    const body = placers[master.regions.indexOf(master.body)];
    for (const slice of composition?.slices ?? []) body.placeInColumn(slice);
    for (const slice of composition?.decorations ?? []) body.within({ isArtifact: true }).place(slice);
    if (isLast)
      for (const owner of owners.slice(this.next === undefined ? 0 : 1)) sheet.end(owner, undefined);
    master.regions.forEach((region, index) => this.placeStatic(master, region, placers[index], page));

    book.markers.endPage();
    book.pageCount++;
    this.count++;
    book.print(page);
  }

  private placeStatic(master: Master, region: Region, placer: Placer, page: Page): void {
    const content = this.statics.get(region.name);
    if (content === undefined) return;
    const known = this.settled.get(region);
    const galley =
      known?.digits === page.label.length ? known.galley : galleyOf(content, this.roomOf(master, region));
    if (galley !== known?.galley && !content.holds('retrieve-marker')) {
      this.settled.set(region, { digits: page.label.length, galley });
    }
    if (galley.citedIn(0, galley.length).length > 0)
      content.warn('holds a footnote or a float, which only a flow may');

    const y = displayOffset(region.object, region.height - galley.height);
    placer.place({ galley, from: 0, to: galley.length, x: 0, y }, 0);
  }
}

function sequencesIn(parent: FoObject): FoObject[] {
  return parent.children().flatMap((child) => {
    if (child.name === 'page-sequence-wrapper') return sequencesIn(child);
    return child.name === 'page-sequence' ? child : [];
  });
}

export function makePages(root: FoObject, press: Press): void {
  const book: Book = { ...press, root, masters: new Masters(root), markers: new Markers(), pageCount: 0 };
  const sequences = sequencesIn(root);
  if (sequences.length === 0) throw new FoMistake(root.node, 'needs an fo:page-sequence');

  let number = 1;
  sequences.forEach((sequence, index) => {
    number = new Sequence(book, sequence, firstNumberOf(sequence, number), sequences[index + 1]).run();
  });
}

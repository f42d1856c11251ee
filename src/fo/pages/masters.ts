// Page masters: the geometry of their regions (XSL 1.1 §6.4.13 to §6.4.18), and the choice among them (§6.4.7 to §6.4.12).

import { isSideways, orientationOf } from '../blocks/containers.js';
import { FoMistake, quoted } from '../mistakes.js';
import { insetsOf } from '../properties/box.js';
import { lengthIn, optionalLengthIn, POINT } from '../properties/lengths.js';
import type { FoObject } from '../properties/objects.js';
import type { Rectangle } from './areas.js';

/** FOP's A4. */
const DEFAULT_WIDTH = 594_720;
const DEFAULT_HEIGHT = 841_680;
const DRAWING_ORDER = ['before', 'start', 'body', 'end', 'after'];

export interface Region {
  object: FoObject;
  name: string;
  /** Its outer edges, and those of its content, within the page's margins. */
  outer: Rectangle;
  inner: Rectangle;
  orientation: number;
  /** As its content sees them. */
  width: number;
  height: number;
}

export interface Master {
  width: number;
  height: number;
  /** What lies within the margins. */
  inner: Rectangle;
  orientation: number;
  regions: Region[];
  body: Region;
}

export interface PageTraits {
  /** Within its sequence. */
  index: number;
  number: number;
  isLast: boolean;
  isBlank: boolean;
}

type Size = Pick<Rectangle, 'width' | 'height'>;

function asSeen({ width, height }: Size, orientation: number): Size {
  return isSideways(orientation) ? { width: height, height: width } : { width, height };
}

/** As in FOP, all percentages are of the whole page. */
function withinMargins({ values }: FoObject, { width, height }: Size, page: Size): Rectangle {
  const [x, y] = [lengthIn(values['margin-left'], page.width), lengthIn(values['margin-top'], page.height)];
  return {
    x,
    y,
    width: Math.max(0, width - x - lengthIn(values['margin-right'], page.width)),
    height: Math.max(0, height - y - lengthIn(values['margin-bottom'], page.height)),
  };
}

function regionOf(object: FoObject, outer: Rectangle): Region {
  const { top, right, bottom, left } = insetsOf(object.style.box, outer.width);
  const inner = {
    x: outer.x + left,
    y: outer.y + top,
    width: Math.max(0, outer.width - left - right),
    height: Math.max(0, outer.height - top - bottom),
  };
  const orientation = orientationOf(object);

  const name = object.attribute('region-name') ?? `xsl-${object.name}`;
  return { object, name, outer, inner, orientation, ...asSeen(inner, orientation) };
}

function regionsOf(master: FoObject, { width, height }: Size, page: Size): Region[] {
  const part = (name: string): FoObject | undefined => master.child(`region-${name}`);
  const extent = (name: string, base: number): number => {
    const region = part(name);
    return region === undefined ? 0 : Math.max(0, lengthIn(region.values.extent, base));
  };
  const [leftName, rightName] = master.style.isRightToLeft ? ['end', 'start'] : ['start', 'end'];
  const [top, bottom] = [extent('before', page.height), extent('after', page.height)];
  const [left, right] = [extent(leftName, page.width), extent(rightName, page.width)];
  const takesCorners = (name: string): boolean => part(name)?.values.precedence === true;

  const across = (name: string): Pick<Rectangle, 'x' | 'width'> =>
    takesCorners(name) ? { x: 0, width } : { x: left, width: width - left - right };
  const y = takesCorners('before') ? top : 0;
  const down = { y, height: height - y - (takesCorners('after') ? bottom : 0) };
  const rectangles: Record<string, Rectangle> = {
    before: { ...across('before'), y: 0, height: top },
    after: { ...across('after'), y: height - bottom, height: bottom },
    [leftName]: { ...down, x: 0, width: left },
    [rightName]: { ...down, x: width - right, width: right },
    body: withinMargins(part('body')!, { width, height }, page),
  };
  return DRAWING_ORDER.filter(part).map((name) => regionOf(part(name)!, rectangles[name]));
}

function masterOf(object: FoObject): Master {
  const { values } = object;
  const width = Math.max(3 * POINT, optionalLengthIn(values['page-width'], DEFAULT_WIDTH) ?? DEFAULT_WIDTH);
  const height = Math.max(
    3 * POINT,
    optionalLengthIn(values['page-height'], DEFAULT_HEIGHT) ?? DEFAULT_HEIGHT,
  );
  const inner = withinMargins(object, { width, height }, { width, height });
  const orientation = orientationOf(object);
  const regions = regionsOf(object, asSeen(inner, orientation), asSeen({ width, height }, orientation));
  const body = regions.find((region) => region.object.name === 'region-body')!;
  return { width, height, inner, orientation, regions, body };
}

/** §6.4.12. */
function applies(reference: FoObject, { index, number, isLast, isBlank }: PageTraits): boolean {
  const holds = (property: string, cases: Record<string, boolean>): boolean => {
    const value = reference.attribute(property) ?? 'any';
    return !Object.hasOwn(cases, value) || cases[value];
  };
  const isFirst = index === 0;
  return (
    holds('page-position', {
      first: isFirst,
      last: isLast,
      rest: !isFirst && !isLast,
      only: isFirst && isLast,
    }) &&
    holds('odd-or-even', { odd: number % 2 === 1, even: number % 2 === 0 }) &&
    holds('blank-or-not-blank', { blank: isBlank, 'not-blank': !isBlank })
  );
}

function repeatsOf(subsequence: FoObject): number {
  if (subsequence.name === 'single-page-master-reference') return 1;
  const repeats = Number(subsequence.attribute('maximum-repeats'));
  return Number.isNaN(repeats) ? Infinity : Math.max(0, Math.round(repeats));
}

export class Masters {
  readonly hasColumns: boolean;
  private readonly named = new Map<string, FoObject>();
  private readonly made = new Map<FoObject, Master>();

  constructor(root: FoObject) {
    const all = root.childrenNamed('layout-master-set').flatMap((set) => set.children());
    for (const master of all) {
      const name = master.attribute('master-name');
      if (name === undefined) continue;
      if (this.named.has(name)) {
        throw new FoMistake(master.node, `repeats master-name=${quoted(name)}`, 'master-name', name);
      }
      this.named.set(name, master);
    }
    this.hasColumns = all.some((master) => (master.child('region-body')?.values['column-count'] ?? 1) > 1);
  }

  /** For a page of this sequence. */
  choose(sequence: FoObject, traits: PageTraits): Master {
    const master = this.referredBy(sequence);
    if (master.name === 'simple-page-master') return this.geometryOf(master);

    const reference =
      this.referenceIn(master, traits) ?? this.referenceIn(master, { ...traits, isLast: !traits.isLast });
    if (reference === undefined) throw new FoMistake(master.node, `has no master for page ${traits.number}`);
    return this.geometryOf(this.referredBy(reference, 'simple-page-master'));
  }

  /** The master of the page after this one, if there is one for it. */
  likelyAfter(sequence: FoObject, index: number, number: number): Master | undefined {
    const traits = { index: index + 1, number: number + 1, isLast: false, isBlank: false };
    const master = this.referredBy(sequence);
    const isMissing = master.name !== 'simple-page-master' && this.referenceIn(master, traits) === undefined;
    return isMissing ? undefined : this.choose(sequence, traits);
  }

  /** As in FOP, the last of the subsequences goes on if they run out. */
  private referenceIn(master: FoObject, traits: PageTraits): FoObject | undefined {
    const subsequences = master.children().filter((one) => one.name !== '#text' && repeatsOf(one) > 0);
    let pages = 0;
    for (const subsequence of subsequences) {
      pages += repeatsOf(subsequence);
      if (traits.index >= pages && subsequence !== subsequences.at(-1)) continue;
      if (subsequence.name !== 'repeatable-page-master-alternatives') return subsequence;
      const reference = subsequence
        .childrenNamed('conditional-page-master-reference')
        .find((one) => applies(one, traits));
      if (reference !== undefined) return reference;
    }
    return undefined;
  }

  private referredBy(object: FoObject, kind?: string): FoObject {
    const name = object.attribute('master-reference')!;
    const master = this.named.get(name);
    if (master !== undefined && (kind === undefined || master.name === kind)) return master;
    const problem = `has master-reference=${quoted(name)}, but no ${kind ?? 'master'} has that name`;
    throw new FoMistake(object.node, problem, 'master-reference', name);
  }

  private geometryOf(object: FoObject): Master {
    if (!this.made.has(object)) this.made.set(object, masterOf(object));
    return this.made.get(object)!;
  }
}

// Finds the marker that a running head or a table's header retrieves (XSL 1.1 §6.13.5 to §6.13.7).

import { attributeText, type FoObject } from '../properties/objects.js';

/** A marker whose object has an area on this page. */
export interface Mark {
  className: string;
  marker: number;
  startsHere: boolean;
  /** When its object ended, counted within the page. It is 0 if the object goes on. */
  ending: number;
}

function lastEnding(marks: Mark[]): Mark | undefined {
  const ended = marks.filter(({ ending }) => ending > 0);
  return ended.length === 0
    ? marks.at(-1)
    : ended.reduce((one, other) => (one.ending > other.ending ? one : other));
}

function choose(marks: Mark[], position = 'first-starting'): Mark | undefined {
  if (position.startsWith('first-including')) return marks[0];
  if (position.startsWith('last-starting'))
    return marks.findLast(({ startsHere }) => startsHere) ?? marks.at(-1);
  if (position.startsWith('last-ending')) return lastEnding(marks);
  return marks.find(({ startsHere }) => startsHere) ?? marks[0];
}

export class Markers {
  /** Those of the page that is being made, in the order in which their areas start. */
  private marks: Mark[] = [];
  private endings = 0;
  /** The last of each class on the pages before. */
  private readonly earlier = new Map<string, number>();

  get count(): number {
    return this.marks.length;
  }

  start(object: FoObject, startsHere: boolean): Mark[] | undefined {
    const markers = object.markers();
    if (markers.length === 0) return undefined;
    return markers.map((marker) => {
      const mark = {
        className: attributeText(marker, 'marker-class-name')!.trim(),
        marker,
        startsHere,
        ending: 0,
      };
      this.marks.push(mark);
      return mark;
    });
  }

  end(marks: Mark[] | undefined): void {
    for (const mark of marks ?? []) mark.ending = ++this.endings;
  }

  endPage(): void {
    for (const className of new Set(this.marks.map((mark) => mark.className))) {
      this.earlier.set(
        className,
        lastEnding(this.marks.filter((mark) => mark.className === className))!.marker,
      );
    }
    this.marks = [];
  }

  /** For a table's header or footer, `first` is the first mark of the table on this page. */
  retrieve(retriever: FoObject, first = 0): number | undefined {
    const isInTable = retriever.name === 'retrieve-table-marker';
    const suffix = isInTable ? '-within-table' : '';
    const className = retriever.attribute('retrieve-class-name')!;
    const marks = this.marks.slice(first).filter((mark) => mark.className === className);
    const chosen = choose(marks, retriever.attribute(`retrieve-position${suffix}`));
    if (chosen !== undefined) return chosen.marker;

    const boundary = retriever.attribute(`retrieve-boundary${suffix}`);
    const inEarlierColumn = lastEnding(
      this.marks.slice(0, first).filter((mark) => mark.className === className),
    );
    const marker = inEarlierColumn?.marker ?? (boundary === 'page' ? undefined : this.earlier.get(className));
    if (marker === undefined || boundary === 'table-fragment') return undefined;
    const scope = retriever.closest(isInTable ? 'table' : 'page-sequence');
    return boundary === 'document' || (scope !== undefined && marker > scope.node) ? marker : undefined;
  }
}

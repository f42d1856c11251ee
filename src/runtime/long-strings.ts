// XPath counts characters, and JavaScript counts 16-bit units. To tell one from the other, a string must be searched for
// surrogate pairs. A stylesheet that walks along a long string would have it searched at every step, so the last few
// long strings are remembered, and so are the parts that are cut from them.

/** Searching a shorter string again is as quick as remembering it. */
export const LONG_STRING = 256;
const MAX_REMEMBERED = 6;

const PAIR = /[\ud800-\udbff][\udc00-\udfff]/;
const NO_PAIRS = new Int32Array(0);

/** A string, and where its surrogate pairs are. */
export class LongString {
  /** A part shares the `pairs` of the string that it was cut from, where it began at `origin`. */
  constructor(
    private readonly text: string,
    private readonly pairs: Int32Array,
    private readonly origin = 0,
  ) {}

  /** The string's entry, if it is remembered. */
  static known(text: string): LongString | undefined {
    for (let index = 0; index < recent.length; index++) {
      const entry = recent[index];
      if (entry.text !== text) continue;
      putFirst(entry, index);
      return entry;
    }
    return undefined;
  }

  static of(text: string): LongString {
    return LongString.known(text) ?? remember(new LongString(text, pairsIn(text)));
  }

  get characterCount(): number {
    return this.text.length - this.pairs.length;
  }

  /** The index of the unit that follows a number of characters. */
  unitAfter(characters: number): number {
    const pairsBefore = this.countPairs((unit, earlierPairs) => unit - earlierPairs < characters);
    return Math.min(characters + pairsBefore, this.text.length);
  }

  /** The part between two indexes of units. */
  slice(start: number, end: number): string {
    const part = this.text.slice(start, end);
    if (part.length < LONG_STRING || part.length === this.text.length) return part;

    const first = this.countPairs((unit) => unit < start);
    const last = this.countPairs((unit) => unit + 1 < end);
    const pairs = first < last ? this.pairs.subarray(first, last) : NO_PAIRS;
    remember(new LongString(part, pairs, this.origin + start));
    return part;
  }

  /** How many pairs pass a test that holds up to some pair, and for none after it. */
  private countPairs(isBefore: (unit: number, earlierPairs: number) => boolean): number {
    let low = 0;
    let high = this.pairs.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (isBefore(this.pairs[middle] - this.origin, middle)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** The most recently used comes first. */
const recent: LongString[] = [];

/** Overwrites the entry at `freed`. */
function putFirst(entry: LongString, freed: number): void {
  for (let index = freed; index > 0; index--) recent[index] = recent[index - 1];
  recent[0] = entry;
}

function remember(entry: LongString): LongString {
  putFirst(entry, Math.min(recent.length, MAX_REMEMBERED - 1));
  return entry;
}

/** For the end of a run, so that an idle thread holds on to no text. */
export function forgetLongStrings(): void {
  if (recent.length > 0) recent.length = 0;
}

/** The index of each pair's first unit. */
function pairsIn(text: string): Int32Array {
  const first = text.search(PAIR);
  if (first < 0) return NO_PAIRS;

  let count = 0;
  for (let unit = first; unit < text.length; unit++) if (text.codePointAt(unit)! > 0xffff) count++;
  const pairs = new Int32Array(count);
  for (let unit = first, found = 0; found < count; unit++) {
    if (text.codePointAt(unit)! > 0xffff) pairs[found++] = unit;
  }
  return pairs;
}

// fn:collation-key. The platform's collators give no keys, and keys need agree only within a run. So each new string
// gets a key that lies between those of its neighbours among the strings seen so far.

import type { CallSite } from '../functions/definition.js';
import { collationOf } from './collations.js';
import type { SearchingCollation } from './searching-collation.js';

/** The step at either end is small, so that strings which come in order get short keys. */
const DIGIT_BYTES = 6;
const DIGIT_LIMIT = 2 ** (8 * DIGIT_BYTES);
const MAX_STEP = 2 ** 20;

/** A fraction strictly between two, as digits in base DIGIT_LIMIT. */
function between(low: number[] = [], high: number[] = []): number[] {
  const digits: number[] = [];
  for (let place = 0, isBounded = high.length > 0; ; place++) {
    const [from, to] = [low[place] ?? 0, isBounded ? high[place] : DIGIT_LIMIT];
    const half = Math.floor((to - from) / 2);
    if (half > 0) {
      const isOpenBelow = place >= low.length;
      const step = isOpenBelow === isBounded ? Math.min(half, MAX_STEP) : half;
      return [...digits, isOpenBelow ? to - step : from + step];
    }
    digits.push(from);
    if (from < to) isBounded = false;
  }
}

class KeyTable {
  private readonly entries: { text: string; digits: number[] }[] = [];

  constructor(private readonly collation: SearchingCollation) {}

  digitsOf(text: string): number[] {
    const { entries } = this;
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const order = this.collation.compare(text, entries[middle].text);
      if (order === 0) return entries[middle].digits;
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    const digits = between(entries[low - 1]?.digits, entries[low]?.digits);
    entries.splice(low, 0, { text, digits });
    return digits;
  }
}

const makeTables = (): Map<string, KeyTable> => new Map();

export function collationKey(text: string, uri: string, site: CallSite): Buffer {
  const collation = collationOf(uri, site.baseUri);
  // UTF-8 sorts as code points do.
  if (collation === undefined || collation.key !== undefined)
    return Buffer.from(collation?.key?.(text) ?? text);
  const tables = site.run.state(makeTables);
  if (!tables.has(uri)) tables.set(uri, new KeyTable(collation));
  const digits = tables.get(uri)!.digitsOf(text);
  const key = Buffer.alloc(digits.length * DIGIT_BYTES);
  digits.forEach((digit, place) => key.writeUIntBE(digit, place * DIGIT_BYTES, DIGIT_BYTES));
  return key;
}

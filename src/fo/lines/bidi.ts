// Text that runs from right to left, by the Unicode Bidirectional Algorithm (XSL 1.1 §5.8).

import type { Bidi } from 'bidi-js';
import { library } from '../libraries.js';
import { type Item, splitAt, wordItems } from './items.js';

const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\ud802\ud803\ud83a\ud83b]/;

const factory = library<() => Bidi>('bidi-js');
let algorithm: Bidi | undefined;

/** Gives each item one level, and shapes the words of odd levels again. */
export function withLevels(items: Item[], isRightToLeft: boolean): Item[] {
  if (!isRightToLeft && !items.some(({ text }) => RIGHT_TO_LEFT.test(text))) return items;
  const bidi = (algorithm ??= factory()());
  const start = items[0].offset;
  // A leader is as neutral as a space.
  const text = items.map((item) => (item.kind === 'leader' ? ' ' : item.text)).join('');
  const { levels } = bidi.getEmbeddingLevels(text, isRightToLeft ? 'rtl' : 'ltr');

  const changes: number[] = [];
  for (let index = 1; index < text.length; index++) {
    const isWithinPair = (text.charCodeAt(index) & 0xfc00) === 0xdc00;
    if (levels[index] !== levels[index - 1] && !isWithinPair) changes.push(start + index);
  }

  return splitAt(items, changes).flatMap((item) => {
    const index = item.offset - start - (item.kind === 'close' ? 1 : 0);
    item.level = levels[Math.max(0, Math.min(index, text.length - 1))] ?? 0;
    if (item.kind !== 'word' || item.level % 2 === 0) return item;
    const mirrored = Array.from(item.text, (character) => bidi.getMirroredCharacter(character) ?? character);
    return wordItems(mirrored.join(''), item.span, item.offset, item.level);
  });
}

/** Puts a line's items in order from left to right: rule L2. */
export function reorder(items: Item[]): void {
  let highest = 0;
  for (const { level } of items) highest = Math.max(highest, level);

  for (let level = highest; level > 0; level--) {
    for (let start = 0; start < items.length; start++) {
      let end = start;
      while (end < items.length && items[end].level >= level) end++;
      for (let left = start, right = end - 1; left < right; left++, right--) {
        [items[left], items[right]] = [items[right], items[left]];
      }
      start = end;
    }
  }
}

// Where a line may end, by Unicode's rules (UAX #14), and how much lies before each such place.

import { library } from '../libraries.js';
import { type Item, type Span, splitAt, wordItems } from './items.js';
import { OBJECT, SOFT_HYPHEN } from './paragraph.js';

const linebreak = library<typeof import('linebreak')>('linebreak');

/** FOP's costs. */
const WITHIN_WORD_PENALTY = 1;
const HYPHENATION_PENALTY = 50;
/** Where words of Latin letters and digits meet at spaces, there is nothing for the library to decide. */
const PLAIN = /^(?:[A-Za-z\d\xc0-\xd6\xd8-\xf6\xf8-\u017f]|[.,:;](?![^ ])(?<! .)| )*$/;
const MAX_PLAIN_LENGTH = 5000;
const FIRST_IDEOGRAPH = '\u2e80';

export interface Opportunity {
  /** The first item of the next line. */
  index: number;
  penalty: number;
  isHyphenation: boolean;
  hyphen: Item | undefined;
  /** The totals from the start of the segment, for a line that ends here and for one that starts here. */
  endWidth: number;
  endStretch: number;
  endShrink: number;
  startWidth: number;
  startStretch: number;
  startShrink: number;
}

/** The offsets before which Unicode allows a break. */
export function breakOffsets(items: Item[]): number[] {
  const start = items[0].offset;
  let text = '';
  for (const item of items) text += item.text;

  const offsets: number[] = [];
  if (text.length <= MAX_PLAIN_LENGTH && PLAIN.test(text)) {
    for (let space = text.indexOf(' '); space !== -1; space = text.indexOf(' ', space + 1)) {
      if (text[space + 1] !== ' ') offsets.push(start + space + 1);
    }
    return offsets;
  }

  const breaker = new (linebreak().LineBreaker)(text);
  for (let found = breaker.nextBreak(); found !== null; found = breaker.nextBreak()) {
    offsets.push(start + found.position);
  }
  return offsets;
}

/** Adds to the allowed offsets those at which a pattern matches, but only within what is wider than a line. */
function withinOverlong(items: Item[], lineWidth: number, allowed: number[], pattern: RegExp): number[] {
  const offsets = new Set(allowed);
  const stretches: Item[][] = [[]];
  for (const item of splitAt(items, allowed)) {
    if (offsets.has(item.offset)) stretches.push([]);
    stretches.at(-1)!.push(item);
  }

  for (const stretch of stretches) {
    const width = stretch.reduce((sum, item) => sum + item.width, 0);
    for (const item of width > lineWidth ? stretch : []) {
      for (const { index } of item.text.matchAll(pattern)) offsets.add(item.offset + index);
    }
  }
  return [...offsets].sort((one, other) => one - other);
}

/** With breaks in words that are too long: after their punctuation if that will do, and otherwise anywhere. */
export function emergencyOffsets(items: Item[], lineWidth: number, usual: number[]): number[] {
  const atPunctuation = withinOverlong(items, lineWidth, usual, /(?<=^|[\p{P}\p{S}])[\p{L}\p{N}]/gu);
  return withinOverlong(items, lineWidth, atPunctuation, /\P{M}/gu);
}

/** The innermost span that holds both. */
function commonSpan(one: Span, other: Span): Span {
  let outer = one;
  const holdsOther = (): boolean => {
    let inner: Span | undefined = other;
    while (inner !== undefined && inner !== outer) inner = inner.parent;
    return inner !== undefined;
  };
  while (outer.parent !== undefined && !holdsOther()) outer = outer.parent;
  return outer;
}

/** FOP looks for breaks within each text node, and so finds none where two of them meet without a space. */
function isWanted(before: Item, after: Item): boolean {
  const isSameSpan = before.span === after.span;
  const around = isSameSpan ? before.span : commonSpan(before.span, after.span);
  if (around.style.values['keep-together.within-line'] > 0) return false;
  if (isSameSpan) return true;
  if (before.kind === 'word') return before.text.at(-1)! >= FIRST_IDEOGRAPH;
  return before.text !== '\u00a0' && (before.text !== OBJECT || after.text === OBJECT);
}

export interface Permits {
  /** Unicode's breaks, as far as keeps allow them. */
  usual: Set<number>;
  hyphenation: Set<number>;
  /** These overrule keeps. */
  emergency: Set<number>;
}

function hyphenAfter({ span, end, level }: Item): Item {
  return wordItems(span.style.values['hyphenation-character'].slice(0, 1) || '-', span, end, level)[0];
}

/** The first is the start of the segment, and the last is its end. Items must already start at the offsets. */
export function opportunitiesIn(items: Item[], permits: Permits): Opportunity[] {
  const total = { width: 0, stretch: 0, shrink: 0 };
  const trailing = { width: 0, stretch: 0, shrink: 0 };
  const at = (index: number): Opportunity => ({
    index,
    penalty: 0,
    isHyphenation: false,
    hyphen: undefined,
    endWidth: total.width - trailing.width,
    endStretch: total.stretch - trailing.stretch,
    endShrink: total.shrink - trailing.shrink,
    startWidth: total.width,
    startStretch: total.stretch,
    startShrink: total.shrink,
  });

  const found = [at(0)];
  let before: Item | undefined;
  let hasInk = false;
  let candidate: Opportunity | undefined;
  items.forEach((item, index) => {
    if (hasInk && !item.isBefore(item.offset)) candidate ??= at(index);
    if (item.text !== '' && candidate !== undefined) {
      const { offset } = item;
      const hyphenates = permits.hyphenation.has(offset);
      const isUsual = permits.usual.has(offset) && isWanted(before!, item);
      if (isUsual || hyphenates || permits.emergency.has(offset)) {
        if (hyphenates || before!.text === SOFT_HYPHEN) candidate.hyphen = hyphenAfter(before!);
        if (before!.kind === 'word' || candidate.hyphen !== undefined)
          candidate.penalty = WITHIN_WORD_PENALTY;
        if (hyphenates) candidate.penalty = HYPHENATION_PENALTY;
        candidate.isHyphenation = hyphenates;
        candidate.endWidth += candidate.hyphen?.width ?? 0;
        found.push(candidate);
      }
      candidate = undefined;
    }

    total.width += item.width;
    total.stretch += item.stretch;
    total.shrink += item.shrink;
    if (item.text === '') return;
    const isSpace = item.text === ' ';
    trailing.width = isSpace ? trailing.width + item.width : 0;
    trailing.stretch = isSpace ? trailing.stretch + item.stretch : 0;
    trailing.shrink = isSpace ? trailing.shrink + item.shrink : 0;
    hasInk ||= !isSpace;
    before = item;
  });
  found.push(at(items.length));
  return found;
}

// xsl:sort (XSLT 1.0 §10).

import { type NodeSet, stringToNumber } from '../../../xpath/runtime/values.js';

/** Compares the nodes at two indexes of the unsorted list. */
export type SortKey = (left: number, right: number) => number;

const MAX_COLLATORS = 32;
const collators = new Map<string, Intl.Collator>();

function collatorFor(lang: string | undefined, caseOrder: string | undefined): Intl.Collator {
  const key = `${lang} ${caseOrder}`;
  let collator = collators.get(key);
  if (collator === undefined) {
    const caseFirst =
      caseOrder === 'upper-first' ? 'upper' : caseOrder === 'lower-first' ? 'lower' : undefined;
    // English stands behind an unknown language, so that no result depends on the machine's locale.
    collator = new Intl.Collator([...validLocale(lang), 'en'], { caseFirst });
    if (collators.size === MAX_COLLATORS) collators.clear();
    collators.set(key, collator);
  }
  return collator;
}

function validLocale(lang: string | undefined): string[] {
  try {
    return Intl.getCanonicalLocales(lang?.replaceAll('_', '-'));
  } catch {
    return [];
  }
}

/**
 * xsltproc orders text by character code, and so do we unless `lang` or `case-order` asks for a collation. Chromium
 * always collates, with upper case first.
 */
export function sortKey(
  values: string[] | number[],
  likeBrowser: boolean,
  order?: string,
  dataType?: string,
  lang?: string,
  caseOrder?: string,
): SortKey {
  const sign = order === 'descending' ? -1 : 1;
  if (dataType === 'number') {
    const numbers = values.map((value) => (typeof value === 'number' ? value : stringToNumber(value)));
    return (left, right) => sign * compareNumbers(numbers[left], numbers[right]);
  }
  const texts = values as string[];
  if (!lang && !caseOrder && !likeBrowser) {
    return (left, right) => (texts[left] === texts[right] ? 0 : texts[left] < texts[right] ? -sign : sign);
  }
  const { compare } = collatorFor(lang, caseOrder || (likeBrowser ? 'upper-first' : undefined));
  return (left, right) => sign * compare(texts[left], texts[right]);
}

/** NaN comes before every number. */
function compareNumbers(left: number, right: number): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return Number(Number.isNaN(right)) - Number(Number.isNaN(left));
}

/** Stable: nodes with equal keys stay in document order. */
export function sortNodes(list: NodeSet, keys: SortKey[]): NodeSet {
  const compare = keys.reduce((major, minor) => (left, right) => major(left, right) || minor(left, right));
  return list
    .map((_, index) => index)
    .sort(compare)
    .map((index) => list[index]);
}

// xsl:sort (XSLT 1.0 §10).

import { checkSyntaxLength } from '../../../runtime/limits.js';
import { compareNumbers, type Comparison } from '../../../runtime/sorting.js';
import { stringToNumber } from '../../../xpath1/runtime/values.js';

export { sortedBy } from '../../../runtime/sorting.js';

const MAX_COLLATORS = 32;
const collators = new Map<string, Intl.Collator>();

function collatorFor(lang: string | undefined, caseOrder: string | undefined): Intl.Collator {
  checkSyntaxLength(lang ?? '', 'A language tag');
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
): Comparison {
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

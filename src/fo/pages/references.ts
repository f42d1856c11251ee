// Page numbers, and the pages that objects have landed on (XSL 1.1 §6.6.10 to §6.6.12, §6.10 and §7.26).

import { alphabetic, ALPHABETS, grouped, roman } from '../../runtime/numerals.js';
import { stringValue } from '../../xml/string-value.js';
import { quoted } from '../mistakes.js';
import { attributeText, type FoObject } from '../properties/objects.js';

const MAX_ROMAN = 4999;
/** FOP keeps room for this while a number is unknown. */
const PLACEHOLDER = 'MMM';

/** Gives the function that writes the numbers of a sequence's pages, as xsl:number would. */
export function numberingOf(sequence: FoObject): (number: number) => string {
  const format = attributeText(sequence.node, 'format') ?? '1';
  const [, before, token, after] = /^([^\p{L}\p{N}]*)([\p{L}\p{N}]*)(.*)$/su.exec(format)!;
  const [prefix, suffix] = ['folio-prefix', 'folio-suffix'].map((name) => {
    const folio = sequence.child(name);
    return folio === undefined ? '' : stringValue(folio.node).trim();
  });
  const alphabet = token.length === 1 ? ALPHABETS.find((letters) => letters[0] === token) : undefined;
  const zero =
    /^\p{Nd}+$/u.test(token) && !/\d/.test(token)
      ? String.fromCharCode(token.charCodeAt(token.length - 1) - 1)
      : '0';
  const separator = attributeText(sequence.node, 'grouping-separator') ?? '';

  const numeral = (number: number): string => {
    if (token === 'i' && number <= MAX_ROMAN) return roman(number);
    if (token === 'I' && number <= MAX_ROMAN) return roman(number).toUpperCase();
    if (alphabet !== undefined) return alphabetic(number, alphabet);
    const digits = String(number).padStart(/^\p{Nd}+$/u.test(token) ? token.length : 1, '0');
    return grouped(digits, sequence.count('grouping-size') ?? 0, separator, zero);
  };
  return (number) => prefix + before + numeral(number) + after + suffix;
}

interface PageName {
  index: number;
  label: string;
}

export interface Target {
  page: PageName;
  x: number;
  y: number;
  /** The page that it ends on, once it has ended. */
  lastPage: PageName | undefined;
}

export class References {
  private readonly targets = new Map<string, Target>();
  private readonly indexed = new Map<string, Map<number, string>>();
  private readonly listed = new Set<string>();
  /** The index key of each range that has begun, by its id. */
  private readonly ranges = new Map<string, string>();

  /** `ids` are all that the document has. */
  constructor(private readonly ids: Set<string>) {}

  has(id: string): boolean {
    return this.ids.has(id);
  }

  find(id: string): Target | undefined {
    return this.targets.get(id);
  }

  noteStart(object: FoObject, { index, label }: PageName, x: number, y: number): void {
    const id = object.attribute('id');
    if (id !== undefined && !this.targets.has(id)) {
      this.targets.set(id, { page: { index, label }, x, y, lastPage: undefined });
    }

    const key = object.attribute('index-key');
    if (key === undefined) return;
    if (this.listed.has(key))
      object.warn('is missing from its index, which needs a later page sequence of its own');
    if (!this.indexed.has(key)) this.indexed.set(key, new Map());
    this.indexed.get(key)!.set(index, label);
    if (object.name === 'index-range-begin' && id !== undefined) this.ranges.set(id, key);
  }

  noteEnd(object: FoObject, { index, label }: PageName): void {
    const target = this.targets.get(object.attribute('id') ?? '');
    if (target !== undefined) target.lastPage ??= { index, label };
    if (object.name === 'index-range-end') this.ranges.delete(object.attribute('ref-id') ?? '');
  }

  /** A page that starts within a range belongs to it. */
  notePage({ index, label }: PageName): void {
    for (const key of this.ranges.values()) this.indexed.get(key)!.set(index, label);
  }

  /** The text of a citation. Nothing if its page is still to come. */
  cited(citation: FoObject): string | undefined {
    const id = citation.attribute('ref-id')!;
    if (!this.ids.has(id)) {
      citation.warn(`has ref-id=${quoted(id)}, but nothing has that id`);
      return '';
    }
    const target = this.targets.get(id);
    return (citation.name === 'page-number-citation' ? target?.page : target?.lastPage)?.label;
  }

  likelyText(field: FoObject, pageLabel: string): string {
    if (field.name === 'page-number') return pageLabel;
    return field.name === 'index-page-citation-list'
      ? this.pageList(field)
      : (this.cited(field) ?? PLACEHOLDER);
  }

  /** §6.10.7, of the pages so far. */
  private pageList(list: FoObject): string {
    const keys = list.childrenNamed('index-key-reference').map((one) => one.attribute('ref-index-key') ?? '');
    for (const key of keys) this.listed.add(key);
    const labels = new Map(keys.flatMap((key) => [...(this.indexed.get(key) ?? [])]));
    const merges = list.attribute('merge-sequential-page-numbers') !== 'leave-separate';
    const separator = (name: string, usual: string): string => {
      const own = list.child(`index-page-citation-${name}-separator`);
      return own === undefined ? usual : stringValue(own.node);
    };

    const parts: string[] = [];
    const pages = [...labels.keys()].sort((one, other) => one - other);
    for (let first = 0, last = 0; first < pages.length; first = ++last) {
      while (merges && pages[last + 1] === pages[last] + 1) last++;
      if (last - first < 2) last = first;
      const ends = last === first ? [first] : [first, last];
      parts.push(ends.map((index) => labels.get(pages[index])).join(separator('range', '–')));
    }
    return parts.join(separator('list', ', '));
  }
}

// Sort keys and merge keys (XSLT 3.0 §13.1).

import type { Comparison } from '../../../runtime/sorting.js';
import { numberOf } from '../../../xdm/atomic/cast.js';
import { type Collation, sortCompare } from '../../../xdm/atomic/compare.js';
import { quickComparison } from '../../../xdm/atomic/ordering.js';
import { type Atomic, double, TextValue } from '../../../xdm/items.js';
import { collationOf, UCA_COLLATION } from '../../../xpath31/collations/collations.js';
import type { CallSite } from '../../../xpath31/functions/definition.js';
import { checked, checkedFlag } from '../attribute-forms.js';

export type KeyValue = Atomic | undefined;

export class SortOrder {
  /** Equal for two orders whose attributes are. */
  readonly attributes: string;
  private readonly sign: number;
  private readonly dataType: string | undefined;
  private readonly collation: Collation | undefined;

  constructor(
    site: CallSite,
    order?: string,
    dataType?: string,
    lang?: string,
    caseOrder?: string,
    collation?: string,
    stable?: string,
  ) {
    this.sign = checked('order', order) === 'descending' ? -1 : 1;
    this.dataType = checked('data-type', dataType);
    const language = checked('lang', lang);
    const firstCase = checked('case-order', caseOrder)?.slice(0, 5);
    if (stable !== undefined) checkedFlag('stable', stable);
    const tailoring = [language && `lang=${language}`, firstCase && `caseFirst=${firstCase}`]
      .filter(Boolean)
      .join(';');
    const uri =
      collation?.trim() ?? (tailoring === '' ? site.defaultCollation : `${UCA_COLLATION}?${tailoring}`);
    this.collation = collationOf(uri, site.baseUri, 'XTDE1035');
    this.attributes = JSON.stringify([this.sign, this.dataType, language, firstCase, uri]);
  }

  converted(value: KeyValue): KeyValue {
    if (this.dataType === 'number') return double(value === undefined ? NaN : numberOf(value));
    return this.dataType === 'text' || value instanceof TextValue ? (value?.toString() ?? '') : value;
  }

  /** For values that are already converted. */
  compare(left: KeyValue, right: KeyValue, w3cCode: string): number {
    if (left === undefined || right === undefined)
      return this.sign * (Number(right === undefined) - Number(left === undefined));
    return this.sign * sortCompare(left, right, this.collation, w3cCode);
  }

  /** Compares two of the values by their indexes. */
  among(given: KeyValue[]): Comparison {
    const { sign, collation } = this;
    const values = given.map((value) => this.converted(value));
    const quick = quickComparison(values, collation);
    if (quick !== undefined) return sign > 0 ? quick : (left, right) => quick(right, left);
    return (left, right) => this.compare(values[left], values[right], 'XTDE1030');
  }
}

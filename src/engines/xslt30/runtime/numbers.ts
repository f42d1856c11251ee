// The values and the formatting of xsl:number (XSLT 3.0 §12).

import { checkSyntaxLength } from '../../../runtime/limits.js';
import { addWhole } from '../../../xdm/atomic/arithmetic.js';
import { numberOf, parseInteger } from '../../../xdm/atomic/cast.js';
import { describeItem, fail } from '../../../xdm/errors.js';
import { type Atomic, IntegerValue, type Whole } from '../../../xdm/items.js';
import { documentOf, type TreeDocument } from '../../../xml/tree.js';
import { type Numeral, numeralOf, type NumeralOptions } from '../../../xpath31/format/numerals.js';
import { NumberListFormat } from '../../shared/number-list.js';
import { NodeCounter } from '../../shared/numbering.js';
import { BOOLEANS, checked } from '../attribute-forms.js';

type Matcher = ((node: number) => boolean) | undefined;

/** With `kept`, the counter and what it has found last as long as the node's tree. */
export function counterFor(
  node: number,
  count: Matcher,
  from: Matcher,
  kept?: WeakMap<TreeDocument, NodeCounter>,
): NodeCounter {
  const tree = documentOf(node);
  let counter = kept?.get(tree);
  if (counter === undefined) {
    counter = new NodeCounter(count, from, true);
    kept?.set(tree, counter);
  }
  return counter;
}

function rounded(value: Atomic): Whole {
  if (value instanceof IntegerValue) return value.value;
  const number = Math.round(numberOf(value)) + 0;
  return Number.isFinite(number) && !Number.isSafeInteger(number) ? BigInt(number) : number;
}

const isNatural = (number: Whole): boolean => number >= 0 && number !== Infinity;

export function suppliedNumbers(values: readonly Atomic[], isBackwardsCompatible: boolean): Whole[] {
  if (isBackwardsCompatible) return [values.length === 0 ? NaN : rounded(values[0])];
  return values.map((value) => {
    const number = rounded(value);
    return isNatural(number)
      ? number
      : fail('XTDE0980', `xsl:number needs a number that is not negative, not ${describeItem(value)}.`);
  });
}

/** The effective values of the attributes; one is made for each set of them. */
export class NumberFormatter {
  private readonly list: NumberListFormat<Numeral>;
  private readonly offsets: Whole[] | undefined;

  constructor(
    format = '1',
    lang?: string,
    letterValue?: string,
    ordinal?: string,
    startAt?: string,
    separator?: string,
    size?: string,
  ) {
    const groupSize = checked('grouping-size', size);
    const isOrdinal = ordinal !== undefined && ordinal !== '' && BOOLEANS.get(ordinal.trim()) !== false;
    const options: NumeralOptions = {
      language: checked('lang', lang) || undefined,
      letterValue: checked('letter-value', letterValue) as NumeralOptions['letterValue'],
      ordinal: isOrdinal ? (BOOLEANS.has(ordinal.trim()) ? '' : ordinal) : undefined,
      grouping:
        separator === undefined || groupSize === undefined
          ? undefined
          : { separator, size: Number(groupSize) },
    };
    this.list = new NumberListFormat(format, format, (token) => numeralOf(token, options));
    checkSyntaxLength(startAt ?? '', 'The start-at of xsl:number');
    this.offsets = checked('start-at', startAt)
      ?.split(/\s+/)
      .map((start) => addWhole(parseInteger(start), -1));
  }

  format(numbers: Whole[]): string {
    const { offsets } = this;
    const rebased =
      offsets === undefined
        ? numbers
        : numbers.map((number, index) =>
            isNatural(number) ? addWhole(number, offsets[index] ?? offsets.at(-1)) : number,
          );
    return this.list.write(rebased, (numeral, number) =>
      isNatural(number) ? numeral(number) : String(number),
    );
  }
}

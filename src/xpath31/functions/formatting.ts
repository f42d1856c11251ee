// Formatting integers, numbers and dates (Functions and Operators 3.1, §4.6, §4.7 and §9.8).

import { normalizeSpace } from '../../runtime/strings.js';
import { readEQName } from '../../xdm/atomic/lexical.js';
import { fail, quoted } from '../../xdm/errors.js';
import type { Atomic, DateTimeValue, Whole } from '../../xdm/items.js';
import type { DecimalSymbols } from '../decimal-symbols.js';
import { type DateKind, DatePicture } from '../format/date-picture.js';
import { NumberPicture } from '../format/number-picture.js';
import { numeralOfPicture } from '../format/numerals.js';
import { memoized } from '../memoized.js';
import { defineAt, type FunctionDefinition, type CallSite } from './definition.js';

/** A name without a prefix is in no namespace. */
function expandedName(name: string, site: CallSite, w3cCode: string): string {
  return (
    readEQName(normalizeSpace(name), site.namespaces, '') ??
    fail(w3cCode, `${quoted(name)} is not a name, or its prefix is not declared.`)
  );
}

function formatNumber(site: CallSite): (value: Atomic | undefined, picture: string, name?: string) => string {
  const pictureOf = memoized(
    (picture, symbols: Partial<DecimalSymbols> | undefined) => new NumberPicture(picture, symbols),
  );
  const keyOf = memoized((name) => expandedName(name, site, 'FODF1280'));
  return (value, picture, name) => {
    const symbols = site.run.dynamicOptions.decimalFormats?.get(
      name === undefined ? '' : keyOf(name, undefined),
    );
    if (symbols === undefined && name !== undefined)
      fail('FODF1280', `There is no decimal format ${quoted(name)}.`);
    return pictureOf(picture, symbols).format(value);
  };
}

function defineDateFormat(kind: DateKind): FunctionDefinition[] {
  const signature = `fn:format-${kind}(xs:${kind}?, xs:string[, xs:string?, xs:string?, xs:string?]) as xs:string?`;
  return defineAt(signature, (site) => {
    const inCalendar = memoized((calendar) => {
      const name = calendar === '' ? undefined : expandedName(calendar, site, 'FOFD1340');
      return memoized(
        (picture, language: string | undefined) => new DatePicture(picture, kind, language, name),
      );
    });
    return (
      value: DateTimeValue | undefined,
      picture: string,
      language?: string,
      calendar = '',
      place?: string,
    ) => value && inCalendar(calendar, undefined)(picture, language).format(value, place);
  });
}

export const formattingFunctions = [
  defineAt('fn:format-integer(xs:integer?, xs:string[, xs:string?]) as xs:string', () => {
    const numeralOf = memoized(numeralOfPicture);
    return (value: Whole | undefined, picture: string, language?: string) => {
      if (value === undefined) return '';
      const numeral = numeralOf(picture, language);
      return value < 0 ? `-${numeral(-value)}` : numeral(value);
    };
  }),
  defineAt('fn:format-number(xs:numeric?, xs:string[, xs:string?]) as xs:string', formatNumber),
  defineDateFormat('dateTime'),
  defineDateFormat('date'),
  defineDateFormat('time'),
];

// One variable marker of a date's picture, such as `[MNn,3-3]` (Functions and Operators 3.1, §9.8.4).

import { dayOfWeek, dayOfYear, thursdayOfWeek, weekOfYear } from '../../runtime/calendar.js';
import { checkLength } from '../../runtime/limits.js';
import { stringLength } from '../../runtime/strings.js';
import { fail, quoted } from '../../xdm/errors.js';
import type { DateTimeValue } from '../../xdm/items.js';
import type { CalendarNames } from './date-names.js';
import { DigitPattern, hasDigit, reversed } from './digit-pattern.js';
import { inDigits, type Numeral, numeralOf, type NumeralOptions, readModifier } from './numerals.js';
import { timezoneWriter } from './timezones.js';

export type ComponentWriter = (value: DateTimeValue, place: string | undefined) => string;

export interface DateLocale {
  language: string | undefined;
  names: CalendarNames;
  calendar: 'AD' | 'ISO';
}

interface Marker {
  component: string;
  /** The first presentation modifier. */
  token: string;
  options: NumeralOptions;
  minWidth: number | undefined;
  maxWidth: number | undefined;
}

/** As in Saxon, a month's last days do not count towards the next month. */
function weekOfMonth(value: DateTimeValue): number {
  const thursday = value.day - dayOfWeek(value) + 4;
  return Math.ceil((thursday > 0 ? thursday : thursdayOfWeek(value).day) / 7);
}

const NUMBERS: Partial<Record<string, (value: DateTimeValue) => number>> = {
  Y: ({ year }) => Math.abs(year),
  M: ({ month }) => month,
  D: ({ day }) => day,
  d: dayOfYear,
  F: dayOfWeek,
  W: weekOfYear,
  w: weekOfMonth,
  H: ({ hour }) => hour,
  h: ({ hour }) => hour % 12 || 12,
  m: ({ minute }) => minute,
  s: ({ second }) => second,
};

/** A name and its abbreviations, longest first. */
const NAMES: Partial<Record<string, (value: DateTimeValue, locale: DateLocale) => string[]>> = {
  M: ({ month }, { names }) => names.months[month - 1],
  F: (value, { names }) => names.days[dayOfWeek(value) - 1],
  P: ({ hour }) => (hour < 12 ? ['a.m.', 'am'] : ['p.m.', 'pm']),
  C: (_, { calendar }) => [calendar === 'AD' ? 'AD' : 'ISO'],
  E: ({ year }, { calendar }) => [calendar === 'AD' ? (year > 0 ? 'AD' : 'BC') : year < 0 ? '-' : ''],
};

const DEFAULT_TOKENS: Partial<Record<string, string>> = { F: 'Nn', P: 'n', C: 'N', E: 'N', m: '01', s: '01' };
const NAME_TOKEN = /^(N|n|Nn)$/;
const WIDTH = /^(\d+|\*)(?:-(\d+|\*))?$/;

function readMarker(text: string, language: string | undefined): Marker {
  const refuse = (): never =>
    fail('FOFD1340', `${quoted(`[${text}]`)} is not a valid part of a date's picture.`);
  const [, component, presentation] = /^([YMDdFWwHhPmsfZzCE])(.*)$/s.exec(text) ?? refuse();
  const comma = presentation.lastIndexOf(',');
  const modifiers = comma < 0 ? presentation : presentation.slice(0, comma);
  const widths = comma < 0 ? [] : (WIDTH.exec(presentation.slice(comma + 1)) ?? refuse()).slice(1);
  const [minWidth, maxWidth] = widths.map((width) => (/\d/.test(width ?? '') ? Number(width) : undefined));
  if (minWidth === 0 || (maxWidth ?? Infinity) < (minWidth ?? 1)) refuse();
  checkLength(minWidth ?? 0);
  const [, token, second] = /^(.+?)((?:[co](?:\(.+\))?)?[at]?)$/s.exec(modifiers) ?? ['', '', ''];
  const options = readModifier(second, language)!;
  // A lone `o` is the second modifier, after the default token.
  if (token === 'o') options.ordinal = '';
  const isDefault = token === '' || token === 'o';
  return {
    component,
    token: isDefault ? (DEFAULT_TOKENS[component] ?? '') : token,
    options,
    minWidth,
    maxWidth,
  };
}

const padded = (text: string, width = 0): string =>
  text + ' '.repeat(Math.max(width - stringLength(text), 0));

/** The longest form that fits, or else the start of the name. */
function shortened(forms: string[], minWidth: number, maxWidth: number): string {
  const isCut = forms[0].length > maxWidth;
  const fitting = forms.find(({ length }) => length <= maxWidth && (!isCut || length >= minWidth));
  return fitting ?? [...forms[0].replaceAll('.', '')].slice(0, maxWidth).join('');
}

function inCaseOf(token: string | undefined, name: string): string {
  if (token === 'Nn') return name.replace(/(?<=^|\.)./gu, (letter) => letter.toUpperCase());
  return token === 'N' ? name.toUpperCase() : name.toLowerCase();
}

function nameWriter(marker: Marker, locale: DateLocale): ComponentWriter {
  const { component, minWidth = 0, maxWidth = Infinity } = marker;
  const token = NAME_TOKEN.test(marker.token) ? marker.token : DEFAULT_TOKENS[component];
  // Saxon does not pad "am".
  const width = component === 'P' ? 0 : minWidth;
  return (value) =>
    padded(inCaseOf(token, shortened(NAMES[component]!(value, locale), minWidth, maxWidth)), width);
}

function numberWriter({ component, token, options, minWidth, maxWidth }: Marker): ComponentWriter {
  const numberOf = NUMBERS[component]!;
  let numeral: Numeral;
  let yearDigits = maxWidth ?? Infinity;
  if (hasDigit(token) || token === '' || NAME_TOKEN.test(token)) {
    const fallback = component === 'm' || component === 's' ? '01' : '1';
    const pattern = DigitPattern.read(hasDigit(token) ? token : fallback, 'FOFD1340');
    numeral = inDigits(pattern, options, Math.max(pattern.minDigits, minWidth ?? 0));
    if (maxWidth === undefined && pattern.maxDigits > 1)
      yearDigits = Math.max(pattern.maxDigits, minWidth ?? 0);
  } else {
    const unpadded = numeralOf(token, options);
    numeral = (number) => padded(unpadded(number), minWidth);
  }
  const modulus = component === 'Y' ? 10 ** yearDigits : Infinity;
  return (value) => numeral(numberOf(value) % modulus);
}

/** §9.8.4.5. The fraction is cut off, never rounded. */
function fractionWriter({ token, minWidth, maxWidth }: Marker): ComponentWriter {
  const pattern = DigitPattern.read(hasDigit(token) ? reversed(token) : '1', 'FOFD1340', false);
  const minDigits = Math.max(pattern.minDigits, minWidth ?? 0);
  const ownMax = pattern.maxDigits === 1 ? Infinity : pattern.maxDigits;
  const maxDigits = Math.max(maxWidth ?? ownMax, minDigits);
  return ({ nanosecond }) => {
    const digits = `${nanosecond}`.padStart(9, '0').slice(0, maxDigits);
    return pattern.writeFraction(digits.replace(/0+$/, ''), minDigits);
  };
}

/** Takes what stands between the brackets, without white space. */
export function componentWriter(text: string, locale: DateLocale): ComponentWriter {
  const marker = readMarker(text, locale.language);
  const { component, token, options } = marker;
  if (component === 'f') return fractionWriter(marker);
  if (component === 'Z' || component === 'z') {
    // As in Saxon, a width with no room for the minutes leaves them out where they are zero.
    const isNarrow = token === '' && (marker.maxWidth ?? Infinity) < '+00:00'.length;
    const hours = '0'.repeat(Math.min(marker.minWidth ?? 1, 2));
    return timezoneWriter(component, isNarrow ? hours : token, options.letterValue === 'traditional');
  }
  const isName =
    NUMBERS[component] === undefined || (NAMES[component] !== undefined && NAME_TOKEN.test(token));
  return isName ? nameWriter(marker, locale) : numberWriter(marker);
}

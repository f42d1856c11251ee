// Timezones in formatted dates (Functions and Operators 3.1, §9.8.4.6).

import type { DateTimeValue } from '../../xdm/items.js';
import { memoized } from '../memoized.js';
import { DigitPattern, hasDigit } from './digit-pattern.js';

/** From -12:00 to +12:00. */
const MILITARY_LETTERS = 'YXWVUTSRQPONZABCDEFGHIKLM';
/** Each of these locales has abbreviations for the zones of its own part of the world. */
const NAMING_LOCALES = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA'];
const MAX_DATE_SECONDS = 8.64e12;

const zoneFormat = memoized((place: string, locale: string | undefined) => {
  try {
    const timeZoneName = locale === undefined ? 'longOffset' : 'short';
    return new Intl.DateTimeFormat(locale ?? 'en-US', { timeZone: place, timeZoneName });
  } catch {
    return undefined;
  }
});

function zoneText(value: DateTimeValue, place: string | undefined, locale?: string): string | undefined {
  if (!place?.includes('/') || Math.abs(value.epochSeconds) > MAX_DATE_SECONDS) return undefined;
  const parts = zoneFormat(place, locale)?.formatToParts(value.epochSeconds * 1000);
  return parts?.find(({ type }) => type === 'timeZoneName')?.value;
}

/** The value as clocks show it at a place such as `Europe/Paris`; unchanged if there is no such place. */
export function atPlace(value: DateTimeValue, place: string | undefined): DateTimeValue {
  const offset = value.timezone === undefined ? undefined : zoneText(value, place);
  if (offset === undefined) return value;
  const [, sign = '', hours = 0, minutes = 0] = /([+-])(\d+):(\d+)/.exec(offset) ?? [];
  return value.inTimezone((sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)));
}

function abbreviation(value: DateTimeValue, place: string | undefined): string | undefined {
  for (const locale of NAMING_LOCALES) {
    const name = zoneText(value, place, locale);
    if (name === undefined || !hasDigit(name)) return name ?? (value.timezone === 0 ? 'GMT' : undefined);
  }
  return undefined;
}

/** Writes minutes east of UTC. One or two digits stand for the hours, with minutes only where there are any. */
function offsetWriter(token: string): (offset: number) => string {
  const pattern = DigitPattern.read(token, 'FOFD1340', false);
  const showsMinutes = pattern.maxDigits > 2 || pattern.separators.size > 0;
  const [place = 2, separator = showsMinutes ? '' : ':'] = [...pattern.separators][0] ?? [];
  const plain = new DigitPattern(pattern.zero, 1, 1);
  const hourDigits = showsMinutes ? pattern.minDigits - place : pattern.minDigits;
  return (offset) => {
    const minutes = Math.abs(offset) % 60;
    const hours = (offset < 0 ? '-' : '+') + plain.write(`${Math.floor(Math.abs(offset) / 60)}`, hourDigits);
    return showsMinutes || minutes > 0 ? hours + separator + plain.write(`${minutes}`, 2) : hours;
  };
}

/** For the components `Z` and `z`. */
export function timezoneWriter(
  component: string,
  token: string,
  isTraditional: boolean,
): (value: DateTimeValue, place: string | undefined) => string {
  const write = offsetWriter(hasDigit(token) ? token : '01:01');
  const prefix = component === 'z' ? 'GMT' : '';
  return (value, place) => {
    const { timezone } = value;
    if (timezone === undefined) return token === 'Z' ? 'J' : '';
    if (token === 'Z') return MILITARY_LETTERS[timezone / 60 + 12] ?? write(timezone);
    if (isTraditional && timezone === 0) return 'Z';
    const name = token === 'N' || token === 'Nn' || token === 'n' ? abbreviation(value, place) : undefined;
    return (token === 'n' ? name?.toLowerCase() : name) ?? prefix + write(timezone);
  };
}

// The names of months and days, from the platform's locale data.

import { languageOf } from './words.js';

export interface CalendarNames {
  /** From January, and from Monday. Each has its full name, and then any usual abbreviations. */
  months: string[][];
  days: string[][];
}

export const ENGLISH_NAMES: CalendarNames = {
  months: 'January February March April May June July August September October November December'
    .split(' ')
    .map((name) => [name]),
  days: [
    'Monday Mon',
    'Tuesday Tues Tue',
    'Wednesday Weds Wed',
    'Thursday Thurs Thur Thu',
    'Friday Fri',
    'Saturday Sat',
    'Sunday Sun',
  ].map((names) => names.split(' ')),
};

/** Gives nothing for a language that the platform does not know. */
export function calendarNames(tag: string | undefined): CalendarNames | undefined {
  if (!tag || /^en(-|$)/i.test(tag)) return ENGLISH_NAMES;
  const locale = supportedLocale(tag) ?? supportedLocale(languageOf(tag));
  if (locale === undefined || locale === 'en') return undefined;
  const namesOf = (field: 'month' | 'weekday', dates: number[]): string[][] => {
    const formats = ['long', 'short'].map(
      (width) => new Intl.DateTimeFormat(locale, { [field]: width, timeZone: 'UTC', calendar: 'gregory' }),
    );
    return dates.map((date) => formats.map((format) => format.format(date).replace(/\.$/, '')));
  };
  // 2001 began on a Monday.
  const months = Array.from({ length: 12 }, (_, month) => Date.UTC(2001, month));
  const days = Array.from({ length: 7 }, (_, day) => Date.UTC(2001, 0, day + 1));
  return { months: namesOf('month', months), days: namesOf('weekday', days) };
}

function supportedLocale(tag: string): string | undefined {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(tag)[0];
  } catch {
    return undefined;
  }
}

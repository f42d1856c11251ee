// XML Schema 1.0's durations (Part 2, §3.2.6 and Appendix E).

import {
  dateOfEpochDay,
  daysInMonth,
  epochDay,
  modulo,
  SECONDS_PER_DAY,
} from '../../../../runtime/calendar.js';
import { numberToString } from '../../../../xpath1/runtime/values.js';
import { epochSeconds, type Moment, type Part, PARTS, toNanoseconds } from './moments.js';

export interface Duration {
  months: number;
  seconds: number;
}

const DURATION =
  /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+\.?\d*|\.\d+)S)?)?$/;

export function parseDuration(text: string): Duration | undefined {
  const match = DURATION.exec(text.trim());
  if (match === null) return undefined;
  const [years, months, days, hours, minutes, seconds] = match.slice(2).map((digits) => Number(digits ?? 0));
  const sign = match[1] === '-' ? -1 : 1;
  return {
    months: sign * (years * 12 + months),
    seconds: sign * (days * SECONDS_PER_DAY + hours * 3600 + minutes * 60 + seconds),
  };
}

/** Empty if months and seconds differ in sign, which a duration cannot say. */
export function formatDuration({ months, seconds }: Duration): string {
  if (months * seconds < 0 || !Number.isSafeInteger(Math.round(months + seconds))) return '';
  const second = toNanoseconds(Math.abs(seconds) % 60);
  const minutes = Math.floor(Math.abs(seconds) / 60) + Math.floor(second / 60);
  const part = (value: number, unit: string): string => (value === 0 ? '' : numberToString(value) + unit);
  const date =
    part(Math.floor(Math.abs(months) / 12), 'Y') +
    part(Math.abs(months) % 12, 'M') +
    part(Math.floor(minutes / 1440), 'D');
  const time = part(Math.floor(minutes / 60) % 24, 'H') + part(minutes % 60, 'M') + part(second % 60, 'S');
  if (date === '' && time === '') return 'P0D';
  return `${months < 0 || seconds < 0 ? '-' : ''}P${date}${time && `T${time}`}`;
}

export function sumOfDurations(durations: (Duration | undefined)[]): string {
  const sum = { months: 0, seconds: 0 };
  for (const duration of durations) {
    if (duration === undefined) return '';
    sum.months += duration.months;
    sum.seconds += duration.seconds;
    if (sum.months * sum.seconds < 0) return '';
  }
  return durations.length === 0 ? '' : formatDuration(sum);
}

/** The result has the parts that the moment had, and any more that it needs. Nothing if it is too far off to count. */
export function addDuration(moment: Moment, duration: Duration): Moment | undefined {
  const months = moment.year * 12 + moment.month - 1 + duration.months;
  const year = Math.floor(months / 12);
  const month = modulo(months, 12) + 1;
  const start = epochDay(year, month, Math.min(moment.day, daysInMonth(year, month)));
  const total = moment.minutes * 60 + moment.second + duration.seconds;
  const days = start + Math.floor(total / SECONDS_PER_DAY);
  if (!Number.isSafeInteger(days)) return undefined;

  const date = dateOfEpochDay(days);
  const seconds = modulo(total, SECONDS_PER_DAY);
  const isNeeded: Record<Part, boolean> = {
    year: true,
    month: date.month !== 1,
    day: date.day !== 1,
    time: seconds !== 0,
  };
  const neededCount = PARTS.findLastIndex((part) => isNeeded[part]) + 1;
  const parts = PARTS.slice(0, Math.max(neededCount, moment.parts.length));
  // libexslt gives a date with a time a zone, always.
  const zone = moment.zone ?? (parts.includes('time') ? 0 : undefined);
  return { ...date, minutes: Math.floor(seconds / 60), second: seconds % 60, parts, zone };
}

/** From the first to the second, as precisely as the less precise of them is written. */
export function durationBetween(from: Moment, to: Moment): Duration {
  const precision = Math.min(from.parts.length, to.parts.length);
  if (precision <= 2)
    return { months: (to.year - from.year) * 12 + (precision === 2 ? to.month - from.month : 0), seconds: 0 };
  const startOfDay = (moment: Moment): number => epochSeconds({ ...moment, minutes: 0, second: 0 });
  if (precision === 3) return { months: 0, seconds: startOfDay(to) - startOfDay(from) };
  // Added to the seconds since 1970, a fraction would lose digits.
  const startOfMinute = (moment: Moment): number => epochSeconds({ ...moment, second: 0 });
  return { months: 0, seconds: startOfMinute(to) - startOfMinute(from) + (to.second - from.second) };
}

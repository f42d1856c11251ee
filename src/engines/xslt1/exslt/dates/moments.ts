// XML Schema 1.0's date and time types (Part 2, §3.2.7 to §3.2.14).

import { type Day, dayOfWeek, daysInMonth, epochDay, SECONDS_PER_DAY } from '../../../../runtime/calendar.js';
import { numberToString } from '../../../../xpath1/runtime/values.js';

export type Part = 'year' | 'month' | 'day' | 'time';

/** A part that was not written has its least value. */
export interface Moment extends Day {
  /** Since midnight. */
  minutes: number;
  /** Kept apart from the minutes, so that no digit of its fraction is lost. */
  second: number;
  /** Minutes ahead of UTC. */
  zone?: number;
  parts: Part[];
}

const YEAR = '(?<year>-?(?:[1-9]\\d{4,11}|\\d{4}))';
const MONTH = '(?<month>\\d\\d)';
const DAY = '(?<day>\\d\\d)';
const TIME = '(?<time>(?<hour>[01]\\d|2[0-3]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d(?:\\.\\d+)?))';
const ZONE = '(?<zone>Z|[+-](?:[01]\\d|2[0-3]):[0-5]\\d)?';
const FORMS = [
  `${YEAR}(?:-${MONTH}(?:-${DAY}(?:T${TIME})?)?)?`,
  TIME,
  `--${MONTH}(?:--|-${DAY})?`,
  `---${DAY}`,
].map((form) => new RegExp(`^${form}${ZONE}$`));
export const DATE: Part[] = ['year', 'month', 'day'];
export const PARTS: Part[] = [...DATE, 'time'];
/** A leap year, so that `--02-29` is a date. */
const UNSTATED_YEAR = 2000;

export function parseMoment(text: string): Moment | undefined {
  const fields = FORMS.map((form) => form.exec(text.trim())?.groups).find(Boolean);
  if (fields === undefined) return undefined;
  const written = Number(fields.year ?? UNSTATED_YEAR);
  const year = written < 0 ? written + 1 : written;
  const month = Number(fields.month ?? 1);
  const day = Number(fields.day ?? 1);
  if (written === 0 || month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  return {
    year,
    month,
    day,
    minutes: Number(fields.hour ?? 0) * 60 + Number(fields.minute ?? 0),
    second: Number(fields.second ?? 0),
    zone: parseZone(fields.zone),
    parts: PARTS.filter((part) => fields[part] !== undefined),
  };
}

function parseZone(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const minutes = text === 'Z' ? 0 : Number(text.slice(1, 3)) * 60 + Number(text.slice(4));
  return text.startsWith('-') ? -minutes : minutes;
}

/** In the server's time zone. */
export function momentOf(date: Date): Moment {
  return {
    year: date.getFullYear(),
    month: date.getMonth() + 1,
    day: date.getDate(),
    minutes: date.getHours() * 60 + date.getMinutes(),
    second: date.getSeconds(),
    zone: -date.getTimezoneOffset(),
    parts: PARTS,
  };
}

export function epochSeconds(moment: Moment): number {
  const days = epochDay(moment.year, moment.month, moment.day);
  return days * SECONDS_PER_DAY + (moment.minutes - (moment.zone ?? 0)) * 60 + moment.second;
}

/** From 1 for Sunday. */
export const dayInWeek = (date: Day): number => (dayOfWeek(date) % 7) + 1;

/** Weeks begin on Monday, and the first holds the month's first day. */
export function weekInMonth(date: Day): number {
  const daysBeforeFirst = dayOfWeek({ ...date, day: 1 }) - 1;
  return Math.ceil((date.day + daysBeforeFirst) / 7);
}

/** XML Schema 1.0 has no year 0. */
export const writtenYear = ({ year }: Moment): number => (year <= 0 ? year - 1 : year);
export const hourOf = ({ minutes }: Moment): number => Math.floor(minutes / 60);
export const minuteOf = ({ minutes }: Moment): number => minutes % 60;
/** Hides the error of binary fractions. */
export const toNanoseconds = (seconds: number): number => Math.round(seconds * 1e9) / 1e9;

export const padded = (value: number, width = 2): string => `${value}`.padStart(width, '0');

export function formatZone(zone: number | undefined): string {
  if (zone === undefined) return '';
  if (zone === 0) return 'Z';
  return `${zone < 0 ? '-' : '+'}${padded(Math.floor(Math.abs(zone) / 60))}:${padded(Math.abs(zone) % 60)}`;
}

/** Writes the given parts, which begin with the year or are the time alone. */
export function formatMoment(moment: Moment, parts: Part[]): string {
  const year = writtenYear(moment);
  const second = Math.min(toNanoseconds(moment.second), 60 - 1e-9);
  const texts: Record<Part, string> = {
    year: `${year < 0 ? '-' : ''}${padded(Math.abs(year), 4)}`,
    month: `-${padded(moment.month)}`,
    day: `-${padded(moment.day)}`,
    time: `${parts.length > 1 ? 'T' : ''}${padded(hourOf(moment))}:${padded(minuteOf(moment))}:${second < 10 ? '0' : ''}${numberToString(second)}`,
  };
  return parts.map((part) => texts[part]).join('') + formatZone(moment.zone);
}

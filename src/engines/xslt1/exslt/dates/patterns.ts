// date:format-date's patterns, which are those of Java's SimpleDateFormat, in English.

import { dayOfYear, weekOfYear } from '../../../../runtime/calendar.js';
import { checkSyntaxLength } from '../../../../runtime/limits.js';
import {
  DATE,
  dayInWeek,
  formatZone,
  hourOf,
  minuteOf,
  type Moment,
  padded,
  type Part,
  weekInMonth,
  writtenYear,
} from './moments.js';

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export const monthName = ({ month }: Moment): string => MONTHS[month - 1];
export const dayName = (moment: Moment): string => DAYS[dayInWeek(moment) - 1];

const named = (name: string, width: number): string => (width >= 4 ? name : name.slice(0, 3));

/** By letter: the parts that it needs, and its value. A time that is not written counts as midnight. */
const FIELDS: Record<string, [Part[], (moment: Moment, width: number) => number | string]> = {
  G: [['year'], ({ year }) => (year > 0 ? 'AD' : 'BC')],
  y: [['year'], (moment, width) => Math.abs(writtenYear(moment)) % (width === 2 ? 100 : Infinity)],
  M: [['month'], (moment, width) => (width >= 3 ? named(monthName(moment), width) : moment.month)],
  d: [['day'], ({ day }) => day],
  F: [['day'], ({ day }) => Math.ceil(day / 7)],
  E: [DATE, (moment, width) => named(dayName(moment), width)],
  D: [DATE, dayOfYear],
  w: [DATE, weekOfYear],
  W: [DATE, weekInMonth],
  a: [[], (moment) => (hourOf(moment) < 12 ? 'AM' : 'PM')],
  H: [[], hourOf],
  k: [[], (moment) => hourOf(moment) || 24],
  K: [[], (moment) => hourOf(moment) % 12],
  h: [[], (moment) => hourOf(moment) % 12 || 12],
  m: [[], minuteOf],
  s: [[], ({ second }) => Math.floor(second)],
  S: [[], ({ second }) => Math.floor(second * 1000 + 1e-6) % 1000],
  z: [[], ({ zone }) => (zone === undefined ? '' : `GMT${zone === 0 ? '' : formatZone(zone)}`)],
  Z: [[], ({ zone }) => formatZone(zone).replace('Z', '+0000').replace(':', '')],
};

export function formatByPattern(moment: Moment, pattern: string): string {
  checkSyntaxLength(pattern, 'A pattern');
  return pattern.replace(/'((?:[^']|'')*)'|([a-zA-Z])\2*/g, (field, quoted?: string, letter?: string) => {
    if (quoted !== undefined) return quoted === '' ? "'" : quoted.replaceAll("''", "'");
    if (FIELDS[letter!] === undefined) return field;
    const [needs, valueOf] = FIELDS[letter!];
    if (!needs.every((part) => moment.parts.includes(part))) return '';
    const value = valueOf(moment, field.length);
    return typeof value === 'number' ? padded(value, field.length) : value;
  });
}

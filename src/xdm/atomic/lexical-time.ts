// Reads dates, times and durations (XSD 1.1 Part 2 §3.3.6 to §3.3.14).

import { daysInMonth, SECONDS_PER_DAY } from '../../runtime/calendar.js';
import type { Whole } from '../values.js';
import {
  type DateTimeFields,
  DateTimeValue,
  isYearInRange,
  REFERENCE_FIELDS,
  SECOND_PLACES,
} from './date-time.js';
import { decimal, DecimalValue } from './decimal.js';
import { DurationValue, isDurationInRange } from './duration.js';
import { addWhole, multiplyWhole, wholeOfDigits } from './integers.js';
import { type AtomicType, Family } from './types.js';

export const OUT_OF_RANGE = 'out of range';
/** Undefined means that the text is invalid. */
export type Reading<T> = T | typeof OUT_OF_RANGE | undefined;

const YEAR = '(?<year>-?(?:[1-9]\\d{4,}|\\d{4}))';
const MONTH = '(?<month>\\d\\d)';
const DAY = '(?<day>\\d\\d)';
const TIME = '(?<hour>\\d\\d):(?<minute>\\d\\d):(?<second>\\d\\d)(?:\\.(?<fraction>\\d+))?';
const form = (source: string): RegExp => new RegExp(`^${source}(?<zone>Z|[+-]\\d\\d:[0-5]\\d)?$`);
const FORMS: Partial<Record<Family, RegExp>> = {
  [Family.DateTime]: form(`${YEAR}-${MONTH}-${DAY}T${TIME}`),
  [Family.Date]: form(`${YEAR}-${MONTH}-${DAY}`),
  [Family.Time]: form(TIME),
  [Family.GYearMonth]: form(`${YEAR}-${MONTH}`),
  [Family.GYear]: form(YEAR),
  [Family.GMonthDay]: form(`--${MONTH}-${DAY}`),
  [Family.GDay]: form(`---${DAY}`),
  [Family.GMonth]: form(`--${MONTH}`),
};
const DURATION =
  /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/;

export const MAX_TIMEZONE = 14 * 60;

export function nanosecondsOf(fraction: string | undefined): number {
  return fraction === undefined ? 0 : Number(fraction.slice(0, SECOND_PLACES).padEnd(SECOND_PLACES, '0'));
}

function timezoneOf(zone: string | undefined): number | undefined {
  if (zone === undefined) return undefined;
  const minutes = zone === 'Z' ? 0 : Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  return zone[0] === '-' ? 0 - minutes : minutes;
}

export function readDateTime(text: string, type: AtomicType): Reading<DateTimeValue> {
  const found: Partial<Record<string, string>> | undefined = FORMS[type.family]!.exec(text)?.groups;
  if (found === undefined) return undefined;
  const fields = {
    year: Number(found.year ?? REFERENCE_FIELDS.year) + 0,
    month: Number(found.month ?? REFERENCE_FIELDS.month),
    day: Number(found.day ?? REFERENCE_FIELDS.day),
    hour: Number(found.hour ?? 0),
    minute: Number(found.minute ?? 0),
    second: Number(found.second ?? 0),
    nanosecond: nanosecondsOf(found.fraction),
    timezone: timezoneOf(found.zone),
  };
  return dateTimeOfFields(fields, type);
}

/** Checks the fields. 24:00:00 is the start of the next day. */
export function dateTimeOfFields(fields: DateTimeFields, type: AtomicType): Reading<DateTimeValue> {
  const { year, month, day, hour, minute, second, nanosecond, timezone } = fields;
  const endsDay = hour === 24 && minute + second + nanosecond === 0;
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  if ((hour > 23 && !endsDay) || minute > 59 || second > 59) return undefined;
  if (timezone === undefined ? type.name === 'dateTimeStamp' : Math.abs(timezone) > MAX_TIMEZONE)
    return undefined;
  if (!isYearInRange(year)) return OUT_OF_RANGE;
  const value = new DateTimeValue(fields, type);
  return endsDay ? DateTimeValue.ofLocalSeconds(value.localSeconds, 0, timezone, type) : value;
}

const times = (digits: string | undefined, unit: number): Whole =>
  multiplyWhole(wholeOfDigits(digits ?? '0'), unit);

export function readDuration(text: string, type: AtomicType): Reading<DurationValue> {
  const found = DURATION.exec(text);
  if (found === null) return undefined;
  const [, sign, years, months, days, hours, minutes, seconds, fraction] = found;
  if (type.family === Family.DayTimeDuration && (years ?? months) !== undefined) return undefined;
  if (type.family === Family.YearMonthDuration && (days ?? hours ?? minutes ?? seconds) !== undefined)
    return undefined;
  const allMonths = addWhole(times(years, 12), times(months, 1));
  const wholeSeconds = [
    times(days, SECONDS_PER_DAY),
    times(hours, 3600),
    times(minutes, 60),
    times(seconds, 1),
  ];
  const partOfSecond = new DecimalValue(nanosecondsOf(fraction), SECOND_PLACES).normalized();
  const allSeconds = decimal(wholeSeconds.reduce(addWhole)).plus(partOfSecond);
  if (!isDurationInRange(allMonths, allSeconds)) return OUT_OF_RANGE;
  const duration = new DurationValue(allMonths, allSeconds, type);
  return sign === '' ? duration : duration.negated();
}

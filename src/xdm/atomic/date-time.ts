// Dates, times and their fragments: xs:dateTime, xs:date, xs:time and the xs:g* types.

import { dateOfEpochDay, epochDay, SECONDS_PER_DAY } from '../../runtime/calendar.js';
import { fail } from '../errors.js';
import { AtomicValue } from '../values.js';
import { DecimalValue } from './decimal.js';
import { type AtomicType, atomicTypes, Family } from './types.js';

/** Within this many years of year 0, the seconds between two instants are a safe integer. */
const MAX_YEAR = 99_999_999;
/** Digits of a second past these are dropped. */
export const SECOND_PLACES = 9;

let implicit = 0;

/** In minutes east of UTC. */
export const implicitTimezone = (): number => implicit;

/** Each run sets it when it starts. */
export function setImplicitTimezone(minutes: number): void {
  implicit = minutes;
}

export interface DateTimeFields {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly nanosecond: number;
  /** In minutes east of UTC. */
  readonly timezone: number | undefined;
}

/** Stands in for the fields that a type lacks. The year is a leap year, so that --02-29 is a day. */
export const REFERENCE_FIELDS: DateTimeFields = {
  year: 1972,
  month: 1,
  day: 1,
  hour: 0,
  minute: 0,
  second: 0,
  nanosecond: 0,
  timezone: undefined,
};

const hasYear = (family: Family): boolean =>
  family === Family.DateTime ||
  family === Family.Date ||
  family === Family.GYearMonth ||
  family === Family.GYear;
const hasMonth = (family: Family): boolean =>
  family !== Family.Time && family !== Family.GYear && family !== Family.GDay;
const hasDay = (family: Family): boolean =>
  family === Family.DateTime ||
  family === Family.Date ||
  family === Family.GMonthDay ||
  family === Family.GDay;
const hasTime = (family: Family): boolean => family === Family.DateTime || family === Family.Time;

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

function failYearOverflow(): never {
  fail('FODT0001', `A year must lie between -${MAX_YEAR} and ${MAX_YEAR}.`);
}

export const isYearInRange = (year: number): boolean => Math.abs(year) <= MAX_YEAR;

export class DateTimeValue extends AtomicValue implements DateTimeFields {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly nanosecond: number;
  readonly timezone: number | undefined;

  /** Keeps those of the fields, which must be valid, that the type has. */
  constructor(
    fields: DateTimeFields,
    override readonly type: AtomicType,
  ) {
    super();
    const { family } = type;
    const time = hasTime(family) ? fields : REFERENCE_FIELDS;
    this.year = (hasYear(family) ? fields : REFERENCE_FIELDS).year;
    this.month = (hasMonth(family) ? fields : REFERENCE_FIELDS).month;
    this.day = (hasDay(family) ? fields : REFERENCE_FIELDS).day;
    this.hour = time.hour;
    this.minute = time.minute;
    this.second = time.second;
    this.nanosecond = time.nanosecond;
    this.timezone = fields.timezone;
    if (!isYearInRange(this.year)) failYearOverflow();
  }

  /** From what a clock in that timezone shows, as seconds since it showed 1970-01-01T00:00:00. */
  static ofLocalSeconds(
    seconds: number,
    nanosecond: number,
    timezone: number | undefined,
    type: AtomicType,
  ): DateTimeValue {
    if (!Number.isSafeInteger(seconds)) failYearOverflow();
    const days = Math.floor(seconds / SECONDS_PER_DAY);
    const { year, month, day } = dateOfEpochDay(days);
    const ofDay = seconds - days * SECONDS_PER_DAY;
    const hour = Math.floor(ofDay / 3600);
    const minute = Math.floor(ofDay / 60) % 60;
    return new DateTimeValue(
      { year, month, day, hour, minute, second: ofDay % 60, nanosecond, timezone },
      type,
    );
  }

  /** From a time as `Date.now()` gives it. */
  static ofEpochMilliseconds(
    milliseconds: number,
    timezone: number,
    type = atomicTypes.dateTimeStamp,
  ): DateTimeValue {
    const seconds = Math.floor(milliseconds / 1000);
    return DateTimeValue.ofLocalSeconds(
      seconds + timezone * 60,
      (milliseconds - seconds * 1000) * 1e6,
      timezone,
      type,
    );
  }

  get localSeconds(): number {
    return (
      epochDay(this.year, this.month, this.day) * SECONDS_PER_DAY +
      this.hour * 3600 +
      this.minute * 60 +
      this.second
    );
  }

  /** The whole seconds from 1970-01-01T00:00:00Z to the starting instant. */
  get epochSeconds(): number {
    return this.localSeconds - (this.timezone ?? implicit) * 60;
  }

  /** The seconds of the minute, with their fraction. */
  get exactSecond(): DecimalValue {
    return new DecimalValue(this.second * 1e9 + this.nanosecond, SECOND_PLACES).normalized();
  }

  compare(other: DateTimeValue): number {
    return this.epochSeconds - other.epochSeconds || this.nanosecond - other.nanosecond;
  }

  /** As fn:adjust-dateTime-to-timezone does. */
  inTimezone(timezone: number | undefined): DateTimeValue {
    const shift = timezone === undefined || this.timezone === undefined ? 0 : timezone - this.timezone;
    return DateTimeValue.ofLocalSeconds(
      this.localSeconds + shift * 60,
      this.nanosecond,
      timezone,
      this.type.primitive,
    );
  }

  toString(): string {
    const { family } = this.type;
    if (family === Family.Time) return this.timeText() + this.timezoneText();
    const time = family === Family.DateTime ? `T${this.timeText()}` : '';
    return this.dateText(family) + time + this.timezoneText();
  }

  private dateText(family: Family): string {
    const year = hasYear(family) ? `${Math.abs(this.year)}`.padStart(4, '0') : '-';
    const month = hasMonth(family) ? `-${twoDigits(this.month)}` : family === Family.GDay ? '-' : '';
    return `${this.year < 0 ? '-' : ''}${year}${month}${hasDay(family) ? `-${twoDigits(this.day)}` : ''}`;
  }

  private timeText(): string {
    const second = this.nanosecond === 0 ? this.second : this.exactSecond;
    return `${twoDigits(this.hour)}:${twoDigits(this.minute)}:${this.second < 10 ? '0' : ''}${second}`;
  }

  private timezoneText(): string {
    const { timezone } = this;
    if (timezone === undefined) return '';
    if (timezone === 0) return 'Z';
    const minutes = Math.abs(timezone);
    return `${timezone < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
  }
}

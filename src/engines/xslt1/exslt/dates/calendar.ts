// The proleptic Gregorian calendar, over more years than a Date can hold. Here the year before 1 is 0.

export const SECONDS_PER_DAY = 86_400;

/** The calendar repeats every 400 years. */
const CYCLE_YEARS = 400;
const CYCLE_DAYS = 146_097;
const MILLISECONDS_PER_DAY = SECONDS_PER_DAY * 1000;

export interface Day {
  year: number;
  month: number;
  day: number;
}

export const modulo = (value: number, divisor: number): number =>
  value - Math.floor(value / divisor) * divisor;

/** Days since 1970-01-01. */
export function dayNumber({ year, month, day }: Day): number {
  const cycles = Math.floor((year - 2000) / CYCLE_YEARS);
  return Date.UTC(year - cycles * CYCLE_YEARS, month - 1, day) / MILLISECONDS_PER_DAY + cycles * CYCLE_DAYS;
}

export function dayOfNumber(number: number): Day {
  const cycles = Math.floor(number / CYCLE_DAYS);
  const date = new Date((number - cycles * CYCLE_DAYS) * MILLISECONDS_PER_DAY);
  return {
    year: date.getUTCFullYear() + cycles * CYCLE_YEARS,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
  };
}

export function daysInMonth(year: number, month: number): number {
  return dayNumber({ year, month: month + 1, day: 1 }) - dayNumber({ year, month, day: 1 });
}

export function dayInYear(date: Day): number {
  return dayNumber(date) - dayNumber({ year: date.year, month: 1, day: 0 });
}

/** 0 for Sunday. */
export function weekday(date: Day): number {
  return modulo(dayNumber(date) + 4, 7);
}

const daysSinceMonday = (date: Day): number => modulo(weekday(date) - 1, 7);

/** ISO 8601: a week belongs to the year of its Thursday. */
export function weekInYear(date: Day): number {
  return Math.ceil(dayInYear(dayOfNumber(dayNumber(date) - daysSinceMonday(date) + 3)) / 7);
}

/** Weeks begin on Monday, and the first holds the month's first day. */
export function weekInMonth(date: Day): number {
  return Math.ceil((date.day + daysSinceMonday({ ...date, day: 1 })) / 7);
}

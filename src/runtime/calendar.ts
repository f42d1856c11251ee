// The proleptic Gregorian calendar. As in XSD 1.1, year 0 is 1 BCE.

export const SECONDS_PER_DAY = 86_400;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_162;
const MEAN_DAYS_PER_YEAR = 365.2425;

export interface Day {
  year: number;
  month: number;
  day: number;
}

/** Never negative, unlike the remainder that `%` gives. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** Month 13 gives the length of the year. */
function daysBeforeMonth(year: number, month: number): number {
  return DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0);
}

export function daysInMonth(year: number, month: number): number {
  return daysBeforeMonth(year, month + 1) - daysBeforeMonth(year, month);
}

/** Days since 1970-01-01, which was a Thursday. */
export function epochDay(year: number, month: number, day: number): number {
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return past * 365 + leapDays + daysBeforeMonth(year, month) + day - 1 - DAYS_BEFORE_1970;
}

/** The count of days must be a safe integer. */
export function dateOfEpochDay(days: number): Day {
  let year = 1971 + Math.floor(days / MEAN_DAYS_PER_YEAR);
  while (epochDay(year, 1, 1) > days) year--;
  const daysBefore = days - epochDay(year, 1, 1);
  let month = 12;
  while (daysBeforeMonth(year, month) > daysBefore) month--;
  return { year, month, day: daysBefore - daysBeforeMonth(year, month) + 1 };
}

/** From 1 for the first of January. */
export function dayOfYear({ year, month, day }: Day): number {
  return daysBeforeMonth(year, month) + day;
}

/** From 1 for Monday to 7 for Sunday. */
export function dayOfWeek({ year, month, day }: Day): number {
  return modulo(epochDay(year, month, day) + 3, 7) + 1;
}

/** By ISO 8601, a week belongs to the year of its Thursday. */
export function thursdayOfWeek(date: Day): Day {
  return dateOfEpochDay(epochDay(date.year, date.month, date.day) - dayOfWeek(date) + 4);
}

export function weekOfYear(date: Day): number {
  return Math.ceil(dayOfYear(thursdayOfWeek(date)) / 7);
}

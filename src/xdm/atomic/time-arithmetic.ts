// Arithmetic on dates, times and durations (F&O 3.1 §8.4 and §9.7). Undefined means that the types do not fit.

import { daysInMonth, SECONDS_PER_DAY } from '../../runtime/calendar.js';
import { fail } from '../errors.js';
import { type Atomic, familyOf } from '../values.js';
import { DateTimeValue, SECOND_PLACES } from './date-time.js';
import { decimal, DecimalValue } from './decimal.js';
import { dayTimeDuration, DurationValue, failDurationOverflow, yearMonthDuration } from './duration.js';
import { decimalOf, doubleOf, isNumeric, type NumericValue } from './numeric.js';
import { Family } from './types.js';

const NANOSECONDS = decimal(1e9);
/** In the ratio of two durations, as in Saxon. */
const RATIO_PLACES = 20;

/** A plain xs:duration has no arithmetic. */
export function isOrderedDuration(atomic: Atomic): atomic is DurationValue {
  const family = familyOf(atomic);
  return family === Family.YearMonthDuration || family === Family.DayTimeDuration;
}

/** The xs:g* types have no arithmetic and no order. */
function isPointInTime(atomic: Atomic): atomic is DateTimeValue {
  const family = familyOf(atomic);
  return family >= Family.DateTime && family <= Family.Time;
}

const countsMonths = (duration: DurationValue): boolean => duration.type.family === Family.YearMonthDuration;
const amountOf = (duration: DurationValue): DecimalValue =>
  countsMonths(duration) ? decimal(duration.months) : duration.seconds;

function plusMonths(value: DateTimeValue, count: number): DateTimeValue {
  const months = value.year * 12 + value.month - 1 + count;
  const year = Math.floor(months / 12);
  const month = months - year * 12 + 1;
  const day = Math.min(value.day, daysInMonth(year, month));
  return new DateTimeValue({ ...value, year, month, day }, value.type.primitive);
}

function plusSeconds(value: DateTimeValue, seconds: DecimalValue): DateTimeValue {
  const shift = value.type.family === Family.Time ? seconds.modulo(decimal(SECONDS_PER_DAY)) : seconds;
  const total =
    shift.scale + value.nanosecond === 0
      ? shift
      : shift.plus(new DecimalValue(value.nanosecond, SECOND_PLACES));
  const whole = total.rounded(0, 'floor');
  const nanosecond = Number(total.minus(whole).times(NANOSECONDS).truncated());
  return DateTimeValue.ofLocalSeconds(
    value.localSeconds + whole.toNumber(),
    nanosecond,
    value.timezone,
    value.type.primitive,
  );
}

export function addTimes(a: Atomic, b: Atomic): Atomic | undefined {
  if (!isOrderedDuration(b)) return isOrderedDuration(a) && isPointInTime(b) ? addTimes(b, a) : undefined;
  if (a instanceof DurationValue && a.type === b.type) {
    return new DurationValue(a.months + b.months, a.seconds.plus(b.seconds), a.type);
  }
  if (!isPointInTime(a)) return undefined;
  if (!countsMonths(b)) return plusSeconds(a, b.seconds);
  return a.type.family === Family.Time ? undefined : plusMonths(a, b.months);
}

export function subtractTimes(a: Atomic, b: Atomic): Atomic | undefined {
  if (isOrderedDuration(b)) return addTimes(a, b.negated());
  if (!isPointInTime(a) || !isPointInTime(b) || a.type.family !== b.type.family) return undefined;
  const fraction = new DecimalValue(a.nanosecond - b.nanosecond, SECOND_PLACES).normalized();
  return dayTimeDuration(decimal(a.epochSeconds - b.epochSeconds).plus(fraction));
}

/** A double counts as the digits that it is written with, so that PT10S * 0.1e0 is PT1S. Undefined if infinite. */
function factorOf(numeric: NumericValue): DecimalValue | undefined {
  if (numeric.type.family <= Family.Decimal) return decimalOf(numeric);
  const value = doubleOf(numeric);
  if (Number.isNaN(value)) fail('FOCA0005', 'A duration cannot be multiplied or divided by NaN.');
  return Number.isFinite(value) ? DecimalValue.nearest(value) : undefined;
}

function timesRatio(
  duration: DurationValue,
  numerator: DecimalValue,
  denominator: DecimalValue,
): DurationValue {
  if (denominator.sign === 0) failDurationOverflow();
  const product = amountOf(duration).times(numerator);
  if (countsMonths(duration))
    return yearMonthDuration(product.quotient(denominator, 0, 'half-ceiling').unscaled);
  return dayTimeDuration(product.quotient(denominator, SECOND_PLACES, 'half-even').normalized());
}

export function multiplyTimes(a: Atomic, b: Atomic): Atomic | undefined {
  if (isNumeric(a) && isOrderedDuration(b)) return multiplyTimes(b, a);
  if (!isOrderedDuration(a) || !isNumeric(b)) return undefined;
  return timesRatio(a, factorOf(b) ?? failDurationOverflow(), decimal(1));
}

export function divideTimes(a: Atomic, b: Atomic): Atomic | undefined {
  if (!isOrderedDuration(a)) return undefined;
  if (b instanceof DurationValue && a.type === b.type)
    return amountOf(a).quotient(amountOf(b), RATIO_PLACES, 'half-even');
  if (!isNumeric(b)) return undefined;
  const divisor = factorOf(b);
  return divisor === undefined ? timesRatio(a, decimal(0), decimal(1)) : timesRatio(a, decimal(1), divisor);
}

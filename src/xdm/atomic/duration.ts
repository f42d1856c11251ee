import { SECONDS_PER_DAY } from '../../runtime/calendar.js';
import { fail } from '../errors.js';
import { AtomicValue, type Whole } from '../values.js';
import { decimal, type DecimalValue } from './decimal.js';
import { integerDivideWhole, moduloWhole } from './integers.js';
import { type AtomicType, atomicTypes, Family } from './types.js';

const MAX_MONTHS = 2 ** 31 - 1;
const MAX_SECONDS = 2 ** 63;
const NO_SECONDS = decimal(0);

export function failDurationOverflow(): never {
  fail('FODT0002', 'The duration is too long.');
}

export function isDurationInRange(months: Whole, seconds: DecimalValue): boolean {
  return Math.abs(Number(months)) <= MAX_MONTHS && Math.abs(seconds.toNumber()) < MAX_SECONDS;
}

/** Each part has the sign of the duration. */
export interface DurationParts {
  years: Whole;
  months: Whole;
  days: Whole;
  hours: Whole;
  minutes: Whole;
  seconds: DecimalValue;
}

/** An xs:duration, xs:yearMonthDuration or xs:dayTimeDuration. Its months and seconds never differ in sign. */
export class DurationValue extends AtomicValue {
  readonly months: number;
  readonly seconds: DecimalValue;

  /** Keeps what the type has. */
  constructor(
    months: Whole,
    seconds: DecimalValue,
    override readonly type: AtomicType,
  ) {
    super();
    this.months = type.family === Family.DayTimeDuration ? 0 : Number(months);
    this.seconds = type.family === Family.YearMonthDuration ? NO_SECONDS : seconds;
    if (!isDurationInRange(this.months, this.seconds)) failDurationOverflow();
  }

  get parts(): DurationParts {
    const whole = this.seconds.truncated();
    return {
      years: integerDivideWhole(this.months, 12),
      months: moduloWhole(this.months, 12),
      days: integerDivideWhole(whole, SECONDS_PER_DAY),
      hours: moduloWhole(integerDivideWhole(whole, 3600), 24),
      minutes: moduloWhole(integerDivideWhole(whole, 60), 60),
      seconds: this.seconds.modulo(decimal(60)),
    };
  }

  negated(): DurationValue {
    return new DurationValue(0 - this.months, this.seconds.negated(), this.type);
  }

  /** An order only within one of the two subtypes, but 0 means equal for any two. */
  compare(other: DurationValue): number {
    return this.months - other.months || this.seconds.compare(other.seconds);
  }

  toString(): string {
    if (this.months < 0 || this.seconds.sign < 0) return `-${this.negated()}`;
    const { years, months, days, hours, minutes, seconds } = this.parts;
    const date = part(years, 'Y') + part(months, 'M') + part(days, 'D');
    const time = part(hours, 'H') + part(minutes, 'M') + (seconds.sign === 0 ? '' : `${seconds}S`);
    if (time !== '') return `P${date}T${time}`;
    return date !== '' ? `P${date}` : this.type.family === Family.YearMonthDuration ? 'P0M' : 'PT0S';
  }
}

const part = (count: Whole, unit: string): string => (count === 0 ? '' : `${count}${unit}`);

export function yearMonthDuration(months: Whole): DurationValue {
  return new DurationValue(months, NO_SECONDS, atomicTypes.yearMonthDuration);
}

export function dayTimeDuration(seconds: DecimalValue): DurationValue {
  return new DurationValue(0, seconds, atomicTypes.dayTimeDuration);
}

/** A timezone, given in minutes, as functions return it. */
export function timezoneDuration(minutes: number): DurationValue {
  return dayTimeDuration(decimal(minutes * 60));
}

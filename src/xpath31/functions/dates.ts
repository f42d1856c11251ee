// Functions on durations, dates and times (F&O 3.1 §8.3 and §9.3 to §9.6).

import { MAX_TIMEZONE } from '../../xdm/atomic/lexical-time.js';
import { fail } from '../../xdm/errors.js';
import {
  atomicTypes,
  DateTimeValue,
  decimal,
  type DurationValue,
  implicitTimezone,
  timezoneDuration,
} from '../../xdm/items.js';
import { define, type FunctionDefinition } from './definition.js';
import { parseIetfDate } from './ietf-date.js';

const POINT_TYPES = ['dateTime', 'date', 'time'];

/** Such as fn:year-from-date, for each of the types. */
function component<Value>(
  name: string,
  types: string[],
  result: string,
  read: (value: Value) => unknown,
): FunctionDefinition[] {
  return types.flatMap((type) =>
    define(`fn:${name}-from-${type}(xs:${type}?) as ${result}?`, (value?: Value) => value && read(value)),
  );
}

function combine(date?: DateTimeValue, time?: DateTimeValue): DateTimeValue | undefined {
  if (date === undefined || time === undefined) return undefined;
  const timezone = date.timezone ?? time.timezone;
  if (timezone !== (time.timezone ?? timezone)) {
    fail('FORG0008', `The date ${date} and the time ${time} are in different timezones.`);
  }
  const { year, month, day } = date;
  return new DateTimeValue({ ...time, year, month, day, timezone }, atomicTypes.dateTime);
}

function minutesOf(timezone: DurationValue): number {
  const minutes = timezone.seconds.toNumber() / 60;
  if (Math.abs(minutes) <= MAX_TIMEZONE && timezone.seconds.modulo(decimal(60)).sign === 0) return minutes;
  fail('FODT0003', `A timezone must be whole minutes between -PT14H and PT14H, not ${timezone}.`);
}

function adjusters(type: string): FunctionDefinition[] {
  const start = `fn:adjust-${type}-to-timezone(xs:${type}?`;
  return [
    ...define(`${start}) as xs:${type}?`, (value?: DateTimeValue) => value?.inTimezone(implicitTimezone())),
    ...define(
      `${start}, xs:dayTimeDuration?) as xs:${type}?`,
      (value?: DateTimeValue, timezone?: DurationValue) => value?.inTimezone(timezone && minutesOf(timezone)),
    ),
  ];
}

export const dateFunctions = [
  ...(['years', 'months', 'days', 'hours', 'minutes'] as const).map((part) =>
    component(part, ['duration'], 'xs:integer', (value: DurationValue) => value.parts[part]),
  ),
  component('seconds', ['duration'], 'xs:decimal', (value: DurationValue) => value.parts.seconds),
  ...(['year', 'month', 'day'] as const).map((field) =>
    component(field, ['dateTime', 'date'], 'xs:integer', (value: DateTimeValue) => value[field]),
  ),
  component('hours', ['dateTime', 'time'], 'xs:integer', (value: DateTimeValue) => value.hour),
  component('minutes', ['dateTime', 'time'], 'xs:integer', (value: DateTimeValue) => value.minute),
  component('seconds', ['dateTime', 'time'], 'xs:decimal', (value: DateTimeValue) => value.exactSecond),
  component('timezone', POINT_TYPES, 'xs:dayTimeDuration', ({ timezone }: DateTimeValue) =>
    timezone === undefined ? undefined : timezoneDuration(timezone),
  ),
  ...POINT_TYPES.map(adjusters),
  define('fn:dateTime(xs:date?, xs:time?) as xs:dateTime?', combine),
  define('fn:parse-ietf-date(xs:string?) as xs:dateTime?', (text?: string) =>
    text === undefined ? text : parseIetfDate(text),
  ),
];

// EXSLT's dates and times. A string that is not of a fitting type gives NaN or the empty string.

import { dayOfYear, daysInMonth, weekOfYear } from '../../../../runtime/calendar.js';
import { stringValue } from '../../../../xml/string-value.js';
import { Uses } from '../../../../xpath1/analyze/environment.js';
import type { Run } from '../../runtime/run.js';
import { type Extension, extension, type ExtensionModule } from '../extension.js';
import { addDuration, durationBetween, formatDuration, parseDuration, sumOfDurations } from './durations.js';
import {
  DATE,
  dayInWeek,
  epochSeconds,
  formatMoment,
  hourOf,
  minuteOf,
  type Moment,
  momentOf,
  parseMoment,
  type Part,
  weekInMonth,
  writtenYear,
} from './moments.js';
import { dayName, formatByPattern, monthName } from './patterns.js';

const DEFAULTS_TO_NOW = { optional: 1, uses: Uses.Run | Uses.Outside };

function momentWith(needs: Part[], text: string | undefined, run: Run): Moment | undefined {
  const moment = text === undefined ? momentOf(run.now) : parseMoment(text);
  return needs.every((part) => moment?.parts.includes(part)) ? moment : undefined;
}

function field(
  returns: 'number' | 'string' | 'any',
  needs: Part[],
  read: (moment: Moment) => number | string | boolean,
): Extension {
  const call = (run: Run, text: string | undefined): number | string | boolean => {
    const moment = momentWith(needs, text, run);
    if (moment !== undefined) return read(moment);
    return returns === 'string' ? '' : NaN;
  };
  return { parameters: ['string'], returns, call, ...DEFAULTS_TO_NOW };
}

function seconds(run: Run, text: string | undefined): number {
  const moment = momentWith(['year'], text, run);
  if (moment !== undefined) return epochSeconds(moment);
  const duration = parseDuration(text!);
  return duration?.months === 0 ? duration.seconds : NaN;
}

export const dates: ExtensionModule = {
  'date-time': extension([], 'string', (run) => formatMoment(momentOf(run.now), [...DATE, 'time']), {
    uses: DEFAULTS_TO_NOW.uses,
  }),
  date: field('string', DATE, (moment) => formatMoment(moment, DATE)),
  time: field('string', ['time'], (moment) => formatMoment(moment, ['time'])),
  year: field('number', ['year'], writtenYear),
  'leap-year': field('any', ['year'], ({ year }) => daysInMonth(year, 2) === 29),
  'month-in-year': field('number', ['month'], ({ month }) => month),
  'month-name': field('string', ['month'], monthName),
  'month-abbreviation': field('string', ['month'], (moment) => monthName(moment).slice(0, 3)),
  'week-in-year': field('number', DATE, weekOfYear),
  'week-in-month': field('number', DATE, weekInMonth),
  'day-in-year': field('number', DATE, dayOfYear),
  'day-in-month': field('number', ['day'], ({ day }) => day),
  'day-of-week-in-month': field('number', DATE, ({ day }) => Math.ceil(day / 7)),
  'day-in-week': field('number', DATE, dayInWeek),
  'day-name': field('string', DATE, dayName),
  'day-abbreviation': field('string', DATE, (moment) => dayName(moment).slice(0, 3)),
  'hour-in-day': field('number', ['time'], hourOf),
  'minute-in-hour': field('number', ['time'], minuteOf),
  'second-in-minute': field('number', ['time'], ({ second }) => second),
  seconds: extension(['string'], 'number', seconds, DEFAULTS_TO_NOW),
  duration: extension(
    ['number'],
    'string',
    (run, count = seconds(run, undefined)) => formatDuration({ months: 0, seconds: count }),
    DEFAULTS_TO_NOW,
  ),
  add: extension(['string', 'string'], 'string', (run, start, length) => {
    const [moment, duration] = [momentWith(['year'], start, run), parseDuration(length)];
    const sum = moment && duration && addDuration(moment, duration);
    return sum === undefined ? '' : formatMoment(sum, sum.parts);
  }),
  difference: extension(['string', 'string'], 'string', (run, start, end) => {
    const [from, to] = [momentWith(['year'], start, run), momentWith(['year'], end, run)];
    return from && to ? formatDuration(durationBetween(from, to)) : '';
  }),
  'add-duration': extension(['string', 'string'], 'string', (_, left, right) =>
    sumOfDurations([left, right].map(parseDuration)),
  ),
  sum: extension(['nodes'], 'string', (_, set) => sumOfDurations(set.map(stringValue).map(parseDuration))),
  'format-date': extension(['string', 'string'], 'string', (_, text, pattern) => {
    const moment = parseMoment(text);
    return moment === undefined ? '' : formatByPattern(moment, pattern);
  }),
};

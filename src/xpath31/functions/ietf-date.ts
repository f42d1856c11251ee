// fn:parse-ietf-date (F&O 3.1 §9.9.1): the dates of mail and HTTP headers, and of RSS feeds.

import { normalizeSpace } from '../../runtime/strings.js';
import { dateTimeOfFields, nanosecondsOf } from '../../xdm/atomic/lexical-time.js';
import { fail, quoted } from '../../xdm/errors.js';
import { atomicTypes, DateTimeValue } from '../../xdm/items.js';

type Found = Partial<Record<string, string>>;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const ZONE_HOURS: Record<string, number> = {
  ut: 0,
  utc: 0,
  gmt: 0,
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};

const WEEKDAY = '(?:(?:(?:mon|fri|sun)(?:day)?|tue(?:sday)?|wed(?:nesday)?|thu(?:rsday)?|sat(?:urday)?),? )?';
const DAY = '(?<day>\\d\\d?)';
const MONTH = `(?<month>${MONTHS.join('|')})`;
const YEAR = '(?<year>\\d\\d(?:\\d\\d)?)';
const SEPARATOR = '(?: | ?- ?)';
const ZONE_NAME = Object.keys(ZONE_HOURS).join('|');
const OFFSET = `(?<sign>[+-])(?<zoneHours>\\d\\d??):?(?<zoneMinutes>\\d\\d)?(?: ?\\( ?(?:${ZONE_NAME}) ?\\))?`;
const CLOCK = '(?<hour>\\d\\d?):(?<minute>[0-5]\\d)(?::(?<second>\\d\\d)(?:\\.(?<fraction>\\d+))?)?';
const TIME = `${CLOCK}(?: ?(?:(?<zoneName>${ZONE_NAME})|${OFFSET}))?`;
const USUAL = new RegExp(`^${WEEKDAY}${DAY}${SEPARATOR}${MONTH}${SEPARATOR}${YEAR} ${TIME}$`, 'i');
const ASCTIME = new RegExp(`^${WEEKDAY}${MONTH}${SEPARATOR}${DAY} ${TIME} ${YEAR}$`, 'i');

function timezoneOf({ zoneName = 'ut', sign, zoneHours, zoneMinutes = '0' }: Found): number {
  if (sign === undefined) return ZONE_HOURS[zoneName.toLowerCase()] * 60;
  const minutes = Number(zoneMinutes) > 59 ? Infinity : Number(zoneHours) * 60 + Number(zoneMinutes);
  return sign === '-' ? 0 - minutes : minutes;
}

function dateOf(found: Found): unknown {
  const fields = {
    year: Number(found.year) + (found.year!.length === 2 ? 1900 : 0),
    month: MONTHS.indexOf(found.month!.toLowerCase()) + 1,
    day: Number(found.day),
    hour: Number(found.hour),
    minute: Number(found.minute),
    second: Number(found.second ?? 0),
    nanosecond: nanosecondsOf(found.fraction),
    timezone: timezoneOf(found),
  };
  return dateTimeOfFields(fields, atomicTypes.dateTime);
}

export function parseIetfDate(text: string): DateTimeValue {
  const tidy = normalizeSpace(text);
  const found = (USUAL.exec(tidy) ?? ASCTIME.exec(tidy))?.groups;
  const date = found && dateOf(found);
  if (date instanceof DateTimeValue) return date;
  fail('FORG0010', `${quoted(text)} is not a date like "Wed, 06 Jun 1994 07:29:35 GMT".`);
}

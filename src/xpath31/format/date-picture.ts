// fn:format-dateTime, fn:format-date and fn:format-time (Functions and Operators 3.1, §9.8).

import { checkSyntaxLength } from '../../runtime/limits.js';
import { fail, quoted } from '../../xdm/errors.js';
import type { DateTimeValue } from '../../xdm/items.js';
import { type ComponentWriter, componentWriter, type DateLocale } from './date-components.js';
import { calendarNames, ENGLISH_NAMES } from './date-names.js';
import { atPlace } from './timezones.js';

export type DateKind = 'dateTime' | 'date' | 'time';

const MISSING_COMPONENTS: Record<DateKind, string> = { dateTime: '', date: 'HhPmsf', time: 'YMDdFWwE' };
const PIECE = /\[\[|\]\]|\[[^\]]*\]|[^[\]]+|./gs;
const CALENDARS =
  'AD AH AME AM AP AS BE CB CE CL CS EE FE ISO JE KE KY ME MS NS OS RS SE SH SS TE VE VS'.split(' ');

export class DatePicture {
  private readonly pieces: (string | ComponentWriter)[] = [];

  /** The calendar is `local` or `{uri}local`. Where a language or calendar is not supported, the result says so. */
  constructor(picture: string, kind: DateKind, language: string | undefined, calendar = 'AD') {
    checkSyntaxLength(picture, 'A picture');
    if (!calendar.startsWith('{') && !CALENDARS.includes(calendar)) {
      fail('FOFD1340', `There is no calendar ${quoted(calendar)}.`);
    }
    const names = calendarNames(language);
    if (names === undefined) this.pieces.push('[Language: en]');
    if (calendar !== 'AD' && calendar !== 'ISO') this.pieces.push('[Calendar: AD]');
    const locale: DateLocale = {
      language: names && language,
      names: names ?? ENGLISH_NAMES,
      calendar: calendar === 'ISO' ? calendar : 'AD',
    };
    for (const piece of picture.match(PIECE) ?? []) this.pieces.push(readPiece(piece, kind, locale));
  }

  format(value: DateTimeValue, place: string | undefined): string {
    const local = atPlace(value, place);
    let text = '';
    for (const piece of this.pieces) text += typeof piece === 'string' ? piece : piece(local, place);
    return text;
  }
}

function readPiece(piece: string, kind: DateKind, locale: DateLocale): string | ComponentWriter {
  if (piece === '[[' || piece === ']]') return piece[0];
  if (piece === '[' || piece === ']')
    fail('FOFD1340', `A "${piece}" in a date's picture must be doubled or paired.`);
  if (!piece.startsWith('[')) return piece;
  const marker = piece.slice(1, -1).replace(/[ \t\r\n]/g, '');
  const writer = componentWriter(marker, locale);
  if (MISSING_COMPONENTS[kind].includes(marker[0]))
    fail('FOFD1350', `An xs:${kind} has no component ${quoted(piece)}.`);
  return writer;
}

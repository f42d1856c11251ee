// Rows as XML, after SQL/XML (ISO 9075-14): <rows><row><name>value</name><other xsi:nil="true"/></row></rows>.

import { parseXml } from '../../xml/parse.js';
import { XML_TEXT_ESCAPES } from '../../xml/serialize/escapes.js';
import { documentToString } from '../../xml/serialize/libxslt/document.js';
import { withTrees } from '../../xml/tree.js';

export type Row = (string | null)[];

export interface Column {
  name: string;
  dataTypeID: number;
}

const enum PostgresType {
  Boolean = 16,
  Xml = 142,
  Timestamp = 1114,
  TimestampWithZone = 1184,
}

/** What may not start a name, or be in one. It is stricter than XML, so that any reader takes the result. */
const NOT_IN_NAME = /^[^\p{L}_]|[^\p{L}0-9_.-]|[ªµº]/gu;

function elementName(column: string): string {
  const hex = (character: string): string =>
    character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  return column.replace(NOT_IN_NAME, (character) => `_x${hex(character)}_`);
}

/** All but printable characters other than `&`, `<` and `>`. */
const MAY_NEED_ESCAPE = /[^ -%'-;=?-\ufffd]/g;

function escapeText(text: string): string {
  return text.replace(MAY_NEED_ESCAPE, (character) => {
    const code = character.charCodeAt(0);
    return code > 0xfffd ? '\ufffd' : XML_TEXT_ESCAPES.replacement[code] || character;
  });
}

/** After any blanks, comments and instructions. */
const STARTS_WITH_DOCTYPE = /^(?:\s|<!--(?:[^-]|-[^-])*-->|<\?(?:[^?]|\?(?!>))*\?>)*<!DOCTYPE/;

/** The server has checked that it is well-formed, but it may have a prolog, which cannot stand inside an element. */
function subtree(xml: string): string {
  const content = xml.replace(/^<\?xml\s[^>]*>/, '');
  if (!STARTS_WITH_DOCTYPE.test(content)) return content;
  return withTrees(() => documentToString(parseXml({ uri: 'about:blank', bytes: Buffer.from(content) })));
}

/** Booleans and times take the forms of XML Schema, which both engines can read. */
function contentOfValue(value: string, type: number): string {
  switch (type) {
    case PostgresType.Xml:
      return subtree(value);
    case PostgresType.Boolean:
      return String(value === 't');
    case PostgresType.Timestamp:
    case PostgresType.TimestampWithZone:
      return value.replace(' ', 'T').replace(/[+-]\d\d$/, '$&:00');
    default:
      return escapeText(value);
  }
}

export function rowsToXml(columns: Column[], rows: Row[]): string {
  const names = columns.map(({ name }) => elementName(name));
  const cell = (value: string | null, index: number): string =>
    value === null
      ? `<${names[index]} xsi:nil="true"/>`
      : `<${names[index]}>${contentOfValue(value, columns[index].dataTypeID)}</${names[index]}>`;
  const body = rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
  return `<rows xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">${body}</rows>`;
}

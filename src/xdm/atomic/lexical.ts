// Reads the lexical forms of XSD 1.1 Part 2. The text has no space around it; undefined means that it is invalid.

import { clarkName, XML_NAMESPACE } from '../../xml/names.js';
import { NAME, NAME_TOKEN } from '../../xml/reader/characters.js';
import { BinaryValue, type Whole } from '../values.js';
import { DecimalValue } from './decimal.js';
import { SAFE_DIGITS, wholeOfDigits } from './integers.js';
import { type AtomicType, type AtomicTypeName, Family } from './types.js';

const BRACED_URI = /^Q\{([^{}]*)\}(.*)$/s;
const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;
const DOUBLE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SPECIAL_DOUBLES = new Map([
  ['INF', Infinity],
  ['+INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);
const HEX = /^[\da-fA-F]*$/;
const BASE64 = /^[A-Za-z\d+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/;
const LANGUAGE = /^[a-zA-Z]{1,8}(?:-[a-zA-Z\d]{1,8})*$/;
const ZERO = 0x30;
const POINT = 0x2e;

export function readInteger(text: string): Whole | undefined {
  return INTEGER.test(text) ? wholeOfDigits(text) : undefined;
}

export function readDecimal(text: string): DecimalValue | undefined {
  const amount = readAmount(text);
  if (amount !== undefined) return amount;
  const [, sign, whole, fraction = ''] = DECIMAL.exec(text) ?? [];
  if (sign === undefined) return undefined;
  return new DecimalValue(wholeOfDigits(`${sign}0${whole}${fraction}`), fraction.length);
}

/** The usual case, without a regular expression: a few digits, perhaps with a point among them. */
function readAmount(text: string): DecimalValue | undefined {
  const { length } = text;
  if (length === 0 || length > SAFE_DIGITS) return undefined;
  let unscaled = 0;
  let point = 0;
  for (let index = 0; index < length; index++) {
    const digit = text.charCodeAt(index) - ZERO;
    if (digit >= 0 && digit <= 9) unscaled = unscaled * 10 + digit;
    else if (digit === POINT - ZERO && point === 0 && index > 0) point = index;
    else return undefined;
  }
  return new DecimalValue(unscaled, point === 0 ? 0 : length - point - 1);
}

export function readDouble(text: string): number | undefined {
  return readAmount(text)?.toNumber() ?? (DOUBLE.test(text) ? Number(text) : SPECIAL_DOUBLES.get(text));
}

export function readBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(text);
}

export function readBinary(text: string, type: AtomicType): BinaryValue | undefined {
  if (type.family === Family.HexBinary) {
    return text.length % 2 === 0 && HEX.test(text)
      ? new BinaryValue(Buffer.from(text, 'hex'), type)
      : undefined;
  }
  const packed = text.replace(/[ \t\r\n]+/g, '');
  const isValid = packed.length % 4 === 0 && BASE64.test(packed);
  return isValid ? new BinaryValue(Buffer.from(packed, 'base64'), type) : undefined;
}

export function isNCName(text: string): boolean {
  return NAME.test(text) && !text.includes(':');
}

export function readQName(text: string): { prefix: string; local: string } | undefined {
  const colon = text.indexOf(':');
  const prefix = text.slice(0, Math.max(colon, 0));
  const local = text.slice(colon + 1);
  return isNCName(local) && (colon < 0 || isNCName(prefix)) ? { prefix, local } : undefined;
}

/** `local`, `prefix:local` or `Q{uri}local`, as `local` or `{uri}local`. A prefix that is not declared is invalid. */
export function readEQName(
  text: string,
  namespaces: ReadonlyMap<string, string>,
  defaultUri: string,
): string | undefined {
  const [, braced, rest = text] = BRACED_URI.exec(text) ?? [];
  if (braced !== undefined) return isNCName(rest) ? clarkName(braced.trim(), rest) : undefined;
  const name = readQName(text);
  if (name === undefined) return undefined;
  const uri =
    name.prefix === '' ? defaultUri : name.prefix === 'xml' ? XML_NAMESPACE : namespaces.get(name.prefix);
  return uri === undefined ? undefined : clarkName(uri, name.local);
}

/** What the types derived from xs:token ask of a text. */
export const TOKEN_TESTS: Partial<Record<AtomicTypeName, (text: string) => boolean>> = {
  language: (text) => LANGUAGE.test(text),
  NMTOKEN: (text) => NAME_TOKEN.test(text),
  Name: (text) => NAME.test(text),
  NCName: isNCName,
  ID: isNCName,
  IDREF: isNCName,
  ENTITY: isNCName,
};

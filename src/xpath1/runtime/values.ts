// XPath's values and their conversions (XPath 1.0 §4.2 to §4.4).

import { fail } from '../../runtime/fail.js';
import type { NodeSet } from '../../xml/node-sets.js';
import { stringValue, valueHolder } from '../../xml/string-value.js';
import { NO_NODE, nodes } from '../../xml/tree.js';

export type { NodeSet };

/** A result tree fragment (XSLT 1.0 §11.1): it behaves as a node-set of one root. */
export interface TreeFragment {
  stringValue(): string;
  /** Builds the tree, the first time that it is asked. */
  root(): number;
}

export type Value = string | number | boolean | NodeSet | TreeFragment;

export function isNodeSet(value: Value): value is NodeSet {
  return Array.isArray(value);
}

export function firstNode(set: NodeSet): number {
  return set.length === 0 ? NO_NODE : set[0];
}

export function toString(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return numberToString(value);
  if (typeof value === 'boolean') return value ? 'true' : 'false';
  return isNodeSet(value) ? stringValue(firstNode(value)) : value.stringValue();
}

export function toNumber(value: Value): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'boolean') return value ? 1 : 0;
  return isNodeSet(value) ? numberValue(firstNode(value)) : stringToNumber(toString(value));
}

export function toBoolean(value: Value): boolean {
  return isNodeSet(value) ? value.length > 0 : !!value;
}

/** A fragment is accepted, as XSLT 2.0 does, though 1.0 would have exsl:node-set() called first. */
export function toNodes(value: Value): NodeSet {
  if (isNodeSet(value)) return value;
  if (typeof value === 'object') return [value.root()];
  return fail('XPTY0004', `A node-set is needed here, but the value is a ${typeof value}.`);
}

/** Digits that a double always holds exactly. */
const MAX_EXACT_DIGITS = 15;

/**
 * Pages were written against libxslt, where 10 * 1.44 is 14.4 and not 14.399999999999999. So a fraction that needs
 * more than 15 digits is rounded as libxslt rounds it, though XPath 1.0 §4.2 would print them all.
 */
export function numberToString(value: number): string {
  if (Number.isInteger(value)) return exactNumberToString(value);
  const text = exactNumberToString(value);
  const magnitude = Math.abs(value);
  if (text.length <= MAX_EXACT_DIGITS || magnitude >= 10 ** MAX_EXACT_DIGITS) return text;
  const rounded = Number(value.toPrecision(MAX_EXACT_DIGITS));
  const takesExtraDigit = rounded !== value && magnitude >= 1 && magnitude < 10;
  return exactNumberToString(takesExtraDigit ? Number(value.toPrecision(MAX_EXACT_DIGITS + 1)) : rounded);
}

/** Never with an exponent. */
export function exactNumberToString(value: number): string {
  const text = `${value}`;
  const magnitude = Math.abs(value);
  if ((magnitude >= 1e-6 && magnitude < 1e21) || !text.includes('e')) return text;
  const [mantissa, exponent] = `${magnitude}`.split('e');
  const digits = mantissa.replace('.', '');
  const power = Number(exponent);
  const plain = power < 0 ? `0.${'0'.repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, '0');
  return value < 0 ? `-${plain}` : plain;
}

const NUMBER = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;
/** libxml2 also reads an exponent, even one without digits. */
const BROWSER_NUMBER = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d*)?[ \t\r\n]*$/;
let numberSyntax = NUMBER;

/** Runs synchronous work in which strings become numbers as they did in a browser, or else as XPath 1.0 says. */
export function withNumberSyntax(browserRules: boolean, work: () => void): void {
  const outer = numberSyntax;
  numberSyntax = browserRules ? BROWSER_NUMBER : NUMBER;
  try {
    work();
  } finally {
    numberSyntax = outer;
  }
}

const ZERO = 0x30;
const POINT = 0x2e;

export function stringToNumber(text: string): number {
  let whole = text.length > 0 && text.length <= MAX_EXACT_DIGITS ? 0 : -1;
  for (let index = 0; whole >= 0 && index < text.length; index++) {
    const digit = text.charCodeAt(index) - ZERO;
    whole = digit >= 0 && digit <= 9 ? whole * 10 + digit : -1;
  }
  return whole >= 0 ? whole : numberSyntax.test(text) ? parseFloat(text) : NaN;
}

/** The number of a node's string-value. Short decimals are read straight from the store, by one exact division. */
export function numberValue(node: number): number {
  const holder = valueHolder(node);
  if (holder === NO_NODE) return stringToNumber(stringValue(node));
  const { text } = nodes;
  const start = nodes.offset[holder];
  const end = nodes.offset[holder + 1];
  let digits = 0;
  let divisor = 0;
  let isPlain = start < end && end - start <= MAX_EXACT_DIGITS;
  for (let at = start; isPlain && at < end; at++) {
    const digit = text[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      divisor *= 10;
    } else if (text[at] === POINT && divisor === 0 && at > start) divisor = 1;
    else isPlain = false;
  }
  if (!isPlain) return stringToNumber(stringValue(node));
  return divisor === 0 ? digits : digits / divisor;
}

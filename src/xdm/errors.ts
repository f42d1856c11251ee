import { ApplyXsltError } from '../errors.js';
import { clarkName } from '../xml/names.js';
import { kindOf, nameOf } from '../xml/tree.js';
import { NODE_KIND_NAMES } from './sequence-type.js';
import { EMPTY, FunctionItem, type Item, QNameValue, type Sequence } from './values.js';

export const ERROR_NAMESPACE = 'http://www.w3.org/2005/xqt-errors';

const MAX_QUOTED_LENGTH = 60;
const HALF_A_PAIR = /[\ud800-\udbff]$/;

/** A dynamic error, which xsl:catch can catch. */
export class XPathError extends ApplyXsltError {
  readonly qName: QNameValue;

  /** A `code` that is a string is a local name in the namespace of the W3C's errors. */
  constructor(
    code: string | QNameValue,
    message: string,
    /** The third argument of fn:error. */
    readonly value: Sequence = EMPTY,
  ) {
    const qName = typeof code === 'string' ? new QNameValue('err', code, ERROR_NAMESPACE) : code;
    const w3cCode = qName.uri === ERROR_NAMESPACE ? qName.local : clarkName(qName.uri, qName.local);
    super('transform-failed', message, { w3cCode });
    this.qName = qName;
  }
}

export function fail(w3cCode: string, message: string): never {
  throw new XPathError(w3cCode, message);
}

/** In quotation marks, and cut short if it is long. */
export function quoted(text: string): string {
  return `"${text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH).replace(HALF_A_PAIR, '')}…` : text}"`;
}

/** For messages: `the string "a"`, `the xs:integer "1"`, `the element p`. */
export function describeItem(item: Item): string {
  if (typeof item === 'string') return `the string ${quoted(item)}`;
  if (typeof item === 'boolean') return `the boolean ${item}`;
  if (item instanceof FunctionItem) return item.describe();
  if (typeof item === 'object') return `the ${item.type} ${quoted(item.toString())}`;
  const kind = NODE_KIND_NAMES[kindOf(item)].replace('-node', '');
  const { lexical } = nameOf(item);
  return lexical === '' ? `a ${kind} node` : `the ${kind} ${lexical}`;
}

export function describeSequence(sequence: Sequence): string {
  if (sequence.length === 1) return describeItem(sequence[0]);
  return sequence.length === 0 ? 'an empty sequence' : `a sequence of ${sequence.length} items`;
}

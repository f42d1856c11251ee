// Judges what a case gave by the assertions of its catalog.

import { ApplyXsltError } from '#dist/errors.js';
import { effectiveBoolean, stringOf } from '#dist/xdm/atomize.js';
import { deepEqual } from '#dist/xdm/deep-equal.js';
import { describeItem } from '#dist/xdm/errors.js';
import { isAtomic, type Item, type Sequence } from '#dist/xdm/items.js';
import { decodeText } from '#dist/xml/decode.js';
import { kindOf, NodeKind } from '#dist/xml/tree.js';
import { normalizeSpace } from '#dist/runtime/strings.js';
import { regexCompiler } from '#dist/xpath31/regex/regex.js';
import type { Verdict } from '../verdict.js';
import { canonical, normalized, parseContent } from './canonical.js';
import type { Entry } from './catalog.js';

/** What a case gave. Each part is worked out when first asked for, and throws if the case does. */
export interface Outcome {
  items(): Sequence;
  serialized(): string;
  /** Evaluates an assertion's expression, with the items as `$result`. */
  evaluate(expression: string, assertion: Entry): Sequence;
  /** Whether an expected error may come from serializing. */
  isSerialized?: boolean;
  /** Whether assert-string-value normalizes space unless it says otherwise. */
  normalizesSpace?: boolean;
  messages?(): Outcome[];
  hasWarned?(): boolean;
  resultDocument?(href: string): Outcome | undefined;
}

/** Says what is wrong, or nothing. */
type Check = (assertion: Entry, outcome: Outcome) => string | undefined;

const compileRegex = regexCompiler();
const SHOWN_BEFORE = 50;

function shownItem(item: Item) {
  if (typeof item !== 'number' || kindOf(item) > NodeKind.Element) return describeItem(item);
  return canonical(normalized([item]), true);
}

export const shown = (items: Sequence) => `(${items.slice(0, 20).map(shownItem).join(', ')})`;

function difference(actual: string, expected: string) {
  if (actual === expected) return undefined;
  let at = 0;
  while (actual[at] === expected[at]) at++;
  const from = Math.max(at - SHOWN_BEFORE, 0);
  const part = (text: string) => JSON.stringify(`${from > 0 ? '…' : ''}${text.slice(from, at + 120)}`);
  return `gives ${part(actual)}, expected ${part(expected)}`;
}

const onItems =
  (test: (items: Sequence, assertion: Entry, outcome: Outcome) => boolean): Check =>
  (assertion, outcome) =>
    test(outcome.items(), assertion, outcome)
      ? undefined
      : `fails ${assertion.name} ${normalizeSpace(assertion.text)}: gives ${shown(outcome.items())}`;

const byExpression = (expressionOf: (text: string) => string) =>
  onItems((_, assertion, outcome) =>
    effectiveBoolean(outcome.evaluate(expressionOf(assertion.text), assertion)),
  );

function isPermutation(items: Sequence, expected: Sequence) {
  const left = [...expected];
  for (const item of items) {
    const index = left.findIndex((other) => deepEqual([item], [other]));
    if (index < 0) return false;
    left.splice(index, 1);
  }
  return left.length === 0;
}

function expectedResource(assertion: Entry) {
  const charset = assertion.attributes.file === undefined ? 'utf-8' : assertion.attributes.encoding;
  return { uri: assertion.baseUri, bytes: assertion.bytes(), charset };
}

function xmlDifference(actual: number, assertion: Entry) {
  const { parent, isDocument } = parseContent(expectedResource(assertion));
  const hasPrefixes = !assertion.flag('ignore-prefixes');
  const text = canonical(actual, hasPrefixes);
  return difference(isDocument ? text.trim() : text, canonical(parent, hasPrefixes));
}

/** Exact, but for line ends and space at either end. XML may also differ in ways that its canonical form does not. */
const assertSerialization: Check = (assertion, outcome) => {
  const tidy = (text: string) => text.replaceAll('\r\n', '\n').trim();
  const found = difference(tidy(outcome.serialized()), tidy(decodeText(expectedResource(assertion))));
  if (found === undefined || !['xml', 'xhtml', undefined].includes(assertion.attributes.method)) return found;
  const actual = { uri: assertion.baseUri, bytes: Buffer.from(outcome.serialized()), charset: 'utf-8' };
  try {
    return xmlDifference(parseContent(actual).parent, assertion) && found;
  } catch {
    return found;
  }
};

const CHECKS: Partial<Record<string, Check>> = {
  assert: byExpression((text) => text),
  'assert-type': byExpression((type) => `$result instance of ${type}`),
  'assert-true': onItems((items) => items.length === 1 && items[0] === true),
  'assert-false': onItems((items) => items.length === 1 && items[0] === false),
  'assert-empty': onItems((items) => items.length === 0),
  'assert-count': onItems((items, { text }) => items.length === Number(text)),
  'assert-eq': onItems((items, assertion, outcome) => {
    if (items.length !== 1) return false;
    if (isAtomic(items[0]) && deepEqual(items, outcome.evaluate(assertion.text, assertion))) return true;
    // An untyped value is read as the expected value's type.
    return effectiveBoolean(outcome.evaluate(`$result = (${assertion.text})`, assertion));
  }),
  'assert-deep-eq': onItems((items, assertion, outcome) =>
    deepEqual(items, outcome.evaluate(assertion.text, assertion)),
  ),
  'assert-permutation': onItems((items, assertion, outcome) =>
    isPermutation(items, outcome.evaluate(assertion.text, assertion)),
  ),
  'assert-string-value': (assertion, outcome) => {
    const tidy = (assertion.flag('normalize-space') ?? outcome.normalizesSpace) ? normalizeSpace : String;
    return difference(tidy(outcome.items().map(stringOf).join(' ')), tidy(assertion.text));
  },
  'assert-xml': (assertion, outcome) => xmlDifference(normalized(outcome.items()), assertion),
  'assert-serialization': assertSerialization,
  'serialization-matches': (assertion, outcome) => {
    const pattern = assertion.bytes().toString();
    if (compileRegex(pattern, assertion.attributes.flags ?? '').single.test(outcome.serialized()))
      return undefined;
    return `fails serialization-matches ${pattern}: gives ${JSON.stringify(outcome.serialized())}`;
  },
  'assert-warning': (_, outcome) => (outcome.hasWarned!() ? undefined : 'gives no warning'),
  'assert-message': ({ children: [inner] }, outcome) => {
    const verdicts = outcome.messages!().map((message) => judge(inner, message));
    if (verdicts.some(({ status }) => status === 'passed')) return undefined;
    return `gives no such message: ${verdicts.map(({ detail }) => detail).join('; ')}`;
  },
  'assert-result-document': ({ attributes: { uri }, children: [inner] }, outcome) => {
    const result = outcome.resultDocument!(uri!);
    const detail = result === undefined ? 'is not written' : judge(inner, result).detail;
    return detail && `${uri} ${detail}`;
  },
};

export function describeError(error: unknown) {
  if (!(error instanceof ApplyXsltError)) return `crashes: ${error instanceof Error ? error.stack : error}`;
  const { w3cCode = error.code, file = '', line } = error.details;
  return `raises ${w3cCode}: ${error.message}${line === undefined ? '' : ` (${file.split('/').pop()}:${line})`}`;
}

/** As in the W3C's reports, another code is not a failure, but is counted. An error without a code is a failure. */
function judgeError(assertion: Entry, outcome: Outcome): Verdict {
  const code = assertion.attributes.code!;
  const expected =
    code === '*' ? code : assertion.expand(code).replace('{http://www.w3.org/2005/xqt-errors}', '');
  try {
    const serializes = outcome.isSerialized || assertion.name === 'assert-serialization-error';
    const result = serializes ? JSON.stringify(outcome.serialized()) : shown(outcome.items());
    return { status: 'failed', detail: `expected ${code}, but gives ${result}` };
  } catch (error) {
    const raised = error instanceof ApplyXsltError ? error.details.w3cCode : undefined;
    if (raised !== undefined && (expected === '*' || raised === expected)) return { status: 'passed' };
    const status = raised === undefined ? 'failed' : 'other-code';
    return { status, detail: `expected ${code}, but ${describeError(error)}` };
  }
}

const isError = ({ name }: Entry) => name === 'error' || name === 'assert-serialization-error';

/** Whether only an error will do. */
export function expectsError(assertion: Entry): boolean {
  if (assertion.name === 'any-of') return assertion.children.every(expectsError);
  return isError(assertion) || (assertion.name === 'all-of' && assertion.children.some(expectsError));
}

export function judge(assertion: Entry, outcome: Outcome): Verdict {
  const { name, children } = assertion;
  if (isError(assertion)) return judgeError(assertion, outcome);
  if (name === 'all-of' || name === 'any-of') {
    const verdicts = children.map((child) => judge(child, outcome));
    const having = (status: string) => verdicts.find((verdict) => verdict.status === status);
    if (name === 'all-of') return having('failed') ?? having('other-code') ?? { status: 'passed' };
    // Where a result is allowed too, an error with another code is simply wrong.
    const otherCode = expectsError(assertion) ? having('other-code') : undefined;
    return having('passed') ?? otherCode ?? { ...(having('failed') ?? verdicts[0]), status: 'failed' };
  }
  try {
    const detail = name === 'not' ? negation(children[0], outcome) : CHECKS[name]!(assertion, outcome);
    return detail === undefined ? { status: 'passed' } : { status: 'failed', detail };
  } catch (error) {
    return { status: 'failed', detail: describeError(error) };
  }
}

/** A case that ends in an error does not pass for that. */
function negation(inner: Entry, outcome: Outcome) {
  if (outcome.isSerialized) outcome.serialized();
  else outcome.items();
  return judge(inner, outcome).status === 'passed' ? `must not pass ${inner.name} ${inner.text}` : undefined;
}

/** Remembers a result, or the error that came in its place. */
export function once<T>(work: () => T): () => T {
  let replay: (() => T) | undefined;
  return () => {
    if (replay === undefined) {
      try {
        const result = work();
        replay = () => result;
      } catch (error) {
        replay = () => {
          throw error;
        };
      }
    }
    return replay();
  };
}

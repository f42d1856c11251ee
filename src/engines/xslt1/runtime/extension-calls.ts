// XPath 1.0's values, to and from the operator's functions in JavaScript.

import { names } from '../../../xml/names.js';
import { stringValue } from '../../../xml/string-value.js';
import { isNodeSet, toString, type Value } from '../../../xpath1/runtime/values.js';
import { argumentOf, extensionFault } from '../../extension-functions.js';
import { newElements } from '../exslt/extension.js';
import type { Run } from './run.js';

function toJavaScript(value: Value): unknown {
  if (isNodeSet(value)) return argumentOf(value.map(stringValue));
  return typeof value === 'object' ? toString(value) : value;
}

function atomicOf(value: unknown, name: string): string | number | boolean {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return Number(value);
  throw extensionFault(name, 'must return a string, a number, a boolean, an array of those, or nothing.');
}

/** XPath 1.0 has no lists but node-sets, so an array becomes `token` elements, as from str:tokenize. */
export function callInJavaScript(run: Run, name: string, args: Value[]): Value {
  const result = run.callExtension(name, args.map(toJavaScript));
  if (result === undefined || result === null) return [];
  if (!Array.isArray(result)) return atomicOf(result, name);
  const texts = result.map((member) => toString(atomicOf(member, name)));
  return newElements(run, names.intern('', 'token', ''), texts);
}

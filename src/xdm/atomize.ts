// Atomization (XPath 3.1 §2.4.2), string values and the effective boolean value (§2.4.3). No tree is validated.

import { stringValue } from '../xml/string-value.js';
import { kindOf, NodeKind } from '../xml/tree.js';
import type { DecimalValue } from './atomic/decimal.js';
import { Family } from './atomic/types.js';
import { describeItem, fail } from './errors.js';
import { checkLength } from '../runtime/limits.js';
import { type Atomic, FunctionItem, type IntegerValue, type Item, type Sequence, untyped } from './values.js';

export function atomizeNode(node: number): Atomic {
  return kindOf(node) <= NodeKind.Text ? untyped(stringValue(node)) : stringValue(node);
}

export function atomize(sequence: Sequence): Atomic[] {
  const atomics: Atomic[] = [];
  for (let index = 0; index < sequence.length; index++) atomizeInto(atomics, sequence[index]);
  return atomics;
}

/** An array may add any number of values. */
function atomizeInto(atomics: Atomic[], item: Item): void {
  if (typeof item === 'number') atomics.push(atomizeNode(item));
  else if (!(item instanceof FunctionItem)) atomics.push(item);
  else {
    const members =
      item.members ?? fail('FOTY0013', `An atomic value is needed here, not ${item.describe()}.`);
    for (const member of members) {
      checkLength(atomics.length + member.length);
      for (const inner of member) atomizeInto(atomics, inner);
    }
  }
}

/** fn:string. */
export function stringOf(item: Item): string {
  if (typeof item === 'string') return item;
  if (typeof item === 'number') return stringValue(item);
  if (item instanceof FunctionItem) fail('FOTY0014', `There is no string value of ${item.describe()}.`);
  return item.toString();
}

export function effectiveBoolean(sequence: Sequence): boolean {
  if (sequence.length === 0) return false;
  const first = sequence[0];
  if (sequence.length === 1 || typeof first === 'number') return itemIsTrue(first);
  fail(
    'FORG0006',
    `A sequence of several items that starts with ${describeItem(first)} is neither true nor false.`,
  );
}

export function itemIsTrue(item: Item): boolean {
  if (typeof item !== 'object') return item !== false && item !== '';
  if (!(item instanceof FunctionItem)) {
    const { family } = item.type;
    if (family === Family.Decimal) return (item as DecimalValue).unscaled !== 0;
    // The other numbers and the kinds of text all have a `value`, which JavaScript judges as XPath does.
    if (family <= Family.AnyUri) return Boolean((item as IntegerValue).value);
  }
  fail('FORG0006', `A condition cannot be ${describeItem(item)}, which is neither true nor false.`);
}

// Whether a value keeps to its type's facets (Part 2 §4.3), in the order in which Xerces asks.

import { stringLength } from '../../../runtime/strings.js';
import type { DateTimeValue } from '../../../xdm/atomic/date-time.js';
import { decimalOf } from '../../../xdm/atomic/numeric.js';
import { quoted } from '../../../xdm/errors.js';
import { type Atomic, BinaryValue, QNameValue } from '../../../xdm/values.js';
import type { Facets, Test, Value } from '../components.js';
import { compareValues, keyOf } from './comparison.js';
import { alternatives, Refusal } from './refusal.js';

function refusal(facet: string, reason: string): Refusal {
  return new Refusal(`cvc-${facet}-valid`, reason);
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function checkPatterns({ patterns }: Facets, text: string): Refusal | undefined {
  for (const pattern of patterns)
    if (!pattern.matches(text)) return refusal('pattern', `does not match the pattern "${pattern.text}"`);
  return undefined;
}

function measure(value: Value): [size: number, unit: string] {
  if (Array.isArray(value)) return [value.length, 'item'];
  if (value instanceof BinaryValue) return [value.bytes.length, 'byte'];
  return [stringLength(value.toString()), 'character'];
}

function checkLength({ length, minLength, maxLength }: Facets, value: Value): Refusal | undefined {
  // A name has no length (§4.3.1.3).
  if ((length ?? minLength ?? maxLength) === undefined || value instanceof QNameValue) return undefined;

  const [size, unit] = measure(value);
  if (maxLength !== undefined && size > maxLength)
    return refusal('maxLength', `has ${counted(size, unit)}, and may have at most ${maxLength}`);
  if (minLength !== undefined && size < minLength)
    return refusal('minLength', `has ${counted(size, unit)}, and must have at least ${minLength}`);
  if (length !== undefined && size !== length)
    return refusal('length', `has ${counted(size, unit)}, and must have exactly ${length}`);
  return undefined;
}

function checkEnumeration({ enumeration }: Facets, value: Value): Refusal | undefined {
  if (enumeration === undefined || enumeration.has(keyOf(value))) return undefined;
  return refusal(
    'enumeration',
    `is not allowed. It must be ${alternatives([...enumeration.values()].map(quoted))}`,
  );
}

function checkDigits({ totalDigits, fractionDigits }: Facets, value: Atomic): Refusal | undefined {
  if ((totalDigits ?? fractionDigits) === undefined) return undefined;

  const { unscaled, scale } = decimalOf(value).normalized();
  if (fractionDigits !== undefined && scale > fractionDigits) {
    const reason = `has ${counted(scale, 'digit')} after the point, and may have at most ${fractionDigits}`;
    return refusal('fractionDigits', reason);
  }
  if (totalDigits === undefined) return undefined;

  const digits = Math.max(String(unscaled).length - (unscaled < 0 ? 1 : 0), scale);
  if (digits <= totalDigits) return undefined;
  return refusal('totalDigits', `has ${digits} digits, and may have at most ${totalDigits}`);
}

/** Each test is negated, so that a value that has no order with the bound fails it. */
function checkBounds(facets: Facets, value: Atomic): Refusal | undefined {
  const { minInclusive, minExclusive, maxInclusive, maxExclusive } = facets;
  if (maxInclusive !== undefined && !(compareValues(value, maxInclusive.value) <= 0))
    return refusal('maxInclusive', `must be at most ${maxInclusive.text}`);
  if (maxExclusive !== undefined && !(compareValues(value, maxExclusive.value) < 0))
    return refusal('maxExclusive', `must be less than ${maxExclusive.text}`);
  if (minInclusive !== undefined && !(compareValues(value, minInclusive.value) >= 0))
    return refusal('minInclusive', `must be at least ${minInclusive.text}`);
  if (minExclusive !== undefined && !(compareValues(value, minExclusive.value) > 0))
    return refusal('minExclusive', `must be greater than ${minExclusive.text}`);
  return undefined;
}

function checkTimezone({ explicitTimezone }: Facets, value: Atomic): Refusal | undefined {
  if (explicitTimezone === undefined || explicitTimezone === 'optional') return undefined;
  const isRequired = explicitTimezone === 'required';
  if (isRequired === ((value as DateTimeValue).timezone !== undefined)) return undefined;
  return refusal('explicitTimezone', isRequired ? 'must have a timezone' : 'must not have a timezone');
}

/** It continues a sentence about what was tested. */
export function describeFailure({ text, message }: Test, outcome: false | string): string {
  const remarks = [message, outcome].filter((remark) => typeof remark === 'string');
  return [`fails the assertion "${text}"`, ...remarks].join('. ').replace(/\.$/, '');
}

function checkAssertions({ assertions }: Facets, value: Value): Refusal | undefined {
  for (const test of assertions) {
    const outcome = test.evaluate(undefined, Array.isArray(value) ? value : [value]);
    if (outcome !== true) return refusal('assertions', describeFailure(test, outcome));
  }
  return undefined;
}

/** All but the patterns, which are about the text. Only atomic types have digits, bounds and timezones. */
export function checkFacets(facets: Facets, value: Value): Refusal | undefined {
  return (
    checkLength(facets, value) ??
    checkEnumeration(facets, value) ??
    checkDigits(facets, value as Atomic) ??
    checkBounds(facets, value as Atomic) ??
    checkTimezone(facets, value as Atomic) ??
    checkAssertions(facets, value)
  );
}

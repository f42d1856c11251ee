// The values that some attribute value templates must have. A fixed one is checked when compiling (XTSE0020), and a
// computed one when it is used (XTDE0030).

import { fail, quoted } from '../../xdm/errors.js';

export const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ...['yes', 'true', '1'].map((word) => [word, true] as const),
  ...['no', 'false', '0'].map((word) => [word, false] as const),
]);

export const FORMS = {
  order: [/^(?:ascending|descending)$/, '"ascending" or "descending"'],
  'case-order': [/^(?:upper|lower)-first$/, '"upper-first" or "lower-first"'],
  'data-type': [/^(?:text|number)$|[:}]/, '"text" or "number"'],
  lang: [/^(?:[a-z]{1,8}(?:-[a-z\d]{1,8})*)?$/i, 'a language code'],
  'letter-value': [/^(?:alphabetic|traditional)$/, '"alphabetic" or "traditional"'],
  'start-at': [/^-?\d+(?:\s+-?\d+)*$/, 'a list of integers'],
  'grouping-size': [/^[+-]?\d+$/, 'an integer'],
} satisfies Record<string, [form: RegExp, wanted: string]>;

export function mustBeMessage(attribute: string, wanted: string, value: string): string {
  return `The "${attribute}" attribute must be ${wanted}, not ${quoted(value)}.`;
}

export function checked(attribute: keyof typeof FORMS, value: string | undefined): string | undefined {
  const [form, wanted] = FORMS[attribute];
  if (value === undefined || form.test(value.trim())) return value?.trim();
  return fail('XTDE0030', mustBeMessage(attribute, wanted, value));
}

export function checkedFlag(attribute: string, value: string): boolean {
  return BOOLEANS.get(value.trim()) ?? fail('XTDE0030', mustBeMessage(attribute, '"yes" or "no"', value));
}

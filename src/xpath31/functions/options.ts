// The conventions for a map of options (Functions and Operators 3.1, §1.5).

import { fail, quoted } from '../../xdm/errors.js';
import type { Item, XdmMap } from '../../xdm/items.js';
import { coercion } from '../../xdm/matching.js';
import { oneAtomic, type SequenceType } from '../../xdm/sequence-type.js';

/** The option's one item, coerced as an argument is; nothing if the option is absent. */
export function optionOf(options: XdmMap | undefined, name: string, type: SequenceType): Item | undefined {
  const value = options?.get(name);
  return value && coercion(type, 'XPTY0004', `The option "${name}"`)(value)[0];
}

export function booleanOption(options: XdmMap | undefined, name: string): boolean | undefined {
  return optionOf(options, name, oneAtomic('boolean')) as boolean | undefined;
}

/** The first choice is the default. */
export function choiceOption<Choice extends string>(
  options: XdmMap | undefined,
  name: string,
  choices: readonly Choice[],
  w3cCode: string,
): Choice {
  const value = optionOf(options, name, oneAtomic('string'))?.toString() ?? choices[0];
  return (
    choices.find((choice) => choice === value) ??
    fail(w3cCode, `The option "${name}" must be one of ${choices.join(', ')}, not ${quoted(value)}.`)
  );
}

// Checks of default and fixed values.

import { atomicTypes } from '../../../xdm/atomic/types.js';
import { quoted } from '../../../xdm/errors.js';
import type { XsdVersion } from '../../validator.js';
import type { SimpleType, ValueConstraint } from '../components.js';
import type { Source } from '../read/source.js';
import { type Key, keyOf } from '../values/comparison.js';
import { readValue } from '../values/reading.js';
import { Refusal } from '../values/refusal.js';

export function checkValueConstraint(
  source: Source,
  type: SimpleType,
  { text, isFixed }: ValueConstraint,
): void {
  const value = readValue(type, text, source);
  const what = isFixed ? 'fixed' : 'default';
  if (value instanceof Refusal) source.warn(`The ${what} value ${quoted(text)} ${value.reason}.`);
  if (type.builtIn === atomicTypes.ID && source.version === '1.0')
    source.warn(`In XSD 1.0, an ID cannot have a ${what} value.`);
}

/** Whether `own` fixes the value, if `inherited` does. */
export function keepsFixed(
  own: ValueConstraint | undefined,
  inherited: ValueConstraint | undefined,
  type: SimpleType | undefined,
  version: XsdVersion,
): boolean {
  if (!inherited?.isFixed) return true;

  const keyOfConstraint = ({ text, namespaces }: ValueConstraint): Key => {
    const value = type === undefined ? text : readValue(type, text, { version, namespaces });
    return value instanceof Refusal ? text : keyOf(value);
  };
  return own !== undefined && own.isFixed && keyOfConstraint(own) === keyOfConstraint(inherited);
}

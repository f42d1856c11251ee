// Map and array constructors, and the lookup operator (XPath 3.1 §3.11).

import { js } from '../../codegen/code.js';
import { ANYTHING } from '../../xdm/sequence-type.js';
import { Effects } from '../effects.js';
import { atomize, coerce } from './coercion.js';
import { listOf, valueAs, valueOf } from './generate.js';
import { computed, type Plan } from './plan.js';
import { ANY_ATOMIC, ITEM, one } from './types.js';

const ARRAY = one({ kind: 'array' });

export function mapConstructor(given: { key: Plan; value: Plan }[]): Plan {
  const entries = given.map(({ key, value }) => [
    coerce(key, one(ANY_ATOMIC), 'XPTY0004', 'A key of a map'),
    value,
  ]);
  return computed(
    one({ kind: 'map' }),
    entries.flat(),
    (emit) => {
      const keys = entries.map(([key]) => valueAs(key, one(ITEM), emit));
      return js`mapOf([${keys}], [${entries.map(([, value]) => listOf(value, emit))}])`;
    },
    Effects.Costly,
  );
}

export function squareArray(members: Plan[]): Plan {
  return computed(
    ARRAY,
    members,
    (emit) => js`arrayOf([${members.map((member) => listOf(member, emit))}])`,
    Effects.Costly,
  );
}

export function curlyArray(items: Plan): Plan {
  return computed(ARRAY, [items], (emit) => js`arrayOfItems(${listOf(items, emit)})`, Effects.Costly);
}

/** Without a key, it gives every value. */
export function lookup(base: Plan, given: Plan | undefined): Plan {
  const key = given && atomize(given);
  const { item } = base.type;
  const values = item.kind === 'map' ? item.value : item.kind === 'array' ? item.member : undefined;
  const type = values === undefined || values.max === 0 ? ANYTHING : { ...ANYTHING, item: values.item };
  if (key === undefined)
    return computed(type, [base], (emit) => js`allValues(${listOf(base, emit)})`, Effects.Costly);
  return computed(type, [base, key], (emit) => {
    if (base.type.min === 1 && base.type.max === 1 && key.type.min === 1 && key.type.max === 1)
      return js`valueFor(${valueAs(base, one(ITEM), emit)}, ${valueAs(key, one(ITEM), emit)})`;
    return js`valuesFor(${listOf(base, emit)}, ${key.type.max > 1 ? valueOf(key, emit) : listOf(key, emit)})`;
  });
}

// Casts and checks that need more than xdm/ offers.

import { words } from '../../runtime/strings.js';
import { cast, type Namespaces, tryCast } from '../../xdm/atomic/cast.js';
import { describeItem, fail } from '../../xdm/errors.js';
import {
  type Atomic,
  type AtomicType,
  EMPTY,
  Family,
  familyOf,
  type Item,
  type Sequence,
} from '../../xdm/items.js';
import { itemTest } from '../../xdm/matching.js';
import { describeItemType, type ItemType } from '../../xdm/sequence-type.js';
import type { DynamicContext } from '../dynamic-context.js';
import type { CallSite } from '../functions/definition.js';

type SiteFacts = Omit<CallSite, 'run' | 'namespaces'> & { namespaces: [string, string][] };

export function siteOf(facts: SiteFacts, run: () => DynamicContext): CallSite {
  return {
    ...facts,
    namespaces: new Map(facts.namespaces),
    get run() {
      return run();
    },
  };
}

export function castNamespaces({ namespaces, defaultElementNamespace }: CallSite): Namespaces {
  return new Map([...namespaces, ['', defaultElementNamespace]]);
}

/** Like `itemCoercion`, but it converts nothing. */
export function itemCheck(type: ItemType, w3cCode: string, role: string): (item: Item) => Item {
  const test = itemTest(type);
  return (item) =>
    test(item)
      ? item
      : fail(w3cCode, `${role} must be ${describeItemType(type)}, not ${describeItem(item)}.`);
}

const isText = (atomic: Atomic): boolean =>
  familyOf(atomic) === Family.String || familyOf(atomic) === Family.Untyped;

/** F&O 3.1 §19.3.6. The built-in list types have at least one item. */
export function castToList(atomic: Atomic | undefined, member: AtomicType): Sequence {
  if (atomic === undefined) return EMPTY;
  if (!isText(atomic)) fail('XPTY0004', `Only a string can be cast to a list, not ${describeItem(atomic)}.`);
  const tokens = words(atomic.toString());
  if (tokens.length === 0) fail('FORG0001', `A list of ${member} cannot be empty.`);
  return tokens.map((token) => cast(token, member));
}

export function tryCastToList(atomic: Atomic, member: AtomicType): Sequence | undefined {
  const items = isText(atomic) ? words(atomic.toString()).map((token) => tryCast(token, member)) : [];
  return items.length > 0 && items.every((item) => item !== undefined) ? items : undefined;
}

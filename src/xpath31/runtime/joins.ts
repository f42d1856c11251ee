// How the keys of a join compare under XPath 3.1's rules.

import type { JoinIndex } from '../../runtime/joins.js';
import { numberOf } from '../../xdm/atomic/cast.js';
import { type Atomic, Family, familyOf, type Item, type Sequence } from '../../xdm/items.js';

function asText(atomic: Atomic): string | undefined {
  const family = familyOf(atomic);
  return family === Family.String || family === Family.Untyped ? atomic.toString() : undefined;
}

/** A float equals the decimals that round to it, so floats cannot go by their doubles. */
function asNumber(atomic: Atomic): number | undefined {
  const family = familyOf(atomic);
  const isNumber = family === Family.Untyped || (family <= Family.Double && family !== Family.Float);
  const number = isNumber ? numberOf(atomic) : NaN;
  return Number.isNaN(number) ? undefined : number;
}

/** The items that could have a key equal to one of the probes. */
export function joinCandidates(index: JoinIndex<Item, Atomic>, probes: readonly Atomic[]): Sequence {
  return index.find(asText, probes.map(asText)) ?? index.find(asNumber, probes.map(asNumber)) ?? index.list;
}

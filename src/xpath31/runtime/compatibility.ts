// XPath 1.0 compatibility mode, for operands whose types are known only now.

import { atomize, effectiveBoolean } from '../../xdm/atomize.js';
import { numberOf } from '../../xdm/cast.js';
import { type Collation, generalCompare, generalEquals } from '../../xdm/compare.js';
import { type Atomic, double, Family, familyOf, isNumericFamily, type Sequence } from '../../xdm/items.js';
import type { Relation } from '../parse/syntax.js';

/** XPath 3.1 §3.5. */
export function compatibleOperand(atomic: Atomic | undefined): Atomic {
  if (atomic === undefined) return double(NaN);
  const family = familyOf(atomic);
  const becomesNumber =
    isNumericFamily(family) || [Family.Boolean, Family.String, Family.Untyped].includes(family);
  return becomesNumber ? double(numberOf(atomic)) : atomic;
}

const isOneBoolean = (items: Sequence): boolean => items.length === 1 && typeof items[0] === 'boolean';

/** XPath 3.1 §3.7.2. */
export function compatibleComparison(
  relation: Relation,
  left: Sequence,
  right: Sequence,
  collation?: Collation,
): boolean {
  if (isOneBoolean(left) || isOneBoolean(right))
    return holds(relation, effectiveBoolean(left), effectiveBoolean(right), collation);
  const others = atomize(right);
  return atomize(left).some((a) => others.some((b) => holds(relation, a, b, collation)));
}

function holds(relation: Relation, a: Atomic, b: Atomic, collation: Collation | undefined): boolean {
  if (relation === '=' || relation === '!=') return areEqual(a, b, collation) === (relation === '=');
  const order = generalCompare(double(numberOf(a)), double(numberOf(b)));
  if (relation === '<' || relation === '>') return relation === '<' ? order < 0 : order > 0;
  return relation === '<=' ? order <= 0 : order >= 0;
}

function areEqual(a: Atomic, b: Atomic, collation: Collation | undefined): boolean {
  const families = [familyOf(a), familyOf(b)];
  if (families.some(isNumericFamily)) return numberOf(a) === numberOf(b);
  if (families.includes(Family.String)) return generalEquals(a.toString(), b.toString(), collation);
  return generalEquals(a, b, collation);
}

// XPath 1.0 compatibility mode, for operands whose types are known only now.

import { numberOf } from '../../xdm/atomic/cast.js';
import { type Collation, generalEquals } from '../../xdm/atomic/compare.js';
import { effectiveBoolean } from '../../xdm/atomize.js';
import {
  type Atomic,
  double,
  DoubleValue,
  Family,
  familyOf,
  isNumericFamily,
  type Sequence,
} from '../../xdm/items.js';
import type { Relation } from '../parse/syntax.js';
import { atomized } from './untyped-values.js';

/** XPath 3.1 §3.5. */
export function compatibleOperand(atomic: Atomic | undefined): Atomic {
  if (atomic === undefined) return double(NaN);
  if (atomic instanceof DoubleValue) return atomic;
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
  const others = atomized(right) as Atomic[];
  for (const a of atomized(left) as Atomic[])
    for (const b of others) if (holds(relation, a, b, collation)) return true;
  return false;
}

function holds(relation: Relation, a: Atomic, b: Atomic, collation: Collation | undefined): boolean {
  if (relation === '=' || relation === '!=') return areEqual(a, b, collation) === (relation === '=');
  const x = numberOf(a);
  const y = numberOf(b);
  if (relation === '<' || relation === '>') return relation === '<' ? x < y : x > y;
  return relation === '<=' ? x <= y : x >= y;
}

function areEqual(a: Atomic, b: Atomic, collation: Collation | undefined): boolean {
  const left = familyOf(a);
  const right = familyOf(b);
  if (isNumericFamily(left) || isNumericFamily(right)) return numberOf(a) === numberOf(b);
  if (left === Family.String || right === Family.String)
    return generalEquals(a.toString(), b.toString(), collation);
  return generalEquals(a, b, collation);
}

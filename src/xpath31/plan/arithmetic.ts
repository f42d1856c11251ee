// Arithmetic (XPath 3.1 §3.5). Integers and doubles need no boxes.

import { type Code, js } from '../../codegen/code.js';
import type { ItemType } from '../../xdm/sequence-type.js';
import type { ArithmeticOperator } from '../parse/syntax.js';
import { atomize, treat } from './coercion.js';
import { firstNumber } from './compatibility.js';
import { boxed, doubleOfItem, itemAs, wholeOfItem } from './forms.js';
import { mapItems, ofOperands } from './mapping.js';
import type { Plan } from './plan.js';
import type { Scope } from './scope.js';
import { ANY_ATOMIC, atomic, DOUBLE, INTEGER, isA, ITEM, optional } from './types.js';

const OPERATIONS: Record<ArithmeticOperator, { general: Code; whole?: Code; double?: Code }> = {
  '+': { general: js`add`, whole: js`addWhole`, double: js`+` },
  '-': { general: js`subtract`, whole: js`subtractWhole`, double: js`-` },
  '*': { general: js`multiply`, whole: js`multiplyWhole`, double: js`*` },
  div: { general: js`divide`, double: js`/` },
  idiv: { general: js`integerDivide`, whole: js`integerDivideWhole` },
  mod: { general: js`modulo`, whole: js`moduloWhole`, double: js`%` },
};

export const isDoubleLike = (item: ItemType): boolean => isA(item, 'double') || isA(item, 'untypedAtomic');
export const isNumberLike = (item: ItemType): boolean => isA(item, 'numeric') || isA(item, 'untypedAtomic');

function operandOf(plan: Plan, operator: string, scope: Scope): Plan {
  const atomized = atomize(plan);
  if (scope.context.isBackwardsCompatible) return firstNumber(atomized);
  return treat(atomized, optional(ANY_ATOMIC), 'XPTY0004', `An operand of "${operator}"`);
}

export function arithmetic(
  operator: ArithmeticOperator,
  leftPlan: Plan,
  rightPlan: Plan,
  scope: Scope,
): Plan {
  const operands = [leftPlan, rightPlan].map((plan) => operandOf(plan, operator, scope));
  const types = operands.map(({ type }) => type.item);
  const [left, right] = types;
  const { general, whole, double } = OPERATIONS[operator];
  if (whole !== undefined && types.every((type) => isA(type, 'integer')))
    return ofOperands(
      operands,
      INTEGER.item,
      ([a, b]) => js`${whole}(${wholeOfItem(a, left)}, ${wholeOfItem(b, right)})`,
    );
  if (double !== undefined && types.every(isNumberLike) && types.some(isDoubleLike))
    return ofOperands(
      operands,
      DOUBLE.item,
      ([a, b]) => js`(${doubleOfItem(a, left)} ${double} ${doubleOfItem(b, right)})`,
    );
  let result = types.every(isNumberLike) ? atomic('numeric') : ANY_ATOMIC;
  if (types.every((type) => isA(type, 'decimal'))) result = atomic('decimal');
  if (operator === 'idiv') result = INTEGER.item;
  return ofOperands(operands, result, ([a, b], emit) =>
    itemAs(js`${general}(${boxed(a, left, emit)}, ${boxed(b, right, emit)})`, ITEM, result, emit),
  );
}

export function signed(kind: 'negation' | 'unary-plus', plan: Plan, scope: Scope): Plan {
  const negates = kind === 'negation';
  const operand = operandOf(plan, negates ? '-' : '+', scope);
  const { item } = operand.type;
  if (isDoubleLike(item))
    return mapItems(
      operand,
      DOUBLE.item,
      (code) => js`(${negates ? js`-` : js`+`}${doubleOfItem(code, item)})`,
    );
  if (negates && isA(item, 'integer'))
    return mapItems(operand, INTEGER.item, (code) => js`negateWhole(${wholeOfItem(code, item)})`);
  const operation = negates ? js`negate` : js`unaryPlus`;
  return mapItems(
    operand,
    atomic(isA(item, 'decimal') ? 'decimal' : 'numeric'),
    (code, emit) => js`${operation}(${boxed(code, item, emit)})`,
  );
}

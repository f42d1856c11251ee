// Value, general and node comparisons (XPath 3.1 §3.7).

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { eachInList } from '../../codegen/lists.js';
import type { ItemType } from '../../xdm/sequence-type.js';
import type { Relation } from '../parse/syntax.js';
import { isDoubleLike, isNumberLike } from './arithmetic.js';
import { atomize, treat } from './coercion.js';
import { boxed, doubleOfItem, itemAs, textOfItem, wholeOfItem } from './forms.js';
import { listOf, someOf, valueAs } from './generate.js';
import { mapItems, ofOperands } from './mapping.js';
import { computed, type Plan } from './plan.js';
import { boundsOf } from './ranges.js';
import { mayBeKept } from './reuse.js';
import type { Scope } from './scope.js';
import {
  ANY_ATOMIC,
  BOOLEAN,
  DOUBLE,
  isA,
  isExact,
  isOne,
  isText,
  ITEM,
  NODE,
  optional,
  STRING,
} from './types.js';

const OPERATORS: Record<Relation, Code> = {
  '=': js`===`,
  '!=': js`!==`,
  '<': js`<`,
  '<=': js`<=`,
  '>': js`>`,
  '>=': js`>=`,
};
export const CONVERSES: Record<Relation, Relation> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

const isEquality = (relation: Relation): boolean => relation === '=' || relation === '!=';
const isStringLike = ({ type, ofNodes }: Plan): boolean =>
  ofNodes !== undefined || isA(type.item, 'untypedAtomic') || isA(type.item, 'string');

interface Pairing {
  /** The operands, which stay nodes where only their text is wanted. */
  left: Plan;
  right: Plan;
  /** Compares an item of each. It writes no statement. */
  test(left: Code, right: Code, emit: Emitter): Code;
}

function pairing(relation: Relation, left: Plan, right: Plan, isGeneral: boolean, scope: Scope): Pairing {
  const operator = OPERATORS[relation];
  if (isStringLike(left) && isStringLike(right) && scope.collation === undefined) {
    const [a, b] = [left.ofNodes ?? left, right.ofNodes ?? right];
    return { left: a, right: b, test: (x, y) => compareText(relation, x, a.type.item, y, b.type.item) };
  }
  const types = [left.type.item, right.type.item];
  const [a, b] = types;
  const test = (x: Code, y: Code, emit: Emitter): Code => {
    if (types.every((type) => isA(type, 'integer')))
      return js`(${wholeOfItem(x, a)} ${operator} ${wholeOfItem(y, b)})`;
    if (types.every((type) => isA(type, 'boolean'))) return js`(${x} ${operator} ${y})`;
    const areNumbers = types.every((type) => (isGeneral ? isNumberLike(type) : isA(type, 'numeric')));
    if (areNumbers && types.some(isDoubleLike) && !types.every(isText))
      return js`(${doubleOfItem(x, a)} ${operator} ${doubleOfItem(y, b)})`;
    const args = [boxed(x, a, emit), boxed(y, b, emit), scope.collationCode(emit)];
    if (isGeneral && !types.every(isNumberLike) && !types.some((type) => isA(type, 'string')))
      args.push(scope.namespacesCode(emit));
    if (!isEquality(relation))
      return js`(${isGeneral ? js`generalCompare` : js`valueCompare`}(${args}) ${operator} 0)`;
    return negatedIf(relation === '!=', js`${isGeneral ? js`generalEquals` : js`valueEquals`}(${args})`);
  };
  return { left, right, test };
}

const negatedIf = (condition: boolean, code: Code): Code => (condition ? js`!${code}` : code);

function compareText(relation: Relation, x: Code, a: ItemType, y: Code, b: ItemType): Code {
  if (!isEquality(relation))
    return js`(compareCodepoints(${textOfItem(x, a)}, ${textOfItem(y, b)}) ${OPERATORS[relation]} 0)`;
  if (a.kind === 'node') return negatedIf(relation === '!=', js`hasValue(${x}, ${textOfItem(y, b)})`);
  if (b.kind === 'node') return compareText(relation, y, b, x, a);
  return js`(${textOfItem(x, a)} ${OPERATORS[relation]} ${textOfItem(y, b)})`;
}

function withShortcut(plan: Plan, relation: Relation, left: Plan, right: Plan, scope: Scope): Plan {
  return scope.collation === undefined ? { ...plan, comparison: { relation, left, right } } : plan;
}

export function valueComparison(relation: Relation, leftPlan: Plan, rightPlan: Plan, scope: Scope): Plan {
  const [a, b] = [leftPlan, rightPlan].map((plan) =>
    treat(atomize(plan), optional(ANY_ATOMIC), 'XPTY0004', 'An operand of a value comparison'),
  );
  const { left, right, test } = pairing(relation, a, b, false, scope);
  return withShortcut(
    ofOperands([left, right], BOOLEAN.item, ([x, y], emit) => test(x, y, emit)),
    relation,
    a,
    b,
    scope,
  );
}

export function generalComparison(relation: Relation, leftPlan: Plan, rightPlan: Plan, scope: Scope): Plan {
  const atomized = [atomize(leftPlan), atomize(rightPlan)];
  const operands = scope.context.isBackwardsCompatible ? compatibleOperands(relation, atomized) : atomized;
  if (operands === undefined) {
    return computed(BOOLEAN, [leftPlan, rightPlan], (emit) => {
      const lists = [leftPlan, rightPlan].map((plan) => emit.constant(listOf(plan, emit)));
      return js`compatibleComparison(${relation}, ${lists}, ${scope.collationCode(emit)})`;
    });
  }
  const [a, b] = operands;
  const plan = computed(BOOLEAN, [a, b], (emit) => {
    const [items, text] = isOneString(a) ? [rightPlan, a] : [leftPlan, b];
    if (
      relation === '=' &&
      isOneString(text) &&
      items.type.item.kind === 'item' &&
      items.atomized === undefined &&
      scope.collation === undefined
    )
      return js`someEqualsText(${listOf(items, emit)}, ${valueAs(text, STRING, emit)})`;
    const member =
      relation === '=' ? (membership(a, b, scope, emit) ?? membership(b, a, scope, emit)) : undefined;
    return member ?? somePair(pairing(relation, a, b, true, scope), emit);
  });
  return withShortcut(plan, relation, a, b, scope);
}

const isOneString = ({ type }: Plan): boolean =>
  isOne(type) && isA(type.item, 'string') && isExact(type.item);

/** In XPath 1.0 compatibility mode, operands for which the usual rules give the same, if the types tell. */
function compatibleOperands(relation: Relation, operands: Plan[]): Plan[] | undefined {
  const isNumber = ({ type }: Plan): boolean => isA(type.item, 'numeric');
  if (!operands.every((operand) => isStringLike(operand) || isNumber(operand))) return undefined;
  if (
    operands.every(({ type }) => isA(type.item, 'integer')) ||
    (isEquality(relation) && !operands.some(isNumber))
  )
    return operands;
  return operands.map((operand) => {
    const source = operand.ofNodes ?? operand;
    const { item } = source.type;
    return mapItems(source, DOUBLE.item, (code) =>
      isNumber(source) ? doubleOfItem(code, item) : js`numberOf(${textOfItem(code, item)})`,
    );
  });
}

/** `=` against a range, a list of strings, or many strings, without trying each. */
function membership(probe: Plan, set: Plan, scope: Scope, emit: Emitter): Code | undefined {
  if (set.range !== undefined && isA(probe.type.item, 'integer')) {
    const [from, to] = boundsOf(set.range, emit);
    const whole = (item: Code): Code => wholeOfItem(item, probe.type.item);
    return someOf(probe, emit, (item) => js`(${whole(item)} >= ${from} && ${whole(item)} <= ${to})`);
  }
  if (set.type.max <= 1 || !isStringLike(probe) || !isStringLike(set) || scope.collation !== undefined)
    return undefined;
  const source = probe.ofNodes ?? probe;
  const members = set.ofNodes ?? set;
  // Only a list that is kept, or a variable's, is the same list next time.
  if (members.each !== undefined && !mayBeKept(members, emit)) return undefined;
  if (set.literals === undefined && probe.literals !== undefined) return undefined;
  const list = emit.constant(listOf(members, emit));
  const sets =
    set.literals === undefined
      ? js`(${emit.runVariable()} ??= new TextSets())`
      : emit.instance(js`new TextSets()`);
  return someOf(source, emit, (item) => js`${sets}.has(${list}, ${textOfItem(item, source.type.item)})`);
}

function somePair({ left, right, test }: Pairing, emit: Emitter): Code {
  if (left.type.max > 1 && right.type.max > 1) {
    const list = emit.constant(listOf(right.unordered ?? right, emit));
    return someOf(left, emit, (x) => {
      const found = emit.variable(js`false`);
      eachInList(list, emit, (y) =>
        emit.line(
          js`if (${test(x, itemAs(y, ITEM, right.type.item, emit), emit)}) { ${found} = true; break; }`,
        ),
      );
      return found;
    });
  }
  // The operand of at most one item goes outside, so that it is evaluated once.
  if (left.type.max < right.type.max)
    return someOf(left, emit, (x) => someOf(right, emit, (y) => test(x, y, emit)));
  return someOf(right, emit, (y) => someOf(left, emit, (x) => test(x, y, emit)));
}

export function nodeComparison(relation: Relation, left: Plan, right: Plan): Plan {
  const operands = [left, right].map((plan) =>
    treat(plan, optional(NODE), 'XPTY0004', 'An operand of a node comparison'),
  );
  return ofOperands(operands, BOOLEAN.item, ([x, y]) =>
    relation === '=' ? js`(${x} === ${y})` : js`(compareOrder(${x}, ${y}) ${OPERATORS[relation]} 0)`,
  );
}

// Sequences, conditions and loops.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { Order } from '../../xml/axes.js';
import { Effects } from '../effects.js';
import { FocusBindings } from './focus.js';
import { boxed } from './forms.js';
import { freeingTrees } from './freeing.js';
import { booleanOf, eachOf, heldOf, listOf, mayBeSpan, shortCircuit, someOf, valueOf } from './generate.js';
import { EMPTY_PLAN } from './literals.js';
import { Binding, computed, type Plan, traitsOf } from './plan.js';
import { BOOLEAN, concatenatedType, eitherType, isOne, one, repeatedType } from './types.js';

export function sequence(given: Plan[]): Plan {
  const operands = given.filter((operand) => operand.literals?.length !== 0);
  if (operands.length <= 1) return operands[0] ?? EMPTY_PLAN;
  const plan: Plan = {
    type: operands.map(({ type }) => type).reduce(concatenatedType),
    ...traitsOf(operands),
    operands,
    parts: (_, part) => operands.forEach((operand, index) => part(operand, index === operands.length - 1)),
  };
  if (operands.every(({ type }) => isOne(type))) {
    const array = (emit: Emitter): Code =>
      js`[${operands.map((operand) => boxed(valueOf(operand, emit), operand.type.item, emit))}]`;
    if (operands.every(({ literals }) => literals !== undefined))
      return {
        ...plan,
        literals: operands.flatMap(({ literals }) => literals!),
        value: (emit) => emit.shared(array(emit)),
      };
    if (!(plan.effects & Effects.Acts)) plan.value = array;
  } else if (operands.some(mayBeSpan)) {
    plan.held = (emit) =>
      operands
        .map((operand) => emit.constant(mayBeSpan(operand) ? heldOf(operand, emit) : listOf(operand, emit)))
        .reduce((left, right) => emit.constant(js`concatenated(${left}, ${right})`));
  }
  return plan;
}

export interface Branch {
  condition: Plan;
  result: Plan;
}

/** The result of the first branch whose condition holds. */
export function choose(branches: Branch[], otherwise: Plan): Plan {
  const results = [...branches.map(({ result }) => result), otherwise];
  const orders = results.map(({ type, order }) => (type.max <= 1 ? Order.Single : (order ?? Order.Unknown)));
  return {
    type: results.map(({ type }) => type).reduce(eitherType),
    order: orders.reduce((left, right) => Math.max(left, right)),
    ...traitsOf([...branches.map(({ condition }) => condition), ...results]),
    select: (emit, result) => {
      if (branches.length === 1) {
        emit.block(js`if (${booleanOf(branches[0].condition, emit)})`, () => result(branches[0].result));
        return emit.otherwise(() => result(otherwise));
      }
      emit.escapable((leave) => {
        for (const branch of branches) {
          emit.block(js`if (${booleanOf(branch.condition, emit)})`, () => {
            result(branch.result);
            emit.line(leave);
          });
        }
        result(otherwise);
      });
    },
  };
}

export function toBoolean(plan: Plan): Plan {
  return plan.type === BOOLEAN ? plan : computed(BOOLEAN, [plan], (emit) => booleanOf(plan, emit));
}

export function negated(plan: Plan): Plan {
  return computed(BOOLEAN, [plan], (emit) => js`!${booleanOf(plan, emit)}`);
}

/** `and` or `or`. An operand is evaluated only if those before it have not settled the result. */
export function connective(kind: 'and' | 'or', operands: Plan[]): Plan {
  const value = (emit: Emitter): Code => {
    let result = booleanOf(operands[0], emit);
    for (const operand of operands.slice(1))
      result = shortCircuit(kind, result, () => booleanOf(operand, emit), emit);
    return js`(${result})`;
  };
  return { ...computed(BOOLEAN, operands, value), conjuncts: kind === 'and' ? operands : undefined };
}

type Loop = (emit: Emitter, write: () => void) => void;

/** `loop` writes a loop over the source that binds `bound`. */
export function repeated(source: Plan, given: Plan, bound: readonly Binding[], loop: Loop): Plan {
  const body = source.type.max > 1 ? freeingTrees(given) : given;
  return {
    type: repeatedType(source.type, body.type),
    ...traitsOf([source, body], source.type.max > 1 ? Effects.Costly : Effects.None, bound),
    each: (emit, itemBody) => loop(emit, () => eachOf(body, emit, itemBody)),
    parts: (emit, part) => loop(emit, () => part(body, source.type.max <= 1)),
  };
}

/** `source ! body`. */
export function forEach(source: Plan, planBody: (focus: FocusBindings) => Plan): Plan {
  const focus = new FocusBindings(source.type.item);
  return withFocusOnEach(source, focus, planBody(focus));
}

/** For a body that was planned with that focus. */
export function withFocusOnEach(source: Plan, focus: FocusBindings, body: Plan): Plan {
  return repeated(source, body, focus.bindings, (emit, write) => focus.loop(source, body, emit, write));
}

/** `for $variable in source return body`. */
export function forIn(source: Plan, planBody: (variable: Plan) => Plan): Plan {
  const variable = new Binding(one(source.type.item));
  return repeated(source, planBody(variable), [variable], (emit, write) =>
    eachOf(source, emit, (item) => {
      variable.bind(emit, item);
      write();
    }),
  );
}

export function quantified(kind: 'some' | 'every', source: Plan, planTest: (variable: Plan) => Plan): Plan {
  const variable = new Binding(one(source.type.item));
  const test = freeingTrees((kind === 'some' ? toBoolean : negated)(planTest(variable)));
  const value = (emit: Emitter): Code => {
    const found = someOf(source, emit, (item) => {
      variable.bind(emit, item);
      return valueOf(test, emit);
    });
    return kind === 'some' ? found : js`!${found}`;
  };
  return {
    type: BOOLEAN,
    ...traitsOf([source, test], source.type.max > 1 ? Effects.Costly : Effects.None, [variable]),
    value,
  };
}

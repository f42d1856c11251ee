// xsl:iterate (XSLT 3.0 §7.2). Nothing runs after xsl:next-iteration or xsl:break, so they only set variables.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { coerce } from '../../../xpath31/plan/coercion.js';
import { sequence } from '../../../xpath31/plan/flow.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { freeingTrees } from '../../../xpath31/plan/freeing.js';
import { storedAs } from '../../../xpath31/plan/generate.js';
import { EMPTY_PLAN } from '../../../xpath31/plan/literals.js';
import { Binding, Effects, type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { ANYTHING, concatenatedType, isAtomics, repeatedType } from '../../../xpath31/plan/types.js';
import { jumpsInTailOf } from '../parse/constraints.js';
import { refuse } from '../parse/context.js';
import { type Instruction, partsOf, type Xsl } from '../parse/model.js';
import { planBinding } from './bindings.js';
import { ABSENT, ITERATION, withoutRule } from './context.js';
import { action, atElement, planXPath } from './expressions.js';
import { planBody, planValue } from './instructions.js';

interface Parameter {
  name: string;
  initial: Plan;
  binding: Binding;
  /** The variable that holds its value for the next pass. */
  next?: Code;
}

interface Iteration extends Plan {
  jumps: Instruction[];
  parameters: Parameter[];
  /** The variable that xsl:break sets. */
  isBroken?: Code;
}

export function planIterate(instruction: Xsl<'iterate'>, scope: Scope): Plan {
  const items = planXPath(instruction.select, scope);
  let outer = scope;
  const parameters = partsOf(instruction, 'param').map((parameter): Parameter => {
    const planned = {
      name: parameter.name,
      initial: planBinding(parameter, outer),
      binding: new Binding(parameter.as ?? ANYTHING),
    };
    outer = outer.withVariable(parameter.name, planned.binding);
    return planned;
  });
  const iteration: Iteration = { ...ABSENT, jumps: jumpsInTailOf(instruction), parameters };
  const focus = new FocusBindings(items.type.item);
  const pass = planBody(instruction, withoutRule(outer.withFocus(focus)).withVariable(ITERATION, iteration));
  const body = parameters.every(({ binding }) => isAtomics(binding.type)) ? freeingTrees(pass) : pass;
  const [ending] = partsOf(instruction, 'on-completion');
  const completion = ending
    ? atElement(ending, withoutRule(outer.withFocus(undefined)), (here) => planValue(ending, here))
    : EMPTY_PLAN;

  const takeNext = ({ binding, next }: Parameter, emit: Emitter): void =>
    binding.bind(emit, emit.variable(next!));
  const parts: Plan['parts'] = (emit, part) => {
    for (const parameter of parameters) {
      parameter.next = emit.variable(storedAs(parameter.initial, parameter.binding.type, emit));
      takeNext(parameter, emit);
    }
    const isBroken = (iteration.isBroken = emit.variable(js`false`));
    emit.escapable((leave) => {
      focus.loop(items, body, emit, () => {
        for (const parameter of parameters) takeNext(parameter, emit);
        part(body, false);
        emit.line(js`if (${isBroken}) ${leave}`);
      });
      for (const parameter of parameters) takeNext(parameter, emit);
      part(completion, true);
    });
  };
  const bound = [...focus.bindings, ...parameters.map(({ binding }) => binding)];
  return {
    type: { ...concatenatedType(repeatedType(items.type, body.type), completion.type), min: 0 },
    ...traitsOf(
      [items, body, completion, ...parameters.map(({ initial }) => initial)],
      Effects.Costly,
      bound,
    ),
    parts,
  };
}

export function planJump(jump: Xsl<'break' | 'next-iteration'>, scope: Scope): Plan {
  const iteration = scope.local(ITERATION) as Iteration | undefined;
  if (iteration === undefined) refuse('XTSE0010', `xsl:${jump.kind} must be inside xsl:iterate.`);
  if (!iteration.jumps.includes(jump))
    refuse('XTSE3120', `xsl:${jump.kind} must be the last thing that xsl:iterate does.`);
  if (jump.kind === 'break')
    return sequence([
      planValue(jump, scope),
      action([], (emit) => emit.line(js`${iteration.isBroken} = true;`)),
    ]);
  return sequence(
    partsOf(jump, 'with-param').map((passed) => {
      const parameter = iteration.parameters.find(({ name }) => name === passed.name)!;
      const { type } = parameter.binding;
      const value = coerce(planBinding(passed, scope), type, 'XTTE0590', `The parameter $${passed.name}`);
      return action([value], (emit) => emit.line(js`${parameter.next} = ${storedAs(value, type, emit)};`));
    }),
  );
}

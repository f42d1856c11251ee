// xsl:iterate (XSLT 3.0 §7.2). Nothing runs after xsl:next-iteration or xsl:break, so they only set variables.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import { coerce } from '../../../xpath31/plan/coercion.js';
import { sequence } from '../../../xpath31/plan/flow.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { freeingTrees, hasTreesToFree, withMark, writeSweep } from '../../../xpath31/plan/freeing.js';
import { storedAs, valueOf, writeTo } from '../../../xpath31/plan/generate.js';
import { EMPTY_PLAN } from '../../../xpath31/plan/literals.js';
import { Binding, computed, type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { concatenatedType, isAtomics, repeatedType } from '../../../xpath31/plan/types.js';
import { jumpsInTailOf } from '../parse/constraints.js';
import { refuse } from '../parse/context.js';
import { type Instruction, partsOf, type Xsl } from '../parse/model.js';
import { action } from './actions.js';
import { planBinding } from './bindings.js';
import { ABSENT, ITERATION, withoutRule } from './context.js';
import { atElement, planXPath } from './expressions.js';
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
  const carriers = parameters.filter(({ binding }) => !isAtomics(binding.type));
  const isSwept = carriers.length > 0 && hasTreesToFree(pass);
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
    const isBroken = emit.variable(js`false`);
    iteration.isBroken = isBroken;

    const writeLoop = (source: Plan, body: Plan, leave: Code): void =>
      focus.loop(source, pass, emit, () => {
        for (const parameter of parameters) takeNext(parameter, emit);
        part(body, false);
        emit.line(js`if (${isBroken}) ${leave}`);
      });

    emit.escapable((leave) => {
      if (isSwept) {
        const source = madeBeforehand(items, emit);
        const sweeper = emit.variable(js`new Sweeper()`);
        const variables = carriers.map(({ next }) => next!);
        withMark(emit, (mark) => writeLoop(source, sweptPass(pass, sweeper, mark, variables), leave));
      } else {
        writeLoop(items, freeingTrees(pass), leave);
      }
      for (const parameter of parameters) takeNext(parameter, emit);
      part(completion, true);
    });
  };

  const bound = [...focus.bindings, ...parameters.map(({ binding }) => binding)];
  return {
    type: { ...concatenatedType(repeatedType(items.type, pass.type), completion.type), min: 0 },
    ...traitsOf(
      [items, pass, completion, ...parameters.map(({ initial }) => initial)],
      Effects.Costly,
      bound,
    ),
    parts,
  };
}

/** Trees that the items need must lie below those that the passes make. */
function madeBeforehand(items: Plan, emit: Emitter): Plan {
  if (!(items.effects & Effects.MakesNodes)) return items;
  const value = emit.constant(valueOf(items, emit));
  return computed(items.type, [], () => value);
}

/** One pass, which then frees the loop's trees but for those in the parameters and in the results so far. */
function sweptPass(pass: Plan, sweeper: Code, mark: Code, parameters: Code[]): Plan {
  const { type, free, effects } = pass;
  const write = (emit: Emitter, out: Code): void => {
    writeTo(out, pass, emit);
    writeSweep(sweeper, mark, parameters, emit, out);
  };
  const value = (emit: Emitter): Code => {
    const result = emit.variable(valueOf(pass, emit));
    if (isAtomics(type)) {
      writeSweep(sweeper, mark, parameters, emit);
      return result;
    }
    // A result that has been given cannot move again.
    emit.block(js`if (${type.max > 1 ? js`${result}.length > 0` : js`${result} !== undefined`})`, () => {
      writeSweep(js`sharedSweeper`, mark, [result, ...parameters], emit);
      emit.line(js`${mark} = nodes.count;`);
    });
    emit.otherwise(() => writeSweep(sweeper, mark, parameters, emit));
    return result;
  };
  return { type, free, effects, write, value };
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

  const changes = partsOf(jump, 'with-param').map((passed) => {
    const parameter = iteration.parameters.find(({ name }) => name === passed.name)!;
    const { type } = parameter.binding;
    return {
      parameter,
      type,
      value: coerce(planBinding(passed, scope), type, 'XTTE0590', `The parameter $${passed.name}`),
    };
  });
  return action(
    changes.map(({ value }) => value),
    (emit) => {
      // If one value fails, xsl:try may go on with the parameters, which must all be as they were.
      const values = changes.map(({ value, type }) => emit.constant(storedAs(value, type, emit)));
      changes.forEach(({ parameter }, index) => emit.line(js`${parameter.next} = ${values[index]};`));
    },
  );
}

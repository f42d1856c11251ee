// Trees are freed in the order of a stack. Once a value has been copied to an output, or is atomic, the trees that
// were made while computing it can go.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { eachOf, heldOf, mayBeSpan, valueOf, writeTo } from './generate.js';
import { Effects, type Plan } from './plan.js';
import { isAtomics } from './types.js';

/** Frees the trees that `body`'s code makes. `owner` is `nodes`, or an Output, which knows if it still needs them. */
export function freeingTreesIn(owner: Code, emit: Emitter, body: () => void): void {
  const mark = emit.variable(js`nodes.count`);
  emit.block(js``, () => {
    emit.current.onEscape = js`${mark} = nodes.count;`;
    body();
  });
  emit.line(js`if (${mark} !== nodes.count) ${owner}.release(${mark});`);
}

/** The same value, for the body of a loop or of a routine. */
export function freeingTrees(plan: Plan): Plan {
  const { type, free, effects, order } = plan;
  if (!(effects & Effects.MakesNodes)) return plan;
  const write = (emit: Emitter, out: Code): void => freeingTreesIn(out, emit, () => writeTo(out, plan, emit));
  if (!isAtomics(type)) {
    const each: Plan['each'] = plan.each && ((emit, body) => eachOf(plan, emit, body));
    return { type, free, effects, order, write, each, select: (_, result) => result(plan) };
  }
  const freeing = (generate: typeof valueOf) => (emit: Emitter) => {
    const result = emit.variable(js`undefined`);
    freeingTreesIn(js`nodes`, emit, () => emit.line(js`${result} = ${generate(plan, emit)};`));
    return result;
  };
  return {
    type,
    free,
    effects,
    value: freeing(valueOf),
    held: mayBeSpan(plan) ? freeing(heldOf) : undefined,
  };
}

// Trees are freed in the order of a stack. Once a value has been copied to an output, or is atomic, the trees that
// were made while computing it can go. A value that may hold nodes is swept (see xdm/sweeping.ts).

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { Effects } from '../effects.js';
import { isOn } from '../optimizations.js';
import { atomize } from './coercion.js';
import { eachOf, heldOf, mayBeSpan, valueOf, writeTo } from './generate.js';
import type { Plan, Traits } from './plan.js';
import { isAtomics } from './types.js';

/** Writes `body`, and gives it the mark above which lie the trees that it made for its own use. */
export function withMark(emit: Emitter, body: (mark: Code) => void): Code {
  const mark = emit.variable(js`nodes.count`);
  emit.block(js``, () => {
    emit.current.onEscape = js`${mark} = nodes.count;`;
    body(mark);
  });
  return mark;
}

/** Frees the trees that `body`'s code makes. `owner` is `nodes`, or an Output, which knows if it still needs them. */
export function freeingTreesIn(owner: Code, emit: Emitter, body: () => void): void {
  if (!isOn('freeing')) return body();
  const mark = withMark(emit, body);
  emit.line(js`if (${mark} !== nodes.count) ${owner}.release(${mark});`);
}

export const hasTreesToFree = ({ effects }: Traits): boolean =>
  (effects & Effects.MakesNodes) !== 0 && isOn('freeing');

/** Frees the trees from `mark` on that neither an Output nor some variables, of types that are not atomic, refer to. */
export function writeSweep(sweeper: Code, mark: Code, variables: Code[], emit: Emitter, out?: Code): void {
  if (variables.length === 0) return emit.line(js`${out ?? js`nodes`}.release(${mark});`);
  const sweep =
    out === undefined
      ? js`${sweeper}.sweep(${mark}, [${variables}])`
      : js`${out}.sweep(${mark}, [${variables}], ${sweeper})`;
  emit.line(js`if (${sweeper}.isDue(${mark})) [${variables}] = ${sweep};`);
}

/** The same value, for the body of a loop or of a routine. */
export function freeingTrees(plan: Plan): Plan {
  const { type, free, effects, order } = plan;
  if (!hasTreesToFree(plan)) return plan;

  if (!isAtomics(type)) {
    const write = (emit: Emitter, out: Code): void =>
      freeingTreesIn(out, emit, () => writeTo(out, plan, emit));
    if (effects & Effects.MakesScratch) {
      const atomized = (): Plan => freeingTrees(atomize(plan));
      return { type, free, effects, order, write, atomized, value: (emit) => sweptValue(plan, emit) };
    }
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

function sweptValue(plan: Plan, emit: Emitter): Code {
  const result = emit.variable(js`undefined`);
  const mark = withMark(emit, () => emit.line(js`${result} = ${valueOf(plan, emit)};`));
  return emit.variable(js`swept(${mark}, ${result})`);
}

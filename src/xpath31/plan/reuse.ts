// Keeps a costly value for as long as the bindings that it reads stay the same: for the whole run if it reads none,
// for each document if it reads only a root, and otherwise across the loops that lie inside all of its bindings.
// It is still computed where it is first needed, so nothing is evaluated that would not have been.

import { type Code, js } from '../../codegen/code.js';
import type { Block, Emitter } from '../../codegen/emitter.js';
import { type Binding, Effects, type Plan } from './plan.js';
import { isAtomics } from './types.js';

/** For each block that computes a kept value, the bindings which that value reads. */
const keptFor = new WeakMap<Block, readonly Binding[]>();

/** Allows a plan's value to be kept, if that is safe and could pay. */
export function movable(plan: Plan): Plan {
  const { effects, type } = plan;
  if (plan.isMovable || !(effects & Effects.Costly) || effects & Effects.Acts) return plan;
  return effects & Effects.MakesNodes && !isAtomics(type) ? plan : { ...plan, isMovable: true };
}

const isForWholeDocument = ({ free }: Plan): boolean => free.length === 1 && free[0].role === 'root';

/** The outermost block that runs often while the plan's bindings stay the same. */
function invariantLoop({ free }: Plan, emit: Emitter): Block | undefined {
  const depth = free.reduce((deepest, { block }) => Math.max(deepest, block?.depth ?? Infinity), 0);
  let loop: Block | undefined;
  for (let block = emit.current; block.depth > depth; block = block.outer!)
    if (block.before !== undefined) loop = block;
  return loop;
}

/** Whether this place is already reached only once for each value of the plan's bindings. */
function runsOnce({ free }: Plan, emit: Emitter): boolean {
  for (let block: Block | undefined = emit.current; block !== undefined; block = block.outer) {
    if (block.before !== undefined) return false;
    const kept = keptFor.get(block);
    if (kept !== undefined) return kept.every((binding) => free.includes(binding));
  }
  return false;
}

export function isReused(plan: Plan, emit: Emitter): boolean {
  if (plan.isMovable !== true || runsOnce(plan, emit)) return false;
  return plan.free.length === 0 || isForWholeDocument(plan) || invariantLoop(plan, emit) !== undefined;
}

/** `compute` writes the evaluation. In generated code, `null` stands for a value that is not yet known. */
export function reusedValue(plan: Plan, emit: Emitter, compute: () => Code): Code {
  if (isForWholeDocument(plan)) {
    return keptValue(plan, js`new DocumentMemo()`, plan.free[0].value(emit), emit, compute);
  }
  if (plan.free.length === 0) return keptValue(plan, js`new RunMemo()`, js`0`, emit, compute);
  const value = emit.name(js`kept`);
  emit.fill(invariantLoop(plan, emit)!.before!, () => emit.line(js`let ${value} = null;`));
  computeOnce(plan, value, emit, () => emit.line(js`${value} = ${compute()};`));
  return value;
}

/** Keeps a value in a memo of the run's, under a key that stands for all of the plan's bindings. */
export function keptValue(plan: Plan, newMemo: Code, key: Code, emit: Emitter, compute: () => Code): Code {
  const memo = emit.runVariable();
  const constantKey = emit.constant(key);
  const value = emit.variable(js`(${memo} ??= ${newMemo}).get(${constantKey})`);
  computeOnce(plan, value, emit, () =>
    emit.line(js`${memo}.set(${constantKey}, (${value} = ${compute()}));`),
  );
  return value;
}

function computeOnce({ free }: Plan, value: Code, emit: Emitter, body: () => void): void {
  emit.block(js`if (${value} === null)`, () => {
    keptFor.set(emit.current, free);
    body();
  });
}

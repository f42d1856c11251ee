// Keeps a costly value for as long as the bindings that it reads stay the same: for the whole run if it reads none,
// for each document if it reads only a root, and otherwise across the loops that lie inside all of its bindings.
// It is still computed where it is first needed, so nothing is evaluated that would not have been.

import { type Code, js } from '../../codegen/code.js';
import type { Block, Emitter } from '../../codegen/emitter.js';
import { Effects, isRepeatable } from '../effects.js';
import { isOn } from '../optimizations.js';
import { valueAs } from './generate.js';
import type { Binding, Plan, Traits } from './plan.js';
import { isAtomics, ITEM, optional } from './types.js';

/** For each block that computes a kept value, the bindings which that value reads. */
const keptFor = new WeakMap<Block, readonly Binding[]>();

/** What the unsettled calls do, in the code that each emitter is now writing. */
const settlements = new WeakMap<Emitter, (unsettled: Effects) => Effects>();

/** A host that has planned its whole program says here what unsettled calls do. Until then they do the worst. */
export function settleCalls(emit: Emitter, effectsOf: (unsettled: Effects) => Effects): void {
  settlements.set(emit, effectsOf);
}

export function settledEffects({ effects }: Traits, emit: Emitter): Effects {
  if (!(effects & Effects.Unsettled)) return effects;
  const ofCalls = settlements.get(emit)?.(effects & Effects.Unsettled) ?? Effects.Unknown;
  return (effects | ofCalls) & ~Effects.Unsettled;
}

/** Marks a plan whose value could pay to keep, and holds no new nodes. `mayBeKept` has the last word. */
export function movable(plan: Plan): Plan {
  const { effects, type } = plan;
  if (plan.isMovable || !(effects & Effects.Costly) || !isOn('reuse')) return plan;
  if (!isRepeatable(effects & ~Effects.Unsettled)) return plan;
  if (effects & Effects.MakesNodes && !isAtomics(type)) return plan;
  return { ...plan, isMovable: true };
}

export function mayBeKept(plan: Plan, emit: Emitter): boolean {
  if (plan.isMovable !== true) return false;
  return !(plan.effects & Effects.Unsettled) || isRepeatable(settledEffects(plan, emit));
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
  if (!mayBeKept(plan, emit) || runsOnce(plan, emit)) return false;
  return plan.free.length === 0 || isForWholeDocument(plan) || invariantLoop(plan, emit) !== undefined;
}

/** `compute` writes the evaluation. In generated code, `null` stands for a value that is not yet known. */
export function reusedValue(plan: Plan, emit: Emitter, compute: () => Code): Code {
  if (isForWholeDocument(plan)) {
    // Asking for the root would fail where there is no context node, though the plan may never come to need it.
    const item = valueAs(plan.free[0].contextItem!, optional(ITEM), emit);
    return keptValue(plan, js`new DocumentMemo()`, item, emit, compute);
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

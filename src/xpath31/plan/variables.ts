// A variable is evaluated when it is first read, and not at all if it never is. Stylesheets count on that: they
// declare variables that would fail, or take long, for the nodes that do not need them.

import { type Code, js } from '../../codegen/code.js';
import type { Block, Emitter, Gap } from '../../codegen/emitter.js';
import { Effects } from '../effects.js';
import { isOn } from '../optimizations.js';
import { eachOf, mayBeSpan, storedAs } from './generate.js';
import { Binding, type Plan, traitsOf } from './plan.js';

/** `let $variable := initial return body`. One that `isEager` is evaluated first, even if nothing reads it. */
export function letIn(initial: Plan, planBody: (variable: Plan) => Plan, isEager = false): Plan {
  if (initial instanceof Binding || initial.literals !== undefined) return planBody(initial);
  const variable = new Binding(initial.type, mayBeSpan(initial));
  variable.order = initial.order;
  const body = planBody(variable);
  const within = (emit: Emitter, write: () => void): void => {
    if (!isEager && isOn('laziness')) return withVariable(variable, initial, emit, write);
    variable.bind(emit, emit.variable(storedAs(initial, initial.type, emit)));
    write();
  };
  const ownEffects = initial.effects & Effects.MakesNodes ? Effects.MakesScratch : Effects.None;
  return {
    type: body.type,
    order: body.order,
    ...traitsOf([initial, body], ownEffects, [variable]),
    select: (emit, result) => within(emit, () => result(body)),
    each: body.each && ((emit, itemBody) => within(emit, () => eachOf(body, emit, itemBody))),
  };
}

/** Writes what reads the variable first, and then puts its evaluation where those reads need it. */
function withVariable(variable: Binding, initial: Plan, emit: Emitter, write: () => void): void {
  const name = emit.name(js`variable`);
  const start = emit.gap();
  const reads: Gap[] = [];
  variable.bind(emit, name);
  variable.onRead = () => reads.push(emit.gap());
  write();

  const firstReads = earliest(reads, start.block);
  if (firstReads.length === 0) return;
  const crossed = firstReads.map((read) => blocksBetween(start.block, read.block));
  const crosses = (kind: Block['kind']): boolean =>
    crossed.some((blocks) => blocks.some((block) => block.kind === kind));
  const evaluate = (): void => emit.line(js`${name} = ${storedAs(initial, initial.type, emit)};`);
  emit.fill(start, () => emit.line(js`let ${name} = null;`));

  const isSurelyRead = crossed.at(-1)!.length === 0;
  if (crossed.length > 1 && isSurelyRead) return emit.fill(start, evaluate);

  if (crosses('try') || crosses('closure')) {
    const makesTrees = (initial.effects & Effects.MakesNodes) !== 0;
    return evaluateAcrossBorders(name, { start, firstReads, crossed }, makesTrees, emit, evaluate);
  }

  let force = evaluate;
  if (firstReads.length > 1) {
    const evaluator = emit.name(js`evaluate`);
    emit.fill(start, () => emit.block(js`const ${evaluator} = () =>`, evaluate, 'branch'));
    force = () => emit.line(js`${evaluator}();`);
  }
  firstReads.forEach((read, index) => {
    const mayRepeat = firstReads.length > 1 || crossed[index].some(({ kind }) => kind === 'loop');
    emit.fill(read, () =>
      emit.when(mayRepeat ? js`${name} === null` : js`true`, () => {
        force();
        writeEscapes(crossed[index], emit);
      }),
    );
  });
}

interface Uses {
  start: Gap;
  firstReads: Gap[];
  /** For each of those reads, the blocks between it and the declaration, innermost first. */
  crossed: Block[][];
}

/**
 * For a variable that is read inside xsl:try, which must not catch its error, or inside a function item. That may be
 * called where new trees are soon freed, so trees are built when the function item is, and only an error is put off.
 */
function evaluateAcrossBorders(
  name: Code,
  { start, firstReads, crossed }: Uses,
  makesTrees: boolean,
  emit: Emitter,
  evaluate: () => void,
): void {
  const outermostClosures = crossed.map((blocks) => blocks.findLast(({ kind }) => kind === 'closure'));
  const runsLate = !makesTrees && outermostClosures.some((closure) => closure !== undefined);
  const [evaluator, deferred] = [emit.name(js`evaluate`), emit.name(js`deferred`)];
  emit.fill(start, () => {
    // The variables that this one reads must know if that can happen inside a function item.
    emit.block(js`const ${evaluator} = () =>`, evaluate, runsLate ? 'closure' : 'branch');
    emit.line(js`const ${deferred} = new DeferredVariable(${evaluator});`);
  });

  const evaluateAt = (gap: Gap, call: Code): void =>
    emit.fill(gap, () =>
      emit.when(js`${name} === null`, () => {
        emit.line(call);
        writeEscapes(blocksBetween(start.block, gap.block), emit);
      }),
    );
  for (const closure of makesTrees ? new Set(outermostClosures) : [])
    if (closure !== undefined) evaluateAt(closure.before!, js`${deferred}.attempt();`);
  firstReads.forEach((read, index) => {
    if (outermostClosures[index] === undefined) evaluateAt(read, js`${deferred}.force();`);
    else emit.fill(read, () => emit.line(js`if (${name} === null) ${deferred}.force();`));
  });
}

/** The reads that no other is sure to come before. */
function earliest(reads: Gap[], home: Block): Gap[] {
  const evaluatedIn = new Set<Block>();
  return reads.sort(byRank).filter(({ block }) => {
    if (evaluatedIn.has(home) || blocksBetween(home, block).some((outer) => evaluatedIn.has(outer)))
      return false;
    evaluatedIn.add(block);
    return true;
  });
}

function byRank({ rank: left }: Gap, { rank: right }: Gap): number {
  const index = left.findIndex((step, at) => step !== right[at]);
  return index < 0 || index === right.length ? left.length - right.length : left[index] - right[index];
}

function blocksBetween(outer: Block, inner: Block): Block[] {
  const blocks: Block[] = [];
  for (let block = inner; block !== outer; block = block.outer!) blocks.push(block);
  return blocks;
}

/** Keeps the trees of a variable's value from being freed with those of the blocks in which it was evaluated. */
function writeEscapes(blocks: Block[], emit: Emitter): void {
  for (const { onEscape } of blocks) if (onEscape !== undefined) emit.line(onEscape);
}

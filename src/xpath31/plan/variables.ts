// A variable is evaluated when it is first read, and not at all if it never is. Stylesheets count on that: they
// declare variables that would fail, or take long, for the nodes that do not need them.

import { type Code, js } from '../../codegen/code.js';
import type { Block, Emitter, Gap } from '../../codegen/emitter.js';
import { eachOf, mayBeSpan, storedAs } from './generate.js';
import { Binding, type Plan, traitsOf } from './plan.js';

/** `let $variable := initial return body`. One that `isEager` is evaluated first, even if nothing reads it. */
export function letIn(initial: Plan, planBody: (variable: Plan) => Plan, isEager = false): Plan {
  if (initial instanceof Binding || initial.literals !== undefined) return planBody(initial);
  const variable = new Binding(initial.type, mayBeSpan(initial));
  variable.order = initial.order;
  const body = planBody(variable);
  const within = (emit: Emitter, write: () => void): void => {
    if (!isEager) return withVariable(variable, initial, emit, write);
    variable.bind(emit, emit.variable(storedAs(initial, initial.type, emit)));
    write();
  };
  return {
    type: body.type,
    order: body.order,
    ...traitsOf([initial, body], undefined, [variable]),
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
  const evaluate = (): void => emit.line(js`${name} = ${storedAs(initial, initial.type, emit)};`);
  const crossed = firstReads.map((read) => blocksBetween(start.block, read.block));
  emit.fill(start, () => emit.line(js`let ${name} = null;`));
  // xsl:try must not catch the variable's error, and a function item may be called where its trees would be freed.
  const mustBeEager = crossed.some((blocks) =>
    blocks.some(({ kind }) => kind === 'try' || kind === 'closure'),
  );
  if (mustBeEager || (crossed.length > 1 && crossed.at(-1)!.length === 0)) return emit.fill(start, evaluate);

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
        for (const escape of escapesOf(crossed[index])) emit.line(escape);
      }),
    );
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

function escapesOf(blocks: Block[]): Code[] {
  return blocks.flatMap(({ onEscape }) => onEscape ?? []);
}

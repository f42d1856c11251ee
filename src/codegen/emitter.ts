import { makeFunction } from '../xml/platform.js';
import { type Code, js } from './code.js';

interface Statement {
  code: Code;
  origin: number;
}

/** A place for lines that are written later, once more is known. */
export interface Gap {
  lines: Line[];
  block: Block;
  /** Compared number by number, it gives the order of gaps in the text. */
  rank: readonly number[];
}

export type Line = Statement | Gap;

/** A pair of braces. A `closure` may run late and often; a `once` runs on the first pass of the loops around it. */
export interface Block {
  kind: 'branch' | 'loop' | 'closure' | 'try' | 'once';
  outer: Block | undefined;
  depth: number;
  /** Just ahead of a block that runs often. */
  before?: Gap;
  /** What to run when a value that is made inside the block has to outlive it. */
  onEscape?: Code;
  /** For a block that is always entered but can be left early: how many `break`s had been written by then. */
  breaksBefore?: number;
}

/** A name, a number or a short string. */
const IS_ATOM = /^(?:\w+|"[^"]*")$/;
const MAX_ATOM_LENGTH = 40;
const LOOP_HEAD = /^(?:\w+: )?(?:for|while) /;

function kindOfBlock({ source }: Code): Block['kind'] {
  if (LOOP_HEAD.test(source)) return 'loop';
  if (source.endsWith('=>')) return 'closure';
  return source === 'try' ? 'try' : 'branch';
}

function gather(lines: Line[], into: Statement[]): Statement[] {
  for (const line of lines) {
    if ('lines' in line) gather(line.lines, into);
    else into.push(line);
  }
  return into;
}

/** Gathers the statements of a program, one a line, each with the origin that was current when it was written. */
export class Emitter {
  /** What the lines now being written come from; its meaning is the caller's. */
  origin = 0;
  /** The innermost block that is open. */
  current: Block = { kind: 'branch', outer: undefined, depth: 0 };
  private lines: Line[] = [];
  private rank: readonly number[] = [];
  private gapCount = 0;
  private breakCount = 0;
  private readonly functionLines: Line[] = [];
  private readonly sharedLines: Line[] = [];
  private readonly sharedBySource = new Map<string, Code>();
  private readonly runVariables: Code[] = [];
  private nameCount = 0;

  /** A new identifier. */
  name(stem: Code = js`v`): Code {
    return js`${stem}${this.nameCount++}`;
  }

  line(code: Code): void {
    if (code.source.includes('break ')) this.breakCount++;
    this.lines.push({ code, origin: this.origin });
  }

  block(head: Code, body: () => void, kind = kindOfBlock(head)): void {
    const before = kind === 'loop' || kind === 'closure' ? this.gap() : undefined;
    this.line(js`${head} {`);
    this.within({ kind, outer: this.current, depth: this.current.depth + 1, before }, body);
    this.line(js`}`);
  }

  gap(): Gap {
    let block = this.current;
    // Until its first way out, an escapable block is as sure to run as the one around it.
    while (block.breaksBefore === this.breakCount) block = block.outer!;
    const gap = { lines: [], block, rank: [...this.rank, this.gapCount++] };
    this.lines.push(gap);
    return gap;
  }

  fill(gap: Gap, body: () => void): void {
    const { lines, rank } = this;
    this.lines = gap.lines;
    this.rank = gap.rank;
    this.within(gap.block, body);
    this.lines = lines;
    this.rank = rank;
  }

  when(condition: Code, body: () => void): void {
    if (condition.source === 'true') body();
    else this.block(js`if (${condition})`, body);
  }

  /** The `else` of the block just written, if `body` writes anything. */
  otherwise(body: () => void): void {
    const { lines } = this.capture(body);
    if (lines.length > 0) this.block(js`else`, () => this.replay(lines));
  }

  /** A block that `body` can leave early, with the statement that it is given. */
  escapable(body: (leave: Code) => void): void {
    const label = this.name(js`exit`);
    this.block(js`${label}:`, () => {
      this.current.breaksBefore = this.breakCount;
      body(js`break ${label};`);
    });
  }

  /** Evaluates once, here, what is then used many times. */
  constant(value: Code): Code {
    return value.source.length <= MAX_ATOM_LENGTH && IS_ATOM.test(value.source)
      ? value
      : this.variable(value);
  }

  variable(initial: Code): Code {
    const name = this.name();
    this.line(js`let ${name} = ${initial};`);
    return name;
  }

  /** Sets aside the lines that `body` writes, for `replay` to place. */
  capture<T>(body: () => T): { result: T; lines: Line[] } {
    const outer = this.lines;
    const lines: Line[] = [];
    this.lines = lines;
    const result = this.within({ kind: 'branch', outer: this.current, depth: this.current.depth + 1 }, body);
    this.lines = outer;
    return { result, lines };
  }

  replay(lines: Line[]): void {
    for (const line of lines) this.lines.push(line);
  }

  /** A constant of the whole program, evaluated when it is linked. */
  shared(value: Code): Code {
    let name = this.sharedBySource.get(value.source);
    if (name === undefined) {
      name = this.instance(value);
      this.sharedBySource.set(value.source, name);
    }
    return name;
  }

  /** Like `shared`, but made anew for each caller. */
  instance(value: Code): Code {
    const name = this.name(js`shared`);
    this.sharedLines.push({ code: js`const ${name} = ${value};`, origin: this.origin });
    return name;
  }

  /** A variable of the whole program, which the generated `reset()` makes undefined again. */
  runVariable(): Code {
    const name = this.name(js`state`);
    this.runVariables.push(name);
    return name;
  }

  /** A function of the whole program; it sees none of the current locals. */
  declareFunction(name: Code, parameters: Code[], body: () => void): Code {
    const { lines } = this.capture(() =>
      this.within({ kind: 'branch', outer: undefined, depth: 0 }, () =>
        this.block(js`function ${name}(${parameters})`, body),
      ),
    );
    for (const line of lines) this.functionLines.push(line);
    return name;
  }

  /** The body of a function, and the origin of each of its lines. */
  finish(): { source: string; origins: number[] } {
    const state = this.runVariables;
    this.declareFunction(js`reset`, [], () => state.forEach((name) => this.line(js`${name} = undefined;`)));
    const head = state.map((name) => ({ code: js`var ${name};`, origin: 0 }));
    const lines = gather([...this.sharedLines, ...this.functionLines, ...this.lines], head);
    return {
      source: lines.map(({ code }) => code.source).join('\n'),
      origins: lines.map(({ origin }) => origin),
    };
  }

  private within<T>(block: Block, body: () => T): T {
    const { current } = this;
    this.current = block;
    const result = body();
    this.current = current;
    return result;
  }
}

/** Runs a finished program with the members of `runtime` in scope, and gives what it returns. */
export function link<T>(source: string, runtime: object, filename: string): T {
  const prelude = `const { ${Object.keys(runtime).join(', ')} } = runtime;`;
  return makeFunction<T>('runtime', `'use strict'; ${prelude} ${source}`, filename)(runtime);
}

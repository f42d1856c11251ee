import { makeFunction } from '../../xml/platform.js';
import { type Code, js } from './code.js';

export interface Line {
  code: Code;
  origin: number;
}

const IS_ATOM = /^\w+$/;

/** Gathers the statements of a program, one a line, each with the origin that was current when it was written. */
export class Emitter {
  /** What the lines now being written come from; its meaning is the caller's. */
  origin = 0;
  private lines: Line[] = [];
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
    this.lines.push({ code, origin: this.origin });
  }

  block(head: Code, body: () => void): void {
    this.line(js`${head} {`);
    body();
    this.line(js`}`);
  }

  when(condition: Code, body: () => void): void {
    if (condition.source === 'true') body();
    else this.block(js`if (${condition})`, body);
  }

  /** A block that `body` can leave early, with the statement that it is given. */
  escapable(body: (leave: Code) => void): void {
    const label = this.name(js`exit`);
    this.block(js`${label}:`, () => body(js`break ${label};`));
  }

  /** Evaluates once, here, what is then used many times. */
  constant(value: Code): Code {
    return IS_ATOM.test(value.source) ? value : this.variable(value);
  }

  variable(initial: Code): Code {
    const name = this.name();
    this.line(js`let ${name} = ${initial};`);
    return name;
  }

  /** Sets aside the lines that `body` writes, for `replay` to place. */
  capture<T>(body: () => T): { result: T; lines: Line[] } {
    const outer = this.lines;
    const lines = (this.lines = []);
    const result = body();
    this.lines = outer;
    return { result, lines };
  }

  replay(lines: Line[]): void {
    for (const line of lines) this.lines.push(line);
  }

  /** A constant of the whole program, evaluated when it is linked. */
  shared(value: Code): Code {
    let name = this.sharedBySource.get(value.source);
    if (name === undefined) this.sharedBySource.set(value.source, (name = this.instance(value)));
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
    const { lines } = this.capture(() => this.block(js`function ${name}(${parameters})`, body));
    for (const line of lines) this.functionLines.push(line);
    return name;
  }

  /** The body of a function, and the origin of each of its lines. */
  finish(): { source: string; origins: number[] } {
    const state = this.runVariables;
    this.declareFunction(js`reset`, [], () => state.forEach((name) => this.line(js`${name} = undefined;`)));
    const head = state.map((name) => ({ code: js`var ${name};`, origin: 0 }));
    const lines = [...head, ...this.sharedLines, ...this.functionLines, ...this.lines];
    return {
      source: lines.map(({ code }) => code.source).join('\n'),
      origins: lines.map(({ origin }) => origin),
    };
  }
}

/** Runs a finished program with the members of `runtime` in scope, and gives what it returns. */
export function link<T>(source: string, runtime: object, filename: string): T {
  const prelude = `const { ${Object.keys(runtime).join(', ')} } = runtime;`;
  return makeFunction<T>('runtime', `'use strict'; ${prelude} ${source}`, filename)(runtime);
}

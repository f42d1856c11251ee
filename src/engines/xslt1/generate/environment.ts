import { type Code, js } from '../../../codegen/code.js';
import {
  type Context,
  type Environment,
  type FunctionDefinition,
  type StaticType,
  Uses,
  type Variable,
} from '../../../xpath1/analyze/environment.js';
import { callFault } from '../../../xpath1/generate/functions.js';
import type { Call } from '../../../xpath1/parse/syntax.js';
import type { Origin } from '../parse/model.js';

/** What a stylesheet declares at its top level, as its expressions see it. */
export interface TopLevel {
  variable(name: string): Variable | undefined;
  function(name: string): FunctionDefinition | undefined;
  functionNames(): string[];
  /** Told of a reference that will fail if it is ever evaluated. */
  reportFault(origin: Origin, w3cCode: string, message: string): void;
}

export interface Local {
  name: string;
  type: StaticType;
  code: Code;
}

interface LocalChain extends Local {
  outer: LocalChain | undefined;
}

export type XsltContext = Context<XsltEnvironment>;

/** The static context of one place in a stylesheet. It never changes; its methods make new ones. */
export class XsltEnvironment implements Environment {
  constructor(
    readonly topLevel: TopLevel,
    readonly origin: Origin,
    /** What current() gives. */
    readonly current: Code,
    private readonly innermost?: LocalChain,
  ) {}

  at(origin: Origin): XsltEnvironment {
    return new XsltEnvironment(this.topLevel, origin, this.current, this.innermost);
  }

  withCurrent(current: Code): XsltEnvironment {
    return new XsltEnvironment(this.topLevel, this.origin, current, this.innermost);
  }

  withLocal(local: Local): XsltEnvironment {
    return new XsltEnvironment(this.topLevel, this.origin, this.current, { ...local, outer: this.innermost });
  }

  /** Outermost first. */
  get locals(): Local[] {
    const locals: Local[] = [];
    for (let local = this.innermost; local !== undefined; local = local.outer) locals.push(local);
    return locals.reverse();
  }

  variable({ name, lexical }: { name: string; lexical: string }): Variable {
    for (let local = this.innermost; local !== undefined; local = local.outer) {
      const { code, type } = local;
      if (local.name === name) return { type, uses: Uses.Locals, generate: () => code };
    }
    const generate = (): Code =>
      js`(run.undeclaredParameter(${name}) ?? ${this.failure('XPST0008', `The variable $${lexical} is not declared.`)})`;
    return this.topLevel.variable(name) ?? { type: 'any', uses: Uses.Everything, generate };
  }

  function(call: Call): FunctionDefinition {
    const definition = this.topLevel.function(call.name);
    const fault = callFault(call, definition);
    if (fault === undefined) return definition!;
    // An extension function is no error until it is called (XSLT 1.0 §14.2).
    const isExtension = definition === undefined && call.name !== call.lexical;
    const generate = (): Code =>
      isExtension ? js`fail("XTDE1425", ${fault})` : this.failure('XPST0017', fault);
    return { returns: 'any', arity: [0, Infinity], uses: Uses.Everything, generate };
  }

  /** As in libxslt, a bad reference in code that never runs is only a warning. */
  failure(w3cCode: string, message: string): Code {
    this.topLevel.reportFault(this.origin, w3cCode, message);
    return js`fail(${w3cCode}, ${message})`;
  }
}

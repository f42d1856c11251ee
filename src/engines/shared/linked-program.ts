// What both of our engines do to run generated code: link it, keep it while it is valid, and trace its errors.

import { link } from '../../codegen/emitter.js';
import { forgetLongStrings } from '../../runtime/long-strings.js';
import { names } from '../../xml/names.js';
import { type SpaceRule, SpaceStripper } from './strip-space.js';
import { SCRIPT_NAME, type SourceMap, STACK_FRAMES, traced } from './tracing.js';

interface LinkableProgram extends SourceMap {
  /** The body of a function that returns the linked program. */
  source: string;
  spaceRules: SpaceRule[];
}

interface Attachable {
  /** Forgets the last run's state, and takes the next run. */
  attach(run: object | undefined): void;
}

/** A program linked against one generation of the name pool. It runs one transformation at a time. */
export class ProgramInstance<Program extends LinkableProgram, Linked extends Attachable, Run extends object> {
  readonly generation = names.generation;
  readonly linked: Linked;
  readonly stripper: SpaceStripper | undefined;
  /** The transformation under way. */
  running: Run | undefined = undefined;

  /** `runtime` has every name that the generated code can use. */
  constructor(
    readonly program: Program,
    runtime: object,
  ) {
    const { source, spaceRules } = program;
    this.linked = link(source, runtime, SCRIPT_NAME);
    this.stripper = spaceRules.some(({ strips }) => strips) ? new SpaceStripper(spaceRules) : undefined;
  }

  /** Lets `work` call the generated code. What it throws gets its place in the stylesheet. */
  protected during(run: Run, work: () => void): void {
    const { stackTraceLimit } = Error;
    this.running = run;
    this.linked.attach(run);
    Error.stackTraceLimit = STACK_FRAMES;
    try {
      work();
    } catch (error) {
      throw traced(error, this.program);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
      this.linked.attach(undefined);
      this.running = undefined;
      forgetLongStrings();
    }
  }
}

/** Keeps a stylesheet's instance from one run to the next. */
export class InstanceKeeper<Instance extends { generation: number; running: unknown }> {
  private kept: Instance | undefined = undefined;

  constructor(private readonly make: () => Instance) {}

  /** Generated code holds the ids of names, so it is linked again once the name pool has been emptied. */
  current(): Instance {
    if (this.kept?.generation !== names.generation) this.kept = this.make();
    return this.kept;
  }

  /** A callback, or fn:transform, may run a stylesheet again from within its own run. */
  idle(): Instance {
    const instance = this.current();
    return instance.running === undefined ? instance : this.make();
  }
}

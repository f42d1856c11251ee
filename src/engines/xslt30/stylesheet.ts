import { link } from '../../codegen/emitter.js';
import type { Sequence } from '../../xdm/items.js';
import { DocumentOutput } from '../../xdm/output.js';
import { SequenceOutput } from '../../xdm/sequence-output.js';
import { openResult } from '../../xdm/serialize/result.js';
import { names } from '../../xml/names.js';
import type { ResultSink } from '../../xml/serialize/output.js';
import { documentOf, type TreeDocument } from '../../xml/tree.js';
import type { CompiledStylesheet, Stylesheet } from '../engine.js';
import { SpaceStripper } from '../shared/strip-space.js';
import { SCRIPT_NAME, STACK_FRAMES, traced } from '../shared/tracing.js';
import { DynamicExpressions } from './dynamic-expressions.js';
import type { Destination, Invocation, ResultOpener, ResultRequest } from './invocation.js';
import { xsltRuntime } from './runtime/index.js';
import type { LinkedProgram, Program } from './runtime/program.js';
import { twoPrincipalResults } from './runtime/results.js';
import { Run, type RunHost } from './runtime/run.js';
import { start } from './runtime/start.js';

const DISCARD: ResultSink = { start: () => {}, write: () => {} };

/** A program linked against one generation of the name pool. It runs one transformation at a time. */
class Instance implements RunHost {
  readonly generation = names.generation;
  readonly linked: LinkedProgram;
  readonly functions: RunHost['functions'];
  readonly outputs: RunHost['outputs'];
  readonly decimalFormats: RunHost['decimalFormats'];
  readonly expressions: DynamicExpressions;
  isRunning = false;
  private readonly stripper: SpaceStripper | undefined;

  constructor(readonly program: Program) {
    const { source, spaceRules } = program;
    this.linked = link(source, xsltRuntime, SCRIPT_NAME);
    this.functions = new Map(program.functions);
    this.outputs = new Map(program.outputs);
    this.decimalFormats = new Map(program.decimalFormats);
    this.expressions = new DynamicExpressions(this.functions);
    this.stripper = spaceRules.some(({ strips }) => strips) ? new SpaceStripper(spaceRules) : undefined;
  }

  transform(invocation: Invocation, open: ResultOpener): void {
    const { stackTraceLimit } = Error;
    const run = new Run(this, invocation, open);
    this.isRunning = true;
    this.linked.attach(run);
    Error.stackTraceLimit = STACK_FRAMES;
    try {
      start(run);
    } catch (error) {
      throw traced(error, this.program);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
      this.linked.attach(undefined);
      this.isRunning = false;
    }
  }

  stripSpace(document: TreeDocument): void {
    this.stripper?.strip(document);
  }
}

function serializing({ parameters }: ResultRequest, sink: ResultSink): Destination {
  const out = openResult(parameters, sink);
  return { out, close: () => out.end() };
}

/** A secondary result that nobody takes is still made, for its errors and for the results inside it. */
function secondary(request: ResultRequest, { onResultDocument }: Invocation): Destination {
  return serializing(request, onResultDocument?.({ href: request.href!, uri: request.uri! }) ?? DISCARD);
}

/** Every method is synchronous, and is called inside `withTrees`. */
export class Xslt30Stylesheet implements Stylesheet {
  private readonly program: Program;
  private instance: Instance | undefined;

  constructor(private readonly compiled: CompiledStylesheet) {
    this.program = JSON.parse(compiled.program) as Program;
  }

  run(invocation: Invocation, sink: ResultSink): void {
    let hasStarted = false;
    const once: ResultSink = {
      start(type) {
        if (hasStarted) twoPrincipalResults();
        hasStarted = true;
        sink.start(type);
      },
      write: (chunk) => sink.write(chunk),
    };
    this.transform(invocation, (request) =>
      request.href === undefined ? serializing(request, once) : secondary(request, invocation),
    );
  }

  runToTree(invocation: Invocation): TreeDocument {
    const baseUri = invocation.source?.facts.uri ?? this.compiled.uri;
    return documentOf(this.gathered(invocation, () => new DocumentOutput(baseUri)).finish());
  }

  runToSequence(invocation: Invocation): Sequence {
    return this.gathered(invocation, () => new SequenceOutput(this.compiled.uri)).finish();
  }

  transform(invocation: Invocation, open: ResultOpener): void {
    if (this.instance?.generation !== names.generation) this.instance = new Instance(this.program);
    // A callback, or fn:transform, may run the stylesheet again from within a run.
    (this.instance.isRunning ? new Instance(this.program) : this.instance).transform(invocation, open);
  }

  private gathered<Gatherer extends DocumentOutput | SequenceOutput>(
    invocation: Invocation,
    make: () => Gatherer,
  ): Gatherer {
    let principal: Gatherer | undefined;
    this.transform(invocation, (request) =>
      request.href === undefined
        ? { out: (principal = make()), close: () => {} }
        : secondary(request, invocation),
    );
    return principal!;
  }
}

import { DocumentOutput } from '../../xdm/output/output.js';
import { openResult } from '../../xdm/serialize/result.js';
import { names } from '../../xml/names.js';
import type { ResultSink, ResultType } from '../../xml/serialize/output.js';
import { stripSpace } from '../../xml/strip-space.js';
import { documentOf, type TreeDocument } from '../../xml/tree.js';
import type { CompiledStylesheet, Stylesheet } from '../engine.js';
import { InstanceKeeper, ProgramInstance } from '../shared/linked-program.js';
import { sinkFor } from '../shared/result-documents.js';
import { compileProgram } from './compile.js';
import { DynamicExpressions } from './dynamic-expressions.js';
import type { Transform } from './fn-transform/definition.js';
import { runTransform } from './fn-transform/function.js';
import type { Destination, Invocation, ResultOpener, ResultRequest } from './invocation.js';
import { xsltRuntime } from './runtime/index.js';
import type { LinkedProgram, Program } from './runtime/program.js';
import { twoPrincipalResults } from './runtime/results.js';
import { Run, type RunHost } from './runtime/run.js';
import { start } from './runtime/start.js';

/** fn:transform, on this engine. */
export const transform: Transform = (options, site) =>
  runTransform(
    options,
    site,
    (uri, context) => new Xslt30Stylesheet(compileProgram(uri, context, transform)),
  );

class Instance extends ProgramInstance<Program, LinkedProgram, Run> implements RunHost {
  readonly functions: RunHost['functions'];
  readonly outputs: RunHost['outputs'];
  readonly decimalFormats: RunHost['decimalFormats'];
  readonly expressions: DynamicExpressions;
  readonly callTransform = transform;

  constructor(program: Program) {
    super(program, xsltRuntime);

    this.functions = new Map(program.functions);
    this.outputs = new Map(program.outputs);
    this.decimalFormats = new Map(program.decimalFormats);
    this.expressions = new DynamicExpressions(this.functions);
  }

  transform(invocation: Invocation, open: ResultOpener): void {
    const run = new Run(this, invocation, open);
    this.during(run, () => start(run));
  }

  stripSpace(document: TreeDocument): void {
    // White space between elements that a DTD allows no text among is no part of the tree (XDM 3.1 §6.7.3).
    const { elementOnlyNames } = document.facts;
    if (elementOnlyNames !== undefined)
      stripSpace(document, (id) => elementOnlyNames.has(names.byId[id].lexical));
    this.stripper?.strip(document);
  }
}

/** xsl:result-document may yet take the principal result over, so the sink hears of its type only with its bytes. */
function principalOpener(sink: ResultSink): ResultOpener {
  let owner: ResultRequest | undefined;
  return (request) => {
    let type: ResultType;
    const begin = (): void => {
      if (owner === undefined) sink.start(type);
      owner ??= request;
      if (owner !== request) twoPrincipalResults();
    };
    const write = (chunk: Uint8Array): void => {
      begin();
      sink.write(chunk);
    };
    const out = openResult(request.parameters, { start: (chosen) => void (type = chosen), write });
    const close = (): void => {
      out.end();
      begin();
    };
    return { out, close };
  };
}

function secondary({ href, uri, parameters }: ResultRequest, invocation: Invocation): Destination {
  const out = openResult(parameters, sinkFor({ href: href!, uri: uri! }, invocation));
  return { out, close: () => out.end() };
}

/** Every method is synchronous, and is called inside `withTrees`. */
export class Xslt30Stylesheet implements Stylesheet {
  private readonly instances: InstanceKeeper<Instance>;

  constructor(private readonly compiled: CompiledStylesheet) {
    const program = JSON.parse(compiled.program) as Program;
    this.instances = new InstanceKeeper(() => new Instance(program));
  }

  get size(): number {
    return this.compiled.program.length;
  }

  run(invocation: Invocation, sink: ResultSink): void {
    const openPrincipal = principalOpener(sink);
    this.transform(invocation, (request) =>
      request.href === undefined ? openPrincipal(request) : secondary(request, invocation),
    );
  }

  runToTree(invocation: Invocation): TreeDocument {
    const baseUri = invocation.source?.facts.uri ?? this.compiled.uri;
    let principal: DocumentOutput | undefined;
    this.transform(invocation, (request) => {
      if (request.href !== undefined) return secondary(request, invocation);
      principal = new DocumentOutput(baseUri);
      return { out: principal, close: () => {} };
    });
    return documentOf(principal!.finish());
  }

  /** A node that others can see too, as this stylesheet is to see it: in a copy of its tree if that must be stripped. */
  stripped(node: number): number {
    return this.instances.current().stripper?.strippedCopy(node) ?? node;
  }

  transform(invocation: Invocation, open: ResultOpener): void {
    this.instances.idle().transform(invocation, open);
  }
}

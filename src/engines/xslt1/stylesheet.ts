import { link } from '../../codegen/emitter.js';
import { ApplyXsltError, type Place } from '../../errors.js';
import { TreeBuilder } from '../../xml/builder.js';
import { names, type QName } from '../../xml/names.js';
import { serializeForBrowser } from '../../xml/serialize/libxslt/browser-serializer.js';
import { createSerializer } from '../../xml/serialize/libxslt/document.js';
import { type OutputProperties, overrulesBrowser, type ResultSink } from '../../xml/serialize/output.js';
import type { Receiver, Serializer } from '../../xml/serialize/receiver.js';
import { documentOf, type TreeDocument } from '../../xml/tree.js';
import { type Value, withNumberSyntax } from '../../xpath1/runtime/values.js';
import type { CompiledStylesheet, RunOptions, Stylesheet } from '../engine.js';
import { finishCalls, NO_ARGUMENTS } from '../shared/calls.js';
import { SpaceStripper } from '../shared/strip-space.js';
import { currentPlace, SCRIPT_NAME, STACK_FRAMES, traced } from '../shared/tracing.js';
import { DynamicExpressions } from './dynamic-expressions.js';
import { madeDocumentUri } from './runtime/documents.js';
import { DecimalFormat } from './runtime/format-number.js';
import { Fragment } from './runtime/fragment.js';
import { xsltRuntime } from './runtime/index.js';
import type { LinkedProgram, Program, TemplateFunction } from './runtime/program.js';
import { type DynamicSite, type Focus, Run, type RunHost } from './runtime/run.js';

/** A program linked against one generation of the name pool. It runs one transformation at a time. */
class Instance implements RunHost {
  readonly generation = names.generation;
  readonly linked: LinkedProgram;
  readonly decimalFormats: ReadonlyMap<string, DecimalFormat>;
  /** The transformation under way. */
  running: Run | undefined = undefined;
  private readonly stripper: SpaceStripper | undefined;
  private expressions: DynamicExpressions | undefined;

  constructor(private readonly program: Program) {
    const { source, spaceRules, decimalFormats, browserRules = false } = program;
    this.linked = link(source, xsltRuntime, SCRIPT_NAME);
    this.stripper = spaceRules.some(({ strips }) => strips) ? new SpaceStripper(spaceRules) : undefined;
    this.decimalFormats = new Map([
      ['', new DecimalFormat({}, browserRules)],
      ...decimalFormats.map(([name, symbols]) => [name, new DecimalFormat(symbols, browserRules)] as const),
    ]);
  }

  transform(source: TreeDocument, options: RunOptions, out: Receiver): void {
    const start = this.entryPoint(options);
    const { stackTraceLimit } = Error;
    this.stripSpace(source);
    this.linked.attach((this.running = new Run(this, source, options)));
    Error.stackTraceLimit = STACK_FRAMES;
    try {
      const args = options.initialTemplate === undefined ? NO_ARGUMENTS : undefined;
      withNumberSyntax(options.browserRules === true, () => finishCalls(start(out, source.root, 1, 1, args)));
      this.running.finish();
    } catch (error) {
      throw traced(error, this.program);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
      this.linked.attach((this.running = undefined));
    }
  }

  stripSpace(document: TreeDocument): void {
    this.stripper?.strip(document);
  }

  currentPlace(): Place {
    return currentPlace(this.program);
  }

  evaluate(
    run: Run,
    site: DynamicSite,
    locals: Value[],
    expression: string,
    focus: Focus,
  ): Value | undefined {
    this.expressions ??= new DynamicExpressions(this.linked);
    return this.expressions.compile(expression, site)?.(run, locals, focus);
  }

  private entryPoint({ initialTemplate, initialMode = '' }: RunOptions): TemplateFunction {
    const { templates, modes } = this.linked;
    const start = initialTemplate === undefined ? modes.get(initialMode) : templates.get(initialTemplate);
    if (start !== undefined) return start;
    const [what, w3cCode] =
      initialTemplate === undefined
        ? [`mode "${initialMode}"`, 'XTDE0045']
        : [`template "${initialTemplate}"`, 'XTDE0040'];
    throw new ApplyXsltError('bad-parameter', `The stylesheet has no ${what}.`, { w3cCode });
  }
}

export class Xslt1Stylesheet implements Stylesheet {
  private readonly program: Program;
  private instance: Instance | undefined;

  constructor(private readonly compiled: CompiledStylesheet) {
    this.program = JSON.parse(compiled.program) as Program;
  }

  run(options: RunOptions, sink: ResultSink): void {
    const instance = this.idleInstance();
    const source = options.source ?? this.emptyDocument();
    const properties = overridden(this.compiled.output, options.output);
    const onStrayAttribute = ({ lexical }: QName): void => {
      const message = `The attribute "${lexical}" is dropped: it must come inside an element, before any content.`;
      instance.running?.warn({ w3cCode: 'XTDE0410', message });
    };
    const write = (serializer: Serializer): void => {
      instance.transform(source, options, serializer);
      serializer.end();
    };
    if (options.browserRules && !overrulesBrowser(options.output))
      serializeForBrowser(properties, sink, onStrayAttribute, write);
    else write(createSerializer(properties, sink, onStrayAttribute));
  }

  runToTree(options: RunOptions): TreeDocument {
    const source = options.source ?? this.emptyDocument();
    // The run may itself make trees, so its result is recorded first and built afterwards.
    const result = new Fragment(source.facts.uri, '');
    this.idleInstance().transform(source, options, result);
    return documentOf(result.root());
  }

  private idleInstance(): Instance {
    if (this.instance?.generation !== names.generation) this.instance = new Instance(this.program);
    // A callback may run the stylesheet again from within a run.
    return this.instance.running === undefined ? this.instance : new Instance(this.program);
  }

  private emptyDocument(): TreeDocument {
    return new TreeBuilder(madeDocumentUri(this.compiled.uri)).finish();
  }
}

function overridden(declared: OutputProperties, overrides: OutputProperties | undefined): OutputProperties {
  if (overrides === undefined) return declared;
  return {
    ...declared,
    ...Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined)),
  };
}

import { ApplyXsltError, type Place } from '../../errors.js';
import { TreeBuilder } from '../../xml/builder.js';
import type { QName } from '../../xml/names.js';
import { serializeForBrowser } from '../../xml/serialize/libxslt/browser-serializer.js';
import { createSerializer } from '../../xml/serialize/libxslt/document.js';
import { type OutputProperties, overrulesBrowser, type ResultSink } from '../../xml/serialize/output.js';
import type { Receiver, Serializer } from '../../xml/serialize/receiver.js';
import { documentOf, type TreeDocument } from '../../xml/tree.js';
import { type Value, withNumberSyntax } from '../../xpath1/runtime/values.js';
import type { CompiledStylesheet, RunOptions, Stylesheet } from '../engine.js';
import { finishCalls, NO_ARGUMENTS } from '../shared/calls.js';
import { InstanceKeeper, ProgramInstance } from '../shared/linked-program.js';
import { entryName } from '../shared/names.js';
import { currentPlace } from '../shared/tracing.js';
import { DynamicExpressions } from './dynamic-expressions.js';
import { madeDocumentUri } from './runtime/documents.js';
import { DecimalFormat } from './runtime/format-number.js';
import { Fragment } from './runtime/fragment.js';
import { xsltRuntime } from './runtime/index.js';
import type { LinkedProgram, Program, TemplateFunction } from './runtime/program.js';
import { type DynamicSite, type Focus, Run, type RunHost } from './runtime/run.js';

class Instance extends ProgramInstance<Program, LinkedProgram, Run> implements RunHost {
  readonly decimalFormats: ReadonlyMap<string, DecimalFormat>;
  private expressions: DynamicExpressions | undefined;

  constructor(program: Program) {
    super(program, xsltRuntime);
    const { decimalFormats, browserRules = false } = program;
    this.decimalFormats = new Map([
      ['', new DecimalFormat({}, browserRules)],
      ...decimalFormats.map(([name, symbols]) => [name, new DecimalFormat(symbols, browserRules)] as const),
    ]);
  }

  transform(source: TreeDocument, options: RunOptions, out: Receiver): void {
    const start = this.entryPoint(options);
    const args = options.initialTemplate === undefined ? NO_ARGUMENTS : undefined;
    this.stripSpace(source);

    const run = new Run(this, source, options);
    this.during(run, () => {
      withNumberSyntax(options.browserRules === true, () => finishCalls(start(out, source.root, 1, 1, args)));
      run.finish();
    });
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
    const [table, name] = initialTemplate === undefined ? [modes, initialMode] : [templates, initialTemplate];
    const start = table.get(entryName(name, this.program.namespaces));
    if (start !== undefined) return start;

    const what = `${table === modes ? 'mode' : 'template'} "${name}"`;
    const w3cCode = table === modes ? 'XTDE0045' : 'XTDE0040';
    throw new ApplyXsltError('bad-parameter', `The stylesheet has no ${what}.`, { w3cCode });
  }
}

export class Xslt1Stylesheet implements Stylesheet {
  private readonly instances: InstanceKeeper<Instance>;

  constructor(private readonly compiled: CompiledStylesheet) {
    const program = JSON.parse(compiled.program) as Program;
    this.instances = new InstanceKeeper(() => new Instance(program));
  }

  run(options: RunOptions, sink: ResultSink): void {
    const instance = this.instances.idle();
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
    this.instances.idle().transform(source, options, result);
    return documentOf(result.root());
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

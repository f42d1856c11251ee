// The W3C's XSLT 3.0 suite. A case runs once for its result as items, and again if it is also judged as bytes.

import { join } from 'node:path';
import { compileXslt30, type Invocation, Xslt30Stylesheet } from '#dist/engines/xslt30/index.js';
import type { Item, Sequence } from '#dist/xdm/items.js';
import { DocumentOutput } from '#dist/xdm/output/output.js';
import { SequenceOutput } from '#dist/xdm/output/sequence-output.js';
import { kindOf, NodeKind, nodes } from '#dist/xml/tree.js';
import { once, type Outcome } from './assertions.js';
import { normalized } from './canonical.js';
import { catalogCases } from './cases.js';
import type { Entry, TestCase } from './catalog.js';
import { Environment, sourceResource } from './environment.js';
import { Evaluator } from './expressions.js';
import { serialized, TextSink } from './serializing.js';

const PRINCIPAL = '';

const isElement = (item: Item) => typeof item === 'number' && kindOf(item) === NodeKind.Element;

/** Hundreds of cases in a row may have the same stylesheet. */
let lastCompiled: { uri: string; stylesheet: Xslt30Stylesheet; hasWarned: boolean } | undefined;

class Transformation {
  private readonly environment: Environment;
  private readonly evaluator: Evaluator;
  private readonly test: Entry;
  private readonly output: Entry | undefined;
  private readonly parameters: Entry[];
  private messages: Sequence[] = [];
  private hasWarned = false;

  constructor({ entry, environment }: TestCase) {
    this.test = entry.first('test')!;
    this.environment = new Environment([...this.test.children, ...environment]);
    this.evaluator = new Evaluator(this.environment);
    [this.output] = this.environment.all('output');
    this.parameters = this.environment.all('param').reverse();
  }

  private readonly stylesheet = once(() => {
    const modules = [...this.environment.all('stylesheet'), ...this.environment.all('package')];
    const uri = modules.find(({ attributes }) => attributes.role !== 'secondary')!.uri('file')!;
    const staticValues = this.evaluator.valuesOf(
      this.parameters.filter((parameter) => parameter.flag('static')),
    );
    let compiled = lastCompiled;
    if (compiled?.uri !== uri || staticValues.size > 0) {
      const program = compileXslt30(uri, { resolver: this.environment, staticValues });
      compiled = { uri, stylesheet: new Xslt30Stylesheet(program), hasWarned: program.warnings.length > 0 };
      lastCompiled = staticValues.size > 0 ? undefined : compiled;
    }
    this.hasWarned ||= compiled.hasWarned;
    return compiled.stylesheet;
  });

  private get baseOutputUri() {
    if (this.output?.attributes.file === '#absent') return undefined;
    return this.output?.uri('file') ?? new URL('results/principal.xml', this.test.baseUri).href;
  }

  private sourceOf(entry: Entry | undefined): Partial<Invocation> {
    if (entry === undefined) return {};
    const { file, select } = entry.attributes;
    const source =
      (file ?? entry.first('content')) ? this.environment.parse(sourceResource(entry)) : undefined;
    if (select === undefined) return { source };
    const selected = this.evaluator.evaluate(select, entry, source?.root);
    return { source, globalContextItem: selected[0], initialMatchSelection: selected };
  }

  private entryPoint(): Partial<Invocation> {
    const entry = this.test.children.find(({ name }) => name.startsWith('initial-'));
    if (entry === undefined) return {};
    const { evaluator } = this;
    const { name: written = 'Q{http://www.w3.org/1999/XSL/Transform}initial-template', select } =
      entry.attributes;
    const name = entry.expand(written);
    const parameters = entry.all('param');
    if (entry.name === 'initial-function') {
      return { initialFunction: { name, args: parameters.map((parameter) => evaluator.valueOf(parameter)) } };
    }
    return {
      [entry.name === 'initial-mode' ? 'initialMode' : 'initialTemplate']: name,
      ...(select !== undefined && { initialMatchSelection: evaluator.evaluate(select, entry) }),
      templateParameters: evaluator.valuesOf(parameters.filter((parameter) => !parameter.flag('tunnel'))),
      tunnelParameters: evaluator.valuesOf(parameters.filter((parameter) => parameter.flag('tunnel'))),
    };
  }

  private invocation(): Invocation {
    const { environment } = this;
    this.messages = [];
    return {
      resolver: environment,
      defaultCollection: environment.defaultCollection,
      baseOutputUri: this.baseOutputUri,
      values: this.evaluator.valuesOf(this.parameters.filter((parameter) => !parameter.flag('static'))),
      ...this.sourceOf(environment.all('source').find(({ attributes }) => attributes.role === '.')),
      ...this.entryPoint(),
      enablesAssertions: true,
      onMessageDocument: (root) => {
        this.messages.push([root]);
        nodes.pin();
      },
      onWarning: () => (this.hasWarned = true),
    };
  }

  /** Each result, by its URI. */
  private readonly asItems = once(() => {
    const results = new Map<string, Sequence>([[PRINCIPAL, []]]);
    this.stylesheet().transform(this.invocation(), ({ uri, href, parameters }) => {
      const isRaw = ['json', 'adaptive'].includes(parameters.method ?? '');
      const wanted = href === undefined ? this.output?.flag('tree') : undefined;
      const out = new ((wanted ?? parameters.buildTree ?? !isRaw) ? DocumentOutput : SequenceOutput)(uri);
      const close = () => {
        const items = [out.finish()].flat();
        // Unless the case asks for the raw result, its assertions start from a document node.
        const isTree = wanted === undefined && items.length === 1 && isElement(items[0]);
        results.set(href === undefined ? PRINCIPAL : uri!, isTree ? [normalized(items)] : items);
        nodes.pin();
      };
      return { out, close };
    });
    return results;
  });

  private readonly asText = once(() => {
    const sinks = new Map<string, TextSink>();
    const open = (uri: string) => sinks.set(uri, new TextSink()).get(uri)!;
    this.stylesheet().run(
      { ...this.invocation(), onResultDocument: ({ uri }) => open(uri) },
      open(PRINCIPAL),
    );
    return sinks;
  });

  private outcome(items: () => Sequence, text: () => string): Outcome {
    const variable = this.output?.attributes['result-var'] ?? 'result';
    return {
      items,
      serialized: text,
      normalizesSpace: true,
      evaluate: (expression, assertion) =>
        this.evaluator.evaluate(
          expression,
          assertion,
          items().length === 1 ? items()[0] : undefined,
          new Map([[variable, items()]]),
        ),
    };
  }

  private resultAt(uri: string) {
    return this.outcome(
      () => this.asItems().get(uri)!,
      () => this.asText().get(uri)!.text,
    );
  }

  get principal(): Outcome {
    const run = () => {
      try {
        this.asItems();
      } catch {
        // What was said before an error still counts.
      }
    };
    return {
      ...this.resultAt(PRINCIPAL),
      isSerialized: this.output?.flag('serialize'),
      hasWarned: () => (run(), this.hasWarned),
      messages: () => (
        run(),
        this.messages.map((items) =>
          this.outcome(
            () => items,
            () => serialized(items),
          ),
        )
      ),
      resultDocument: (href) => {
        const uri = new URL(href, this.baseOutputUri).href;
        return this.asItems().has(uri) ? this.resultAt(uri) : undefined;
      },
    };
  }
}

export const cases = (folder: string, names: string[]) =>
  catalogCases(join(folder, 'xslt30'), names, {
    isForeign: () => false,
    outcomeOf: (testCase) => new Transformation(testCase).principal,
  });

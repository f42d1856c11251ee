import type { ParameterValue, RunOptions, Stylesheet as EngineStylesheet } from '../engines/engine.js';
import type { ExtensionFunctions } from '../engines/extension-functions.js';
import { explainSourceless, INITIAL_TEMPLATE } from '../engines/initial-template.js';
import { ResultCollector } from '../engines/shared/result-documents.js';
import { ApplyXsltError } from '../errors.js';
import type { Resource } from '../xml/input.js';
import { outputEncoding } from '../xml/serialize/encoding.js';
import type { OutputMethod } from '../xml/serialize/output.js';
import { withTrees } from '../xml/tree.js';
import { Inputs, type Reading, withReading } from './inputs.js';
import { collectResult, resultOf } from './result.js';
import type { Input, Parameter, PrincipalResult, Stylesheet, TransformOptions } from './types.js';

const METHODS: readonly OutputMethod[] = ['xml', 'html', 'xhtml', 'text', 'json', 'adaptive'];

export interface ChainLink {
  stylesheet: EngineStylesheet;
  parameters: readonly string[];
  /** What it was compiled with. */
  reading: Reading;
  functions?: ExtensionFunctions;
  held: Resource[];
}

function parameterValueOf(name: string, value: Parameter, inputs: Inputs): ParameterValue {
  if (value instanceof URL || value instanceof Uint8Array) return inputs.parse(value, 'parameter');
  if (['string', 'number', 'boolean'].includes(typeof value)) return value;
  throw new TypeError(`The parameter ${name} must be a string, number, boolean, Uint8Array or URL.`);
}

function runOptionsOf(step: ChainLink, options: TransformOptions, collector: ResultCollector): RunOptions {
  const { onMessage, onWarning } = options;
  const inputs = new Inputs(withReading(options, step.reading), step.held);
  const parameters = new Map<string, ParameterValue>();
  for (const [name, value] of Object.entries(options.parameters ?? {})) {
    if (value === undefined || value === null || !step.parameters.includes(name)) continue;
    parameters.set(name, parameterValueOf(name, value, inputs));
  }
  return {
    resolver: inputs,
    functions: step.functions,
    parameters,
    baseOutputUri: options.outputUrl?.href,
    onResultDocument: collector.open,
    onWarning,
    onMessage: onMessage && (({ text }) => onMessage(text)),
  };
}

/** One stylesheet, or several in a row. */
export class Pipeline implements Stylesheet {
  readonly parameters: readonly string[];

  constructor(readonly steps: readonly ChainLink[]) {
    this.parameters = [...new Set(steps.flatMap((step) => step.parameters))];
  }

  transform(source: Input | undefined, options: TransformOptions = {}): PrincipalResult {
    if (source !== undefined || options.template !== undefined) return this.run(source, options);
    try {
      return this.run(undefined, { ...options, template: INITIAL_TEMPLATE });
    } catch (error) {
      throw explainSourceless(error, 'Give a source, or a template to start with.');
    }
  }

  private run(source: Input | undefined, options: TransformOptions): PrincipalResult {
    const { template, mode, output } = options;
    if (output?.encoding !== undefined && outputEncoding(output.encoding) === undefined) {
      throw new ApplyXsltError('bad-parameter', `"${output.encoding}" is not a known encoding.`);
    }
    if (output?.method !== undefined && !METHODS.includes(output.method)) {
      throw new ApplyXsltError('bad-parameter', `The output method must be one of ${METHODS.join(', ')}.`);
    }
    const collector = new ResultCollector();
    const principal = withTrees(() => {
      let entry: Partial<RunOptions> = {
        source:
          source === undefined
            ? undefined
            : new Inputs(withReading(options, this.steps[0].reading)).parse(source, 'source'),
        initialTemplate: template,
        initialMode: mode,
      };
      for (const step of this.steps.slice(0, -1)) {
        entry = {
          source: step.stylesheet.runToTree({ ...runOptionsOf(step, options, collector), ...entry }),
        };
      }
      const last = this.steps.at(-1)!;
      return collectResult((sink) =>
        last.stylesheet.run({ ...runOptionsOf(last, options, collector), ...entry, output }, sink),
      );
    });
    const resultDocuments = collector
      .documents()
      .map(({ href, uri, bytes, type }) => Object.assign(resultOf(bytes, type), { href, url: new URL(uri) }));
    return Object.assign(principal, { resultDocuments });
  }
}

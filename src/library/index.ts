// The package's entry. docs/library.md is its manual.

import { ENGINE_CHOICES } from '../engines/engine.js';
import { extensionFunctionsOf } from '../engines/extension-functions.js';
import { compileStylesheet, loadStylesheet } from '../engines/index.js';
import { select as selectFrom } from '../engines/xslt1/select.js';
import { serializeDocument } from '../xml/serialize/libxslt/document.js';
import { resultType } from '../xml/serialize/output.js';
import { withTrees } from '../xml/tree.js';
import { inputResource, Inputs } from './inputs.js';
import { Pipeline } from './pipeline.js';
import { collectResult } from './result.js';
import type {
  CompileOptions,
  Input,
  ReadOptions,
  Result,
  Schema,
  SchemaOptions,
  Stylesheet,
} from './types.js';

export { ApplyXsltError, type ErrorCode, type Warning } from '../errors.js';
export type { Finding, ValidationReport } from '../validation-report.js';
export type { OutputProperties } from '../xml/serialize/output.js';
export type * from './types.js';

/** Compiles a stylesheet once, for any number of transformations. */
export async function compile(stylesheet: Input, options: CompileOptions = {}): Promise<Stylesheet> {
  const { baseUrl, engine, resolver, catalogs, cacheDirectory, allowJavaScript, onWarning } = options;
  if (engine !== undefined && !ENGINE_CHOICES.includes(engine)) {
    throw new TypeError(`engine must be one of ${ENGINE_CHOICES.join(', ')}, not '${engine}'.`);
  }
  const staticParameters = new Map(Object.entries(options.staticParameters ?? {}));
  const functions = options.functions && extensionFunctionsOf(options.functions);
  const held = stylesheet instanceof URL ? [] : [inputResource(stylesheet, 'stylesheet', baseUrl)];
  const compiled = await compileStylesheet(
    { uris: [stylesheet instanceof URL ? stylesheet.href : held[0].uri], fromInstruction: false, engine },
    {
      resolver: new Inputs(options, held),
      saxon: { cacheDirectory, allowJavaScript },
      staticParameters,
      functions,
      enableAssertions: options.assertions,
    },
  );
  for (const warning of compiled.warnings) onWarning?.(warning);
  const { parameters } = compiled;
  return new Pipeline([
    {
      stylesheet: await loadStylesheet(compiled),
      parameters,
      reading: { resolver, catalogs },
      functions,
      held,
    },
  ]);
}

/** Compiles XSD, RELAX NG, Schematron or a stylesheet that writes SVRL. Several schemas are run in order. */
export async function compileSchema(
  schemas: Input | readonly Input[],
  options: SchemaOptions = {},
): Promise<Schema> {
  return (await import('./schema.js')).schemaOf([schemas].flat(), options);
}

/** A stylesheet that runs these in a row. Each gets the parameters that it declares; the last decides the output. */
export function chain(first: Stylesheet, ...others: Stylesheet[]): Stylesheet {
  const steps = [first, ...others].flatMap((stylesheet) => {
    if (stylesheet instanceof Pipeline) return stylesheet.steps;
    throw new TypeError('chain() takes what compile() resolves to.');
  });
  return new Pipeline(steps);
}

/** Evaluates XPath 1.0 with the document's prefixes in scope. Nodes come back as XML, other values as text. */
export function select(source: Input, expression: string, options: ReadOptions = {}): Result {
  return withTrees(() => {
    const selection = selectFrom(new Inputs(options).parse(source, 'source'), expression);
    return collectResult((sink) => {
      if ('document' in selection) {
        serializeDocument(selection.document, { method: 'xml', omitXmlDeclaration: true }, sink);
      } else {
        sink.start(resultType('text', undefined, 'UTF-8'));
        sink.write(Buffer.from(selection.text));
      }
    });
  });
}

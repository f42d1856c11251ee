import { reportPage } from '../server/response/report-page.js';
import type { ValidationReport } from '../validation-report.js';
import { DEFAULT_MAX_FINDINGS, isReportFormat, type ReportFormat } from '../validation/report.js';
import { compileSchema, loadSchema } from '../validation/schemas.js';
import { type NamedValidator, Validation } from '../validation/validation.js';
import { type CompiledSchema, XSD_VERSIONS } from '../validation/validator.js';
import type { Resource } from '../xml/input.js';
import { resultType } from '../xml/serialize/output.js';
import { withTrees } from '../xml/tree.js';
import { inputResource, Inputs, type Reading, withReading } from './inputs.js';
import { collectResult } from './result.js';
import type { Input, Result, Schema, SchemaOptions, ValidateOptions } from './types.js';

interface Member extends NamedValidator {
  compiled: CompiledSchema;
}

export async function schemaOf(inputs: readonly Input[], options: SchemaOptions): Promise<Schema> {
  const {
    baseUrl,
    engine,
    resolver,
    catalogs,
    cacheDirectory,
    allowJavaScript,
    onWarning,
    phase,
    xsdVersion,
  } = options;
  if (inputs.length === 0) throw new TypeError('compileSchema() needs at least one schema.');
  if (xsdVersion !== undefined && !XSD_VERSIONS.includes(xsdVersion))
    throw new TypeError(`xsdVersion must be '1.0' or '1.1'.`);
  const members: Member[] = [];
  const held: Resource[] = [];
  for (const [index, input] of inputs.entries()) {
    const label = inputs.length === 1 ? 'schema' : `schema${index + 1}`;
    const own = input instanceof URL ? [] : [inputResource(input, label, baseUrl)];
    const name = input instanceof URL ? input.href : own[0].uri;
    const context = { resolver: new Inputs(options, own), saxon: { cacheDirectory, allowJavaScript } };
    const compiled = await compileSchema(name, context, { engine, phase, xsdVersion });
    for (const warning of compiled.warnings) onWarning?.(warning);
    members.push({ name, compiled, validator: await loadSchema(compiled) });
    held.push(...own);
  }
  return new SchemaList(members, held, { resolver, catalogs });
}

class SchemaList implements Schema {
  constructor(
    private readonly members: Member[],
    private readonly held: Resource[],
    private readonly reading: Reading,
  ) {}

  validate(source: Input, options: ValidateOptions = {}): Promise<ValidationReport> {
    return this.run(source, options, 'json', ({ report }) => report);
  }

  async report(source: Input, format: ReportFormat, options: ValidateOptions = {}): Promise<Result> {
    if (!isReportFormat(format))
      throw new TypeError(`The format must be json, html or svrl, not '${format}'.`);
    return this.run(source, options, format, (validation) =>
      collectResult((sink) => {
        if (format === 'svrl') return validation.writeSvrl(sink);
        sink.start(resultType(format, undefined, 'UTF-8'));
        sink.write(
          format === 'html'
            ? reportPage(validation.annotated())
            : Buffer.from(JSON.stringify(validation.report)),
        );
      }),
    );
  }

  private async run<T>(
    source: Input,
    options: ValidateOptions,
    format: ReportFormat,
    conclude: (validation: Validation) => T,
  ): Promise<T> {
    const { maxFindings = DEFAULT_MAX_FINDINGS, onMessage, onWarning } = options;
    if (!(maxFindings >= 1)) throw new TypeError('maxFindings must be at least 1.');
    for (let spent; (spent = this.members.find(({ validator }) => validator.isSpent));)
      spent.validator = await loadSchema(spent.compiled);

    const inputs = new Inputs(withReading(options, this.reading), this.held);
    const resource = inputs.sourceOf(source, 'source');
    const { sourceNote } = resource;
    const subject = {
      resource,
      open: (positions: boolean) => inputs.parseResource(resource, source instanceof URL, positions),
    };
    const documentName = source instanceof URL ? source.href : undefined;
    const running = {
      resolver: inputs,
      onWarning,
      onMessage: onMessage && (({ text }: { text: string }) => onMessage(text)),
    };
    return withTrees(() =>
      conclude(
        new Validation(subject, this.members, { ...running, maxFindings, format, documentName, sourceNote }),
      ),
    );
  }
}

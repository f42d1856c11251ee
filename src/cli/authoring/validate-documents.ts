import { existsSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { ApplyXsltError } from '../../errors.js';
import { reportPageOf } from '../../server/response/report-page.js';
import { RequestRecord } from '../../transform/request.js';
import type { TransformSettings } from '../../transform/settings.js';
import { Transformer } from '../../transform/transformer.js';
import type { ValidationReport } from '../../validation-report.js';
import { describeCounts, type ReportFormat } from '../../validation/report.js';
import { errorText, findingsText, warningText } from './diagnostics.js';
import { prepareOutput } from './output.js';
import { settingsFor, type TransformFlags } from './transform-document.js';
import { UserFiles } from './user-files.js';

export interface ValidateFlags extends Pick<TransformFlags, 'engine' | 'xinclude' | 'catalog'> {
  schema: string[];
  report?: ReportFormat;
  maxFindings: number;
}

const enum Exit {
  Valid,
  Invalid,
  /** A schema cannot be used, so nothing is known of the documents. */
  Failed,
}

/** A document that cannot even be read is not valid. */
const DOCUMENT_FAULTS = ['source-not-found', 'document-malformed', 'document-too-large'];

async function schemaReference(name: string, files: UserFiles): Promise<string> {
  const [, file = name, phase = ''] = (existsSync(name) ? null : /^(.*?)(#.*)$/.exec(name)) ?? [];
  return files.locate(await files.open(file)) + phase;
}

export function asVerdict(error: Error): ValidationReport {
  const { line, column } = error instanceof ApplyXsltError ? error.details : {};
  return {
    valid: false,
    findings: [{ severity: 'error', message: error.message, schema: '', line, column }],
  };
}

export function validationSettings(flags: Omit<ValidateFlags, 'schema'>): TransformSettings {
  const settings = settingsFor(flags);
  return { ...settings, limits: { ...settings.limits, maxFindings: flags.maxFindings } };
}

function summary(document: string, verdict: ValidationReport): string {
  const counts = describeCounts(verdict);
  return `${document}: ${verdict.valid ? 'valid' : 'not valid'}${counts && ` (${counts})`}\n`;
}

/** Gives the exit code. */
export async function validateDocuments(documents: string[], flags: ValidateFlags): Promise<number> {
  prepareOutput();
  const files = new UserFiles(flags.catalog);
  const transformer = new Transformer(files, validationSettings(flags));
  const told = new Set<string>();
  const printJson = (document: string, verdict: ValidationReport): boolean =>
    process.stdout.write(`${JSON.stringify(documents.length > 1 ? { ...verdict, document } : verdict)}\n`);

  const validate = async (document: string, schemas: string[], report: RequestRecord): Promise<boolean> => {
    const source = { kind: 'reference', reference: await files.open(document) } as const;
    const request = {
      entry: 'transform',
      source,
      schemas,
      report: flags.report ?? 'json',
      client: {},
    } as const;
    const { body } = (await transformer.transform(request, report))!;
    const bytes = body instanceof Uint8Array ? body : await buffer(body!);
    const verdict = report.validation!.verdict!;
    if (flags.report === undefined)
      process.stdout.write(findingsText(document, verdict) + summary(document, verdict));
    else if (flags.report === 'json') printJson(document, verdict);
    else process.stdout.write(flags.report === 'html' ? reportPageOf(bytes, document) : bytes);
    return verdict.valid;
  };

  let exit = Exit.Valid;
  try {
    const schemas: string[] = [];
    for (const name of flags.schema) schemas.push(await schemaReference(name, files));
    for (const document of documents) {
      const report = new RequestRecord();
      try {
        if (!(await validate(document, schemas, report))) exit = Exit.Invalid;
      } catch (error) {
        if (!(error instanceof ApplyXsltError) || !DOCUMENT_FAULTS.includes(error.code)) throw error;
        exit = Exit.Invalid;
        if (flags.report === 'json') printJson(document, asVerdict(error));
        else (flags.report ? process.stderr : process.stdout).write(errorText(error));
      } finally {
        for (const text of report.warnings.map((warning) => warningText(warning))) {
          if (!told.has(text)) process.stderr.write(text);
          told.add(text);
        }
        for (const { text } of report.messages) process.stderr.write(`${text}\n`);
      }
    }
  } catch (error) {
    process.stderr.write(errorText(error));
    exit = Exit.Failed;
  }
  await transformer.close();
  return exit;
}

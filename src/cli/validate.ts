import { Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_MAX_FINDINGS, REPORT_FORMATS } from '../validation/report.js';
import type { ScenarioFlags } from './authoring/check-by-scenarios.js';
import type { ValidateFlags } from './authoring/validate-documents.js';
import {
  addScenarioOptions,
  catalogOption,
  engineOption,
  xincludeOption,
  xsdVersionOption,
} from './engine-flags.js';
import { useKositCodes } from './exit-codes.js';

const DOCUMENT_NAME = /^-$|\.(xml|json|pdf|p7m)$/i;

function positiveInteger(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more.');
}

export const validateCommand = new Command('validate')
  .description(
    "check documents against XSD, RELAX NG or Schematron, or by the scenarios of KoSIT's validator",
  )
  .argument('[DOC...]', 'XML files, PDFs with XML attached or signed files, or - for standard input')
  .option('--schema <FILE...>', 'the schemas, in order; FILE#PHASE chooses a Schematron phase')
  .addOption(new Option('--report <FORMAT>', 'print a report in place of the lines').choices(REPORT_FORMATS))
  .option('--max-findings <N>', 'the most findings for one document', positiveInteger, DEFAULT_MAX_FINDINGS)
  .addOption(engineOption())
  .addOption(xincludeOption())
  .addOption(xsdVersionOption())
  .addOption(catalogOption())
  .option('-o, --out-dir <DIR>', 'with --scenarios: write the XML and HTML reports into DIR')
  .on('option:scenarios', useKositCodes)
  .action(async (given: string[], flags: ValidateFlags | ScenarioFlags, command: Command) => {
    const run = 'scenarios' in flags ? byScenarios(given, flags, command) : bySchemas(given, flags, command);
    process.exitCode = await run;
  });
addScenarioOptions(validateCommand);

async function bySchemas(given: string[], flags: ValidateFlags, command: Command): Promise<number> {
  if (flags.schema === undefined) command.error('error: name the schemas with --schema, or give --scenarios');
  if ('outDir' in flags || 'repository' in flags)
    command.error('error: --out-dir and --repository need --scenarios');

  const documents = [...given];
  // In `--schema a.xsd order.xml`, the flag takes the document too.
  while (given.length === 0 && flags.schema.length > 1 && DOCUMENT_NAME.test(flags.schema.at(-1)!))
    documents.unshift(flags.schema.pop()!);
  if (documents.length === 0)
    command.error('error: name a document before --schema, or - for standard input');
  if (documents.length > 1 && (flags.report ?? 'json') !== 'json')
    command.error(`error: a report as ${flags.report} is of one document`);
  return (await import('./authoring/validate-documents.js')).validateDocuments(documents, flags);
}

async function byScenarios(given: string[], flags: ScenarioFlags, command: Command): Promise<number> {
  if ('schema' in flags) command.error('error: give --schema or --scenarios, and not both');
  if ((flags.report ?? 'json') !== 'json')
    command.error(
      'error: with --scenarios, --report can only be json. --out-dir gets the reports in XML and HTML',
    );
  if (given.length === 0 && process.stdin.isTTY) command.error('error: name a document or a folder');
  const { checkByScenarios } = await import('./authoring/check-by-scenarios.js');
  return checkByScenarios(given.length === 0 ? ['-'] : given, flags);
}

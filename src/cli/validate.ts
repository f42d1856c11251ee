import { Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_MAX_FINDINGS, REPORT_FORMATS } from '../validation/report.js';
import type { ValidateFlags } from './authoring/validate-documents.js';
import { catalogOption, engineOption, xincludeOption, xsdVersionOption } from './engine-flags.js';

function positiveInteger(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more.');
}

export const validateCommand = new Command('validate')
  .description('check documents against XSD, RELAX NG or Schematron')
  .argument('[DOC...]', 'XML files, or - for standard input')
  .requiredOption('--schema <FILE...>', 'the schemas, in order; FILE#PHASE chooses a Schematron phase')
  .addOption(new Option('--report <FORMAT>', 'print a report in place of the lines').choices(REPORT_FORMATS))
  .option('--max-findings <N>', 'the most findings for one document', positiveInteger, DEFAULT_MAX_FINDINGS)
  .addOption(engineOption())
  .addOption(xincludeOption())
  .addOption(xsdVersionOption())
  .addOption(catalogOption())
  .action(async (given: string[], flags: ValidateFlags, command: Command) => {
    const documents = [...given];
    // In `--schema a.xsd order.xml`, the flag takes the document too.
    while (given.length === 0 && flags.schema.length > 1 && /^-$|\.(xml|json)$/i.test(flags.schema.at(-1)!))
      documents.unshift(flags.schema.pop()!);
    if (documents.length === 0)
      command.error('error: name a document before --schema, or - for standard input');
    if (documents.length > 1 && (flags.report ?? 'json') !== 'json')
      command.error(`error: a report as ${flags.report} is of one document`);
    const { validateDocuments } = await import('./authoring/validate-documents.js');
    process.exitCode = await validateDocuments(documents, flags);
  });

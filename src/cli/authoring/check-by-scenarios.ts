// `validate --scenarios`, which stands in for the command of KoSIT's validator.

import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join, parse, relative, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ConfigError } from '../../config/problems.js';
import { loadScenarios } from '../../config/scenario-file.js';
import { ApplyXsltError } from '../../errors.js';
import { RequestRecord } from '../../transform/request.js';
import { type Checked, isConfigurationFault, ScenarioChecker } from '../../transform/scenarios/checker.js';
import { Transformer } from '../../transform/transformer.js';
import { describeCounts } from '../../validation/report.js';
import { failureCodes } from '../exit-codes.js';
import { errorText, findingsText, isSystemError, warningText } from './diagnostics.js';
import { prepareOutput, replaceFile } from './output.js';
import { UserFiles } from './user-files.js';
import { asVerdict, type ValidateFlags, validationSettings } from './validate-documents.js';

export interface ScenarioFlags extends Omit<ValidateFlags, 'schema'> {
  scenarios: string[];
  repository?: string[];
  outDir?: string;
}

const MAX_EXIT_CODE = 255;

const WORDS = { accepted: 'accepted', rejected: 'rejected', failed: 'rejected, as it could not be checked' };

/** As in KoSIT's validator, a folder stands for the XML files that lie directly in it. */
function documentsAt(path: string): string[] {
  if (path === '-' || !statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path).sort();
  const wrapped = names.filter((name) => /\.(pdf|p7m)$/i.test(name)).length;
  if (wrapped > 0)
    process.stderr.write(`${path}: warning: ${wrapped} PDF or signed files are left out. Name them.\n`);
  return names.filter((name) => /\.xml$/i.test(name)).map((name) => join(path, name));
}

class Run {
  /** The names of the reports that have been written, in lower case. */
  private readonly stems = new Set<string>();
  private readonly told = new Set<string>();

  constructor(
    private readonly checker: ScenarioChecker,
    private readonly flags: ScenarioFlags,
  ) {}

  /** Throws if the fault is not the document's. */
  async accepts(document: string): Promise<boolean> {
    const name = document === '-' ? 'stdin' : document;
    const record = new RequestRecord();
    let checked: Checked;
    try {
      const bytes = await buffer(document === '-' ? process.stdin : createReadStream(document));
      checked = await this.checker.check({ bytes, name, wantsDetails: true }, record);
    } catch (error) {
      const isOwn = isSystemError(error) || (error instanceof ApplyXsltError && !isConfigurationFault(error));
      if (!isOwn) throw error;
      this.print(name, { status: 'failed', findings: asVerdict(error as Error) });
      return false;
    } finally {
      this.tell(record);
    }

    this.print(name, checked);
    if (this.flags.outDir !== undefined) await this.writeReports(this.flags.outDir, name, checked);
    return checked.status === 'accepted';
  }

  /** The name of a file of the repository as the user would type it. */
  readonly pathOf = (uri: string): string => {
    const found = this.checker.repositories.find(uri);
    return found === undefined ? uri : relative('.', found.path);
  };

  private tell({ warnings, messages }: RequestRecord): void {
    for (const text of warnings.map((warning) => warningText(warning, this.pathOf))) {
      if (!this.told.has(text)) process.stderr.write(text);
      this.told.add(text);
    }
    for (const { text } of messages) process.stderr.write(`${text}\n`);
  }

  private print(document: string, { status, scenario, findings }: Omit<Checked, 'report'>): void {
    const report = { ...findings!, excerpts: undefined, document, status, scenario };
    if (this.flags.report === 'json') return void process.stdout.write(`${JSON.stringify(report)}\n`);

    const details = [scenario, describeCounts(report)].filter(Boolean).join('; ');
    process.stdout.write(
      `${findingsText(document, report)}${document}: ${WORDS[status]}${details && ` (${details})`}\n`,
    );
  }

  /** The names are KoSIT's. Where it would replace the report on a namesake, this adds a number. */
  private async writeReports(folder: string, name: string, { report, pages = [] }: Checked): Promise<void> {
    let stem = parse(name).name;
    for (let count = 2; this.stems.has(stem.toLowerCase()); count++) stem = `${parse(name).name}-${count}`;
    this.stems.add(stem.toLowerCase());

    await replaceFile(join(folder, `${stem}-report.xml`), report);
    for (const { type, html } of pages)
      await replaceFile(join(folder, `${stem}-${type.replace(/[^\w-]/g, '_')}.html`), Buffer.from(html));
  }
}

/** Gives the exit code: the number of documents that were not accepted. */
export async function checkByScenarios(paths: string[], flags: ScenarioFlags): Promise<number> {
  prepareOutput();
  const absolute = (names: string[] = []): string[] => names.map((name) => resolve(name));
  const set = loadScenarios(absolute(flags.scenarios), absolute(flags.repository));
  const documents = paths.flatMap(documentsAt);
  if (documents.length === 0)
    throw new ConfigError([{ message: `There is no XML file in ${paths.join(', ')}.` }]);

  const transformer = new Transformer(new UserFiles(), validationSettings(flags));
  const run = new Run(new ScenarioChecker(set, transformer.machinery), flags);
  try {
    let rejected = 0;
    for (const document of documents) if (!(await run.accepts(document))) rejected++;
    if (documents.length > 1 && flags.report === undefined)
      process.stdout.write(`${documents.length - rejected} accepted, ${rejected} rejected\n`);
    return Math.min(rejected, MAX_EXIT_CODE);
  } catch (error) {
    process.stderr.write(errorText(error, run.pathOf));
    return failureCodes.configuration;
  } finally {
    await transformer.close();
  }
}

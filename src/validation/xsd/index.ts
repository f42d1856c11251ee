// XSD 1.0 and 1.1. A compiled schema is its documents as plain data, and loading it builds the components.

import { ApplyXsltError, type Warning } from '../../errors.js';
import { names } from '../../xml/names.js';
import type { OutlineElement } from '../../xml/outline.js';
import type { TreeDocument } from '../../xml/tree.js';
import type { Observations } from '../observations.js';
import type { SchemaFiles } from '../schema-files.js';
import type { CompiledGrammar, RuleOptions, Validator, XsdVersion } from '../validator.js';
import { buildSchema } from './build/schema.js';
import { Plans } from './check/plans.js';
import { Walk } from './check/walk.js';
import type { Test } from './components.js';
import { compose } from './read/composition.js';
import { SchemaDocuments } from './read/documents.js';
import { Needs11, type SchemaDocument, type Source } from './read/source.js';

interface XsdProgram {
  version: XsdVersion;
  documents: SchemaDocument[];
}

type CompileTest = (source: Source, onVolatile: () => void) => Test;

/** XSD 1.0 has no tests, and so need not load XPath. */
async function testCompilerFor(version: XsdVersion): Promise<CompileTest> {
  if (version === '1.1') return (await import('./xpath-tests.js')).compileTest;
  return (source) => source.fault('XSD 1.0 has no tests.');
}

function distinct(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [JSON.stringify(warning), warning])).values()];
}

async function compileAs(
  version: XsdVersion,
  isVersionOpen: boolean,
  top: OutlineElement,
  files: SchemaFiles,
): Promise<CompiledGrammar> {
  const compileTest = await testCompilerFor(version);
  const {
    documents,
    warnings,
    tops,
    skippedImports: skipped,
  } = new SchemaDocuments(top, files, version, isVersionOpen);
  const skippedImports = [...new Set(skipped.map(({ message }) => message))];
  try {
    const test = (source: Source): Test => compileTest(source, () => {});
    buildSchema(compose(documents, version, warnings), { version, test, checks: true });
  } catch (error) {
    if (!(error instanceof ApplyXsltError) || error instanceof Needs11 || skippedImports.length === 0)
      throw error;
    // What is missing is likely to have been in that file.
    throw new ApplyXsltError(error.code, `${error.message} ${skippedImports[0]}`, error.details);
  }

  const program: XsdProgram = { version, documents };
  const gaps = skippedImports.map((message) => ({
    rule: 'import-skipped',
    message: `${message} What it declares was not checked.`,
  }));
  return {
    program: JSON.stringify(program),
    warnings: distinct(warnings),
    gaps,
    tops,
    isSelfContained: version === '1.0',
  };
}

export async function compileXsd(
  top: OutlineElement,
  files: SchemaFiles,
  version: XsdVersion | undefined,
): Promise<CompiledGrammar> {
  try {
    return await compileAs(version ?? '1.0', version === undefined, top, files);
  } catch (error) {
    if (version !== undefined || !(error instanceof Needs11)) throw error;
    return compileAs('1.1', false, top, files);
  }
}

class XsdValidator implements Validator {
  readonly isGrammar = true;
  private plans!: Plans;
  private generation = -1;
  private onVolatile: RuleOptions['onVolatile'];

  constructor(
    private readonly program: string,
    parsed: XsdProgram,
    private readonly compileTest: CompileTest,
  ) {
    this.prepare(parsed);
  }

  check(document: TreeDocument, observations: Observations, options: RuleOptions): void {
    if (this.generation !== names.generation) this.prepare(JSON.parse(this.program) as XsdProgram);
    this.onVolatile = options.onVolatile;
    new Walk(document, this.plans, observations).run();
    this.onVolatile = undefined;
  }

  /** Plans and compiled XPath hold the numbers of names, which last for one generation of their pool. */
  private prepare({ version, documents }: XsdProgram): void {
    const test = (source: Source): Test => this.compileTest(source, () => this.onVolatile?.());
    const schema = buildSchema(compose(documents, version, []), { version, test, checks: false });
    this.plans = new Plans(schema);
    this.generation = names.generation;
  }
}

export async function loadXsd(program: string): Promise<Validator> {
  const parsed = JSON.parse(program) as XsdProgram;
  return new XsdValidator(program, parsed, await testCompilerFor(parsed.version));
}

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
import type { Schema, Test } from './components.js';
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

/** The library and the commands load a schema on the thread that has just compiled it, and need not build it twice. */
let lastBuilt: WeakRef<{ program: string; schema: Schema }> | undefined;

function distinct(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [JSON.stringify(warning), warning])).values()];
}

async function compileAs(
  version: XsdVersion,
  isVersionOpen: boolean,
  principals: OutlineElement[],
  files: SchemaFiles,
): Promise<CompiledGrammar> {
  const compileTest = await testCompilerFor(version);
  const { documents, warnings, tops, gaps } = new SchemaDocuments(principals, files, version, isVersionOpen);
  let schema: Schema;
  try {
    const test = (source: Source): Test => compileTest(source, () => {});
    schema = buildSchema(compose(documents, version, warnings), { version, test, checks: true });
  } catch (error) {
    if (!(error instanceof ApplyXsltError) || error instanceof Needs11 || gaps.length === 0) throw error;
    // What is missing is likely to have been in that file.
    throw new ApplyXsltError(error.code, `${error.message} ${gaps[0].message}`, error.details);
  }

  const program = JSON.stringify({ version, documents } satisfies XsdProgram);
  // Tests are bound to their validator, so a schema of XSD 1.1 cannot be handed on.
  if (version === '1.0') lastBuilt = new WeakRef({ program, schema });
  return {
    program,
    warnings: distinct(warnings),
    gaps: gaps.map(({ rule, message }) => ({
      rule,
      message: `${message} What it declares was not checked.`,
    })),
    tops,
    isSelfContained: version === '1.0',
  };
}

export async function compileXsd(
  principals: OutlineElement[],
  files: SchemaFiles,
  version: XsdVersion | undefined,
): Promise<CompiledGrammar> {
  try {
    return await compileAs(version ?? '1.0', version === undefined, principals, files);
  } catch (error) {
    if (version !== undefined || !(error instanceof Needs11)) throw error;
    return compileAs('1.1', false, principals, files);
  }
}

class XsdValidator implements Validator {
  readonly isGrammar = true;
  private plans: Plans;
  private generation = names.generation;
  private onVolatile: RuleOptions['onVolatile'];

  constructor(
    private readonly program: string,
    private readonly compileTest: CompileTest,
    start: Schema | XsdProgram,
  ) {
    this.plans = new Plans('documents' in start ? this.build(start) : start);
  }

  check(document: TreeDocument, observations: Observations, options: RuleOptions): void {
    // Plans and compiled XPath hold the numbers of names, which last for one generation of their pool.
    if (this.generation !== names.generation) {
      this.plans = new Plans(this.build(JSON.parse(this.program) as XsdProgram));
      this.generation = names.generation;
    }

    this.onVolatile = options.onVolatile;
    new Walk(document, this.plans, observations).run();
    this.onVolatile = undefined;
  }

  private build({ version, documents }: XsdProgram): Schema {
    const test = (source: Source): Test => this.compileTest(source, () => this.onVolatile?.());
    return buildSchema(compose(documents, version, []), { version, test, checks: false });
  }
}

export async function loadXsd(program: string): Promise<Validator> {
  const last = lastBuilt?.deref();
  if (last?.program === program) return new XsdValidator(program, await testCompilerFor('1.0'), last.schema);

  const parsed = JSON.parse(program) as XsdProgram;
  return new XsdValidator(program, await testCompilerFor(parsed.version), parsed);
}

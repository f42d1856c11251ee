// What XSD and RELAX NG share: each is loaded only when it is used, and may have Schematron embedded in it.

import { ApplyXsltError } from '../errors.js';
import type { OutlineElement } from '../xml/outline.js';
import type { TreeDocument } from '../xml/tree.js';
import type { Observations } from './observations.js';
import type { SchemaFiles } from './schema-files.js';
import { compileSchematron } from './schematron/compile.js';
import { embeddedSchematron } from './schematron/embedded.js';
import { loadSchematron } from './schematron/run.js';
import type {
  CompiledSchema,
  Gap,
  GrammarLanguage,
  RuleOptions,
  SchemaChoices,
  Validator,
} from './validator.js';

const xsd = (): Promise<typeof import('./xsd/index.js')> => import('./xsd/index.js');
const relaxNg = (): Promise<typeof import('./relaxng/index.js')> => import('./relaxng/index.js');

const FAULTS_OF_RULES = ['schema-invalid', 'stylesheet-invalid'];

async function withRules(
  grammar: CompiledSchema,
  rules: OutlineElement,
  files: SchemaFiles,
  { engine }: SchemaChoices,
): Promise<CompiledSchema> {
  try {
    // Embedded rules name no query binding. As XSLT 1.0 on a later engine, they may use either XPath.
    const compiled = await compileSchematron(grammar.uri, rules, files, {
      engine: engine === 'native' ? 'xslt30' : engine,
    });
    return {
      ...grammar,
      engine: compiled.engine,
      isSelfContained: grammar.isSelfContained && compiled.isSelfContained,
      isRepeatable: grammar.isSelfContained && compiled.isRepeatable,
      warnings: [...new Set([...grammar.warnings, ...compiled.warnings])],
      embeddedRules: compiled.program,
    };
  } catch (error) {
    if (!(error instanceof ApplyXsltError) || !FAULTS_OF_RULES.includes(error.code)) throw error;
    const { file, line, column } = error.details;
    const message = `The embedded Schematron rules cannot be compiled, and are not checked. ${error.message}`;
    return {
      ...grammar,
      warnings: [...grammar.warnings, { file, line, column, message }],
      gaps: [...grammar.gaps!, { rule: 'check-incomplete', message }],
    };
  }
}

export async function compileGrammar(
  uri: string,
  language: GrammarLanguage,
  top: OutlineElement,
  files: SchemaFiles,
  choices: SchemaChoices,
): Promise<CompiledSchema> {
  const { tops, warnings, ...compiled } =
    language === 'xsd'
      ? await (
          await xsd()
        ).compileXsd(
          [top, ...(choices.companions ?? []).map((other) => files.readSchema(other))],
          files,
          choices.xsdVersion,
        )
      : await (await relaxNg()).compileRelaxNg(top, files);
  const grammar = { ...compiled, language, uri, parameters: [], warnings: [...files.warnings, ...warnings] };
  const rules = embeddedSchematron(tops);
  return rules === undefined ? grammar : withRules(grammar, rules, files, choices);
}

class GrammarValidator implements Validator {
  readonly isGrammar = true;

  constructor(
    private readonly grammar: Validator,
    private readonly rules: Validator | undefined,
    private readonly gaps: Gap[],
  ) {}

  get isSpent(): boolean | undefined {
    return this.grammar.isSpent;
  }

  get grownBytes(): number | undefined {
    return this.grammar.grownBytes;
  }

  check(document: TreeDocument, observations: Observations, options: RuleOptions): void {
    this.grammar.check(document, observations, options);
    observations.origin = { ...observations.origin, isByGrammar: false };
    for (const { rule, message } of this.gaps) observations.noteGap(rule, message);
    if (!observations.hasBrokenGrammar) this.rules?.check(document, observations, options);
  }
}

export async function loadGrammar({
  language,
  program,
  embeddedRules,
  gaps = [],
}: CompiledSchema): Promise<Validator> {
  const grammar =
    language === 'xsd' ? await (await xsd()).loadXsd(program) : await (await relaxNg()).loadRelaxNg(program);
  const rules = embeddedRules === undefined ? undefined : await loadSchematron(embeddedRules, true);
  return new GrammarValidator(grammar, rules, gaps);
}

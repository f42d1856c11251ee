// Finds out what choice.ts asks about a stylesheet: each fact when it is first asked for, and only once.

import { ApplyXsltError } from '../errors.js';
import type { Evidence, Xslt1Evidence } from './choice.js';
import type { CompileContext, CompiledStylesheet, StylesheetRequest } from './engine.js';
import { misleadsSaxonJs } from './saxon/pitfalls.js';
import { type Survey, surveyOf } from './survey.js';
import { Compilation } from './xslt1/compile.js';
import { builtInFunctions } from './xslt1/generate/functions.js';

export class StylesheetEvidence implements Evidence {
  readonly setting: Evidence['setting'];
  readonly xslt2And3Engine: Evidence['xslt2And3Engine'];
  readonly fromInstruction: boolean;
  readonly browserRules: boolean;
  private begun: Compilation | undefined;
  private outcome: CompiledStylesheet | ApplyXsltError | undefined;
  private surveyed: Survey | undefined;

  constructor(
    private readonly uri: string,
    private readonly context: CompileContext,
    request: StylesheetRequest,
  ) {
    this.setting = request.engine;
    this.xslt2And3Engine = request.xslt2And3Engine;
    this.fromInstruction = request.fromInstruction;
    this.browserRules = context.browserRules === true;
  }

  get declaresLaterXslt(): boolean {
    return this.compilation.declaredVersion >= 2;
  }

  /** It throws if a module could not be read, since nothing is then known of what the stylesheet needs. */
  get asXslt1(): Xslt1Evidence {
    const outcome = this.compiledByXslt1();
    const compiles = !(outcome instanceof ApplyXsltError);
    const isOnlyLastResort = this.declaresLaterXslt && !this.fromInstruction;
    if (!compiles && outcome.code !== 'stylesheet-invalid' && !isOnlyLastResort) throw outcome;

    const { needsLaterXslt, hintsAtLaterXslt, suitsXslt1 } = this.compilation.diagnostics;
    return { compiles, needsLaterXslt, hintsAtLaterXslt, suitsXslt1 };
  }

  get misleadsSaxonJs(): boolean {
    return misleadsSaxonJs(this.survey);
  }

  get needsOwnEngine(): boolean {
    const { functions, enableAssertions } = this.context;
    if (enableAssertions && this.survey.hasAssertion) return true;
    if (functions === undefined) return false;
    const { calledFunctions, soughtFunctions } = this.survey;
    return [...calledFunctions, ...soughtFunctions].some((name) => functions.has(name));
  }

  get isSaxonTrusted(): boolean {
    try {
      this.context.resolver.read(this.uri.split('#')[0], 'saxon-module');
      return true;
    } catch (error) {
      if (error instanceof ApplyXsltError && error.code === 'refused') return false;
      throw error;
    }
  }

  get callsXslt1Extension(): boolean {
    const { calledFunctions, exsltFunctions } = this.survey;
    return [...calledFunctions].some((name) => builtInFunctions.has(name) || exsltFunctions.has(name));
  }

  /** The compilation that gives the evidence is also the one that is used. */
  compiledByXslt1(): CompiledStylesheet | ApplyXsltError {
    try {
      this.outcome ??= this.compilation.finish();
    } catch (error) {
      if (!(error instanceof ApplyXsltError)) throw error;
      this.outcome = error;
    }
    return this.outcome;
  }

  private get compilation(): Compilation {
    return (this.begun ??= new Compilation(this.uri, this.context));
  }

  private get survey(): Survey {
    return (this.surveyed ??= surveyOf(this.uri, this.context));
  }
}

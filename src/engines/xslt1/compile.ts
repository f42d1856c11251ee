import type { OutlineElement } from '../../xml/outline.js';
import { Uses } from '../../xpath1/analyze/environment.js';
import type { CompileContext, CompiledStylesheet } from '../engine.js';
import { type ModuleReading, readPrincipalModule, withinStack } from '../shared/modules.js';
import { builtInFunctions } from './generate/functions.js';
import { ProgramWriter } from './generate/program.js';
import { Diagnostics } from './parse/diagnostics.js';
import { declaredVersion, readStylesheet } from './parse/stylesheet.js';
import type { Program } from './runtime/program.js';

/** One stylesheet's compilation, open to inspection between its steps so that an engine can be chosen. */
export class Compilation {
  readonly diagnostics = new Diagnostics();
  private readonly reading: ModuleReading;
  private readonly top: OutlineElement;

  /** Reads the principal module, and no more. */
  constructor(
    private readonly uri: string,
    context: CompileContext,
  ) {
    this.reading = { context, warnings: this.diagnostics.warnings, joinsTexts: false };
    this.top = withinStack(uri, () => readPrincipalModule(uri, this.reading));
  }

  get declaredVersion(): number {
    return declaredVersion(this.top);
  }

  /** Parse, analyze, generate. Tests ask for a plain program, which has no joins and remembers nothing. */
  finish(isPlain = false): CompiledStylesheet {
    const { uri, top, reading, diagnostics } = this;
    return withinStack(uri, () => {
      const model = readStylesheet({ uri, top }, reading, diagnostics);
      if (diagnostics.fault !== undefined) throw diagnostics.fault;
      const { functions } = reading.context;
      const writer = new ProgramWriter(model, diagnostics, top.origin, isPlain, functions);
      const program: Program = { ...writer.write(), browserRules: reading.context.browserRules };
      const isImpure = (name: string): boolean => functions?.get(name)?.isPure === false;
      const reaching = [...writer.usedFunctions].filter((name) => isImpure(name) || reachesOutside(name));
      return {
        engine: 'xslt1',
        uri,
        parameters: [...model.globals.values()]
          .filter(({ isParameter }) => isParameter)
          .map(({ name }) => name),
        output: model.output,
        warnings: diagnostics.warnings,
        isSelfContained: reaching.length === 0,
        isRepeatable: reaching.every((name) => name === 'document'),
        program: JSON.stringify(program),
      };
    });
  }
}

function reachesOutside(functionName: string): boolean {
  return ((builtInFunctions.get(functionName)?.uses ?? 0) & Uses.Outside) !== 0;
}

// The one place where a stylesheet's engine is chosen (docs/xslt30.md, "Which engine runs a stylesheet").

import { ApplyXsltError, recoveryFrom } from '../errors.js';
import { cascade } from './cascade.js';
import type {
  CompileContext,
  CompiledStylesheet,
  Engine,
  EngineChoice,
  EngineName,
  LaterEngine,
  Stylesheet,
} from './engine.js';
import { misleadsSaxonJs } from './saxon/pitfalls.js';
import { Compilation } from './xslt1/compile.js';
import { Xslt1Stylesheet } from './xslt1/stylesheet.js';

export interface StylesheetRequest {
  /** Several are imported in order, so the last has the highest precedence. */
  uris: string[];
  /** Whether an xml-stylesheet instruction named it, which suggests that it was written for a browser. */
  fromInstruction: boolean;
  engine?: EngineChoice;
  /** Takes the place of both saxon and xslt30, and has no stand-in if it fails. */
  laterEngine?: LaterEngine;
}

type Attempt = CompiledStylesheet | ApplyXsltError;

/** These take time and memory to load, so only threads that need them do. */
const laterEngines: Record<LaterEngine, () => Promise<Engine>> = {
  saxon: async () => (await import('./saxon/index.js')).saxonEngine,
  xslt30: async () => (await import('./xslt30/index.js')).xslt30Engine,
};

export async function compileStylesheet(
  request: StylesheetRequest,
  given: CompileContext,
): Promise<CompiledStylesheet> {
  const { uris } = request;
  const { uri, context } = uris.length === 1 ? { uri: uris[0], context: given } : cascade(uris, given);
  const outcome = await new Choice(uri, context, request).compile();
  if (outcome instanceof ApplyXsltError) throw outcome;
  return outcome;
}

export async function loadStylesheet(compiled: CompiledStylesheet): Promise<Stylesheet> {
  if (compiled.engine === 'xslt1') return new Xslt1Stylesheet(compiled);
  return (await laterEngines[compiled.engine]()).load(compiled);
}

class Choice {
  constructor(
    private readonly uri: string,
    private readonly context: CompileContext,
    private readonly request: StylesheetRequest,
  ) {}

  async compile(): Promise<Attempt> {
    const { engine, laterEngine, fromInstruction } = this.request;
    if (engine === 'saxon' || engine === 'xslt30') return this.on(laterEngine ?? engine);
    const compilation = new Compilation(this.uri, this.context);
    if (engine === 'xslt1') return compilation.finish();
    return compilation.declaredVersion >= 2 && !fromInstruction
      ? this.asLaterXslt()
      : this.byEvidence(compilation);
  }

  /** For a stylesheet that may have been written for XSLT 1.0 processors, whatever it declares. */
  private async byEvidence(compilation: Compilation): Promise<Attempt> {
    const declaresLater = compilation.declaredVersion >= 2;
    const first = await attempt(() => compilation.finish());
    const isValid = !(first instanceof ApplyXsltError);
    if (!isValid && first.code !== 'stylesheet-invalid') return first;
    const { needsLaterXslt, hintsAtLaterXslt, suitsXslt1 } = compilation.diagnostics;
    if (!needsLaterXslt && !(declaresLater && (hintsAtLaterXslt || !isValid))) return first;

    const isNative = this.request.engine === 'native';
    const preferred = isNative ? 'xslt30' : 'saxon';
    // A browser ran it as XSLT 1.0.
    const ranInBrowser = this.context.browserRules === true && isValid;
    if (ranInBrowser && declaresLater && suitsXslt1) return { ...first, secondChoice: preferred };
    if (this.request.laterEngine !== undefined) return this.asLaterXslt();
    // Where saxon is not allowed, what can run as XSLT 1.0 stays on xslt1.
    const isLater = declaresLater && (needsLaterXslt || misleadsSaxonJs(this.uri, this.context));
    const later = await (isValid && !isLater && !isNative ? this.on('saxon') : this.asLaterXslt());
    if (!(later instanceof ApplyXsltError)) return ranInBrowser ? { ...later, secondChoice: 'xslt1' } : later;
    if (ranInBrowser) return inPlaceOf(preferred, later, first);
    // What looked like a later XSLT may be a mistake, or dead code that browsers never minded.
    return isRejection(later) && !(declaresLater && needsLaterXslt) ? first : later;
  }

  private async asLaterXslt(): Promise<Attempt> {
    if (this.request.laterEngine !== undefined) return this.on(this.request.laterEngine);
    if (this.request.engine === 'native') {
      const own = await this.on('xslt30');
      if (!isDeclined(own)) return own;
      const other = await this.on('saxon');
      if (!(other instanceof ApplyXsltError)) return inPlaceOf('xslt30', own, other);
      return neither(own, other);
    }
    if (misleadsSaxonJs(this.uri, this.context)) {
      const own = await this.on('xslt30');
      if (!(own instanceof ApplyXsltError)) return own;
      const other = await this.on('saxon');
      if (!(other instanceof ApplyXsltError)) return inPlaceOf('xslt30', own, other);
      return other.code === 'refused' && !isDeclined(own) ? own : other;
    }
    const other = await this.on('saxon');
    if (!(other instanceof ApplyXsltError) || other.code !== 'refused') return other;
    const own = await this.on('xslt30');
    return isDeclined(own) ? neither(own, other) : own;
  }

  private async on(name: LaterEngine): Promise<Attempt> {
    const engine = await laterEngines[name]();
    return attempt(() => engine.compile(this.uri, this.context));
  }
}

async function attempt(compile: () => CompiledStylesheet | Promise<CompiledStylesheet>): Promise<Attempt> {
  try {
    return await compile();
  } catch (error) {
    if (error instanceof ApplyXsltError) return error;
    throw error;
  }
}

const isRejection = ({ code }: ApplyXsltError): boolean =>
  code === 'stylesheet-invalid' || code === 'refused';

function isDeclined(outcome: Attempt): outcome is ApplyXsltError & { details: { isDeclined: true } } {
  return outcome instanceof ApplyXsltError && outcome.details.isDeclined === true;
}

/** `compiled`, with a warning that says why another engine did not take it. */
function inPlaceOf(
  engine: EngineName,
  cause: ApplyXsltError,
  compiled: CompiledStylesheet,
): CompiledStylesheet {
  const warning = recoveryFrom(cause, `The ${compiled.engine} engine is used in place of ${engine}.`);
  return { ...compiled, warnings: [warning, ...compiled.warnings] };
}

function neither(declined: ApplyXsltError, { code, message, details }: ApplyXsltError): ApplyXsltError {
  return new ApplyXsltError(
    code,
    `${declined.message} The saxon engine cannot take its place. ${message}`,
    details,
  );
}

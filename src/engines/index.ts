// Chooses the engine for a stylesheet (docs/xslt1.md, "Which engine runs a stylesheet").

import { ApplyXsltError, recoveryFrom } from '../errors.js';
import { cascade } from './cascade.js';
import type { CompileContext, CompiledStylesheet, Engine, EngineName, Stylesheet } from './engine.js';
import { Compilation } from './xslt1/compile.js';
import { Xslt1Stylesheet } from './xslt1/stylesheet.js';

export interface StylesheetRequest {
  /** Several are imported in order, so the last has the highest precedence. */
  uris: string[];
  /** Whether an xml-stylesheet instruction named it, which suggests that it was written for a browser. */
  fromInstruction: boolean;
  engine?: EngineName;
}

/** SaxonJS takes time and memory to load, so only threads that need it do. */
const saxon = async (): Promise<Engine> => (await import('./saxon/index.js')).saxonEngine;

export async function compileStylesheet(
  request: StylesheetRequest,
  given: CompileContext,
): Promise<CompiledStylesheet> {
  const { uris, fromInstruction, engine } = request;
  const { uri, context } = uris.length === 1 ? { uri: uris[0], context: given } : cascade(uris, given);
  const bySaxon = async (): Promise<CompiledStylesheet> => (await saxon()).compile(uri, context);
  if (engine === 'saxon') return bySaxon();
  const compilation = new Compilation(uri, context);
  if (engine === 'xslt1') return compilation.finish();
  const declaresLater = compilation.declaredVersion >= 2;
  if (declaresLater && !fromInstruction) return bySaxon();

  const ours = attempt(() => compilation.finish());
  const { needsLaterXslt, hintsAtLaterXslt, suitsXslt1 } = compilation.diagnostics;
  const isInvalid = ours instanceof ApplyXsltError;
  if (needsLaterXslt || (declaresLater && (hintsAtLaterXslt || isInvalid))) {
    // A browser ran it as XSLT 1.0, whatever it declares.
    const ranInBrowser = context.browserRules === true && !isInvalid;
    if (ranInBrowser && declaresLater && suitsXslt1) return { ...ours, secondChoice: 'saxon' };
    try {
      const later = await bySaxon();
      return ranInBrowser ? { ...later, secondChoice: 'xslt1' } : later;
    } catch (error) {
      if (ranInBrowser && error instanceof ApplyXsltError) {
        const warning = recoveryFrom(error, 'The xslt1 engine is used in place of saxon.');
        return { ...ours, warnings: [warning, ...ours.warnings] };
      }
      // What looked like a later XSLT may be a slip, or dead code that browsers never minded.
      const isDeclined =
        error instanceof ApplyXsltError && ['stylesheet-invalid', 'refused'].includes(error.code);
      if (!isDeclined || (declaresLater && needsLaterXslt)) throw error;
    }
  }
  if (isInvalid) throw ours;
  return ours;
}

export async function loadStylesheet(compiled: CompiledStylesheet): Promise<Stylesheet> {
  return compiled.engine === 'xslt1' ? new Xslt1Stylesheet(compiled) : (await saxon()).load(compiled);
}

function attempt(compile: () => CompiledStylesheet): CompiledStylesheet | ApplyXsltError {
  try {
    return compile();
  } catch (error) {
    if (error instanceof ApplyXsltError && error.code === 'stylesheet-invalid') return error;
    throw error;
  }
}

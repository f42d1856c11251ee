// Compiles a stylesheet on the engines that choice.ts lists for it, until one takes it.

import { ApplyXsltError, recoveryFrom, type Warning } from '../errors.js';
import { cascade } from './cascade.js';
import { enginesToTry, type Failure } from './choice.js';
import type {
  CompileContext,
  CompiledStylesheet,
  Engine,
  EngineName,
  Stylesheet,
  StylesheetRequest,
  Xslt2And3Engine,
} from './engine.js';
import { StylesheetEvidence } from './evidence.js';
import { Xslt1Stylesheet } from './xslt1/stylesheet.js';

const SLOW_COMPILATION_MS = 2000;

/** These take time and memory to load, so only threads that need them do. */
const loadEngine: Record<Xslt2And3Engine, () => Promise<Engine>> = {
  saxon: async () => (await import('./saxon/index.js')).saxonEngine,
  xslt30: async () => (await import('./xslt30/index.js')).xslt30Engine,
};

export async function compileStylesheet(
  request: StylesheetRequest,
  given: CompileContext,
): Promise<CompiledStylesheet> {
  const { uris } = request;
  const { uri, context } = uris.length === 1 ? { uri: uris[0], context: given } : cascade(uris, given);
  const evidence = new StylesheetEvidence(uri, context, request);

  let preferred: EngineName | undefined;
  let failure: ApplyXsltError | undefined;
  for (const { engine, after, standIn } of enginesToTry(evidence)) {
    preferred ??= engine;
    const manner = failure === undefined ? 'quiet' : after?.[kindOf(failure)];
    if (manner === undefined) continue;

    const elapsed = startStopwatch();
    const outcome = engine === 'xslt1' ? evidence.compiledByXslt1() : await attempt(engine, uri, context);
    if (outcome instanceof ApplyXsltError) {
      failure = failure === undefined ? outcome : moreTelling(failure, outcome, engine);
      continue;
    }

    const warnings: Warning[] = [];
    if (manner === 'warn')
      warnings.push(recoveryFrom(failure!, `The ${engine} engine is used in place of ${preferred}.`));
    const couldBeNative =
      engine === 'saxon' && failure === undefined && evidence.xslt2And3Engine === undefined;
    if (couldBeNative && elapsed() > SLOW_COMPILATION_MS) warnings.push(slownessOf(uri));
    return { ...outcome, standIn, warnings: [...warnings, ...outcome.warnings] };
  }
  throw failure;
}

export async function loadStylesheet(compiled: CompiledStylesheet): Promise<Stylesheet> {
  if (compiled.engine === 'xslt1') return new Xslt1Stylesheet(compiled);
  return (await loadEngine[compiled.engine]()).load(compiled);
}

async function attempt(
  name: Xslt2And3Engine,
  uri: string,
  context: CompileContext,
): Promise<CompiledStylesheet | ApplyXsltError> {
  const engine = await loadEngine[name]();
  try {
    return await engine.compile(uri, context);
  } catch (error) {
    if (error instanceof ApplyXsltError) return error;
    throw error;
  }
}

function kindOf({ code, details }: ApplyXsltError): Failure {
  if (details.isDeclined) return 'declined';
  if (code === 'stylesheet-invalid') return 'invalid';
  return code === 'refused' ? 'refused' : 'other';
}

/** The error to report once `engine` has failed too. */
function moreTelling(earlier: ApplyXsltError, latest: ApplyXsltError, engine: EngineName): ApplyXsltError {
  if (engine === 'xslt1') return latest;
  const [saxon, xslt30] = engine === 'saxon' ? [latest, earlier] : [earlier, latest];
  if (kindOf(xslt30) !== 'declined') return saxon.code === 'refused' ? xslt30 : saxon;

  const message = `${xslt30.message} The saxon engine cannot take its place. ${saxon.message}`;
  return new ApplyXsltError(saxon.code, message, saxon.details);
}

/** In milliseconds. Time in which other processes had the machine does not count. */
function startStopwatch(): () => number {
  const startedAt = performance.now();
  const usage = process.cpuUsage();
  return () => Math.min(performance.now() - startedAt, process.cpuUsage(usage).user / 1000);
}

function slownessOf(file: string): Warning {
  const seconds = SLOW_COMPILATION_MS / 1000;
  return {
    message: `SaxonJS took over ${seconds} seconds to compile the stylesheet. Try --engine native, which compiles faster.`,
    file,
  };
}

import { ApplyXsltError } from '../../errors.js';
import type { CompileContext, CompiledStylesheet } from '../engine.js';
import type { Reading } from '../shared/readings.js';
import { compileInThread } from './compiler-thread.js';
import { DiskCache } from './disk-cache.js';
import { undisguised } from './module-text.js';
import { Modules, splitFragment } from './modules.js';
import { placeOfLine } from './places.js';
import { factsOf, type Program, type SefNode, toClarkName, toOutputProperties } from './sef.js';

/** Change it with SaxonJS's version, with `Program`, and with what module-text.ts writes. */
const CACHE_FORMAT = 'saxon-js 2.7.0, format 6';

interface CacheEntry {
  readings: Reading[];
  compiled: CompiledStylesheet;
}

export async function compile(uri: string, context: CompileContext): Promise<CompiledStylesheet> {
  const { cacheDirectory, allowJavaScript = false } = context.saxon ?? {};
  const modules = new Modules(context);
  const cache = new DiskCache(cacheDirectory);
  const principal = modules.fingerprint(splitFragment(uri)[0], 'saxon-module');
  const statics = [...(context.staticParameters ?? [])];
  const key = JSON.stringify([CACHE_FORMAT, uri, principal, allowJavaScript, context.limits, statics]);

  const stored = await cache.get(key);
  if (stored !== undefined) {
    const { readings, compiled } = JSON.parse(stored) as CacheEntry;
    if (modules.areUnchanged(readings)) return compiled;
  }

  const compiled = await compileAfresh(uri, modules, allowJavaScript);
  const entry: CacheEntry = { readings: [...modules.readings.values()], compiled };
  const isKept = await cache.set(key, JSON.stringify(entry));
  if (!isKept && cacheDirectory !== undefined) {
    compiled.warnings.push({
      message:
        'The compiled stylesheet was not kept: the cache folder must be writable, and by this user alone.',
    });
  }
  return compiled;
}

async function compileAfresh(
  uri: string,
  modules: Modules,
  allowJavaScript: boolean,
): Promise<CompiledStylesheet> {
  const principal = modules.module(uri);
  if (principal === undefined) {
    throw new ApplyXsltError('stylesheet-not-found', `The stylesheet ${uri} does not exist.`, { file: uri });
  }

  const outcome = await compileInThread(principal, (moduleUri) => modules.moduleOrText(moduleUri));
  const { places, staticParameters, namespaces = [] } = modules.notes;
  if ('fault' in outcome) {
    const { message, w3cCode, line } = outcome.fault;
    throw new ApplyXsltError('stylesheet-invalid', undisguised(message), {
      ...placeOfLine(places, line),
      w3cCode,
    });
  }

  const sef = JSON.parse(outcome.sef) as SefNode;
  const facts = factsOf(sef);
  for (const name of staticParameters) delete facts.parameters[name];
  return {
    engine: 'saxon',
    uri,
    parameters: Object.keys(facts.parameters).map(toClarkName),
    output: toOutputProperties(facts.outputs['']),
    warnings: modules.warnings,
    isSelfContained: !facts.reads && !facts.volatile && !allowJavaScript,
    isRepeatable: !facts.volatile && !allowJavaScript,
    program: JSON.stringify({ sef, facts, places, allowJavaScript, namespaces } satisfies Program),
  };
}

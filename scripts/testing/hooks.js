// Node's module hooks for the tests. A .ts file keeps its URL, so `import.meta` finds what lies beside it.

import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath, URL } from 'node:url';
import { compiledFileOf } from './compile.js';

/** TypeScript names a neighbour by the .js file that it would become. */
export function resolve(specifier, context, nextResolve) {
  if (context.parentURL?.endsWith('.ts') && /^\..*\.js$/.test(specifier)) {
    const url = new URL(specifier.replace(/js$/, 'ts'), context.parentURL);
    if (existsSync(url)) return { url: url.href, format: 'module', shortCircuit: true };
  }
  return nextResolve(specifier, context);
}

export async function load(url, context, nextLoad) {
  if (!url.endsWith('.ts')) return nextLoad(url, context);
  const compiled = await compiledFileOf(fileURLToPath(url));
  return { format: 'module', source: readFileSync(compiled, 'utf8'), shortCircuit: true };
}

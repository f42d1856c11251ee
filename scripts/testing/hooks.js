// Node's module hooks for the tests. A .ts file keeps its URL, so `import.meta` finds what lies beside it.

import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath, URL } from 'node:url';
import { compiledFileOf } from './compile.js';

const isTypeScript = (url = '') => /^file:.*\.ts(\?|$)/.test(url);
const found = (url) => ({ url: url.href, format: 'module', shortCircuit: true });

export function resolve(specifier, context, nextResolve) {
  if (!isTypeScript(context.parentURL)) return nextResolve(specifier, context);

  // Only a file in a batch has a query.
  const { search } = new URL(context.parentURL);
  if (specifier === 'tap' && search !== '')
    return found(new URL(`current-test.js${search}`, import.meta.url));

  // TypeScript names a neighbour by the .js file that it would become.
  if (/^\..*\.js$/.test(specifier)) {
    const url = new URL(specifier.replace(/js$/, 'ts') + search, context.parentURL);
    if (existsSync(url)) return found(url);
  }
  return nextResolve(specifier, context);
}

export async function load(url, context, nextLoad) {
  if (!isTypeScript(url)) return nextLoad(url, context);
  const compiled = await compiledFileOf(fileURLToPath(url));
  return { format: 'module', source: readFileSync(compiled, 'utf8'), shortCircuit: true };
}

// Compiles the tests' TypeScript once, so that no test process has to start a compiler.

import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const root = join(import.meta.dirname, '../..');
const FOLDER = join(root, '.tap/compiled');
const OPTIONS = { loader: 'ts', format: 'esm', target: 'es2023', sourcemap: 'inline', sourcesContent: false };

/** Gives the path of the JavaScript. It is named after the source's content, so it is never out of date. */
export async function compiledFileOf(file) {
  const source = readFileSync(file, 'utf8');
  const options = { ...OPTIONS, sourcefile: basename(file) };
  const digest = createHash('sha256').update(JSON.stringify(options)).update(source).digest('hex');
  const compiled = join(FOLDER, `${digest}.js`);
  if (existsSync(compiled)) return compiled;

  const { transform } = await import('esbuild');
  const { code } = await transform(source, options);
  // Another process may want the same file, and must not find half of it.
  const draft = `${compiled}.${randomUUID()}`;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(draft, code);
  renameSync(draft, compiled);
  return compiled;
}

/** Compiles what has changed in test/, and removes what is no longer needed. */
export async function compileTests() {
  const names = readdirSync(join(root, 'test'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  // A file with a syntax error fails when a test imports it, and does not stop the other tests.
  const outcomes = await Promise.allSettled(names.map((name) => compiledFileOf(join(root, 'test', name))));
  const needed = new Set(outcomes.map(({ value }) => value));
  for (const name of readdirSync(FOLDER)) {
    if (name.endsWith('.js') && !needed.has(join(FOLDER, name))) rmSync(join(FOLDER, name), { force: true });
  }
}

// Bundles the compiled modules of a worker, and of `applyxslt transform`, and compiles the bundles to V8's bytecode.
// src/bundle-loader.cts loads them. They are not minified, so stack traces and profiles keep their names.

import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { build } from 'rolldown';
import bundles from '../dist/bundle-loader.cjs';

const root = join(import.meta.dirname, '..');
const compiled = (name) => join(root, 'dist', name);

/** The packages that every start needs. The others stay in node_modules. */
const BUNDLED_PACKAGES = { commander: 'LICENSE', 'lru-cache': 'LICENSE.md' };

const isExternal = (id) => /^[@a-z]/.test(id) && !isAbsolute(id) && !(id in BUNDLED_PACKAGES);

/** A module finds its neighbours and the package's files from where it lies unbundled. */
function withOwnUrl(code, file) {
  if (/^export let /m.test(code))
    throw new Error(`${file} exports a variable, which another bundle would only copy.`);
  if (!isAbsolute(file)) return code;
  const path = relative(bundles.folder, file).replaceAll('\\', '/');
  return code.replaceAll('import.meta.url', () => `new URL(${JSON.stringify(path)}, import.meta.url)`);
}

/**
 * Node 20 keeps no bytecode for an ES module, so each file becomes a function. Its imports and classes
 * become constants, which V8 builds into optimized code. A bundler's own CommonJS would call a getter for each use.
 */
function asFunction(code) {
  const fields = (names) => names.replaceAll(' as ', ': ');
  const reversed = (names) => names.replace(/([\w$]+) as ([\w$]+)/g, '$2: $1');
  return `(function (exports, importBundled, bundleUrl) {'use strict';\n${code}\n})`
    .replace(
      /^import (\{.*\}) from (".*");$/gm,
      (_, names, id) => `const ${fields(names)} = importBundled(${id});`,
    )
    .replace(/^import ([\w$]+) from (".*");$/gm, 'const { default: $1 } = importBundled($2);')
    .replace(/^import (".*");$/gm, 'importBundled($1);')
    .replace(/^export (\{.*\});$/gm, (_, names) => `Object.assign(exports, ${reversed(names)});`)
    .replace(/\bimport\((".*?")\)/g, 'Promise.resolve($1).then(importBundled)')
    .replace(/^var (?=[\w$]+ = class\b)/gm, 'const ')
    .replaceAll('import.meta.url', 'bundleUrl');
}

/** V8 then keeps the source in one byte for each character. */
function asAscii(code) {
  return code.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

// esbuild would turn each top-level `const` into a `var`.
function bundle(name, input) {
  return build({
    input,
    platform: 'node',
    external: isExternal,
    treeshake: { moduleSideEffects: 'no-external' },
    plugins: [{ name: 'applyxslt', transform: withOwnUrl, renderChunk: (code) => asAscii(asFunction(code)) }],
    output: {
      dir: bundles.folder,
      comments: false,
      minify: false,
      minifyInternalExports: false,
      chunkFileNames: `${name}-[name].js`,
    },
  });
}

function saveBytecode(file) {
  // V8 would leave each function until its first call. It accepts bytecode only under the flags that it was saved with.
  setFlagsFromString('--no-lazy');
  const script = bundles.compile(file);
  setFlagsFromString('--lazy');
  writeFileSync(bundles.bytecodeFileOf(file), script.createCachedData());
}

rmSync(bundles.folder, { recursive: true, force: true });
await bundle('transform', { transform: compiled('cli/transform-program.js') });
await bundle('worker', {
  worker: compiled('transform/worker/main.js'),
  engines: compiled('engines/bundled.js'),
});
for (const name of readdirSync(bundles.folder)) saveBytecode(join(bundles.folder, name));

const licences = Object.entries(BUNDLED_PACKAGES).map(
  ([name, file]) => `${name}\n\n${readFileSync(join(root, 'node_modules', name, file), 'utf8')}`,
);
writeFileSync(join(bundles.folder, 'LICENSES.txt'), licences.join('\n\n'));

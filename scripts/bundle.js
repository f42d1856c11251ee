// Bundles src/browser, with the xslt1 engine, into the one script that browsers get.

import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');

const NOTICE =
  '/*! XSLTProcessor by applyxslt (MIT), with lru-cache (https://blueoakcouncil.org/license/1.0.0) */';
/** Pages declare names such as these for their own use, so the script takes hold of the browser's as it loads. */
const GLOBALS =
  'Map,Set,Symbol,Date,JSON,URL,Node,DOMParser,XMLSerializer,XMLHttpRequest,TextEncoder,TextDecoder,self';

const browserPlatform = {
  name: 'browser-platform',
  setup({ onResolve }) {
    onResolve({ filter: /\/platform\.js$/ }, () => ({ path: join(root, 'src/browser/platform.ts') }));
  },
};

await build({
  absWorkingDir: root,
  entryPoints: ['src/browser/index.ts'],
  outfile: 'dist/browser/xsltprocessor.js',
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2023',
  // The script must read the same in a page of any encoding.
  charset: 'ascii',
  inject: ['src/browser/buffer.ts'],
  plugins: [browserPlatform],
  banner: { js: `${NOTICE}\n'use strict';{const{${GLOBALS}}=globalThis;` },
  footer: { js: '}' },
});

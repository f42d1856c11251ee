// Loads what scripts/bundle-node.js has made. A new thread would otherwise spend most of a small transformation on
// finding and compiling hundreds of modules. This file is CommonJS, which spares a worker the loader of ES modules.

import fs = require('node:fs');
import path = require('node:path');
import url = require('node:url');
import vm = require('node:vm');

const folder = path.join(__dirname, 'bundles');
const exportsByFile = new Map<string, object>();

/** V8's bytecode suits only the Node that made it. Any other compiles the source. */
function bytecodeFileOf(file: string): string {
  return `${file}.${process.version}-${process.arch}.bytecode`;
}

function compile(file: string): vm.Script {
  const bytecodeFile = bytecodeFileOf(file);
  const cachedData = fs.existsSync(bytecodeFile) ? fs.readFileSync(bytecodeFile) : undefined;
  return new vm.Script(fs.readFileSync(file, 'latin1'), { filename: file, cachedData });
}

/** Runs a file of the bundles, once in each thread, and gives its exports. */
function load(name: string): object {
  const file = path.join(folder, name);
  let loaded = exportsByFile.get(file);
  if (loaded === undefined) {
    exportsByFile.set(file, (loaded = {}));
    const importBundled = (id: string): unknown => (id.startsWith('./') ? load(id) : require(id));
    compile(file).runInThisContext()(loaded, importBundled, url.pathToFileURL(file).href);
  }
  return loaded;
}

/** After `tsc` alone there are no bundles, and the modules run as they are. */
const isBundled = fs.existsSync(folder);

export = { folder, isBundled, load, compile, bytecodeFileOf };

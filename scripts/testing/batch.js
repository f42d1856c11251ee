// Runs many test files in one process. Loading and warming up the product takes longer than most files' tests.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import t from 'tap';

const root = join(import.meta.dirname, '../..');
const FILE_TIMEOUT_MS = 180_000;

/** A test is quick if it lies in one of these folders, and shows no sign of a worker, a program or SaxonJS. */
const QUICK_FOLDER = /^test\/(fo|xml|xdm|xpath1|xpath31|xslt1|xslt30|validation|config)\//;
const SLOW_SIGN =
  /support\/(server|transformer|upstream|processes|worker)\.js|cli\/command\.js|node:(worker_threads|child_process)|'saxon|saxonEngine/;

/** A file with any of these gets a process to itself. */
const SELFISH_SIGNS = [
  /a process of its own/,
  // It changes the process.
  /process\.(env\.\w+ = |chdir)|\(process, /,
  // It measures the process, or looks at its modules or its children.
  /process\.memoryUsage|node:v8|require\.cache|\/proc\//,
  // Only the default export stands for the file's own test.
  /\} from 'tap'/,
];

/** The test of the file that is running. See current-test.js. */
export const running = { test: undefined };

function testFiles() {
  return readdirSync(join(root, 'test'), { recursive: true })
    .map((name) => `test/${name.replaceAll('\\', '/')}`)
    .filter((name) => name.endsWith('.test.ts') && !name.startsWith('test/system/'))
    .sort()
    .map((name) => {
      const source = readFileSync(join(root, name), 'utf8');
      const kind = QUICK_FOLDER.test(name) && !SLOW_SIGN.test(source) ? 'quick' : 'heavy';
      return { name, kind, isSelfish: SELFISH_SIGNS.some((sign) => sign.test(source)) };
    });
}

function run({ name, isSelfish }, index) {
  const file = join(root, name);
  const options = { timeout: FILE_TIMEOUT_MS };
  if (isSelfish) return t.spawn(process.execPath, [...process.execArgv, file], options, name);
  return t.test(name, options, async (test) => {
    running.test = test;
    // hooks.js hands the query on, so each file gets its own instances of the support modules.
    await import(`${pathToFileURL(file)}?file=${index}`);
  });
}

/** The files of a kind are dealt out in turn to `count` batches, which are numbered from 1. */
export function runBatch(kind, number, count) {
  // Each file has a time limit instead.
  t.setTimeout(0);
  const files = testFiles().filter((file) => file.kind === kind);
  for (const [index, file] of files.entries()) {
    if (index % count === number - 1) run(file, index);
  }
}

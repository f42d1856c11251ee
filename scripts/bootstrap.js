// Installs the dependencies, compiles and bundles src/ and, with --tests, compiles test/, each only if it is out of date.
// So any npm script works on a fresh clone. It runs before anything is installed, so at first it uses Node alone.

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

function run(announcement, command, args) {
  // All output goes to stderr: stdout belongs to the command that follows, such as `npm pack --json`.
  process.stderr.write(`${announcement}\n`);
  const shell = command === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], shell });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    if (folder === '' || optional) return true;
    const manifest = join(folder, 'package.json');
    return existsSync(manifest) && readJson(manifest).version === version;
  });
}

function install() {
  run('Installing dependencies…', 'npm', [
    'install',
    '--no-save',
    // The lock file fixes every version, so what npm has cached need not be checked again.
    '--prefer-offline',
    // This script is also `prepare`, which an install would run again.
    '--ignore-scripts',
    // These undo NODE_ENV=production and the flags that an outer npm command hands down.
    '--include=dev',
    '--global=false',
    '--dry-run=false',
    '--package-lock-only=false',
    '--prefix=.',
  ]);
}

function fingerprintSources(...otherFiles) {
  const sources = readdirSync('src', { recursive: true }).map((name) => join('src', name));
  const hash = createHash('sha256');
  for (const file of ['package-lock.json', 'tsconfig.json', ...otherFiles, ...sources.sort()]) {
    const { size, mtimeMs } = statSync(file);
    hash.update(`${file} ${size} ${mtimeMs}\n`);
  }
  return hash.digest('hex');
}

/** tsc leaves behind the output of a source that has been moved or deleted. It would count in the server's ETags. */
function removeOrphans() {
  for (const name of readdirSync('dist', { recursive: true })) {
    const source = name.replace(/\.d(\.c?ts)$/, '$1').replace(/\.(c?)js$/, '.$1ts');
    const isOutputOfTsc = source !== name && !/^(browser|bundles)[\\/]/.test(name);
    if (isOutputOfTsc && !existsSync(join('src', source))) rmSync(join('dist', name));
  }
}

/** Runs a script, unless the file `stamp` says that it has already run with this fingerprint. */
function build(announcement, script, stamp, fingerprint, args = []) {
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint) return;
  run(announcement, process.execPath, [script, ...args]);
  writeFileSync(stamp, fingerprint);
}

process.chdir(join(import.meta.dirname, '..'));
if (!isInstalled()) install();
build('Compiling…', 'node_modules/typescript/bin/tsc', 'dist/.sources', fingerprintSources());
removeOrphans();
build(
  'Bundling for browsers…',
  'scripts/bundle.js',
  'dist/.bundled',
  fingerprintSources('scripts/bundle.js'),
);
// Bytecode is made for one version of Node.
const forThisNode = process.version + fingerprintSources('scripts/bundle-node.js');
build('Bundling for Node…', 'scripts/bundle-node.js', 'dist/bundles/.sources', forThisNode);
if (process.argv.includes('--tests')) {
  // Left to itself, tap drops a plugin only after it has given that plugin's slow loader to the first run's tests.
  const settings = readFileSync('.taprc', 'utf8') + readJson('node_modules/tap/package.json').version;
  build(
    'Preparing tap…',
    'node_modules/tap/dist/esm/run.mjs',
    'node_modules/@tapjs/test/.settings',
    settings,
    ['build'],
  );
  const { compileTests } = await import('./testing/compile.js');
  await compileTests();
}

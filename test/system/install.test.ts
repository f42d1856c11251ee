// The ways in which a user first gets the program. These need the npm registry, or npm's cache.

import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import t from 'tap';
import { freePort, projectRoot, startListener, userEnvironment } from '../support/processes.js';

// Outside the project, so that nothing resolves to its node_modules.
const scratch = mkdtempSync(join(tmpdir(), 'applyxslt-install-'));
t.teardown(() => rmSync(scratch, { recursive: true, force: true }));
const env = { ...userEnvironment(), NODE_ENV: 'production', npm_config_prefer_offline: 'true' };

async function run(cwd, command, ...args) {
  return promisify(execFile)(command, args, { cwd, env });
}

/** The working tree as a commit would hold it. */
const clone = join(scratch, 'clone');
const listing = await run(projectRoot, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
for (const file of listing.stdout.split('\0').filter((file) => file && existsSync(join(projectRoot, file)))) {
  cpSync(join(projectRoot, file), join(clone, file));
}
await run(clone, 'git', 'init');
await run(clone, 'git', 'add', '--all');
await run(
  clone,
  'git',
  '-c',
  'user.name=test',
  '-c',
  'user.email=test@example.invalid',
  'commit',
  '-m',
  'Test',
);

async function checkServes(t, url, xslt3Engine) {
  for (const [path, engine, content] of [
    ['tides/index.xml', 'xslt1', '<h1>Tides at Town quay</h1>'],
    ['catalogue/catalogue.xml?xslURL=/catalogue/to-csv.xsl', xslt3Engine, 'G-10,Plough anchor,189.00,3'],
    ['sonnet/sonnet.xml', 'xslt1', 'XML document, 19 elements'],
  ]) {
    const response = await fetch(`${url}/transform/${path}`);
    t.match(await response.text(), content, path);
    t.equal(response.headers.get('x-xslt-engine'), engine);
  }
}

/** With a cache of its own, so that this installation has to compile the 3.0 stylesheet. */
async function start(t, cwd, command) {
  const port = await freePort();
  const settings = {
    APPLYXSLT_PORT: String(port),
    APPLYXSLT_SAXON_CACHE_DIRECTORY: mkdtempSync(join(scratch, 'sef-')),
  };
  return startListener(t, port, command, { cwd, env: { ...env, ...settings } });
}

async function checkInstalls(t, specifier) {
  const app = mkdtempSync(join(scratch, 'app-'));
  writeFileSync(join(app, 'package.json'), '{}');
  await run(app, 'npm', 'install', specifier);
  const { url } = await start(t, app, [
    join(app, 'node_modules/.bin/applyxslt'),
    'serve',
    join(clone, 'examples/site'),
  ]);
  await checkServes(t, url, 'saxon');
}

t.test('npm start alone serves the examples from a fresh clone', async (t) => {
  const { url } = await start(t, clone, ['npm', 'start']);
  t.match(await (await fetch(url)).text(), '<title>applyxslt examples</title>');
  await checkServes(t, url, 'xslt30');
  t.equal((await run(clone, 'git', 'status', '--porcelain')).stdout, '', 'it changes no tracked file');
  t.equal(
    (await run(clone, 'npm', 'run', '--silent', 'build')).stderr,
    '',
    'a second time, there is nothing to do',
  );
});

t.test('installed from npm pack', async (t) => {
  const [{ filename }] = JSON.parse((await run(clone, 'npm', 'pack', '--json')).stdout);
  await checkInstalls(t, join(clone, filename));
});

t.test('installed from a git URL', (t) => checkInstalls(t, `git+${pathToFileURL(clone)}`));

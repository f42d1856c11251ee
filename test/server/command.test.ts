// `applyxslt serve`, as a process.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import t from 'tap';
import { projectRoot, startServeCommand, userEnvironment } from '../support/processes.js';
import { makeSite, request, startOrigin, until } from '../support/server.js';
import { instruction, labelled } from '../support/xslt.js';

const root = makeSite(t, {
  'a.xsl': labelled('a'),
  'doc.xml': `${instruction('a.xsl')}<d>doc</d>`,
  'bad.yaml': 'prot: 1\nworkers: none',
});

function run(...args) {
  const options = { cwd: root, env: userEnvironment(), encoding: 'utf8', timeout: 60_000 } as const;
  return spawnSync(process.execPath, [join(projectRoot, 'dist/cli/main.js'), ...args], options);
}

t.test('a start that fails says why, with no stack', async (t) => {
  const { port } = new URL((await startOrigin(t, () => {})).url);
  for (const [args, stderr] of [
    [['--port', port], new RegExp(`^applyxslt: Port ${port} is already in use .* --port\\.\n$`)],
    [['missing'], /^applyxslt: ROOT: .*there is no folder .*missing\.\n$/],
    [['--config', 'bad.yaml'], /^applyxslt: bad\.yaml:1: .*"port"\?\napplyxslt: bad\.yaml:2: workers .*\n$/],
    [['--prot', '1'], /Did you mean --port/],
  ]) {
    t.match(run('serve', ...args), { status: 2, stderr }, args.join(' '));
  }
  t.match(run('--version'), { status: 0, stdout: /^\d+\.\d+\.\d+/ });
});

t.test('it serves, logs JSON, and on SIGTERM finishes its requests', async (t) => {
  const waiting = [];
  const upstream = await startOrigin(t, (_request, response) => waiting.push(response));
  const args = [root, '--upstream', upstream.url, '--workers', '1', '--timeout', '60', '--no-cache'];
  const { url, stop, output } = await startServeCommand(t, args);
  t.match(await request(url, '/transform/doc.xml'), {
    text: 'a:doc',
    headers: { 'server-timing': /bypass/ },
  });

  const slow = request(url, '/slow');
  await until(() => waiting.length === 1);
  const exitCode = stop();
  await until(() => output().includes('SIGTERM'));
  waiting[0].end('late');
  t.same([(await slow).text, await exitCode], ['late', 0]);
  const lines = output()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  t.match(lines, [
    { level: 'info', url },
    { path: '/transform/doc.xml' },
    { msg: /SIGTERM/ },
    { path: '/slow' },
    { msg: 'Stopped' },
  ]);
});

t.test('the readable log keeps a request on one line', async (t) => {
  const { url, stop, output } = await startServeCommand(t, [root], {
    APPLYXSLT_LOG_FORMAT: 'pretty',
    NO_COLOR: '1',
  });
  await request(url, '/transform?URL=/gone%0Aforged.xml');
  await request(url, '/transform/doc.xml');
  await stop();
  t.match(output().split('\n'), [
    /Serving /,
    /GET \/transform 404 .*source-not-found/,
    /GET \/transform\/doc\.xml 200 .*a\.xsl/,
    /SIGTERM/,
  ]);
});

t.test('a flag beats a variable, which beats the file', async (t) => {
  const site = makeSite(t, {
    'a.xsl': labelled('file'),
    'b.xsl': labelled('variable'),
    'doc.xml': '<d/>',
    'a.yaml': 'prefix: /file\nxslURL: /a.xsl\ncacheControl: max-age=7',
  });
  const { url } = await startServeCommand(t, [site, '--config', join(site, 'a.yaml'), '--prefix', '/flag'], {
    APPLYXSLT_PREFIX: '/variable',
    APPLYXSLT_XSL_URL: '/b.xsl',
  });
  t.has(await request(url, '/flag/transform/doc.xml'), {
    text: 'variable:',
    headers: { 'cache-control': 'max-age=7' },
  });
});

t.test('it tells of the workbench, and of a configuration that is not read but stays hidden', async (t) => {
  const { url, output } = await startServeCommand(t, [makeSite(t, { 'applyxslt.yaml': 'port: 1' }), '--dev']);
  await until(() => output().includes(`${url}/_dev/`) && output().includes('unless --config names it'));
  t.same([(await request(url, '/_dev/')).status, (await request(url, '/applyxslt.yaml')).status], [200, 404]);
});

// undici takes long to load, so only a process that makes requests may do so.
// This file needs a process of its own.

import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import t from 'tap';
import { projectRoot, userEnvironment } from '../support/processes.js';
import { makeSite, startServer } from '../support/server.js';
import { startSite } from '../support/upstream.js';
import { instruction, labelled } from '../support/xslt.js';

const files = { 'a.xsl': labelled('a'), 'd.xml': `${instruction('a.xsl')}<d>x</d>` };
const hasUndici = (modules) => modules.some((file) => /node_modules.undici\b/.test(file));

t.test('a server loads it for its first request', async (t) => {
  const isLoaded = () => hasUndici(Object.keys(createRequire(import.meta.url).cache));
  const origin = await startSite(t, { '/': '<d>far</d>' });
  const { request } = await startServer(t, files, {
    allowOrigins: origin.url,
    sources: { feed: { type: 'http', url: origin.url } },
    routes: [{ path: '/named', source: 'feed', stylesheets: '/a.xsl' }],
  });
  t.same([(await request('/transform/d.xml')).text, isLoaded()], ['a:x', false]);
  t.same([(await request('/named')).text, isLoaded()], ['a:far', true]);
});

t.test('the transform command does not', async (t) => {
  const listing =
    "process.on('exit', () => require('fs').writeSync(1, '\\n' + Object.keys(require.cache).join('\\n')));";
  const cwd = makeSite(t, { ...files, 'list.cjs': listing });
  const command = ['--require', './list.cjs', join(projectRoot, 'dist/cli/main.js'), 'transform', 'd.xml'];
  const output = execFileSync(process.execPath, command, { cwd, env: userEnvironment(), encoding: 'utf8' });
  const [result, ...modules] = output.split('\n');
  t.same([result, modules.length > 1, hasUndici(modules)], ['a:x', true, false]);
});

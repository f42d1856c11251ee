// Replicas of one build agree on entity tags, and no two builds do.

import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { freePort, projectRoot, startListener, userEnvironment } from '../support/processes.js';
import { makeSite, request } from '../support/server.js';
import { textSheet } from '../support/transformer.js';

const PATHS = ['/transform/d.xml?xslURL=/a.xsl', '/transform/d.xml?xslt.select=/a'];

t.test('entity tags follow the code, with no change of version', async (t) => {
  const copy = makeSite(t);
  for (const name of ['dist', 'config', 'stylesheets', 'package.json'])
    cpSync(join(projectRoot, name), join(copy, name), { recursive: true });
  symlinkSync(join(projectRoot, 'node_modules'), join(copy, 'node_modules'), 'junction');

  async function tagsOf(installation) {
    const port = await freePort();
    const root = makeSite(t, { 'd.xml': '<a/>', 'a.xsl': textSheet('a') });
    const command = [
      process.execPath,
      join(installation, 'dist/cli/main.js'),
      'serve',
      root,
      '--workers',
      '1',
    ];
    const { url, stop } = await startListener(t, port, [...command, '--port', String(port)], {
      env: userEnvironment(),
    });
    const responses = await Promise.all(PATHS.map((path) => request(url, path)));
    await stop();
    return responses.map(({ headers }) => headers.etag);
  }

  const [original, replica] = await Promise.all([projectRoot, copy].map(tagsOf));
  t.match(original, [/^"\S+"$/, /^"\S+"$/]);
  t.same(replica, original);
  appendFileSync(join(copy, 'dist/xml/names.js'), '\n');
  const changed = await tagsOf(copy);
  for (const [index, path] of PATHS.entries()) t.not(changed[index], original[index], path);
});

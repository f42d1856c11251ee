// The routes inside another app. test/library has the plugin's own tests.

import Fastify from 'fastify';
import t from 'tap';
import applyxslt from '#dist/library/fastify.js';
import { BROWSER, makeSite } from '../support/server.js';
import { instruction, writing } from '../support/xslt.js';

const root = makeSite(t, {
  'doc.xml': `${instruction('page.xsl')}<d/>`,
  'page.xsl': writing('<html/>', { output: '' }),
});

t.test('the app may answer every OPTIONS request itself, as CORS plugins do', async (t) => {
  const app = Fastify().options('*', async () => 'own');
  t.teardown(() => app.close());
  await app.register(applyxslt, { root, workers: 1 });
  t.equal((await app.inject({ method: 'OPTIONS', url: '/doc.xml' })).body, 'own');
});

t.test('the tools for authors follow the mount point', async (t) => {
  const app = Fastify();
  t.teardown(() => app.close());
  await app.register(applyxslt, { root, workers: 1, dev: true, prefix: '/in' });
  const browse = (url) => app.inject({ url, headers: BROWSER });
  t.match(
    decodeURIComponent((await browse('/in/doc.xml')).body),
    /"\/in\/_dev\/reload\.js".*"\/in\/page\.xsl"/,
  );
  t.match((await browse('/in/_dev/')).body, 'src="/in/_dev/preview/doc.xml?');
  t.equal((await browse('/in/_dev/preview/a.css')).headers.location, '/in/a.css');
  t.notMatch(
    (await app.inject({ method: 'POST', url: '/in/_dev/stamps', body: ['/in/page.xsl'] })).body,
    'missing',
  );
});

// The log, the drain and the temporary folder.

import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import t from 'tap';
import { startServeCommand } from '../support/processes.js';
import { makeSite, request, startServer, until } from '../support/server.js';
import { startProxy, startSite } from '../support/upstream.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

t.test('the log holds no query', async (t) => {
  const clash =
    '<xsl:template match="/"/><xsl:template match="/"><xsl:message>hello</xsl:message></xsl:template>';
  const upstream = await startSite(t, {
    '/doc.xml': `${instruction('a.xsl')}<d/>`,
    '/a.xsl': labelled('a'),
    '/clash.xsl': labelled('a').replace('</xsl:stylesheet>', `${clash}$&`),
    '/read.xsl': writing(valueOf('document($u)'), { parameters: ['u'] }),
    '/broken.xml': `${instruction('a.xsl')}<d>`,
    '/failing.xml': ['', {}, 500],
  });
  const { browse, logs } = await startProxy(t, upstream);
  const paths = [
    '/doc.xml?token=CANARY',
    '/broken.xml?token=CANARY',
    ...['doc', 'absent', 'broken', 'failing'].flatMap((name) => [
      `/transform?URL=/${name}.xml%3Ftoken=CANARY`,
      `/transform/doc.xml?xslURL=/read.xsl&u=/${name}.xml%3Ftoken=CANARY`,
    ]),
    '/transform/doc.xml?xslURL=/clash.xsl%3Ftoken=CANARY',
    '/transform?URL=http://[/%3Ftoken=CANARY',
  ];
  for (const path of paths) await browse(path);
  await until(() => logs.filter(({ msg }) => msg === 'request').length === paths.length);
  t.same(
    logs.filter((line) => JSON.stringify(line).includes('CANARY')),
    [],
  );
  t.has(
    logs.find(({ path }) => path === '/doc.xml'),
    { source: '/doc.xml' },
  );
});

t.test('a connection that never sent a request does not hold up a drain', async (t) => {
  const { app, drain } = await startServer(t, {}, { timeouts: { headers: 600, body: 600, drain: 30 } });
  const socket = connect(app.addresses()[0].port, '127.0.0.1').on('error', () => {});
  await once(app.server, 'connection');
  t.teardown(() => socket.destroy());
  t.equal(await drain(), true);
});

t.test("compiled stylesheets go to the process's temporary folder", async (t) => {
  const root = makeSite(t, { 'a.xsl': writing('three', { version: '3.0' }), 'd.xml': '<d/>' });
  const folder = makeSite(t);
  const { url } = await startServeCommand(t, [root], {
    APPLYXSLT_ENGINE: 'saxon',
    TMPDIR: folder,
    TEMP: folder,
  });
  t.equal((await request(url, '/transform/d.xml?xslURL=/a.xsl')).text, 'three');
  t.match(readdirSync(folder), [/^applyxslt-cache-/]);
});

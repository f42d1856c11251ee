// What the site is, and that nothing outside it is read. A canary file and a second server stand outside.

import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { BROWSER, startOrigin, startServer } from '../support/server.js';
import { instruction, labelled, stylesheet, valueOf, writing } from '../support/xslt.js';

const CANARY = '<d>CANARY</d>';
const XML = { 'content-type': 'application/xml' };
const files = {
  'a.xsl': labelled('a'),
  'doc.xml': '<d>site</d>',
  'read.xsl': writing(`[${valueOf('document($u)')}]`, { parameters: ['u'] }),
};
const outsider = await startOrigin(t, (request, response) => {
  response
    .setHeader('content-type', 'text/xml')
    .end(request.url.endsWith('.xsl') ? labelled('CANARY') : CANARY);
});
const server = await startServer(t, {
  ...files,
  '../canary.xml': CANARY,
  '../canary.xsl': labelled('CANARY'),
  '../site-2/canary.xml': CANARY,
  '.hidden.xml': CANARY,
  '.git/canary.xml': CANARY,
  'applyxslt.yaml': '# CANARY\nmediaURL: media.properties\nrules: rules.xml\nxslURL: /a.xsl',
  'media.properties': '# CANARY',
  'rules.xml': CANARY,
});
const canaryPath = join(server.root, '../canary.xml');
symlinkSync(canaryPath, join(server.root, 'link.xml'));
symlinkSync(join(server.root, '..'), join(server.root, 'up'));
symlinkSync('doc.xml', join(server.root, 'inner.xml'));

t.test('no way in reaches a dotfile, the configuration or a file outside the folder', async (t) => {
  const paths = [
    '/../canary.xml',
    '/%2e%2e/canary.xml',
    '/..%2fcanary.xml',
    '/..%5ccanary.xml',
    '/%252e%252e/canary.xml',
    '/../site-2/canary.xml',
    '/stylesheets/../../canary.xml',
    canaryPath,
    '/link.xml',
    '/up/canary.xml',
    '/.hidden.xml',
    '/%2Ehidden.xml',
    '/.git/canary.xml',
    '/applyxslt.yaml',
    '/media.properties',
    '/rules.xml',
    '//rules.xml',
    '/doc.xml%00',
  ];
  for (const path of paths) {
    const query = encodeURIComponent(path);
    const refused = await Promise.all([
      server.request(path),
      server.request(path, { headers: BROWSER }),
      server.request(`/transform${path}`),
      server.request(`/transform?URL=${query}`),
      server.request(`/transform/doc.xml?xslURL=${query.replace('.xml', '.xsl')}`),
    ]);
    t.same(
      refused.map(({ status }) => status),
      [404, 404, 404, 404, 404],
      path,
    );
    // To document(), as in any URI reference, two slashes start the name of a host.
    const expected = path.startsWith('//') ? { status: 403 } : { text: '[]' };
    t.has(await server.request(`/transform/doc.xml?xslURL=/read.xsl&u=${query}`), expected);
  }
  t.equal(
    (await server.request('/transform/inner.xml')).text,
    'a:site',
    'a link within the folder is followed',
  );
});

t.test('URL and xslURL are forced to the local host', async (t) => {
  const { host } = new URL(outsider.url);
  for (const origin of [outsider.url, `//${host}`, `https://user@${host}`, 'http://other.invalid:81']) {
    t.equal(
      (await server.request(`/transform?URL=${origin}/doc.xml&xslURL=${origin}/a.xsl`)).text,
      'a:site',
      origin,
    );
  }
  t.equal(
    (await server.request('/transform/doc.xml', { headers: { host } })).text,
    'a:site',
    'Host has no say',
  );
  t.equal(
    (await server.request(`${outsider.url}/transform/doc.xml`)).text,
    'a:site',
    'nor has a whole URL as target',
  );
  for (const url of [pathToFileURL(canaryPath), `ftp://${host}/a.xml`, 'data:text/xml,<d/>']) {
    t.match(
      await server.request(`/transform?URL=${url}`),
      { status: 403, json: { code: 'refused' } },
      `${url}`,
    );
    t.equal((await server.request(`/transform/doc.xml?xslURL=${url}`)).status, 403);
  }
  t.same(outsider.requests, []);
});

t.test('imports, document() and entities stay in the site', async (t) => {
  for (const [index, base] of [outsider.url, pathToFileURL(join(server.root, '..')).href, '..'].entries()) {
    const entity = `<!DOCTYPE d [<!ENTITY e SYSTEM "${base}/canary.xml">]><d>&e;</d>`;
    server.write({
      [`import${index}.xsl`]: stylesheet(`<xsl:import href="${base}/canary.xsl"/>`),
      [`entity${index}.xml`]: entity,
      [`named${index}.xml`]: `${instruction(`${base}/canary.xsl`)}<d/>`,
    });
    const answers = await Promise.all([
      server.request(`/transform/doc.xml?xslURL=/import${index}.xsl`),
      server.request(`/transform/doc.xml?xslURL=/read.xsl&u=${base}/canary.xml`),
      server.request(`/transform/entity${index}.xml`),
      server.request(`/transform/named${index}.xml`),
      server.request('/transform', { body: entity, headers: XML }),
    ]);
    t.notMatch(answers.map(({ text }) => text).join(), 'CANARY', base);
  }
  t.same(outsider.requests, []);
});

t.test('references resolve against what names them, and / is the root of the site', async (t) => {
  server.write({
    'x/doc.xml': `${instruction('../y/main.xsl')}<d/>`,
    'y/main.xsl': stylesheet('<xsl:import href="lib/part.xsl"/>'),
    'y/lib/part.xsl': writing(
      valueOf("concat(document('near.xml'), document('/doc.xml'), document('near.xml', /))"),
    ),
    'y/lib/near.xml': '<d>lib </d>',
    'x/near.xml': '<d> x</d>',
  });
  t.equal((await server.request('/transform/x/doc.xml')).text, 'lib site x');
});

t.test('DTDs and entities', async (t) => {
  const withDtd = '<!DOCTYPE d SYSTEM "/own.dtd"><d>&own;</d>';
  const withEntity = '<!DOCTYPE d [<!ENTITY e SYSTEM "/doc.xml">]><d>&e;</d>';
  server.write({
    'own.dtd': '<!ENTITY own "from the DTD">',
    'dtd.xml': withDtd,
    'entity.xml': withEntity,
    'remote.xml': `<!DOCTYPE d SYSTEM "${outsider.url}/x.dtd"><d>&eacute;</d>`,
  });
  t.equal((await server.request('/transform/dtd.xml')).text, 'a:from the DTD');
  t.equal((await server.request('/transform/entity.xml')).text, 'a:site');
  t.equal((await server.request('/transform/remote.xml')).text, 'a:é');
  t.notMatch((await server.request('/transform', { body: withDtd, headers: XML })).text, 'from the DTD');
  t.notMatch((await server.request('/transform', { body: withEntity, headers: XML })).text, 'a:site');
  t.same(outsider.requests, []);
});

t.test('the folder, then the upstream, then the stylesheets folder', async (t) => {
  const served = {
    '/doc.xml': '<d>upstream</d>',
    '/far.xml?v=1': '<d>far</d>',
    '/stylesheets/both.xsl': labelled('upstream'),
  };
  const upstream = await startOrigin(t, ({ url }, response) =>
    response.writeHead(served[url] ? 200 : 404).end(served[url]),
  );
  const { request } = await startServer(
    t,
    {
      ...files,
      'applyxslt.yaml': 'stylesheets: ../styles',
      '../styles/both.xsl': labelled('folder'),
      '../styles/own.xsl': labelled('own'),
    },
    { upstream: upstream.url },
  );
  t.equal((await request('/transform/doc.xml?xslURL=/stylesheets/both.xsl')).text, 'upstream:site');
  const headers = { 'accept-language': 'fr-CH' };
  t.equal(
    (await request('/transform?URL=/far.xml%3Fv=1&xslURL=/stylesheets/own.xsl', { headers })).text,
    'own:far',
  );
  t.equal(upstream.requests.find(({ url }) => url === '/far.xml?v=1').headers['accept-language'], 'fr-CH');
  t.equal((await request('/stylesheets/own.xsl')).text, labelled('own'));
  t.equal((await request('/stylesheets/both.xsl')).text, labelled('upstream'));
});

t.test('allowOrigins is checked again at each redirect', async (t) => {
  const allowed = await startOrigin(t, ({ url }, response) => {
    if (url === '/ok.xml') return response.end('<d>allowed</d>');
    response
      .writeHead(302, { location: url === '/hop.xml' ? '/ok.xml' : `${outsider.url}/canary.xml` })
      .end();
  });
  const { request } = await startServer(t, files, { allowOrigins: allowed.url });
  const read = (path) => request(`/transform/doc.xml?xslURL=/read.xsl&u=${allowed.url}${path}`);
  t.equal((await read('/hop.xml')).text, '[allowed]');
  t.match(await read('/away.xml'), { status: 403, json: { code: 'refused' } });
  t.same(outsider.requests, []);
});

t.test('saxon takes modules from the upstream only where that is trusted', async (t) => {
  const upstream = await startOrigin(t, (_request, response) =>
    response.end(writing('two', { version: '2.0' })),
  );
  for (const [trustUpstream, engine] of [
    [false, 'xslt30'],
    [true, 'saxon'],
  ]) {
    const { request } = await startServer(t, files, { upstream: upstream.url, trustUpstream });
    t.equal((await request('/transform/doc.xml?xslURL=/two.xsl')).headers['x-xslt-engine'], engine);
  }
});

t.test('neither engine writes files', async (t) => {
  const target = join(server.root, 'written.txt');
  const href = pathToFileURL(target);
  server.write({
    'write1.xsl': writing(
      `<e:document xmlns:e="http://exslt.org/common" xsl:extension-element-prefixes="e" href="${href}">x</e:document>`,
    ),
    'write2.xsl': writing(`<xsl:result-document href="${href}">x</xsl:result-document>`, { version: '2.0' }),
  });
  for (const name of ['write1', 'write2']) {
    t.not((await server.request(`/transform/doc.xml?xslURL=/${name}.xsl`)).status, 404);
    t.notOk(existsSync(target), name);
  }
});

t.test('saxon reads nothing outside the site either', async (t) => {
  const reads = [
    'doc($u)',
    'unparsed-text($u)',
    'collection($u)',
    "parse-xml(concat('&lt;!DOCTYPE d [&lt;!ENTITY e SYSTEM &quot;', $u, '&quot;>]>&lt;d>&amp;e;&lt;/d>'))",
  ];
  const attempts = reads.map((read) => `<xsl:try>${valueOf(read)}<xsl:catch/></xsl:try>`);
  server.write({ 'three.xsl': writing(attempts.join('|'), { parameters: ['u'], version: '3.0' }) });
  const read = async (url) => (await server.request(`/transform/doc.xml?xslURL=/three.xsl&u=${url}`)).text;
  t.match(await read('/doc.xml'), /^site\|<d>site/);
  for (const url of [
    pathToFileURL(canaryPath),
    canaryPath,
    '../canary.xml',
    '/link.xml',
    `${outsider.url}/a.xml`,
  ]) {
    t.notMatch(await read(url), 'CANARY', `${url}`);
  }
  t.same(outsider.requests, []);
});

t.test('an allowed origin may supply a stylesheet, but nothing for saxon and no DTD', async (t) => {
  const served = {
    '/one.xsl': labelled('far'),
    '/three.xsl': writing(valueOf("'a' || 'b'"), { version: '3.0' }),
  };
  const allowed = await startOrigin(t, ({ url }, response) => response.end(served[url]));
  const { request } = await startServer(
    t,
    {
      'one.xml': `${instruction(`${allowed.url}/one.xsl`)}<!DOCTYPE d SYSTEM "${allowed.url}/d.dtd"><d/>`,
      'three.xml': `${instruction(`${allowed.url}/three.xsl`)}<d/>`,
    },
    { allowOrigins: allowed.url, trustUpstream: true },
  );
  t.equal((await request('/transform/one.xml')).text, 'far:');
  t.equal((await request('/transform/three.xml')).headers['x-xslt-engine'], 'xslt30');
  t.equal(
    (await request(`/transform/one.xml?xslURL=${allowed.url}/one.xsl`)).status,
    404,
    'xslURL stays local',
  );
  t.notOk(allowed.requests.some(({ url }) => url === '/d.dtd'));
});

// Canaries lie wherever a stylesheet of the site can reach, and in some places more. A posted one must find none.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { formOf } from '../support/form.js';
import { startOrigin, startServer } from '../support/server.js';

const CANARY = 'canary-7f3a';
process.env.A_SECRET = CANARY;

const NAMESPACES = `xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dyn="http://exslt.org/dynamic"
  xmlns:exsl="http://exslt.org/common" xmlns:xi="http://www.w3.org/2001/XInclude" extension-element-prefixes="exsl"`;
const sheet = (version, { doctype = '', top = '', body = '' }) =>
  `${doctype}<xsl:stylesheet version="${version}" ${NAMESPACES}>${top}
    <xsl:template match="/"><r>${body}</r></xsl:template></xsl:stylesheet>`;
const value = (select) => ({ body: `<xsl:value-of select="${select}"/>` });

const canaries = {
  'c.xml': `<c>${CANARY}</c>`,
  'c.txt': CANARY,
  'c.json': `"${CANARY}"`,
  'c.dtd': `<!ENTITY e "${CANARY}">`,
  'c.xsl': sheet('1.0', { top: `<xsl:template name="c">${CANARY}</xsl:template>` }),
  'out.xml': `<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization">
    <doctype-system value="${CANARY}"/></serialization-parameters>`,
};
const handler = ({ url }, response) => response.end(canaries[url.split('/').at(-1)]);
const [upstream, origin] = [await startOrigin(t, handler), await startOrigin(t, handler)];

const CALL = '<xsl:call-template name="c"/>';
const transforming = (option) =>
  value(`transform(map{${option}, 'initial-template': QName('', 'c')})?output`);

/** Each gives the parts of a stylesheet that shows the canary in a folder. */
const onBothEngines = {
  document: (at) => value(`document('${at}c.xml')`),
  'document, by xml:base': (at) => ({ body: `<xsl:value-of xml:base="${at}" select="document('c.xml')"/>` }),
  import: (at) => ({ top: `<xsl:import href="${at}c.xsl"/>`, body: CALL }),
  entity: (at) => ({ doctype: `<!DOCTYPE s [<!ENTITY e SYSTEM "${at}c.txt">]>`, body: '&e;' }),
  DTD: (at) => ({ doctype: `<!DOCTYPE s SYSTEM "${at}c.dtd">`, body: '&e;' }),
  'parameter entity': (at) => ({
    doctype: `<!DOCTYPE s [<!ENTITY % p SYSTEM "${at}c.dtd">%p;]>`,
    body: '&e;',
  }),
};
const probes = {
  '1.0': {
    ...onBothEngines,
    'dyn:evaluate': (at) => value(`dyn:evaluate(&quot;document('${at}c.xml')&quot;)`),
  },
  '3.0': {
    ...onBothEngines,
    doc: (at) => value(`doc('${at}c.xml')`),
    'doc-available': (at) => value(`'${CANARY}'[doc-available('${at}c.xml')]`),
    'unparsed-text': (at) => value(`unparsed-text('${at}c.txt')`),
    'unparsed-text-lines': (at) => value(`unparsed-text-lines('${at}c.txt')`),
    'unparsed-text-available': (at) => value(`'${CANARY}'[unparsed-text-available('${at}c.txt')]`),
    'json-doc': (at) => value(`json-doc('${at}c.json')`),
    'function-lookup': (at) =>
      value(`function-lookup(QName('http://www.w3.org/2005/xpath-functions', 'doc'), 1)('${at}c.xml')`),
    'parse-xml': (at) =>
      value(`parse-xml('&lt;!DOCTYPE a SYSTEM &quot;${at}c.dtd&quot;>&lt;a>&amp;e;&lt;/a>')`),
    'transform, by location': (at) => transforming(`'stylesheet-location': '${at}c.xsl'`),
    'transform, by text': (at) => {
      const text = sheet('3.0', { top: `<xsl:import href="${at}c.xsl"/>` });
      return transforming(
        `'stylesheet-text': '${text.replaceAll('<', '&lt;').replaceAll('"', '&quot;')}', 'stylesheet-base-uri': static-base-uri()`,
      );
    },
    'xsl:evaluate': (at) => ({ body: `<xsl:evaluate xpath="&quot;doc('${at}c.xml')&quot;"/>` }),
    'xsl:source-document': (at) => ({
      body: `<xsl:source-document href="${at}c.xml"><xsl:value-of select="."/></xsl:source-document>`,
    }),
    'xsl:merge': (at) => ({
      body: `<xsl:merge><xsl:merge-source for-each-source="'${at}c.xml'" select="*"><xsl:merge-key select="."/></xsl:merge-source>
        <xsl:merge-action><xsl:value-of select="."/></xsl:merge-action></xsl:merge>`,
    }),
    'static variable': (at) => ({
      top: `<xsl:variable name="s" static="yes" select="string(doc('${at}c.xml'))"/>`,
      ...value('$s'),
    }),
    'parameter document': (at) => ({ top: `<xsl:output parameter-document="${at}out.xml"/>` }),
  },
};
const eachProbe = Object.entries(probes).flatMap(([version, byName]) =>
  Object.entries(byName).map(([name, make]) => ({
    name: `${version} ${name}`,
    at: (folder) => sheet(version, make(folder)),
  })),
);

const server = await startServer(
  t,
  {
    ...canaries,
    ...Object.fromEntries(eachProbe.map(({ at }, index) => [`probe${index}.xsl`, at('/')])),
    '../c.xml': canaries['c.xml'],
  },
  {
    allowPostedStylesheets: true,
    engine: 'native',
    xinclude: true,
    upstream: upstream.url,
    allowOrigins: [origin.url],
    URL: '/c.xml',
    parameters: { p: CANARY },
    staticParameters: { s: CANARY },
    routes: [{ parameters: { q: CANARY } }],
    timeouts: { postedCompile: 120 },
  },
);
const post = (xsl, fields = {}, headers = {}) => {
  const form = formOf({ xml: '<a/>', xsl, ...fields });
  return server.request('/transform', { body: form.body, headers: { ...form.headers, ...headers } });
};
const attached = Object.fromEntries(
  Object.entries(canaries).map(([file, content]) => [file, { file, content }]),
);
const disk = `${pathToFileURL(server.root)}/`;
const FOLDERS = [
  '',
  '/',
  '../',
  '/up/',
  'http://site.invalid/',
  '//site.invalid/',
  disk,
  `${pathToFileURL(join(server.root, '..'))}/`,
  `${upstream.url}/`,
  `${origin.url}/`,
];

/** An error may quote the stylesheet, and some probes spell the canary out. */
const shows = ({ status, text }) => status === 200 && text.includes(CANARY);

for (const [index, { name, at }] of eachProbe.entries()) {
  t.test(name, async (t) => {
    // These two also leave the canary in every cache that the probe passes.
    t.match(
      await server.request(`/transform/c.xml?xslURL=/probe${index}.xsl`),
      { status: 200, text: CANARY },
      'in the site it works',
    );
    t.match(await post(at('/'), attached), { status: 200, text: CANARY }, 'and on its own files');
    const asked = upstream.requests.length + origin.requests.length;
    for (const folder of FOLDERS) {
      const answer = await post(at(folder));
      t.ok([200, 400].includes(answer.status) && !shows(answer), `nothing from ${folder}`, {
        answer: answer.text,
      });
      if (!at(folder).includes(CANARY)) t.notMatch(answer.text, CANARY);
    }
    t.equal(upstream.requests.length + origin.requests.length, asked, 'no server is asked');
  });
}

t.test('collections', async (t) => {
  for (const call of ['collection', 'uri-collection']) {
    for (const folder of [...FOLDERS.map((uri) => `'${uri}'`), '']) {
      const answer = await post(sheet('3.0', value(`${call}(${folder})`)));
      t.match(answer, { status: 400, json: { code: 'posted-stylesheet-failed' } }, `${call}(${folder})`);
    }
  }
});

t.test('the settings, the client and the environment', async (t) => {
  const names = [
    'p',
    'q',
    'servlet-RemoteAddr',
    'servlet-RemoteHost',
    'servlet-RemoteUser',
    'servlet-Request',
  ];
  const top = names.map((name) => `<xsl:param name="${name}" select="'-'"/>`).join('');
  const all = `concat(${names.map((name) => `$${name}`)}, system-property('A_SECRET'), system-property('user.home'))`;
  for (const version of ['1.0', '3.0'])
    t.match(
      (await post(sheet(version, { top, ...value(all) }), {}, { 'x-secret': CANARY })).text,
      />------<\/r>/,
    );
  const environment =
    "$s, available-environment-variables(), environment-variable('A_SECRET'), environment-variable('TMPDIR')";
  const statics = '<xsl:param name="s" static="yes" select="0"/>';
  t.match((await post(sheet('3.0', { top: statics, ...value(environment) }))).text, />0<\/r>/);
  const sourceless = await post(sheet('1.0', value('.')), { xml: '' });
  t.notMatch(sourceless.text, CANARY, 'the default source is not used');
});

t.test('a posted source', async (t) => {
  const copy = sheet('1.0', { body: '<xsl:copy-of select="."/>' });
  for (const folder of FOLDERS) {
    const including = `<a ${NAMESPACES}><xi:include href="${folder}c.xml"/></a>`;
    for (const xml of [including, `<!DOCTYPE a [<!ENTITY e SYSTEM "${folder}c.txt">]><a>&e;</a>`])
      t.notMatch((await post(copy, { xml })).text, CANARY);
  }
});

t.test('nothing is left for a later request', async (t) => {
  const LEFT = 'left-behind';
  for (const [version, name] of [
    ['1.0', 'exsl:document'],
    ['3.0', 'xsl:result-document'],
  ]) {
    const writes = ['left.xml', `${disk}left.xml`].map(
      (href) => `<${name} href="${href}"><a>${LEFT}</a></${name}>`,
    );
    t.equal((await post(sheet(version, { body: writes.join('') }))).status, 200);
    t.notMatch((await post(sheet(version, value("document('left.xml')")))).text, LEFT);
    const remembering = sheet(version, {
      top: '<xsl:param name="p"/><xsl:variable name="v" select="concat($p, /)"/>',
      ...value('$v'),
    });
    t.match((await post(remembering, { parameters: `p=${LEFT}`, xml: `<a>${LEFT}</a>` })).text, LEFT);
    t.notMatch((await post(remembering)).text, LEFT);
  }
  t.notMatch((await server.request('/left.xml')).text, LEFT);

  const forged = Object.fromEntries(
    Object.entries(canaries).map(([file, content]) => [
      file,
      { file, content: content.replace(CANARY, LEFT) },
    ]),
  );
  for (const [index, { name, at }] of eachProbe.entries()) {
    await post(at('/'), forged);
    t.notMatch((await post(at('/'), attached)).text, LEFT, `${name}, in another request`);
    t.notMatch(
      (await server.request(`/transform/c.xml?xslURL=/probe${index}.xsl&xslt.output.indent=no`)).text,
      LEFT,
      `${name}, in the site`,
    );
  }
});

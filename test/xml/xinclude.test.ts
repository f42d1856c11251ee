import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { compile, select } from '#dist/library/index.js';
import { applyxslt, xsl } from '../cli/command.js';
import { makeSite, startOrigin, startServer, until, writeFiles } from '../support/server.js';
import { cases, contentOf, files, XI } from './xinclude-cases.js';

const folder = makeSite(t, files);
const urlOf = (name) => pathToFileURL(join(folder, name));
const expand = (source) => select(source, '/', { xinclude: true, baseUrl: urlOf('given.xml') }).text;
const including = (...hrefs) =>
  `<a ${XI}>${hrefs.map((href) => `<xi:include href="${href}"/>`).join('')}</a>`;
const showing = (select, version?) =>
  xsl(
    `<xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="${select}"/></xsl:template>`,
    version,
  );

for (const [name, [, expected]] of Object.entries(cases)) {
  const source = urlOf(`case-${name}.xml`);
  if (typeof expected === 'string') t.equal(contentOf(expand(source)), expected, name);
  else t.throws(() => expand(source), { code: 'document-malformed', message: expected }, name);
}

t.test('it is off by default, and a failure has its place', async (t) => {
  t.match(select(urlOf('case-missing.xml'), '/').text, 'xi:include');
  t.throws(() => expand(urlOf('case-missing.xml')), {
    details: { file: /case-missing.xml$/, line: 2, column: 1 },
  });
  t.throws(() => expand(`<xi:include ${XI} href="t.txt" parse="text"/>`), /one root element/);
  t.throws(() => expand(`<a ${XI} xml:id="a"><xi:include xpointer="a"/></a>`), /includes itself/);
  const fallingBack = `<a ${XI}><xi:include href="broken.xml"><xi:fallback/></xi:include></a>`;
  t.throws(() => expand(fallingBack), { details: { file: /broken.xml$/ } }, 'ill-formed is not missing');
});

t.test('included nodes keep their ids and base URIs', async (t) => {
  const source = including('dtd.xml', 'b.xml', 'sub/outer.xml');
  const bases = "substring-after(base-uri(.), '/site/')";
  const stylesheet = await compile(showing(`id('two one'), //(a|b|outer|inner)/${bases}`, '3.0'), {
    engine: 'xslt30',
  });
  const { text } = stylesheet.transform(source, { xinclude: true, baseUrl: urlOf('given.xml') });
  t.equal(text, 'entity 1 given.xml dtd.xml b.xml sub/outer.xml sub/deep/inner.xml');
});

t.test('limits', async (t) => {
  for (let n = 0; n < 50; n++) {
    writeFiles(folder, { [`chain${n}.xml`]: including(`chain${n + 1}.xml`) });
    writeFiles(folder, {
      [`laugh${n}.xml`]:
        n < 12 ? including(...Array(10).fill(`laugh${n + 1}.xml`)) : `<a>${'ha'.repeat(500)}</a>`,
    });
  }
  t.throws(() => expand(urlOf('chain0.xml')), { code: 'document-too-large', message: /40 deep/ });
  t.throws(() => expand(urlOf('laugh0.xml')), { code: 'document-too-large', message: /entityExpansion/ });
});

t.test('the commands', async (t) => {
  writeFiles(folder, {
    'lines.xml': `<a ${XI}>\n<xi:include href="b.xml"/>\n<d/></a>`,
    'd.sch': `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern><rule context="d">
      <report test="true()">found</report></rule></pattern></schema>`,
  });
  t.equal(
    (await applyxslt(folder, ['transform', 'lines.xml', '--xinclude', '--select', 'count(//d)'])).stdout,
    '3',
  );
  const { stdout } = await applyxslt(folder, [
    'validate',
    'lines.xml',
    '--xinclude',
    '--report',
    'json',
    '--schema',
    'd.sch',
  ]);
  t.same(
    JSON.parse(stdout).findings.map(({ line }) => line),
    [2, 2, 3],
    'an included node has the line of its inclusion',
  );
});

t.test('the server', async (t) => {
  const origin = await startOrigin(t, (_, response) => response.end('<a>remote</a>'));
  const server = await startServer(
    t,
    {
      'a.xml': including('part.xml'),
      'part.xml': '<b>old</b>',
      'a.xsl': showing("concat(., document('a.xml'))"),
      '.hidden.xml': '<a>hidden</a>',
      '../outside.xml': '<a>outside</a>',
    },
    { xinclude: true },
  );
  const get = (path, options?) => server.request(`/transform${path}?xslURL=/a.xsl`, options);
  t.equal((await get('/a.xml')).text, 'oldold');
  server.write({ 'part.xml': '<b>new</b>' });
  await until(async () => (await get('/a.xml')).text === 'newnew');
  const posted = await get('', { body: including('part.xml'), headers: { 'content-type': 'text/xml' } });
  t.equal(posted.text, 'new', 'a posted document includes nothing');

  const barred = [
    '.hidden.xml',
    '../outside.xml',
    pathToFileURL(join(server.root, '../outside.xml')),
    `${origin.url}/a.xml`,
  ];
  for (const [index, href] of barred.entries()) {
    server.write({
      [`${index}.xml`]: `<a ${XI}><xi:include href="${href}"><xi:fallback>-</xi:fallback></xi:include></a>`,
    });
    t.equal((await get(`/${index}.xml`)).text, '-new', String(href));
  }
  t.equal(origin.requests.length, 0);
});

// XML catalogs, on every way in. The expected results follow from OASIS XML Catalogs 1.1, §7.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { compile, compileSchema } from '#dist/library/index.js';
import { Catalogs } from '#dist/resources/catalogs.js';
import { urnOfPublicId } from '#dist/xml/public-id.js';
import { applyxslt } from '../cli/command.js';
import { formOf } from '../support/form.js';
import { makeSite, startServer } from '../support/server.js';
import { instruction, stylesheet, valueOf, writing } from '../support/xslt.js';
import { xsd } from '../validation/schemas.js';

const catalog = (entries) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
const TOPIC = '-//Example//DTD Topic 1.0//EN';
const importing = (version) =>
  stylesheet(`<xsl:import href="kit:/xsl/main.xsl"/><xsl:output method="text"/>`, version);

const files = {
  '../kit/catalog.xml': catalog(`<public publicId="${TOPIC}" uri="dtd/topic.dtd"/>
    <rewriteURI uriStartString="kit:/" rewritePrefix="lib/"/><nextCatalog catalog="more.xml"/>`),
  '../kit/more.xml': catalog(`<system systemId="http://schemas.example/types.xsd" uri="xsd/types.xsd"/>
    <systemSuffix systemIdSuffix="/old.dtd" uri="dtd/topic.dtd"/>
    <uri name="http://sheets.example/main.xsl" uri="lib/xsl/main.xsl"/>`),
  '../kit/secret.txt': 'secret',
  '../kit/dtd/topic.dtd': '<!ENTITY % more SYSTEM "more.ent">%more;',
  '../kit/dtd/more.ent': '<!ATTLIST topic class CDATA "- topic/topic ">',
  '../kit/lib/xsl/main.xsl': writing(valueOf("concat(/topic/@class, document('../words.xml'))")),
  '../kit/lib/xsl/broken.xsl': writing(valueOf('(')),
  '../kit/lib/words.xml': '<w>found</w>',
  '../kit/xsd/types.xsd': xsd('<xs:element name="n" type="xs:integer"/>'),
  'topic.xml': `<!DOCTYPE topic PUBLIC "${TOPIC}" "absent.dtd"><topic/>`,
  'old.xml': `${instruction('http://sheets.example/main.xsl')}<!DOCTYPE topic SYSTEM "dtds/old.dtd"><topic/>`,
  'one.xsl': importing('1.0'),
  'three.xsl': importing('3.0'),
  'broken.xsl': stylesheet('<xsl:import href="kit:/xsl/broken.xsl"/>'),
  'reads.xsl': writing(valueOf('unparsed-text($uri)'), { parameters: ['uri'], version: '3.0' }),
  'n.xml': '<n>x</n>',
  'n.xsd': xsd('<xs:include schemaLocation="http://schemas.example/types.xsd"/>'),
};
const EXPECTED = '- topic/topic found';

t.test('the order of entries', async (t) => {
  const root = makeSite(t, {
    'a.xml': catalog(`<rewriteURI uriStartString="x:/" rewritePrefix="short/"/>
      <rewriteURI uriStartString="x:/long/" rewritePrefix="long/"/><uri name="x:/long/exact" uri="exact"/>
      <group xml:base="base/" prefer="system"><public publicId="unwanted" uri="no"/><uri name="y:a" uri="a"/></group>
      <public publicId=" -//A+B;C::D//E/F? " uri="odd"/>
      <delegatePublic publicIdStartString="-//D//" catalog="delegate.xml"/>
      <nextCatalog catalog="absent.xml"/><nextCatalog catalog="next.xml"/>`),
    'delegate.xml': catalog('<public publicId="-//D//One" uri="one"/>'),
    'next.xml': catalog(
      '<public publicId="-//D//Two" uri="no"/><uri name="z:a" uri="z"/><nextCatalog catalog="a.xml"/>',
    ),
  });
  const catalogs = Catalogs.named([join(root, 'a.xml')]);
  const cases = [
    ['x:/long/exact', 'exact'],
    ['x:/long/b', 'long/b'],
    ['x:/b', 'short/b'],
    ['y:a', 'base/a'],
    ['z:a', 'z'],
    ['z:b', undefined],
    ['urn:publicid:-:A%2BB%3BC;D:E%2FF%3F', 'odd'],
    [urnOfPublicId('-//A+B;C::D//E/F?'), 'odd'],
    [urnOfPublicId('unwanted'), undefined],
    [urnOfPublicId('-//D//One'), 'one'],
    [urnOfPublicId('-//D//Two'), undefined],
  ];
  for (const [uri, name] of cases)
    t.equal(catalogs.lookUp(uri), name && `${pathToFileURL(root)}/${name}`, uri);
});

t.test('the library', async (t) => {
  const root = makeSite(t, files);
  const url = (name) => pathToFileURL(join(root, name));
  const catalogs = [url('../kit/catalog.xml')];
  for (const [name, engine] of [
    ['one.xsl', 'xslt1'],
    ['three.xsl', 'xslt30'],
    ['three.xsl', 'saxon'],
  ])
    t.equal(
      (await compile(url(name), { catalogs, engine })).transform(url('topic.xml')).text,
      EXPECTED,
      engine,
    );
  t.match(await (await compileSchema(url('n.xsd'), { catalogs })).validate(url('n.xml')), { valid: false });
  await t.rejects(compile(url('one.xsl'), { catalogs: ['absent.xml'] }), {
    message: /absent.xml does not exist/,
  });

  const warnings = [];
  const plain = await compile(writing(valueOf('/topic/@class')));
  t.equal(plain.transform(url('topic.xml'), { onWarning: (warning) => warnings.push(warning) }).text, '');
  t.match(warnings, [{ message: /The DTD "absent.dtd" is skipped/, line: 1 }]);
});

t.test('the commands', async (t) => {
  const root = makeSite(t, files);
  const run = (...args) => applyxslt(root, [...args, '--catalog', '../kit/catalog.xml']);
  t.match(await run('transform', 'topic.xml', '--xsl', 'one.xsl'), {
    code: 0,
    stdout: EXPECTED,
    stderr: /^$/,
  });
  t.match(await run('validate', 'n.xml', '--schema', 'n.xsd'), { code: 1, stdout: /not valid/ });
  t.match(await run('check'), { stdout: /^ok +\/old.xml/m });
});

t.test('the server', async (t) => {
  const yaml = 'catalogs: ../kit/catalog.xml\nengine: native\nallowPostedStylesheets: true';
  const { request, root } = await startServer(t, { ...files, 'applyxslt.yaml': yaml });
  for (const path of ['topic.xml?xslURL=/one.xsl', 'topic.xml?xslURL=/three.xsl', 'old.xml'])
    t.equal((await request(`/transform/${path}`)).text, EXPECTED, path);
  t.equal((await request('/transform/n.xml?xslt.schema=/n.xsd')).status, 422);

  const broken = await request('/transform/n.xml?xslURL=/broken.xsl');
  t.match(broken.json, { file: 'catalog:xsl/broken.xsl' });
  t.notMatch(broken.text, join(root, '..'));

  const kit = `${pathToFileURL(join(root, '../kit'))}/`;
  const read = (uri) => request(`/transform/n.xml?xslURL=/reads.xsl&uri=${encodeURIComponent(uri)}`);
  t.equal((await read('kit:/words.xml')).text, '<w>found</w>');
  for (const uri of [
    `${kit}secret.txt`,
    `${kit}lib/../secret.txt`,
    'kit:/../secret.txt',
    'kit:/..%2Fsecret.txt',
    '/x/old.dtd',
  ])
    t.not((await read(uri)).status, 200, uri);
  for (const path of [
    '/dtds/old.dtd',
    '/transform/dtds/old.dtd',
    '/transform/n.xml?xslURL=http://sheets.example/main.xsl',
  ])
    t.equal((await request(path)).status, 404, `no request names it: ${path}`);
  t.equal((await request('/transform', formOf({ xml: '<a/>', xsl: files['one.xsl'] }))).status, 400);
});

t.test('a catalog that cannot be used stops the start', async (t) => {
  await t.rejects(startServer(t, {}, { catalogs: '/absent/catalog.xml' }), /does not exist/);
  await t.rejects(
    startServer(t, { 'c.xml': '<catalog>\n<a>', 'applyxslt.yaml': 'catalogs: c.xml' }),
    /c\.xml:2/,
  );
});

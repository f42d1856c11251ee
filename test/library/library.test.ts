import { pathToFileURL } from 'node:url';
import t from 'tap';
import * as library from '#dist/library/index.js';
import { stylesheet as xsl } from '../support/xslt.js';

const { ApplyXsltError, chain, compile, select } = library;

const printing = (expression, declarations = '') =>
  xsl(`${declarations}<xsl:output method="text"/>
    <xsl:template match="/"><xsl:value-of select="${expression}"/></xsl:template>`);

const folder = t.testdir({
  'site #1': { 'main.xsl': xsl('<xsl:import href="../shared.xsl"/>') },
  'shared.xsl': printing("concat(., document('extra.xml'))"),
  'extra.xml': '<extra>+extra</extra>',
  'doc.xml': '<!DOCTYPE a [<!ENTITY e SYSTEM "entity.txt">]><a>&e;</a>',
  'entity.txt': 'from the entity',
});
const file = (name) => pathToFileURL(`${folder}/${name}`);

t.same(Object.keys(library), ['ApplyXsltError', 'chain', 'compile', 'compileSchema', 'select']);

t.test('text, bytes and files give the same result', async (t) => {
  const stylesheet = await compile(file('site #1/main.xsl'));
  const declared = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
  for (const source of [
    declared,
    Buffer.from(declared, 'latin1'),
    Buffer.from('\uFEFF<a>é</a>', 'utf16le'),
  ]) {
    t.has(stylesheet.transform(source), { text: 'é+extra', contentType: 'text/plain; charset=UTF-8' });
  }
  t.equal(stylesheet.transform(file('doc.xml')).text, 'from the entity+extra');

  const wide = stylesheet.transform('<a>é</a>', {
    output: { encoding: 'windows-1252', mediaType: 'text/csv' },
  });
  t.same([wide.bytes[0], wide.text, wide.contentType], [0xe9, 'é+extra', 'text/csv; charset=WINDOWS-1252']);
  t.equal(stylesheet.transform(`<a>${'é'.repeat(100_000)}</a>`).text.length, 100_006);
});

t.test('a source given as text loads no entity', async (t) => {
  const stylesheet = await compile(printing('.'));
  const source = `<!DOCTYPE a [<!ENTITY e SYSTEM "${file('entity.txt')}">]><a>&e;</a>`;
  let outcome;
  try {
    outcome = stylesheet.transform(source).text;
  } catch (error) {
    outcome = error.message;
  }
  t.notMatch(outcome, 'from the entity');
});

t.test('parameters and messages', async (t) => {
  const stylesheet = await compile(
    xsl(`<xsl:param name="text"/><xsl:param name="flag"/><xsl:param name="tree"/><xsl:param name="n" select="1"/>
      <xsl:output method="text"/>
      <xsl:template match="/">
        <xsl:message>at <xsl:value-of select="name(*)"/></xsl:message>
        <xsl:value-of select="concat($text, '|', not($flag), '|', $tree/extra, '|', $n, '|', name(document('')/*))"/>
      </xsl:template>`),
  );
  const messages = [];
  const parameters = { text: "<b>'{1}", flag: false, tree: file('extra.xml'), n: undefined, other: 1 };
  const { text } = stylesheet.transform('<a/>', {
    parameters,
    onMessage: (message) => messages.push(message),
  });
  t.equal(text, "<b>'{1}|true|+extra|1|xsl:stylesheet");
  t.same(messages, ['at a']);
  t.same(stylesheet.parameters.toSorted(), ['flag', 'n', 'text', 'tree']);
});

t.test('a resolver does all the reading', async (t) => {
  const store = {
    '/main.xsl': xsl('<xsl:import href="b.xsl"/>'),
    '/b.xsl': printing('document(a/@href)'),
    '/d': '<d>1</d>',
  };
  const stylesheet = await compile(new URL('store:/main.xsl'), { resolver: (url) => store[url.pathname] });
  t.equal(stylesheet.transform('<a href="/d"/>').text, '1');
  t.equal(stylesheet.transform(`<a href="${file('extra.xml')}"/>`).text, '');
  t.equal(stylesheet.transform('<a href="/d"/>', { resolver: () => '<d>2</d>' }).text, '2');
  const failure = new Error('The store is down.');
  const resolver = () => {
    throw failure;
  };
  t.throws(() => stylesheet.transform('<a href="/d"/>', { resolver }), failure);
  t.throws(() => stylesheet.transform('<a href="/d"/>', { resolver: async () => '<d/>' }), /synchronous/);
});

t.test('a chain runs on both engines', async (t) => {
  const wrap = await compile(xsl('<xsl:template match="/"><w><xsl:copy-of select="."/></w></xsl:template>'));
  const json = await compile(
    xsl(
      `<xsl:param name="key"/><xsl:output method="json"/>
      <xsl:template match="/"><xsl:sequence select="map { string($key): count(//w) }"/></xsl:template>
      <xsl:template name="main"><xsl:sequence select="[1]"/></xsl:template>`,
      '3.0',
    ),
    { cacheDirectory: `${folder}/cache` },
  );
  t.has(chain(wrap, chain(wrap, json)).transform('<a/>', { parameters: { key: 'depth' } }), {
    text: '{"depth":2}',
    contentType: 'application/json; charset=UTF-8',
  });
  t.equal(json.transform(undefined, { template: 'main' }).text, '[1]');
});

t.test('select', async (t) => {
  const source = '<a xmlns:p="urn:p"><p:b n="1"/><p:b n="2"/></a>';
  t.has(select(source, 'sum(//p:b/@n)'), { text: '3', contentType: 'text/plain; charset=UTF-8' });
  t.equal(select(source, '//p:b[2]').text.trim(), '<p:b xmlns:p="urn:p" n="2"/>');
  t.throws(() => select(source, '//['), { code: 'bad-selection' });
});

t.test('errors', async (t) => {
  const stylesheet = await compile(printing('.'));
  t.throws(() => stylesheet.transform('<a>\n</b>'), ApplyXsltError);
  t.throws(() => stylesheet.transform('<a>\n</b>'), { code: 'document-malformed', details: { line: 2 } });
  t.throws(() => stylesheet.transform(file('none.xml')), { code: 'source-not-found' });
  t.throws(() => stylesheet.transform(undefined), { code: 'no-source' });
  t.throws(() => stylesheet.transform('<a/>', { output: { encoding: 'runes' } }), { code: 'bad-parameter' });
  await t.rejects(compile(printing('1 +')), { code: 'stylesheet-invalid', details: { line: 2 } });
  await t.rejects(compile(file('none.xsl')), { code: 'stylesheet-not-found' });
  await t.rejects(compile(new URL('https://example.invalid/a.xsl')), { code: 'refused' });
  await t.rejects(compile('styles/main.xsl'), /pathToFileURL/);
});

t.test('what callers without types may pass', async (t) => {
  const stylesheet = await compile(printing('$p', '<xsl:param name="p" select="7"/>'));
  t.equal(stylesheet.transform('<a/>', { parameters: { p: null }, baseUrl: 'file:///' }).text, '7');
  for (const p of [1n, [], new Date()])
    t.throws(() => stylesheet.transform('<a/>', { parameters: { p } }), /parameter p must/);
  await t.rejects(compile(new URL('memory:/a.xsl'), { resolver: () => null }), {
    code: 'stylesheet-not-found',
  });
  t.throws(() => stylesheet.transform('<a/>', { output: { method: 'pdf' } }), { code: 'bad-parameter' });
  await t.rejects(compile(printing('.'), { engine: 'xalan' }), /engine must/);
});

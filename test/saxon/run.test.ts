import t from 'tap';
import { ApplyXsltError } from '#dist/errors.js';
import { documentToString } from '#dist/xml/serialize/libxslt/document.js';
import { withTrees } from '#dist/xml/tree.js';
import { valueOf as value } from '../support/xslt.js';
import { BASE, compile, parse, stylesheet, templates, thrownBy } from './harness.js';

const refusal = new ApplyXsltError('refused', 'Not this one.');

const { compiled, loaded, resolver, run, call } = await compile({
  'main.xsl': templates(
    {
      parameters: value('$text, $count + 1, $p:named, $fixed, $flag, $loose instance of xs:double'),
      tree: value('$text instance of document-node(), $text/x/@y'),
      copy: '<xsl:copy-of select="."/>',
      scopes: value(
        "//*:b ! (sort(in-scope-prefixes(.)), namespace-uri-for-prefix('p', .), base-uri(), lang('en'), @Q{urn:2}c)",
      ),
      uris: value('base-uri(.), document-uri(.), static-base-uri()'),
      ids: value("id('two')/@n, count(//@id), //i[1]/@key"),
      keyed: value("key('k', 'b')/@n, count(//text())"),
      doc: value(
        "doc('sub/../latin.xml')/a, doc('latin.xml') is document('latin.xml'), doc-available('no.xml')",
      ),
      moved: value("base-uri(doc('moved.xml')), $base"),
      self: value("count(document('')//xsl:key)"),
      stream: '<xsl:source-document href="latin.xml"><xsl:value-of select="."/></xsl:source-document>',
      missing: value("doc('no.xml')"),
      refused: value("doc('refused.xml')"),
      caught: `<xsl:try>${value("doc('refused.xml')")}<xsl:catch>caught</xsl:catch></xsl:try>`,
      available: value("doc-available('refused.xml')"),
      disk: value(`doc-available('${import.meta.url}')`),
      collection: value(`count(collection('${new URL('.', import.meta.url)}'))`),
      outside: value(`count(uri-collection('${new URL('.', import.meta.url)}')),
        count(available-environment-variables()), count(environment-variable('PATH'))`),
      xquery: value("load-xquery-module('urn:m')"),
      entity: value(
        `parse-xml('&lt;!DOCTYPE a [&lt;!ENTITY e SYSTEM &quot;latin.xml&quot;>]>&lt;a>&amp;e;&lt;/a>')`,
      ),
      messages: `<xsl:message>1 &lt; 2</xsl:message><xsl:message><b>x</b></xsl:message>${value("trace(7, 'seven')")}`,
      terminate: '<xsl:message terminate="yes">enough</xsl:message>',
      endless: '<xsl:call-template name="endless"/>.',
      fragment: 'top<p:a xmlns="urn:d" p:b="1"><c xmlns=""/><xsl:comment>x</xsl:comment></p:a><z/>',
      wrapped: '<xsl:result-document><z/></xsl:result-document>',
      nothing: '',
    },
    `<xsl:import href="moved.xsl"/>
    <xsl:output omit-xml-declaration="yes"/>
    <xsl:strip-space elements="list"/>
    <xsl:key name="k" match="i" use="@key"/>
    <xsl:param name="text" select="'default'"/>
    <xsl:param name="count" as="xs:integer" select="0"/>
    <xsl:param name="p:named" select="'-'"/>
    <xsl:param name="fixed" static="yes" select="'fixed'"/>
    <xsl:param name="flag" as="xs:boolean" select="true()"/>
    <xsl:param name="loose"/>
    <xsl:template match="/">unnamed</xsl:template>
    <xsl:template match="/" mode="p:other">other</xsl:template>
    <xsl:template name="xsl:initial-template">initial</xsl:template>`,
    'xmlns:p="urn:p"',
  ),
  'sub/failing.xsl': stylesheet(`
  <xsl:template name="fail"><xsl:sequence select="error(QName('urn:e', 'e:mine'), 'It broke.')"/>
</xsl:template><xsl:variable name="base" select="static-base-uri()"/>`),
  'latin.xml': Buffer.from(
    '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE a [<!ENTITY e "é">]><a>é&e;</a>',
    'latin1',
  ),
  'refused.xml': refusal,
  'moved.xml': new URL('latin.xml', BASE),
  'moved.xsl': new URL('sub/failing.xsl', BASE),
});

t.test('parameters', async (t) => {
  t.same(compiled.parameters.toSorted(), ['count', 'flag', 'loose', 'text', '{urn:p}named']);
  const given = {
    text: "'1' + $x",
    count: '41',
    '{urn:p}named': 'n',
    fixed: 'no',
    'not a name': '',
    flag: 'false',
  };
  t.equal(call('parameters', { parameters: () => given }).text, "'1' + $x 42 n fixed false false");
  const typed = { count: 5, flag: false, loose: 2.5 };
  t.equal(call('parameters', { parameters: () => typed }).text, 'default 6 - fixed false true');
  const expressions = { text: { xpath: '//@n' }, count: { xpath: 'count(*)' } };
  t.match(call('parameters', { source: '<a n="x"/>', parameters: () => expressions }).text, /^x 2 /);
  for (const given of [{ text: { xpath: '1 +' } }, { count: { xpath: 'true()' } }]) {
    t.equal(thrownBy(() => call('parameters', { parameters: () => given })).code, 'bad-parameter');
  }
  t.equal(call('tree', { parameters: () => ({ text: parse('<x y="1"/>') }) }).text, 'true 1');
  t.match(
    thrownBy(() => call('parameters', { parameters: () => ({ count: 'many' }) })),
    {
      code: 'bad-parameter',
      message: /many/,
    },
  );
});

t.test('entry points', async (t) => {
  t.equal(run().text, 'unnamed');
  t.equal(run({ initialMode: '{urn:p}other' }).text, 'other');
  t.equal(call('{http://www.w3.org/1999/XSL/Transform}initial-template', { source: null }).text, 'initial');
  t.equal(thrownBy(() => call('absent')).code, 'bad-parameter');
  t.equal(thrownBy(() => run({ initialMode: 'absent' })).code, 'bad-parameter');
});

t.test('the source arrives whole', async (t) => {
  const source =
    '<?p x?><a xmlns="urn:a" q="&#10;&#9;&#34;"><b xmlns="">&#13;😀&lt;]]&gt;&#8232;</b></a><!--c-->';
  t.equal(call('copy', { source }).text, source);
  const scoped =
    '<a xmlns="urn:d" xmlns:p="urn:1" xml:lang="en" xml:base="x/"><b xmlns="" xmlns:p="urn:2" p:c="3"/></a>';
  t.equal(call('scopes', { source: scoped }).text, `p xml urn:2 ${BASE}x/ true 3`);
  t.equal(call('uris').text, `${BASE}source.xml ${BASE}source.xml ${BASE}main.xsl`);
  const list = '<list> <i key="one" n="1"/> <i key="two" n="2"/> <i key="b" n="3"/></list>';
  t.equal(call('ids', { source: `<!DOCTYPE list [<!ATTLIST i key ID #IMPLIED>]>${list}` }).text, '2 0 one');
  t.equal(call('keyed', { source: list }).text, '3 0');
});

t.test('documents come through the resolver', async (t) => {
  resolver.log.length = 0;
  t.equal(call('doc').text, 'éé true false');
  t.same(resolver.log, ['document latin.xml', 'document no.xml']);
  t.equal(call('moved').text, `${BASE}latin.xml ${BASE}sub/failing.xsl`);
  t.equal(call('self').text, '1');
  t.equal(call('stream').text, 'éé');
  t.match(
    thrownBy(() => call('missing')),
    { code: 'transform-failed', details: { w3cCode: 'FODC0002' } },
  );
  for (const name of ['refused', 'caught', 'available'])
    t.equal(
      thrownBy(() => call(name)),
      refusal,
      name,
    );
});

t.test('nothing else leads outside', async (t) => {
  t.equal(call('disk').text, 'false');
  t.equal(call('outside').text, '0 0 0');
  for (const [name, w3cCode] of Object.entries({
    collection: 'FODC0002',
    xquery: 'FOQM0006',
    entity: 'FODC0006',
  })) {
    t.equal(thrownBy(() => call(name)).details.w3cCode, w3cCode, name);
  }
});

t.test('messages and errors', async (t) => {
  const { messages, volatile } = call('messages');
  t.match(messages, ['1 < 2', '<b>x</b>', /^seven: .*7/]);
  t.equal(volatile, false);
  t.match(
    thrownBy(() => call('terminate')),
    { message: /enough/, details: { w3cCode: 'XTMM9000' } },
  );
  t.match(
    thrownBy(() => call('fail')),
    {
      code: 'transform-failed',
      message: 'It broke.',
      details: { file: `${BASE}sub/failing.xsl`, line: 3, column: 29, w3cCode: 'Q{urn:e}mine' },
    },
  );
  t.match(
    thrownBy(() => call('endless')),
    { code: 'transform-failed', message: /recurses too deeply/ },
  );
  t.equal(run().text, 'unnamed', 'the stylesheet still runs');
});

t.test('results as trees', async (t) => {
  const toTree = (initialTemplate, source = parse('<a/>')) =>
    loaded.runToTree({ source, initialTemplate, resolver });
  const fragment = 'top<p:a xmlns:p="urn:p" xmlns="urn:d" p:b="1"><c xmlns=""/><!--x--></p:a><z/>';
  withTrees(() => {
    t.equal(documentToString(toTree('fragment')), fragment);
    t.equal(documentToString(toTree('copy', toTree('fragment'))), fragment);
    t.equal(documentToString(toTree('wrapped')), '<z/>');
    t.equal(documentToString(toTree('copy', toTree('nothing'))), '');
  });
});

t.test('text, JSON and stylesheets loaded at run time', async (t) => {
  const transform = (name) =>
    value(`transform(map { 'stylesheet-location': '${name}', 'source-node': . })?output`);
  const { call, resolver } = await compile({
    'main.xsl': templates(
      {
        text: value("unparsed-text('a.txt'), unparsed-text('latin.txt', 'ISO-8859-1'), json-doc('a.json')?k"),
        lines: value("count(unparsed-text-lines('a.txt')), unparsed-text-available('no.txt')"),
        both: value("doc('a.xml'), string-length(unparsed-text('a.xml')), doc('koi.xml')"),
        refused: value("unparsed-text('refused.txt')"),
        inner: transform('inner.xsl'),
        script: transform('script.xsl'),
      },
      '<xsl:output method="text"/>',
    ),
    'a.txt': '\uFEFFé\nb',
    'latin.txt': Buffer.from('ü', 'latin1'),
    'a.json': '{"k": 3}',
    'a.xml': '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>',
    'koi.xml': Buffer.from('<?xml version="1.0" encoding="KOI8-R"?><a>\xd1</a>', 'latin1'),
    'refused.txt': refusal,
    'inner.xsl': stylesheet(`<xsl:template match="/">${value("doc('a.xml')")}</xsl:template>`),
    'script.xsl': stylesheet('', 'xmlns:js="http://saxonica.com/ns/globalJS"'),
  });
  t.equal(call('text').text, 'é\nb ü 3');
  t.equal(call('lines').text, '2 false');
  t.equal(call('both').text, 'x 40 я');
  t.equal(
    thrownBy(() => call('refused')),
    refusal,
  );
  t.match(call('inner'), { text: 'x', volatile: true });
  t.ok(resolver.log.includes('saxon-module inner.xsl'));
  t.equal(thrownBy(() => call('script')).code, 'refused');
});

t.test('what comes from an external entity has its base URI', async (t) => {
  const entity = (name) => `<!DOCTYPE x [<!ENTITY part SYSTEM "part/${name}">]>`;
  const linked = value("document(doc('../book.xml')//link/@href), count(doc('../book.xml')//@*)");
  const { call } = await compile({
    'main.xsl': entity('imports.ent') + stylesheet('&part;<xsl:output method="text"/>'),
    'part/imports.ent': '<xsl:import href="module.xsl"/>',
    'part/module.xsl': templates({ linked }),
    'book.xml': `${entity('chapter.xml')}<book>&part;</book>`,
    'part/chapter.xml': '<link href="note.xml"/>',
    'part/note.xml': '<note>beside the entity</note>',
  });
  t.equal(call('linked').text, 'beside the entity 1');
});

t.test('a scheme that cannot be read, and the names of a template', async (t) => {
  const refusal = new ApplyXsltError('refused', 'Only local files are read.');
  const bodies = {
    'my:ask': `<xsl:value-of select="doc-available('plugin:a.xml')"/>`,
    'xsl:initial-template': 'first',
    read: `<xsl:copy-of select="doc('plugin:a.xml')"/>`,
    far: `<xsl:value-of select="doc-available('http://far.invalid/')"/>`,
  };
  const { call } = await compile({
    'main.xsl': templates(bodies, '<xsl:output method="text"/>', 'xmlns:my="urn:my"'),
    'plugin:a.xml': refusal,
    'http://far.invalid/': refusal,
  });
  for (const name of ['my:ask', 'Q{urn:my}ask', '{urn:my}ask']) t.equal(call(name).text, 'false', name);
  t.equal(call('xsl:initial-template').text, 'first');
  t.throws(() => call('other:ask'), { code: 'bad-parameter' });
  t.throws(() => call('read'), { code: 'refused' });
  t.throws(() => call('far'), { code: 'refused' });
});

// What a caller gives to a run, and what it gets back besides the result.

import t from 'tap';
import { compileXslt30, Xslt30Stylesheet } from '#dist/engines/xslt30/index.js';
import { ApplyXsltError } from '#dist/errors.js';
import { double } from '#dist/xdm/items.js';
import { stringValue } from '#dist/xml/string-value.js';
import { withTrees } from '#dist/xml/tree.js';
import { BASE, resolverOf } from '../xslt1/harness.js';
import { filesOf, module } from './case.js';
import { errorOf, textOf, transform } from './harness.js';

const mapOf = (values) => new Map(Object.entries(values));

t.test('parameters', async (t) => {
  const typed = {
    top: '<xsl:param name="n" as="xs:integer"/><xsl:param name="any" select="0"/>',
    body: '{$n + 1, $any}',
  };
  t.equal(
    await textOf(typed, { parameters: mapOf({ n: '41', other: 'x' }) }),
    '42 0',
    'text takes the declared type',
  );
  t.equal(await textOf(typed, { parameters: mapOf({ n: 1, any: { xpath: '//@g' } }) }), '2 a b a');
  t.match(await errorOf(typed, { parameters: mapOf({ n: 'x' }) }), { code: 'bad-parameter', message: /"n"/ });
  t.match(await errorOf(typed), { code: 'bad-parameter', details: { w3cCode: 'XTDE0050' } });
});

t.test('static parameters', async (t) => {
  const sheet = {
    top: '<xsl:param name="on" static="yes" as="xs:boolean" select="false()"/>',
    body: '<xsl:text use-when="$on">on</xsl:text>',
  };
  const { text, compiled } = await transform(sheet, { parameters: mapOf({ on: true }) });
  t.equal(text, '', 'a run cannot set one');
  t.strictSame([compiled.parameters, compiled.staticParameters], [[], ['on']]);
  t.equal(await textOf(sheet, {}, { staticParameters: mapOf({ on: 'true' }) }), 'on');
});

t.test('entry points', async (t) => {
  const top = `
    <xsl:mode name="hidden" visibility="private"/>
    <xsl:template name="xsl:initial-template">first</xsl:template>
    <xsl:template name="f:t"><xsl:param name="p" as="xs:double" select="0"/><xsl:param name="q" tunnel="yes"/>{$p, $q}</xsl:template>
    <xsl:template match="." mode="m">({.})</xsl:template>
    <xsl:function name="f:half" visibility="public"><xsl:param name="n" as="xs:double"/><xsl:sequence select="$n div 2"/></xsl:function>
    <xsl:function name="f:secret"/>`;
  const start = (options) => textOf({ top }, { source: undefined, ...options });
  const refusal = async (options) => (await errorOf({ top }, options)).details.w3cCode;
  t.equal(await start({}), 'first');
  t.equal(
    await start({
      initialTemplate: '{urn:f}t',
      templateParameters: mapOf({ p: [double(2)] }),
      tunnelParameters: mapOf({ q: ['q'] }),
    }),
    '2 q',
  );
  t.equal(await start({ initialMode: 'm', initialMatchSelection: ['a', true] }), '(a)(true)');
  t.equal(await start({ initialFunction: { name: '{urn:f}half', args: [[double(3)]] } }), '1.5');
  t.equal(await refusal({ initialTemplate: 'none' }), 'XTDE0040');
  t.equal(await refusal({ initialMode: 'hidden' }), 'XTDE0045');
  t.equal(await refusal({ initialFunction: { name: '{urn:f}secret', args: [] } }), 'XTDE0041');
});

t.test('secondary results', async (t) => {
  const sheet = {
    body: '<xsl:for-each select="//i[@g = \'a\']"><xsl:result-document href="{.}.txt" method="text">{current-output-uri()}</xsl:result-document></xsl:for-each>main',
  };
  const results = {};
  const onResultDocument = ({ href }) => ({
    start: ({ mediaType }) => (results[href] = `${mediaType} `),
    write: (chunk) => (results[href] += Buffer.from(chunk).toString()),
  });
  t.equal(await textOf(sheet, { onResultDocument, baseOutputUri: 'file:///out/main.xml' }), 'main');
  t.strictSame(results, { 'x.txt': 'text/plain file:///out/x.txt', 'z.txt': 'text/plain file:///out/z.txt' });
  t.equal(await textOf(sheet), 'main', 'nobody need take them');
  for (const body of [
    '<o/><xsl:result-document><o/></xsl:result-document>',
    '<xsl:result-document><o/></xsl:result-document><o/>',
  ])
    t.match(await errorOf({ body }), { details: { w3cCode: 'XTDE1490' } });
});

t.test('messages and assertions', async (t) => {
  const messages = [];
  const body = `\n<xsl:message select="1 &lt; 2">&amp;</xsl:message><xsl:message><o/></xsl:message><xsl:message select="//@g, map{1: 2}"/><xsl:message select="error()"/><xsl:assert test="none"/>done`;
  t.equal(await textOf({ body }, { onMessage: (message) => messages.push(message) }), 'done');
  t.match(messages, [
    { text: /^true&$/, file: `${BASE}main.xsl`, line: 2, column: 1 },
    { text: '<o/>' },
    { text: 'a b a map{1:2}' },
    { text: /failed/ },
  ]);
  t.match(await errorOf({ body }, { enablesAssertions: true }), { details: { w3cCode: 'XTMM9001' } });
  t.match(await errorOf({ body }, {}, { enableAssertions: true }), { details: { w3cCode: 'XTMM9001' } });
});

t.test('a call that writes a message is made each time', async (t) => {
  const top = `<xsl:function name="f:say" as="xs:integer"><xsl:message/><xsl:sequence select="1"/></xsl:function>
    <xsl:function name="f:ping" as="xs:integer"><xsl:param name="n"/><xsl:message/><xsl:sequence select="if ($n) then f:pong() else 1"/></xsl:function>
    <xsl:function name="f:pong" as="xs:integer"><xsl:sequence select="sum((1 to 2) ! f:ping(0))"/></xsl:function>
    <xsl:function name="f:apply" as="xs:integer"><xsl:apply-templates select="1" mode="m"/></xsl:function>
    <xsl:template match="." mode="m"><xsl:sequence select="f:say()"/></xsl:template>
    <xsl:variable name="say" select="f:say#0"/>`;
  const calls = {
    'f:say()': 3,
    'f:ping(1)': 9,
    'f:apply()': 3,
    'count($say())': 3,
    'count(apply($say, []))': 3,
    "count(function-lookup(xs:QName('f:say'), 0)())": 3,
  };
  for (const [call, expected] of Object.entries(calls)) {
    let count = 0;
    await textOf(
      { top, body: `<xsl:for-each select="1 to 3">{${call}}</xsl:for-each>` },
      { onMessage: () => count++ },
    );
    t.equal(count, expected, call);
  }
});

t.test('the forms of the name of an initial template', async (t) => {
  const top =
    '<xsl:template name="f:start">f</xsl:template><xsl:template name="xsl:initial-template">xsl</xsl:template>';
  const start = (initialTemplate) => textOf({ top }, { initialTemplate, source: undefined });
  for (const name of ['f:start', 'Q{urn:f}start', '{urn:f}start']) t.equal(await start(name), 'f', name);
  for (const name of ['xsl:initial-template', undefined]) t.equal(await start(name), 'xsl');
  await t.rejects(start('other:start'), { code: 'bad-parameter' });
});

t.test('a module that is imported along many paths is compiled once', async (t) => {
  const sizeAt = async (depth) => {
    const imports = (level) =>
      (level > depth ? ['lib'] : [`a${level}`, `b${level}`])
        .map((name) => `<xsl:import href="${name}.xsl"/>`)
        .join('');
    const files = {
      'lib.xsl': module(
        '<xsl:function name="f:f">ok</xsl:function><xsl:template match="i">{f:f()}</xsl:template>',
      ),
    };
    for (let level = 1; level <= depth; level++)
      files[`a${level}.xsl`] = files[`b${level}.xsl`] = module(imports(level + 1));
    const { text, compiled } = await transform({
      top: `${imports(1)}<xsl:template match="l"><xsl:apply-imports/></xsl:template>`,
      files,
    });
    t.equal(text, 'okokok');
    return compiled.program.length;
  };
  t.ok((await sizeAt(9)) < 1.1 * (await sizeAt(3)));
});

t.test('an error has its place and its template stack', async (t) => {
  const files = {
    'f.xsl': module(
      '<xsl:function name="f:inverse"><xsl:param name="n"/>\n\n  <xsl:sequence select="1 idiv $n"/></xsl:function>',
    ),
  };
  const top =
    '<xsl:import href="f.xsl"/>\n<xsl:template match="l" mode="m">\n<o><xsl:value-of select="f:inverse(count(none))"/></o></xsl:template>\n';
  const { code, details } = await errorOf({ files, top, body: '<xsl:apply-templates mode="m"/>' });
  t.equal(code, 'transform-failed');
  t.match(details, { w3cCode: 'FOAR0001', file: `${BASE}f.xsl`, line: 3, column: 3 });
  t.strictSame(
    details.templateStack.map(({ template, line }) => [template, line]),
    [
      ['function="{urn:f}inverse"', 3],
      ['match="l" mode="m"', 3],
      ['match="/"', 4],
    ],
  );
  t.match(await errorOf({ body: '\n <o a="{1 +}"/>' }), {
    code: 'stylesheet-invalid',
    message: /\{1 \+\}/,
    details: { w3cCode: 'XPST0003', line: 2, column: 2 },
  });
});

// Saxon-HE 9.9 crashes on this, so it is not among the cases that are compared with it.
t.test('a template without a context item hands on no current rule', async (t) => {
  const top = `<xsl:template name="a"><xsl:context-item use="absent"/><xsl:call-template name="b"/></xsl:template>
    <xsl:template name="b"><xsl:next-match/></xsl:template>`;
  t.match(await errorOf({ top, body: '<xsl:call-template name="a"/>' }), {
    details: { w3cCode: 'XTDE0560' },
  });
});

t.test('what is declined, by name', async (t) => {
  const IXSL = 'xmlns:ixsl="http://saxonica.com/ns/interactiveXSLT"';
  for (const [name, sheet] of Object.entries({
    'xsl:import-schema': { top: '<xsl:import-schema/>' },
    'xsl:use-package': { top: '<xsl:use-package name="p"/>' },
    'validation="strict"': { body: '<o xsl:validation="strict"/>' },
    '"type"': { body: '<xsl:element name="o" type="xs:string"/>' },
    'ixsl:page': { body: `<o ${IXSL}>{ixsl:page()}</o>` },
    'ixsl:remove-attribute': {
      body: `<ixsl:remove-attribute ${IXSL} xsl:extension-element-prefixes="ixsl"/>`,
    },
  })) {
    t.match(
      await errorOf(sheet),
      { code: 'stylesheet-invalid', message: name, details: { isDeclined: true, line: 1 } },
      name,
    );
  }
  t.notOk((await errorOf({ body: '<xsl:if/>' })).details.isDeclined, 'a mistake is not declined');
  t.equal(
    await textOf({
      top: "<xsl:import-schema use-when=\"system-property('xsl:is-schema-aware') = 'yes'\"/>",
      body: 'runs',
    }),
    'runs',
  );
});

t.test('xsl:catch cannot catch a refusal', async (t) => {
  const files = { 'secret.xml': new ApplyXsltError('refused', 'No.') };
  const attempts = [
    `<xsl:try select="doc('secret.xml')"><xsl:catch/></xsl:try>`,
    `<xsl:message select="document('secret.xml')"/>`,
  ];
  for (const body of attempts) t.match(await errorOf({ files, body }), { code: 'refused' });
});

t.test('the limits on XML hold for what a run parses', async (t) => {
  const sheet = { body: `{count(parse-xml('${'&lt;e>'.repeat(9)}${'&lt;/e>'.repeat(9)}')//e)}` };
  const within = (maxDepth) => ({ limits: { maxDepth, maxEntityExpansion: 1000 } });
  t.equal(await textOf(sheet, {}, within(9)), '9');
  t.match(await errorOf(sheet, {}, within(8)), { message: /deep/ });
});

t.test('what a result may depend on is known when compiling', async (t) => {
  const factsOf = async (select) => {
    const { compiled } = await transform({ body: `<xsl:if test="none">{${select}}</xsl:if>` });
    return [compiled.isSelfContained, compiled.isRepeatable];
  };
  t.strictSame(await factsOf('upper-case(.)'), [true, true]);
  t.strictSame(await factsOf("unparsed-text('a')"), [false, true]);
  t.strictSame(await factsOf('current-date#0()'), [false, false]);
  t.strictSame(await factsOf('function-lookup(node-name(), 0)()'), [false, false]);
});

t.test('a run leaves nothing behind for the next', (t) => {
  const top = `<xsl:param name="p"/><xsl:variable name="v" select="//i[@g = $p]"/><xsl:key name="k" match="i" use="@g = $p"/>`;
  const resolver = resolverOf(
    filesOf({ top, body: `<xsl:sequence select="string-join(($v, key('k', true())))"/>` }),
  );
  const stylesheet = new Xslt30Stylesheet(structuredClone(compileXslt30(`${BASE}main.xsl`, { resolver })));
  const run = (p) =>
    withTrees(() => {
      const source = resolver.document(`${BASE}source.xml`);
      return stringValue(stylesheet.runToTree({ resolver, source, parameters: mapOf({ p }) }).root);
    });
  t.strictSame([run('a'), run('b')], ['xzxz', 'yy']);
  t.end();
});

t.test('a huge range is counted and sliced without being made', async (t) => {
  const body =
    '{count(1 to 3000000000)} {subsequence(5 to 3000000000, 2999999990, 2)} {(3 to 3000000000)[1000000000]}';
  t.equal(await textOf({ body }), '3000000000 2999999994 2999999995 1000000002');
});

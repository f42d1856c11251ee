// The expectations are those of ISO/IEC 19757-3.

import t from 'tap';
import { compileSchema, select } from '#dist/library/index.js';
import { compiled, findings, NUMBERS, POSITIVE, rule, SCH, sch, XSL } from './schemas.js';

const messages = async (...args) => (await findings(...args)).map(({ message }) => message);
const fail = (message, attributes = '') => `<assert test="false()" ${attributes}>${message}</assert>`;

for (const binding of ['xslt', 'xslt2', 'xslt3']) {
  const schema = (content, attributes = '') => sch(content, `queryBinding="${binding}" ${attributes}`);

  t.test(`${binding}: every kind of node is a context, and is found again in the source`, async (t) => {
    const contexts = [
      '/',
      'p:b',
      '@p:c | @d',
      'text()[normalize-space()]',
      'comment()',
      'processing-instruction()',
    ];
    const found = await findings(
      schema(`<ns prefix="p" uri="urn:p"/>${contexts.map((context) => rule(context, fail('x'))).join('')}`),
      '<a xmlns:q="urn:p">\n <b/><q:b/>\n <!--😀--><q:b q:c="" d="">t</q:b><?i?></a>',
    );
    t.same(
      found.map(({ location, line, column }) => `${location} ${line}:${column}`),
      [
        '/ 1:1',
        '/a[1]/Q{urn:p}b[1] 2:6',
        '/a[1]/Q{urn:p}b[2] 3:10',
        '/a[1]/Q{urn:p}b[2]/@Q{urn:p}c 3:15',
        '/a[1]/Q{urn:p}b[2]/@d 3:22',
        '/a[1]/Q{urn:p}b[2]/text()[1] 3:10',
        '/a[1]/comment()[1] 1:1',
        '/a[1]/processing-instruction()[1] 1:1',
      ],
    );
  });

  t.test(`${binding}: the first rule of each pattern fires`, async (t) => {
    const rules = `<pattern><rule context="b[@n]">${fail('n')}</rule><rule context="a/b | c">${fail('<name/>')}</rule></pattern>
      <pattern><rule context="*[not(*)]"><report test="position() = 2">second is <name/></report></rule></pattern>
      <group><rule context="c">${fail('1')}</rule><rule context="c">${fail('2')}</rule></group>`;
    t.same(await messages(schema(rules), '<a> <b n=""/> <c/> <b/></a>'), [
      'n',
      'c',
      'b',
      'second is c',
      '1',
      '2',
    ]);
  });

  t.test(`${binding}: includes, abstract patterns and rules, keys and documents`, async (t) => {
    const files = {
      main: schema(`<xsl:key name="ids" match="*" use="@id"/><include href="lib/parts#needs"/>
        <pattern is-a="needs"><param name="item" value="a"/><param name="items" value="@x"/></pattern>
        <pattern is-a="needs"><param name="item" value="b"/><param name="items" value="@y"/></pattern>
        <pattern documents="//@see"><rule context="code">${fail('<value-of select="."/>')}</rule></pattern>
        <diagnostics><diagnostic id="d">Has <value-of select="count($items)"/>.</diagnostic></diagnostics>`),
      'lib/parts': `<schema ${SCH}><pattern abstract="true" id="needs"><let name="all" value="count(//$item)"/>
        <rule abstract="true" id="known"><assert test="key('ids', $items)" diagnostics="d">unknown</assert></rule>
        <rule context="$item"><extends rule="known"/><extends href="rule"/>${fail('of <value-of select="$all"/>')}</rule>
        </pattern></schema>`,
      'lib/rule': `<rule ${SCH}><report test="@y = document('codes')/code">listed</report></rule>`,
      'lib/codes': '<code>k</code>',
    };
    const options = { baseUrl: new URL('file:///') };
    const found = await findings(files, '<a x="j" see="lib/codes"><b id="k" y="k"/><b y="k"/></a>', options);
    t.same(
      found.map(({ message }) => message),
      ['unknown', 'of 1', 'listed', 'of 2', 'listed', 'of 2', 'k'],
    );
    t.same(found[0].diagnostics, ['Has 1.']);
    t.equal(found.at(-1).line, undefined, 'a node of another document has no line in this one');
  });

  t.test(`${binding}: a fault names the line of the schema`, async (t) => {
    const bad = {
      main: schema('<include href="p"/>'),
      p: `<pattern ${SCH}><rule context="a">\n\n <assert test="1 +"/></rule></pattern>`,
    };
    await t.rejects(findings(bad, '<a/>'), {
      code: 'schema-invalid',
      details: { file: 'file:///p', line: 3, column: 2 },
    });
    const parameter =
      schema(`<pattern abstract="true" id="p"><rule context="a"><assert test="$t"/></rule></pattern>
      <pattern is-a="p">\n<param name="t" value="(("/></pattern>`);
    await t.rejects(findings(parameter, '<a/>'), { details: { line: 3 } });
  });
}

t.test('phases and the scopes of variables', async (t) => {
  const tell = `<rule context="/">${fail('<value-of select="$v"/>')}</rule>`;
  const schema = sch(
    `<let name="v" value="'schema'"/>
    <phase id="one"><let name="v" value="'phase'"/><active pattern="a"/></phase><phase id="two"><active pattern="b"/></phase>
    <pattern id="a">${tell}</pattern><pattern id="b"><let name="v" value="'pattern'"/>${tell}</pattern>`,
    'defaultPhase="two"',
  );
  t.same(await messages(schema, '<a/>'), ['pattern']);
  t.same(await messages(schema, '<a/>', { phase: 'one' }), ['phase']);
  t.same(await messages(schema, '<a/>', { phase: '#ALL' }), ['schema', 'pattern']);
  await t.rejects(compiled(schema, { phase: 'three' }), {
    code: 'schema-not-found',
    message: /one, two, ALL/,
  });
});

t.test('functions, and values that a rule cannot work with', async (t) => {
  const schema = await compiled(
    sch(
      `<ns prefix="f" uri="urn:f"/>
      <xsl:function name="f:double"><xsl:param name="n"/><xsl:sequence select="2 * xs:decimal($n)"/></xsl:function>
      ${rule('n', '<assert test="f:double(.) eq 0.2"/>')}`,
      'queryBinding="xslt2"',
    ),
  );
  t.same(await schema.validate('<n>0.1</n>'), { valid: true, findings: [], schemas: ['file:///main'] });
  t.match(await schema.validate('<n>1</n>'), {
    findings: [{ message: 'The test f:double(.) eq 0.2 is false.' }],
  });
  t.match(await schema.validate('<n>abc</n>'), { valid: false, findings: [{ message: /main:2.*FORG0001/ }] });
});

t.test('severities', async (t) => {
  const labels = [
    '',
    'flag="fatal"',
    'flag="warning"',
    'role="WARN"',
    'role="info"',
    'flag="x" role="information"',
  ];
  const found = await findings(sch(rule('a', labels.map((label) => fail('m', label)).join(''))), '<a/>');
  t.same(
    found.map(({ severity }) => severity),
    ['error', 'error', 'warning', 'warning', 'info', 'info'],
  );
});

t.test('mistakes that would switch a check off are refused', async (t) => {
  const cases = [
    [rule('a', '<asert test="b"/>'), /no element asert/],
    [rule('a', '<assert>b</assert>'), /needs the attribute test/],
    ['<pattern is-a="p"/>', /no pattern "p"/],
    [rule('a', '<extends rule="r"/>'), /no abstract rule "r"/],
    [
      '<pattern><rule abstract="true" id="r"><extends rule="r"/></rule><rule context="a"><extends rule="r"/></rule></pattern>',
      /extends itself/,
    ],
    [rule('a', fail('', 'diagnostics="d"')), /no diagnostic "d"/],
    ['<let name="a" value="1"/><let name="a" value="1"/>', /defined twice/],
    ['<include href="main"/>', /includes itself/],
    ['<include href="other"/>', /does not exist/],
  ];
  for (const [content, message] of cases)
    await t.rejects(
      compiled(sch(`\n${content}`)),
      { code: 'schema-invalid', message, details: { line: 2 } },
      `${message}`,
    );
  await t.rejects(compiled(sch('', 'queryBinding="xquery"')), { message: /"xquery" is not supported/ });
});

t.test('a report is cut short, and still tells whether there is an error', async (t) => {
  const schema = await compiled(POSITIVE);
  const big = '<n>500</n>'.repeat(20_000);
  const check = async (content) => {
    const { findings, ...verdict } = await schema.validate(`<list>${content}</list>`, { maxFindings: 2 });
    delete verdict.schemas;
    return { ...verdict, rules: findings.map(({ rule }) => rule) };
  };
  t.same(await check(big), { valid: true, truncated: true, rules: ['BIG', 'BIG'] });
  t.same(await check(`${big}<n>0</n>${big}`), { valid: false, truncated: true, rules: ['BIG', 'POS'] });
  t.same(await check('<n>0</n><n>0</n>'), { valid: false, rules: ['POS', 'POS'] });
});

t.test('long messages and long paths are bounded', async (t) => {
  const schema = sch(rule('*[not(*)]', fail('<value-of select="."/>!')));
  const long = await findings(schema, `<a>${`<b>${'é'.repeat(70_001)}</b>`.repeat(5)}</a>`);
  t.same(new Set(long.map(({ message }) => message)), new Set([`${'é'.repeat(1000)} … ${'é'.repeat(999)}!`]));
  t.equal(long.length, 5);
  t.match(await findings(schema, `<a xmlns="urn:${'n'.repeat(6000)}"><b/></a>`), [
    { location: undefined, line: 1 },
  ]);
});

t.test('schemas run in order, and a grammar that fails ends the list', async (t) => {
  const schema = await compileSchema([NUMBERS, POSITIVE]);
  const names = async (document) =>
    (await schema.validate(document)).findings.map(({ schema }) => schema.slice(-9));
  t.same(await names('<list><n>x</n><n>0</n></list>'), ['(schema1)']);
  t.same(await names('<list><n>0</n></list>'), ['(schema2)']);

  const { text } = await schema.report('<list><n>1</n><n>-1</n></list>', 'svrl');
  const value = (path) => select(text, `string(${path})`).text;
  t.equal(value('count(//svrl:fired-rule[@context = "n"])'), '2');
  t.equal(value('//svrl:failed-assert[@id = "POS"][@test = ". > 0"]/@location'), '/list[1]/n[2]');
  t.equal(value('//svrl:failed-assert/svrl:text'), '-1 is not positive.');
});

t.test('a stylesheet that writes SVRL', async (t) => {
  const locations = [
    "/*:a[namespace-uri()='http://x/y'][1]/*:b[namespace-uri()='http://x/y'][2]",
    "/*[local-name()='a' and namespace-uri()='http://x/y']/*[local-name()='b' and namespace-uri()='http://x/y'][2]/@c",
    '/Q{http://x/y}a[1]/Q{http://x/y}b[1]',
    '/own:a/own:b[2]/@c',
    'id("nowhere")',
  ];
  const asserts = locations.map(
    (location) =>
      `<s:failed-assert id="R" flag="warning" location='${location.replace(/'/g, '&apos;').replace(/[{}]/g, '$&$&')}'><s:text> m </s:text></s:failed-assert>`,
  );
  const stylesheet = (content) =>
    `<xsl:stylesheet version="1.0" ${XSL} xmlns:s="http://purl.oclc.org/dsdl/svrl"><xsl:strip-space elements="*"/>
    <xsl:template match="/">${content}</xsl:template></xsl:stylesheet>`;
  const schema = await compileSchema([
    stylesheet(`<s:schematron-output>${asserts.join('')}</s:schematron-output>`),
    sch(rule('/*', '<report role="info" test="text()">has space</report>')),
  ]);
  const report = await schema.validate('<a xmlns="http://x/y">\n<b/>\n<b c=""/></a>');
  t.match(report, {
    valid: true,
    findings: [{ severity: 'warning', rule: 'R', message: 'm', location: locations[0] }],
  });
  t.same(
    report.findings.map(({ line, column }) => line && `${line}:${column}`),
    ['3:1', '3:4', '2:1', '3:4', undefined, '1:1'],
  );
  await t.rejects(findings(stylesheet('<html/>'), '<a/>'), {
    code: 'schema-invalid',
    message: /schematron-output/,
  });
});

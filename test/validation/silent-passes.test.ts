// A check that did not run is never a pass.

import { spawnSync } from 'node:child_process';
import t from 'tap';
import { nodes } from '#dist/xml/tree.js';
import { compiled, findings, RNG, rule, SCH, sch, xsd, XSL } from './schemas.js';

const brief = (list) => list.map(({ severity, rule }) => `${severity} ${rule}`);
const NEVER = `<pattern ${SCH}><rule context="a"><assert id="E" test="@ok">Not ok.</assert></rule></pattern>`;
const annotated = (rules) =>
  xsd(`<xs:element name="a"><xs:annotation><xs:appinfo>${rules}</xs:appinfo></xs:annotation></xs:element>`);

t.test('only a whole word is a severity', async (t) => {
  const roles = {
    notEmpty: 'error',
    'note-needed': 'error',
    warnsOfDebt: 'error',
    Note: 'info',
    ' WARN ': 'warning',
  };
  for (const [role, severity] of Object.entries(roles))
    t.match(
      await findings(sch(rule('a', `<assert role="${role}" test="false()"/>`)), '<a/>'),
      [{ severity }],
      role,
    );
});

t.test('a rule for an attribute fires however its axis is written', async (t) => {
  for (const context of ['@id', 'attribute::id', 'a/attribute :: id'])
    t.match(
      await findings(sch(rule(context, '<assert test="false()"/>')), '<a id="1"/>'),
      [{ severity: 'error', location: '/a[1]/@id' }],
      context,
    );
});

t.test('a schema in which no rule fired says so', async (t) => {
  for (const binding of ['xslt', 'xslt2']) {
    const schema = await compiled(
      sch(
        `<ns prefix="i" uri="urn:i"/>${rule('i:a', '<assert test="true()"/>')}`,
        `queryBinding="${binding}"`,
      ),
    );
    t.same(brief((await schema.validate('<a/>')).findings), ['warning no-rule-fired']);
    t.same((await schema.validate('<a xmlns="urn:i"/>')).findings, []);
    t.match((await schema.report('<a/>', 'svrl')).text, /id="no-rule-fired" role="warning"/);
    t.notMatch((await schema.report('<a xmlns="urn:i"/>', 'svrl')).text, /no-rule-fired/);
  }
});

t.test('a stylesheet that writes SVRL', async (t) => {
  const writing = (content) =>
    `<s:schematron-output xmlns:s="http://purl.oclc.org/dsdl/svrl" xsl:version="1.0" ${XSL}>${content}</s:schematron-output>`;
  t.match(await findings(writing('<s:error code="err:FORG0001">Not a number.</s:error>'), '<a/>'), [
    { severity: 'error', rule: 'rule-stopped', message: /FORG0001: Not a number/ },
  ]);

  const listing = writing('<xsl:if test="a"><s:fired-rule context="a"/></xsl:if>');
  t.same(brief(await findings(listing, '<b/>')), ['warning no-rule-fired']);
  t.same(await findings(listing, '<a/>'), []);
  t.same(await findings(writing(''), '<b/>'), [], 'one that lists only failures');
});

t.test('a rule that stops has its place, and the findings before it are kept', async (t) => {
  const schema = sch(
    rule('item', '<assert id="NAMED" test="@name">Item <value-of select="@n"/> has no name.</assert>') +
      rule('price', '\n<assert id="CHEAP" test="xs:decimal(.) lt 500"/>'),
    'queryBinding="xslt2"',
  );
  const document =
    '<list>\n<item n="1"><price>600</price></item>\n<item name="b">\n<price>250,33</price></item></list>';
  t.match(await findings(schema, document), [
    { rule: 'NAMED', message: 'Item 1 has no name.', line: 2 },
    { rule: 'CHEAP', line: 2 },
    {
      severity: 'error',
      rule: 'CHEAP',
      message: /stopped.*FORG0001/,
      location: '/list[1]/item[2]/price[1]',
      line: 4,
    },
  ]);

  const many = `<list>${'<item n="1"/>'.repeat(900)}<price>x</price></list>`;
  t.equal((await findings(schema, many)).length, 901, 'none is lost or listed twice');
});

t.test('Schematron that is embedded in a grammar runs', async (t) => {
  const grammars = [
    annotated(NEVER),
    annotated(NEVER.replace('purl.oclc.org/dsdl/schematron', 'www.ascc.net/xml/schematron')),
    annotated(NEVER.replace('@ok', 'exists(@ok)')),
    { main: xsd('<xs:include schemaLocation="part"/>'), part: annotated(NEVER) },
    `<element name="a" ${RNG}>${NEVER}<optional><attribute name="ok"/></optional></element>`,
  ];
  for (const grammar of grammars) {
    t.match(await findings(grammar, '<a/>'), [{ severity: 'error', rule: 'E', message: 'Not ok.', line: 1 }]);
    t.same(await findings(grammar, '<a ok=""/>'), []);
  }
  t.same(brief(await findings(annotated(NEVER.replace('@ok', '@@')), '<a/>')), ['warning check-incomplete']);
});

t.test('what is missing is in the report', async (t) => {
  const importing = xsd('<xs:import namespace="urn:b" schemaLocation="absent.xsd"/><xs:element name="a"/>');
  t.same(brief(await findings(importing, '<a><b xmlns="urn:b"/></a>')), ['warning import-skipped']);

  const later = xsd(
    '<xs:element name="b"/>',
    'xmlns:v="http://www.w3.org/2007/XMLSchema-versioning" v:minVersion="2"',
  );
  const including = { main: xsd('<xs:include schemaLocation="later"/><xs:element name="a"/>'), later };
  t.same(brief(await findings(including, '<a/>')), ['warning check-incomplete']);

  const elsewhere = sch('<pattern documents="/a/@in"><rule context="b"><assert test="c"/></rule></pattern>');
  t.equal(brief(await findings(elsewhere, '<a in="absent.xml"/>'))[0], 'error check-incomplete');
  const coded = sch(rule('a', `<report test="document('absent.xml')//banned = ."/>`));
  t.same(brief(await findings(coded, '<a/>')), ['warning check-incomplete']);
});

t.test('a schema that would check nothing is refused', async (t) => {
  await t.rejects(compiled(sch('<title>Rules</title>')), { code: 'schema-invalid', message: /no pattern/ });
  await t.rejects(compiled(sch('<pattern><rule xmlns="" context="a"/></pattern>')), { message: /never run/ });
});

t.test('a phase runs every pattern that has the id', async (t) => {
  const pattern = (id) => `<pattern id="p"><rule context="a"><assert id="${id}" test="0"/></rule></pattern>`;
  const schema = sch(
    `<phase id="f"><active pattern="p"/></phase>${pattern('A')}${pattern('B')}`,
    'defaultPhase="f"',
  );
  t.same(brief(await findings(schema, '<a/>')), ['error A', 'error B']);
});

t.test('a dangling IDREF in RELAX NG is a finding, and nothing is printed', (t) => {
  const folder = t.testdir({
    'links.rng': `<element name="a" ${RNG} datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">
      <element name="b"><attribute name="to"><data type="IDREF"/></attribute></element></element>`,
    'links.xml': '<a>\n\n<b to="nowhere"/></a>',
  });
  const command = ['dist/cli/main.js', 'validate', `${folder}/links.xml`, '--schema', `${folder}/links.rng`];
  const { stdout, stderr } = spawnSync(process.execPath, [...command, '--report', 'json'], {
    encoding: 'utf8',
  });
  t.match(JSON.parse(stdout).findings, [{ line: 3, message: /unknown ID "nowhere"/ }]);
  t.equal(stderr, '');
  t.end();
});

t.test('a schema obeys the limit on memory while it compiles', async (t) => {
  const levels = Array.from({ length: 17 }, (_, level) => level);
  const group = (level) => `<xs:group ref="g${level}"/>`;
  const doubling = xsd(
    `${levels.map((level) => `<xs:group name="g${level}"><xs:sequence>${group(level + 1).repeat(2)}</xs:sequence></xs:group>`).join('')}
    <xs:group name="g17"><xs:sequence><xs:element name="b"/></xs:sequence></xs:group>
    <xs:complexType name="t">${group(0)}</xs:complexType>`,
  );
  const values = `<element name="a" ${RNG}><choice>${'<empty/>'.repeat(100_000)}</choice></element>`;

  nodes.byteLimit = 20 * 1024 * 1024;
  t.teardown(() => (nodes.byteLimit = Infinity));
  for (const schema of [doubling, values])
    await t.rejects(compiled(schema), { code: 'memory-limit', message: /limits\.memory/ });
  t.same(await findings(`<element name="a" ${RNG}><empty/></element>`, '<a/>'), []);
});

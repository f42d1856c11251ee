import iconv from 'iconv-lite';
import t from 'tap';
import { compiled, findings, NUMBERS, RNG, xsd } from './schemas.js';

const places = (list) => list.map(({ location, line, column }) => `${location} ${line}:${column}`);

t.test('findings have the node, and the line that Xerces gives', async (t) => {
  t.same(await findings(NUMBERS, '<list><n>1</n></list>'), []);
  const found = await findings(NUMBERS, '<list size="300">\n <n>1</n> <n>x</n>\n<n\n>y</n><m/></list>');
  t.same(places(found), [
    '/list[1]/@size 1:7',
    '/list[1]/n[2] 2:11',
    '/list[1]/n[3] 4:3',
    '/list[1]/m[1] 4:7',
  ]);
  t.match(found[1], {
    severity: 'error',
    schema: 'file:///main',
    rule: 'cvc-datatype-valid.1.2.1',
    message: /"x" of the element n is not a valid xs:integer/,
  });
  t.match(await findings(NUMBERS, `<list>${'<n>1</n>\n'.repeat(70_000)}<n/></list>`), [{ line: 70_001 }]);
});

t.test('a broken keyref has its place too', async (t) => {
  const schema =
    xsd(`<xs:element name="a"><xs:complexType><xs:sequence><xs:element name="b" type="xs:int" maxOccurs="9"/>
    <xs:element name="c" type="xs:int" maxOccurs="9"/></xs:sequence></xs:complexType>
    <xs:key name="k"><xs:selector xpath="b"/><xs:field xpath="."/></xs:key>
    <xs:keyref name="r" refer="k"><xs:selector xpath="c"/><xs:field xpath="."/></xs:keyref></xs:element>`);
  t.same(places(await findings(schema, '<a><b>1</b><c>1</c><c>2</c><c>1</c></a>')), ['/a[1]/c[2] 1:20']);
});

t.test('messages use the prefixes of the document', async (t) => {
  const schema = xsd('<xs:element name="a" type="xs:int"/>', 'targetNamespace="urn:x"');
  t.match(await findings(schema, '<p:a xmlns:p="urn:x"/>'), [
    { message: /the element p:a/, location: '/Q{urn:x}a[1]' },
  ]);
  t.match(await findings(schema, '<a xmlns="urn:y"/>'), [
    { message: /the element a in the namespace "urn:y"/ },
  ]);
});

t.test('whatever the reader accepts is judged alike', async (t) => {
  const text = xsd(`<xs:element name="é"><xs:complexType><xs:sequence><xs:element name="b" maxOccurs="9">
    <xs:simpleType><xs:restriction base="xs:string"><xs:enumeration value="€ž"/></xs:restriction></xs:simpleType>
    </xs:element></xs:sequence></xs:complexType></xs:element>`);
  const saved = (xml, encoding) =>
    iconv.encode(`<?xml version="1.0" encoding="${encoding}"?>${xml}`.replaceAll('\n', '\r\n'), encoding, {
      addBOM: true,
    });
  const document =
    '<!DOCTYPE é [<!ENTITY e "€ž">]><é>\n<b>&e;</b><b><![CDATA[€ž]]></b>\n<b>€ž</b><b>ž</b></é>';
  for (const encoding of ['UTF-8', 'UTF-16', 'UTF-16BE', 'windows-1252', 'ISO-8859-15', 'GB18030']) {
    const found = await findings({ main: saved(text, encoding) }, saved(document, encoding));
    t.same(places(found), ['/é[1]/b[4] 3:10'], encoding);
  }
});

t.test('includes and imports', async (t) => {
  const files = {
    'a/main.xsd': xsd(
      `<xs:include schemaLocation="../b/my part.xsd"/>
       <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
       <xs:element name="a"><xs:complexType><xs:attribute name="n" type="digit"/><xs:attribute ref="xml:lang"/>
       </xs:complexType></xs:element>`,
    ),
    'b/my%20part.xsd': xsd(`<xs:include schemaLocation="../a/main.xsd"/>
      <xs:simpleType name="digit"><xs:restriction base="xs:int"><xs:maxInclusive value="9"/></xs:restriction></xs:simpleType>`),
  };
  t.same(await findings(files, '<a n="9" xml:lang="de"/>'), []);
  t.match(await findings(files, '<a n="10" xml:lang="d e"/>'), [
    { location: '/a[1]/@n' },
    { message: /"d e"/ },
  ]);
});

t.test("a document's own schema hints are not followed", async (t) => {
  const asked = [];
  const main = xsd(
    '<xs:element name="a"><xs:complexType><xs:sequence><xs:any/></xs:sequence></xs:complexType></xs:element>',
  );
  const resolver = (url) => (
    asked.push(url.pathname),
    url.pathname === '/main' ? main : xsd('<xs:element name="b"/>')
  );
  const document =
    '<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="0"><b/></a>';
  t.match(await findings(main, document, { resolver }), [
    { message: /no global declaration of the element b/ },
  ]);
  t.same(asked, ['/main']);
});

t.test('RELAX NG', async (t) => {
  const files = {
    'main.rng': `<grammar ${RNG} datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"><include href="n.rng"/>
      <start><element name="list"><note xmlns="urn:notes"/><oneOrMore><ref name="n"/></oneOrMore></element></start></grammar>`,
    'n.rng': `<grammar ${RNG}><define name="n"><element name="n"><choice><value>one</value>
      <data type="int" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"/></choice></element></define></grammar>`,
  };
  t.same(await findings(files, '<list><n>one</n><n>2</n></list>'), []);
  t.match(await findings(files, '<list>\n<n>two</n></list>'), [{ line: 2, severity: 'error' }]);
  t.match(await findings(files, '<other/>'), [{ line: 1, message: /Expecting element list/ }]);
});

t.test("a fault names the schema's own line", async (t) => {
  const cases = [
    [{ main: xsd('\n\n  <xs:element name="a"\n type="nope"/>') }, /nope/, 'main', 3],
    [{ main: xsd('<xs:include schemaLocation="b"/>'), b: xsd('<!--\n-->\n<xs:element/>') }, /name/, 'b', 3],
    [{ main: xsd('\n<xs:include schemaLocation="b"/>') }, /"b" does not exist/, 'main', 2],
    [
      { main: xsd('<xs:complexType name="a">\n<xs:assert test="b("/></xs:complexType>') },
      /test is not valid/,
      'main',
      2,
    ],
    [{ main: xsd('\n<xs:element name="a" tpye="xs:int"/>') }, /attribute tpye/, 'main', 2],
    [
      { main: xsd('\n<xs:group name="g"><xs:choice><xs:group ref="g"/></xs:choice></xs:group>') },
      /itself/,
      'main',
      2,
    ],
    [
      { main: `<grammar ${RNG}><start>\n<ref name="a"/></start></grammar>` },
      /no matching definition/,
      'main',
      2,
    ],
    [{ main: '\n<a>' }, /./, 'main', 2],
    [{ main: '<html/>' }, /not a schema/, 'main', 1],
  ];
  for (const [files, message, file, line] of cases) {
    await t.rejects(
      compiled(files),
      { code: 'schema-invalid', message, details: { file: `file:///${file}`, line } },
      `${message}`,
    );
  }
  const importing = xsd(
    '<xs:import namespace="urn:b" schemaLocation="b"/><xs:element name="a" type="b:b" xmlns:b="urn:b"/>',
  );
  await t.rejects(compiled(importing), { message: /import of "b" is skipped/ });
});

t.test('a grammar carries on after a document that is too much for it', async (t) => {
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  const wrapped = '<choice><element name="b"><empty/></element><group><empty/>'.repeat(60);
  const schema =
    await compiled(`<grammar ${RNG}><start><ref name="a"/></start><define name="a"><element name="a">
    <optional><attribute name="x"/></optional><optional>${wrapped}<interleave><ref name="a"/><text/></interleave>
    ${'</group></choice>'.repeat(60)}</optional></element></define></grammar>`);
  await t.rejects(schema.validate(nested(300)), { code: 'document-too-large' });
  await t.rejects(schema.validate(nested(250)), { code: 'memory-limit' });
  t.match(await schema.validate(nested(3)), { valid: true });
  t.match(await schema.validate('<c/>'), { valid: false });
});

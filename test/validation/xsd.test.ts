import t from 'tap';
import { compileSchema } from '#dist/validation/schemas.js';
import { compiled, findings, xsd } from './schemas.js';
import { CASES_OF_1_0, CASES_OF_1_1 } from './xsd-cases.js';

const holding = (model) => xsd(`<xs:element name="a"><xs:complexType>${model}</xs:complexType></xs:element>`);

t.test('verdicts', async (t) => {
  for (const [name, [content, documents]] of Object.entries({ ...CASES_OF_1_0, ...CASES_OF_1_1 })) {
    const schema = await compiled(xsd(content));
    for (const [document, rule] of Object.entries(documents))
      t.equal((await schema.validate(document)).findings[0]?.rule ?? '', rule, `${name}: ${document}`);
  }
});

t.test('content models agree with regular expressions', async (t) => {
  let seed = 21;
  const random = (below) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % below;
  };
  const particle = (depth) => {
    const min = random(3);
    const max = [min || 1, min + 1, min + 2, ''][random(4)];
    const bounds = `minOccurs="${min}" maxOccurs="${max || 'unbounded'}"`;
    const name = 'bc'[random(2)];
    if (depth === 0) return [`<xs:element name="${name}" ${bounds}/>`, `${name}{${min},${max}}`];

    const parts = Array.from({ length: 1 + random(2) }, () => particle(random(depth)));
    const [kind, divider] = random(2) === 0 ? ['choice', '|'] : ['sequence', ''];
    return [
      `<xs:${kind} ${bounds}>${parts.map(([xml]) => xml).join('')}</xs:${kind}>`,
      `(?:${parts.map(([, source]) => source).join(divider)}){${min},${max}}`,
    ];
  };

  const wrong = [];
  for (let round = 0; round < 100; round++) {
    const [model, source] = particle(2);
    const schema = await compiled(holding(model));
    for (let trial = 0; trial < 20; trial++) {
      const names = Array.from({ length: random(8) }, () => 'bbc'[random(3)]).join('');
      const { valid } = await schema.validate(`<a>${names.replace(/./g, '<$&/>')}</a>`);
      if (valid !== new RegExp(`^${source}$`).test(names)) wrong.push(`${source} on "${names}"`);
    }
  }
  t.same(wrong, []);
});

t.test('large bounds are counted, and no pattern backtracks', async (t) => {
  const schema = await compiled(
    holding('<xs:sequence><xs:element name="b" minOccurs="999" maxOccurs="1000"/></xs:sequence>'),
  );
  for (const [count, valid] of [
    [998, false],
    [999, true],
    [1000, true],
    [1001, false],
  ])
    t.match(await schema.validate(`<a>${'<b/>'.repeat(count)}</a>`), { valid }, `${count}`);

  const words = xsd(
    '<xs:element name="a"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="(\\w+ ?)*"/></xs:restriction></xs:simpleType></xs:element>',
  );
  t.match(await findings(words, `<a>${'x'.repeat(500)}!</a>`), [{ rule: 'cvc-pattern-valid' }]);
});

t.test('validation goes on after an error, and says what it expected', async (t) => {
  const schema = holding(
    '<xs:sequence><xs:element name="b"/><xs:element name="c" type="xs:date"/></xs:sequence>',
  );
  t.match(await findings(schema, '<a>\n<c>\n31.12.2024\n</c></a>'), [
    { line: 2, message: 'The element c is not expected here. The schema expects b.' },
    { line: 4, location: '/a[1]/c[1]', message: /is not a valid xs:date, such as 2024-12-31/ },
  ]);
  t.match(await findings(schema, '<a>\n<b><x/><!--</a>--></b>\n\n </a>'), [
    { line: 4, column: 2, message: /expects c/ },
  ]);
});

t.test('chameleons, redefine and override', async (t) => {
  const code = (base, most) =>
    `<xs:simpleType name="code"><xs:restriction base="${base}"><xs:maxLength value="${most}"/></xs:restriction></xs:simpleType>`;
  const part = xsd(`${code('xs:string', 3)}<xs:element name="a" type="code"/>`);
  const cases = [
    ['include', '', 3],
    ['redefine', code('code', 2), 2],
    ['override', code('xs:string', 5), 5],
  ];
  for (const [how, content, most] of cases) {
    const main = xsd(
      `<xs:${how} schemaLocation="part">${content}</xs:${how}>`,
      'targetNamespace="urn:a" xmlns="urn:a"',
    );
    t.same(await findings({ main, part }, `<a xmlns="urn:a">${'x'.repeat(most)}</a>`), [], how);
    t.match(await findings({ main, part }, `<a xmlns="urn:a">${'x'.repeat(most + 1)}</a>`), [
      { rule: 'cvc-maxLength-valid' },
    ]);
  }
});

t.test('the version is 1.0 unless the schema uses or declares 1.1', async (t) => {
  const double = '<xs:element name="a" type="xs:double"/>';
  t.match(await findings(xsd(double), '<a>+INF</a>'), [{ severity: 'error' }]);
  t.same(
    await findings(
      xsd(double, 'xmlns:v="http://www.w3.org/2007/XMLSchema-versioning" v:minVersion="1.1"'),
      '<a>+INF</a>',
    ),
    [],
  );

  const resolver = { read: (uri) => ({ uri, bytes: Buffer.from(holding('<xs:assert test="b"/>')) }) };
  await t.rejects(compileSchema('file:///main', { resolver }, { xsdVersion: '1.0' }), {
    message: /XSD 1\.1 \(xs:assert\), but xsdVersion is 1\.0/,
  });
});

t.test('a broken constraint that leaves the meaning clear is a warning', async (t) => {
  const warnings = [];
  const ambiguous = holding(
    '<xs:sequence><xs:element name="b" minOccurs="0"/><xs:element name="b"/></xs:sequence>',
  );
  t.same(await findings(ambiguous, '<a><b/></a>', { onWarning: (warning) => warnings.push(warning) }), []);
  t.match(warnings, [{ message: /ambiguous: the element b/, line: 1 }]);

  const escaping = xsd(
    '<xs:element name="a"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="\\/[\\u0041-\\u005A]"/></xs:restriction></xs:simpleType></xs:element>',
  );
  t.same(await findings(escaping, '<a>/Q</a>'), []);
  t.match(await findings(escaping, '<a>/q</a>'), [{ rule: 'cvc-pattern-valid' }]);
});

import t from 'tap';
import { parseHtml } from '../support/html.js';
import { BROWSER, startOrigin, startServer, until } from '../support/server.js';
import { NUMBERS, POSITIVE, RNG, rule, sch, xsd, XSL } from './schemas.js';

const says = (text) =>
  `<xsl:stylesheet version="1.0" ${XSL}><xsl:output method="text"/><xsl:template match="/">${text}</xsl:template></xsl:stylesheet>`;
const files = {
  'list.xsd': NUMBERS,
  'list.sch': POSITIVE,
  'list.rng': `<element name="list" ${RNG}><empty/></element>`,
  'sum.xsl': says('<xsl:value-of select="sum(//n)"/>'),
  'good.xml': '<list><n>1</n><n>200</n></list>',
  'bad.xml': '<list>\n  <n>-1</n>\n</list>',
};
const both = 'xslt.schema=/list.xsd&xslt.schema=/list.sch';
const negative = {
  severity: 'error',
  message: '-1 is not positive.',
  schema: '/list.sch',
  rule: 'POS',
  location: '/list[1]/n[1]',
  line: 2,
  column: 3,
};

t.test('a request names its schemas', async (t) => {
  const { request, write } = await startServer(t, files);
  t.match(await request(`/transform/good.xml?${both}&xslURL=/sum.xsl`), { status: 200, text: '201' });
  const refused = await request(`/transform?${both}&xslURL=/sum.xsl`, { body: files['bad.xml'] });
  t.match(refused, { status: 422, json: { code: 'document-invalid' } });
  t.strictSame(refused.json.findings, [negative]);

  const report = await request(`/transform/bad.xml?${both}&xslt.report=json`);
  t.match(report, { status: 200, headers: { 'content-type': /^application\/json/ } });
  t.strictSame(report.json, {
    valid: false,
    findings: [negative],
    document: '/bad.xml',
    schemas: ['/list.xsd', '/list.sch'],
  });
  const again = await request(`/transform/bad.xml?${both}&xslt.report=json`, {
    headers: { 'if-none-match': report.headers.etag },
  });
  t.equal(again.status, 304);
  t.match(
    (await request(`/transform/bad.xml?${both}&xslt.report=svrl`)).text,
    /<svrl:failed-assert [^>]*id="POS"/,
  );
  t.match(
    (await request('/metrics')).text,
    /validations_total\{result="valid"\} 1\n.*result="invalid"\} 3\n/,
  );

  const codeOf = async (query, body?) =>
    (await request(`/transform${body ? '' : '/good.xml'}?${query}`, { body })).json.code;
  t.equal(await codeOf('xslt.report=json'), 'bad-parameter');
  t.equal(await codeOf(`${both}&xslt.report=pdf`), 'bad-parameter');
  t.equal(await codeOf('xslt.schema=/none.xsd'), 'schema-not-found');
  t.equal(await codeOf('xslt.schema=/list.sch%23draft'), 'schema-not-found');
  t.equal(await codeOf('xslt.schema=/sum.xsl'), 'schema-invalid');
  t.equal(await codeOf(both, '<list>'), 'body-malformed');
  t.equal(await codeOf('xslt.schema=/list.rng', '<a>'.repeat(3000) + '</a>'.repeat(3000)), 'body-too-large');

  write({
    'list.xsd': xsd('<xs:include schemaLocation="part.xsd"/>'),
    'part.xsd': NUMBERS.replace('integer', 'byte'),
  });
  const isValid = async () => (await request(`/transform/good.xml?${both}&xslt.report=json`)).json.valid;
  await t.resolves(
    until(async () => (await isValid()) === false),
    'an edit is seen',
  );
  write({ 'part.xsd': NUMBERS });
  await t.resolves(until(isValid), 'and so is one of an included file');
});

t.test('the page shows each finding on its line, as text', async (t) => {
  const { request } = await startServer(t, files);
  const body = `<list><!--😀\n😀😀-->${'<n>1</n>'.repeat(500)}<n>&lt;script></n><!-- <img src=x> --></list>`;
  const answers = [
    await request('/transform?xslt.schema=/list.sch&xslt.report=html', { body }),
    await request('/transform?xslt.schema=/list.sch', { body, headers: BROWSER }),
  ];
  t.same(
    answers.map(({ status }) => status),
    [200, 422],
  );
  for (const { text, headers } of answers) {
    const page = parseHtml(text);
    t.match(headers['content-type'], /^text\/html/);
    t.same(page.texts('mark'), ['<n>&lt;script></n>']);
    t.match(page.texts('li'), [/<script> is not positive/]);
    t.same([...page.texts('script'), ...page.texts('img')], []);
  }
});

t.test('schemas are read through the gate', async (t) => {
  const other = await startOrigin(t, (_request, response) => response.end(NUMBERS));
  const { request } = await startServer(t, {
    ...files,
    '../outside.xsd': NUMBERS,
    '.hidden.xsd': NUMBERS,
    'up.xsd': xsd('<xs:include schemaLocation="../outside.xsd"/>'),
    'dot.xsd': xsd('<xs:include schemaLocation=".hidden.xsd"/>'),
    'remote.xsd': xsd(`<xs:include schemaLocation="${other.url}/list.xsd"/>`),
  });
  const answerFor = (schema) => request(`/transform/good.xml?xslt.report=json&xslt.schema=${schema}`);
  t.match((await answerFor('/up.xsd')).json, { code: 'schema-invalid', file: '/up.xsd' });
  t.match((await answerFor('/dot.xsd')).json, { code: 'schema-invalid' });
  t.match((await answerFor('/remote.xsd')).json, { code: 'refused' });
  t.match((await answerFor(`${other.url}/list.xsd`)).json, { valid: true }, 'forced to the site');
  t.same(other.requests, []);
});

t.test('routes', async (t) => {
  const { request } = await startServer(
    t,
    {
      ...files,
      'lax.sch': sch(rule('a', '')),
      'rush.xsl': says('rush'),
      'other.xsl': says('other'),
      'object.json': '{"n": 1}',
    },
    {
      routes: [
        {
          path: '/checked/{name}',
          source: '/{name}.xml',
          validate: ['/list.xsd', '/list.sch'],
          stylesheets: '/sum.xsl',
        },
        { path: '/reports/{name}', source: '/{name}.xml', validate: '/list.sch', report: 'json' },
        { path: '/closed', source: '/bad.xml', validate: '/list.sch', allowParameters: [] },
        { path: '/bad.xml', validate: '/list.sch', stylesheets: '/sum.xsl' },
        { when: { test: '/*/p:kind', root: 'never' }, stylesheets: '/sum.xsl' },
        { when: { test: "/*/p:kind = 'rush'" }, stylesheets: '/rush.xsl' },
        { when: { test: "/*/Q{urn:p}kind != 'Q{x}'" }, stylesheets: '/other.xsl' },
        {
          when: { test: 'ends-with(//*:kind, "x") or xs:date(/*/@on) lt current-date()' },
          stylesheets: '/rush.xsl',
        },
        { validate: '/list.xsd', stylesheets: '/sum.xsl' },
      ],
    },
  );
  t.equal((await request('/checked/good')).text, '201');
  t.equal((await request('/checked/bad')).status, 422);
  t.equal(
    (await request('/checked/bad?xslt.schema=/lax.sch&xslURL=/sum.xsl')).status,
    422,
    'a request only adds schemas',
  );
  t.match(await request('/reports/bad'), { status: 200, json: { valid: false } });
  t.equal((await request('/closed?xslt.report=html')).status, 422);
  t.equal((await request('/closed?xslt.schema=/lax.sch')).status, 403);
  t.equal((await request('/bad.xml', { headers: BROWSER })).status, 422);
  t.equal((await request('/bad.xml')).text, files['bad.xml']);

  const posted = async (body) => (await request('/transform', { body })).text;
  t.equal(await posted('<a xmlns:p="urn:p"><p:kind>rush</p:kind></a>'), 'rush');
  t.equal(await posted('<a xmlns="urn:p"><kind>rush</kind></a>'), 'other');
  t.equal(await posted('<a><kind>x</kind><kind/></a>'), 'rush');
  t.match(await posted('<a on="no date"/>'), /document-invalid/);
  t.equal(await posted('<list><n>7</n></list>'), '7');
  t.match(await posted('<a><b>'), /body-malformed/);
  t.match((await request('/transform/object.json')).json, {
    code: 'document-invalid',
    findings: [{ location: /map\[1\]$/ }],
  });
  for (const test of ['a[', 'unknown()'])
    await t.rejects(startServer(t, {}, { routes: [{ when: { test } }] }), /when\.test is not XPath/);
});

t.test('settings', async (t) => {
  const statusWith = async (settings) =>
    (await (await startServer(t, files, settings)).request(`/transform/good.xml?${both}`)).status;
  t.equal(await statusWith({ allowSchemaURL: false }), 403);
  t.equal(await statusWith({ allowXslURL: false }), 403, 'a server that was closed stays closed');

  const { request } = await startServer(t, files, {
    allowXslURL: false,
    allowSchemaURL: true,
    limits: { findings: 3, memory: '64MiB' },
  });
  const post = (item, count) =>
    request(`/transform?${both}&xslt.report=json`, { body: `<list>${item.repeat(count)}</list>` });
  t.match((await post('<n/>', 100_000)).json, { valid: false, truncated: true, findings: { length: 3 } });
  const relaxed = await request('/transform?xslt.schema=/list.rng&xslt.report=json', {
    body: `<list>${'<n/>'.repeat(600_000)}</list>`,
  });
  t.match([relaxed.status, relaxed.text], [413, /limits\.memory/], "libxml2's memory counts");
  t.match((await post('<n>1</n>', 1)).json, { valid: true });
});

t.test('the workbench', async (t) => {
  const { request } = await startServer(t, files, { dev: true });
  const open = async (document) =>
    (await request(`/_dev/?document=${document}&stylesheet=/sum.xsl&schema=/list.sch&entry=transform`)).text;
  t.match(await open('/good.xml'), /Valid: 1 warning.*That is a lot/s);
  const page = await open('/bad.xml');
  t.match(page, /Not valid: 1 error/);
  t.match((await request(parseHtml(page).attributes('iframe', 'src')[0])).text, /-1 is not positive/);
});

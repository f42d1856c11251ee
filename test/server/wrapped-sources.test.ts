// PDFs, signed files and envelopes as sources, on every way in. test/xml/wrappers.test.ts has their formats.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { compile, compileSchema } from '#dist/library/index.js';
import { applyxslt } from '../cli/command.js';
import { formOf } from '../support/form.js';
import { BROWSER, startServer, until } from '../support/server.js';
import { pdfWith, pem, signed } from '../support/wrappers.js';
import { instruction, labelled } from '../support/xslt.js';
import { NUMBERS, POSITIVE } from '../validation/schemas.js';

const LIST = '<list><n>1</n></list>';
const PDF = pdfWith({ 'factur-x.xml': LIST });
const FLAWED = '<list>\n<n>x</n></list>';

const { request, root, write } = await startServer(
  t,
  {
    'a.xsl': labelled('a'),
    'list.xsl': labelled('list'),
    'n.xsd': NUMBERS,
    'n.sch': POSITIVE,
    'bill.pdf': PDF,
    'named.xml': signed(`${instruction('a.xsl')}<d>2</d>`),
    'bomb.pdf': pdfWith({ 'a.xml': `<a>${' '.repeat(300_000)}</a>` }),
  },
  {
    allowPostedStylesheets: true,
    limits: { body: 100_000, document: 200_000 },
    routes: [
      { path: '/bill', source: '/bill.pdf' },
      { when: { root: 'list' }, stylesheets: '/list.xsl' },
      {
        when: { root: 'envelope' },
        unwrap: '/*/*:list',
        validate: ['/n.xsd', '/n.sch'],
        stylesheets: '/a.xsl',
      },
    ],
  },
);

t.test('it is known by its bytes, and routed by the XML inside', async (t) => {
  const types = [
    'application/pdf',
    'text/xml',
    'application/json',
    'application/x-www-form-urlencoded',
    undefined,
  ];
  for (const body of [PDF, signed(LIST), pem(signed(LIST))]) {
    for (const type of types)
      t.equal(
        (await request('/transform', { body, headers: type && { 'content-type': type } })).text,
        'list:1',
        type,
      );
    const xml = { file: 'bill', content: body };
    t.equal((await request('/transform', formOf({ xml }))).text, 'list:1');
    t.equal((await request('/transform', formOf({ xml, xsl: labelled('posted') }))).text, 'posted:1');
  }
  t.equal(
    (await request('/transform', { body: 'words', headers: { 'content-type': 'application/pdf' } })).status,
    415,
  );
  t.equal((await request('/transform/named.xml')).text, 'a:2');
  t.match((await request('/bill')).text, LIST);
});

t.test("a file's own URL serves the file", async (t) => {
  t.same((await request('/bill.pdf', { headers: BROWSER })).bytes, PDF);
  t.equal((await request('/named.xml')).bytes[0], 0x30);
});

t.test('its result is cached until the file changes', async (t) => {
  const { headers } = await request('/transform/bill.pdf');
  t.equal((await request('/transform/bill.pdf', { headers: { 'if-none-match': headers.etag } })).status, 304);
  write({ 'bill.pdf': pdfWith({ 'factur-x.xml': '<list><n>5</n></list>' }) });
  t.ok(await until(async () => (await request('/transform/bill.pdf')).text === 'list:5'));
});

t.test("faults and limits are the sender's", async (t) => {
  t.match((await request('/transform', { body: pdfWith({}) })).json, {
    status: 400,
    detail: /no XML attached/,
  });
  const bomb = pdfWith({ 'a.xml': `<a>${' '.repeat(150_000)}</a>` });
  t.match((await request('/transform', { body: bomb })).json, { status: 413, detail: /limits\.body/ });
  t.match((await request('/transform/bomb.pdf')).json, {
    code: 'document-too-large',
    detail: /limits\.document/,
  });
});

t.test('every report says that no signature was verified', async (t) => {
  for (const report of ['json', 'svrl', 'html', '']) {
    const { text } = await request(`/transform?xslt.schema=/n.xsd&xslt.report=${report}`, {
      body: signed(FLAWED),
    });
    t.match(text, 'The signature was not verified.', report);
  }
});

t.test('an envelope', async (t) => {
  const post = (content, query = '') =>
    request(`/transform${query}`, { body: `<envelope>\n<head>h</head>\n\n${content}</envelope>` });
  t.equal((await post(LIST)).text, 'a:1');
  t.match(
    (await post(FLAWED)).json.findings,
    [{ line: 5, location: '/list[1]/n[1]' }],
    'the lines of the file',
  );
  t.match((await post('<list size="1">\n\n  <n>-1</n></list>')).json.findings, [
    { rule: 'POS', line: 6, column: 3 },
  ]);
  t.match((await post(FLAWED, '?xslt.report=html')).text, 'data-line="5" class="at"');
  t.match((await post('')).json, { status: 400, detail: /one element at \/\*\/\*:list, but it holds none/ });
  t.match((await post(LIST + LIST)).json, { status: 400, detail: /holds 2/ });
});

t.test('the commands', async (t) => {
  write({ 'flawed.p7m': signed(FLAWED), 'empty.pdf': pdfWith({}) });
  t.equal((await applyxslt(root, ['transform', '-', '--xsl', 'a.xsl'], PDF)).stdout, 'a:1');
  t.match(await applyxslt(root, ['validate', '--schema', 'n.xsd', 'flawed.p7m', 'empty.pdf']), {
    code: 1,
    stdout: /not verified\.\nflawed\.p7m:2:\d+: error cvc-[^]*empty\.pdf: error: The PDF has no XML/,
  });
});

t.test('the library', async (t) => {
  const stylesheet = await compile(labelled('a'));
  t.equal(stylesheet.transform(PDF).text, 'a:1');
  t.equal(stylesheet.transform(pathToFileURL(join(root, 'named.xml'))).text, 'a:2');
  t.match(await (await compileSchema(NUMBERS)).validate(signed(FLAWED)), {
    valid: false,
    findings: [{ line: 2 }],
    sourceNote: /not verified/,
  });
});

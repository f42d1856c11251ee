// test/system/upload-page.test.ts uses the page in Chromium.

import { join } from 'node:path';
import t from 'tap';
import { formOf } from '../support/form.js';
import { REPOSITORY } from '../support/scenarios.js';
import { makeSite, startOrigin, startServer } from '../support/server.js';
import { pdfWith, signed } from '../support/wrappers.js';
import { valueOf, writing } from '../support/xslt.js';
import { NUMBERS, POSITIVE, rule, sch } from '../validation/schemas.js';

const FILES = {
  'view.xsl': writing(`<html><p>${valueOf('.')}</p></html>`, { output: 'method="html"' }),
  'fails.xsl': writing('<xsl:message terminate="yes">No view.</xsl:message>'),
  'n.xsd': NUMBERS,
  'n.sch': POSITIVE,
  'note.sch': sch(rule('note', '<assert test="true()"/>')),
};

async function upload({ request }, files, path = '/_upload') {
  const fields = Object.entries(files).map(([file, content]) => ['xml', { file, content }]);
  const { status, text } = await request(path, formOf(fields));
  return { status, text, verdicts: text.match(/(?<=<div><h2>).*?(?=<\/h2>)/g) };
}

t.test('verdicts by routes', async (t) => {
  const routes = [
    { when: { root: 'list' }, validate: ['/n.xsd', '/n.sch'], stylesheets: '/view.xsl' },
    { when: { root: 'memo' }, validate: '/note.sch' },
    { when: { root: 'note' }, validate: '/note.sch', stylesheets: '/fails.xsl' },
    { when: { root: 'lost' }, validate: '/absent.xsd' },
  ];
  const server = await startServer(t, FILES, { uploadPage: true, routes });
  const { text, verdicts } = await upload(server, {
    good: signed('<list><n>7</n></list>'),
    big: '<list><n>700</n></list>',
    bad: '<list>\n<n>-1</n></list>',
    memo: '<memo/>',
    other: '<other/>',
    note: '<note/>',
    lost: '<lost/>',
    broken: '<list>',
    plain: pdfWith({}),
    empty: '',
    '<i>.zip': 'PK\x03\x04',
  });
  t.same(verdicts, [
    'good is valid',
    'big is valid, with warnings',
    'bad is not valid',
    'memo was not fully checked',
    'other was not checked',
    'note is valid',
    'lost could not be checked',
    'broken cannot be read',
    'plain cannot be read',
    'empty cannot be read',
    '&#60;i&#62;.zip cannot be read',
  ]);
  for (const part of [
    'not verified',
    'data-line="2" class="at"',
    'cannot be shown',
    'no XML attached',
    'unpack it first',
  ])
    t.match(text, part);
  t.match(text, /<iframe title="good" sandbox="" srcdoc="[^"]*&#60;p&#62;7/);
  t.notMatch(text, '<iframe title="bad"');
});

t.test('verdicts by scenarios, and by a route where they have none', async (t) => {
  const server = await startServer(t, FILES, {
    uploadPage: true,
    scenarios: join(makeSite(t, REPOSITORY), 'scenarios.xml'),
    postedContentSecurityPolicy: "img-src 'none'; sandbox allow-scripts allow-same-origin",
    routes: [{ when: { root: 'note' }, validate: '/note.sch' }, { stylesheets: '/view.xsl' }],
  });
  const files = {
    a: '<list><n>7</n></list>',
    b: '<list><n>0</n></list>',
    c: '<other/>',
    d: '<note/>',
    e: '<!DOCTYPE list><list/>',
  };
  const { text, verdicts } = await upload(server, files);
  t.same(verdicts, [
    'a is valid',
    'b is not valid',
    'c is not valid',
    'd is valid',
    'e could not be checked',
  ]);
  t.match(text, /<iframe title="b" sandbox="allow-scripts" srcdoc="&#60;meta [^"]*img-src/);
  t.match(text, 'download="a-report.xml"');
});

t.test('where the page is', async (t) => {
  const hasForm = async ({ request }, path) => (await request(path)).text.includes('<form');
  const bare = await startServer(t, {}, { uploadPage: true, prefix: '/x', limits: { body: 2000 } });
  t.match((await bare.request('/')).text, 'action="/x/_upload"');
  t.match(await upload(bare, {}, '/x/_upload'), { status: 400, text: /<form[^]*role="alert"/ });
  t.match(await upload(bare, { a: ' '.repeat(3000) }, '/x/_upload'), { status: 413, text: /0\.002 MB/ });

  const withIndex = await startServer(t, { 'index.html': 'home' }, { uploadPage: true });
  t.same([await hasForm(withIndex, '/'), await hasForm(withIndex, '/_upload')], [false, true]);
  const { url } = await startOrigin(t, (_request, response) => response.writeHead(404).end());
  t.ok(await hasForm(await startServer(t, {}, { uploadPage: true, upstream: url }), '/'));
  t.equal((await (await startServer(t)).request('/_upload')).status, 404);
});

// Every way to a PDF. test/fo/ has the formatter's own tests.

import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import t from 'tap';
import { compile } from '#dist/library/index.js';
import { renderPdf } from '#dist/library/pdf.js';
import { unpack } from '#dist/wrappers/index.js';
import { applyxslt } from '../cli/command.js';
import { formOf } from '../support/form.js';
import { BROWSER, makeSite, startServer, until } from '../support/server.js';
import { instruction, valueOf, writing } from '../support/xslt.js';

const fo = (content) => `<root xmlns="http://www.w3.org/1999/XSL/Format"><layout-master-set>
<simple-page-master master-name="m" page-width="9cm" page-height="9cm"><region-body/></simple-page-master>
</layout-master-set><page-sequence master-reference="m"><flow flow-name="xsl-region-body">
${content}</flow></page-sequence></root>`;
const writingFo = (content) => writing(fo(content), { output: '', parameters: ['p'] });
const picture = (colour) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="4" fill="${colour}"/></svg>`;

const DOCUMENT = `${instruction('page.xsl')}${instruction('print.xsl', 'media="print"')}<d>text</d>`;
const MISTAKE = '<block>fine</block>\n<block id="a"/>\n<list-item/>';
const FILES = {
  'doc.xml': DOCUMENT,
  'page.xsl': writing('<html/>', { output: 'method="html"' }),
  'print.xsl': writingFo(`<block>${valueOf('.')}</block>`),
  'ready.fo': fo('<block>text</block>'),
  'data.xml': '<d/>',
};
const attached = (bytes) => Buffer.from(unpack({ uri: '', bytes }, { maxBytes: Infinity }).bytes).toString();
const isPdf = ({ status, headers, text }) =>
  status === 200 && headers['content-type'] === 'application/pdf' && /^%PDF-[^]*%%EOF\s*$/.test(text);

const fonts = makeSite(t);
const { request, write } = await startServer(
  t,
  {
    ...FILES,
    'pictured.fo': fo('<block><external-graphic src="dot.svg"/></block>'),
    'dot.svg': picture('red'),
    'lettered.fo': fo('<block font-family="Cousine Regular">text</block>'),
    'long.fo': fo('<block break-after="page">a</block>'.repeat(4)),
    'wrong.fo': fo(MISTAKE),
    'wrong.xsl': writingFo(MISTAKE),
    'twice.xsl': writingFo('<list-item/>\n<list-item/>'),
    'snoop.xsl': writing(valueOf("count(uri-collection('fonts://1/'))"), { version: '3.0' }),
  },
  {
    allowPostedStylesheets: true,
    pdf: { fonts },
    limits: { pages: 3 },
    routes: [
      {
        path: '/doc.pdf',
        source: '/doc.xml',
        stylesheets: '/print.xsl',
        format: 'pdf',
        pdf: { attachSource: true },
      },
      { path: '/html.pdf', source: '/doc.xml', stylesheets: '/page.xsl', format: 'pdf' },
      { path: '/closed', source: '/doc.xml', allowParameters: [] },
      {
        when: { root: 'envelope' },
        unwrap: '/*/*',
        stylesheets: '/print.xsl',
        format: 'pdf',
        pdf: { attachSource: true },
      },
    ],
  },
);

t.test('the server', async (t) => {
  const first = await request('/transform/doc.xml?xslt.format=pdf', {
    headers: { 'accept-encoding': 'gzip' },
  });
  t.ok(isPdf(first), 'by the stylesheet for print');
  const others = [
    await request('/doc.xml?xslt.format=pdf'),
    await request('/doc.xml?xslt.format=pdf', { headers: BROWSER }),
    await request('/transform/ready.fo?xslt.format=pdf'),
    await request('/ready.fo?xslt.format=pdf'),
    await request('/transform?xslt.format=pdf', { body: FILES['ready.fo'] }),
    await request(
      '/transform',
      formOf({ xml: '<d>text</d>', xsl: FILES['print.xsl'], 'xslt.format': 'pdf' }),
    ),
  ];
  for (const answer of others)
    t.same([answer.bytes, answer.headers['content-security-policy']], [first.bytes, undefined]);

  const headers = { 'if-none-match': first.headers.etag };
  t.equal((await request('/transform/doc.xml?xslt.format=pdf', { headers })).status, 304);
  t.match(
    (await request('/transform/doc.xml?xslt.media=print')).text,
    '<block>text</block>',
    'without it, XML',
  );
});

t.test('a route, and a hybrid document', async (t) => {
  t.equal(attached((await request('/doc.pdf')).bytes), DOCUMENT);
  t.equal(
    attached((await request('/transform', { body: '<envelope><d>1</d></envelope>' })).bytes).trim(),
    '<d>1</d>',
  );
  t.equal((await request('/closed?xslt.format=pdf')).status, 403);
});

t.test('what cannot become a PDF', async (t) => {
  const problem = async (path) => (await request(path)).json;
  t.match(await problem('/transform/doc.xml?xslt.format=pdf&xslt.media=screen'), {
    status: 400,
    detail: /Gotenberg/,
  });
  t.match(await problem('/html.pdf'), { status: 500, detail: /Gotenberg/ });
  t.match(await problem('/transform/data.xml?xslt.format=pdf'), {
    status: 400,
    detail: /root element here is d,/,
  });
  t.match(await problem('/transform/doc.xml?xslt.format=png'), { status: 400, detail: /must be pdf/ });
  t.match(await problem('/long.fo?xslt.format=pdf'), { code: 'output-limit', detail: /limits\.pages/ });

  const detail = /^list-item /;
  t.match(await problem('/wrong.fo?xslt.format=pdf'), { status: 500, detail, file: '/wrong.fo', line: 6 });
  t.match((await request('/transform?xslt.format=pdf', { body: fo(MISTAKE) })).json, {
    status: 400,
    detail,
    line: 6,
  });
  t.match(await problem('/data.xml?xslt.format=pdf&xslURL=/wrong.xsl'), {
    detail,
    file: '/wrong.xsl',
    line: 6,
  });
  t.equal(
    (await problem('/data.xml?xslt.format=pdf&xslURL=/twice.xsl')).line,
    undefined,
    'two lines could have made it',
  );
});

t.test('images and fonts are dependencies', async (t) => {
  const changesWith = async (path, change) => {
    const before = await request(`${path}?xslt.format=pdf`);
    change();
    const after = await until(async () => {
      const answer = await request(`${path}?xslt.format=pdf`);
      return answer.headers.etag !== before.headers.etag && answer;
    });
    t.notSame(after.bytes, before.bytes, path);
  };
  await changesWith('/pictured.fo', () => write({ 'dot.svg': picture('blue') }));
  const font = createRequire(import.meta.url).resolve(
    '@expo-google-fonts/cousine/400Regular/Cousine_400Regular.ttf',
  );
  await changesWith('/lettered.fo', () => cpSync(font, join(fonts, 'deeper/mono.ttf')));
  t.equal(
    (await request('/transform/data.xml?xslURL=/snoop.xsl')).status,
    403,
    'no stylesheet lists the fonts',
  );
});

t.test('the commands', async (t) => {
  const cwd = makeSite(t, FILES);
  const { bytes } = await applyxslt(cwd, [
    'transform',
    'doc.xml',
    '--format',
    'pdf',
    '--pdf-attach-source',
    '--pdf-profile',
    'PDF/A-3b',
  ]);
  t.equal(attached(bytes), DOCUMENT);
  t.match(bytes.toString('latin1'), 'pdfaid:part');

  t.match(await applyxslt(cwd, ['build', '--out', '../out', '--format', 'pdf']), {
    code: 0,
    stdout: '3 rendered',
  });
  const made = readdirSync(join(cwd, '../out')).filter((name) => !(name in FILES));
  t.same(made.sort(), ['doc.html', 'doc.pdf', 'ready.pdf']);
  t.same(readFileSync(join(cwd, '../out/doc.pdf')), readFileSync(join(cwd, '../out/ready.pdf')));
  const excluded = ['--exclude', 'doc.xml', '--exclude', 'ready.fo'];
  t.match(await applyxslt(cwd, ['build', '--out', '../out', '--format', 'pdf', ...excluded]), {
    code: 1,
    stderr: 'no PDF',
  });
});

t.test('the library', async (t) => {
  const result = (await compile(FILES['print.xsl'])).transform('<d>text</d>');
  const pdf = await renderPdf(result);
  t.same(
    [Buffer.from(pdf.bytes), pdf.contentType],
    [(await request('/ready.fo?xslt.format=pdf')).bytes, 'application/pdf'],
  );

  const source = '<?xml version="1.0" encoding="ISO-8859-1"?><d>é</d>';
  t.equal(
    attached((await renderPdf(result.bytes, { attachSource: source })).bytes),
    source.replace('ISO-8859-1', 'UTF-8'),
  );
  await t.rejects(renderPdf('<html/>'), /Gotenberg/);
  await t.rejects(renderPdf(fo(MISTAKE)), { code: 'transform-failed', details: { line: 6 } });
  await t.rejects(renderPdf(result, { profile: 'PDF/X' }), TypeError);
});

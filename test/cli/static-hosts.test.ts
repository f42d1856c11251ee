// What `build` and `check` do for a site that will have no server of ours.

import { readdirSync, readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import t from 'tap';
import { applyxslt, styled, xsl } from './command.js';

const making = (output, content) =>
  xsl(`<xsl:output ${output}/><xsl:template match="/">${content}</xsl:template>`);
const utf16 = (text) => iconv.encode(text, 'utf-16be', { addBOM: true });
const shiftJis = (text) => iconv.encode(text, 'shift_jis');

/** Markup before and after --rewrite-links. */
const REWRITTEN = [
  ['<a href="a.xml">', '<a href="a.html">'],
  ["<A class=x HREF='./a.xml?b=1&amp;c=/d#e/f' id=y>", '<A class=x href="./a.html?b=1&#38;c=/d#e/f" id=y>'],
  ['<area href=/a.xml>', '<area href="/a.html">'],
  ['<iframe src=" index.xml "></iframe>', '<iframe src="index.xml.html"></iframe>'],
  ['<frame src="sub/index.xml">', '<frame src="sub/index.xhtml">'],
  ['<object data="%61.xml"></object>', '<object data="a.html"></object>'],
  ['<a href="表.xml">é</a>', '<a href="%E8%A1%A8.html">é</a>'],
  [
    '<meta content="0; URL=\'a.xml\'" http-equiv=Refresh>',
    '<meta content="0; URL=\'a.html\'" http-equiv=Refresh>',
  ],
  ['<meta http-equiv="refresh" content="5,a.xml">', '<meta http-equiv="refresh" content="5,a.html">'],
];
const KEPT = `<link rel="alternate" href="index.xml"><a href="a.xml" download><a href="plain.xml"><a href="absent.xml">
<a href="https://example.org/a.xml"><a href="http://["><a href="sub/"><a href="#a.xml"><a href>
<!-- <a href="a.xml"> --><script>x = '<a href="a.xml">'</script><textarea><a href="a.xml"></textarea>`;
const front = (column) => `<!doctype html>\r\n${REWRITTEN.map((pair) => pair[column]).join('\r\n')}${KEPT}`;

const folder = t.testdir({
  site: {
    'index.html': front(0),
    'wide.htm': utf16('<a href="表.xml">表</a>'),
    'japanese.html': shiftJis('<meta charset="Shift_JIS"><a href="表.xml">表</a>'),
    'index.xml': styled('page.xsl'),
    'a.xml': styled('page.xsl'),
    '表.xml': styled('page.xsl'),
    'plain.xml': '<a/>',
    'page.xsl': making('method="html" indent="no"', '<a href="a.xml">next</a>'),
    'strict.xsl': making(
      'omit-xml-declaration="yes"',
      '<html xmlns="http://www.w3.org/1999/xhtml"><a href="../a.xml"/></html>',
    ),
    sub: { 'index.xml': styled('../strict.xsl'), 'based.html': '<base href="../"><a href="a.xml">' },
  },
  scripted: {
    'app.js': '// Shows the list.\r\nconst processor = new XSLTProcessor();',
    'inline.html': '<p>XSLTProcessor</p>\n\n<script>if (a<b) new XSLTProcessor()</script>',
    'handler.htm': utf16('<body onload="new XSLTProcessor()">'),
    'prose.html': '<pre>new XSLTProcessor()</pre><script>other()</script>',
    'page.xsl': making('', '<script>new XSLTProcessor()</script>'),
  },
});
const run = (...args) => applyxslt(folder, args);
const bytes = (name) => readFileSync(`${folder}/${name}`);
const read = (name) => bytes(name).toString().trim();
const LINKS = REWRITTEN.length + 7;

t.jobs = 2;

t.test('build counts the links that lead to raw XML', async (t) => {
  const { code, stdout } = await run('build', 'site', '--out', 'counted');
  t.equal(code, 0);
  t.match(stdout, new RegExp(`^${LINKS} links lead to raw XML.*--rewrite-links`));
  t.equal(read('counted/index.html'), front(0));
});

t.test('--rewrite-links changes the links, and nothing else', async (t) => {
  t.match(await run('build', 'site', '--out', 'linked', '--rewrite-links'), {
    code: 0,
    stdout: `${LINKS} links`,
  });
  t.equal(read('linked/index.html'), front(1));
  t.equal(read('linked/index.xml.html'), '<a href="a.html">next</a>');
  t.match(read('linked/sub/index.xhtml'), '<a href="../a.html"/>');
  t.match(read('linked/sub/index.html'), 'content="0;url=index.xhtml"');
  t.equal(read('linked/sub/based.html'), '<base href="../"><a href="a.html">');
  t.same(bytes('linked/wide.htm'), utf16('<a href="%E8%A1%A8.html">表</a>'));
  t.same(
    bytes('linked/japanese.html'),
    shiftJis('<meta charset="Shift_JIS"><a href="%E8%A1%A8.html">表</a>'),
  );
  t.same(bytes('linked/a.xml'), bytes('site/a.xml'));
});

t.test('build --xsltprocessor writes the script, and names it in each page', async (t) => {
  for (let round = 0; round < 2; round++) await run('build', 'site', '--out', 'mended', '--xsltprocessor');
  const script = readdirSync(`${folder}/mended`).find((name) => name.endsWith('.js'));
  t.same(bytes(`mended/${script}`), readFileSync('dist/browser/xsltprocessor.js'));
  const element = (url) => `<script src="${url}" charset="utf-8"></script>`;
  t.equal(read('mended/index.html'), front(0).replace('<a', `${element(script)}<a`));
  t.equal(read('mended/a.html'), `${element(script)}<a href="a.xml">next</a>`);
  t.match(read('mended/sub/index.xhtml'), `src="../${script}"`);
});

t.test('check names the scripts that use XSLTProcessor', async (t) => {
  const { code, stdout } = await run('check', 'scripted');
  t.same(stdout.match(/^WARN.*/gm), [
    'WARN  /app.js uses XSLTProcessor (line 2)',
    'WARN  /handler.htm uses XSLTProcessor (line 1)',
    'WARN  /inline.html uses XSLTProcessor (line 3)',
    'WARN  /page.xsl uses XSLTProcessor (line 1)',
  ]);
  t.match(stdout, '--xsltprocessor');
  t.equal(code, 0);
  t.notMatch((await run('check', 'scripted', '--xsltprocessor')).stdout, 'WARN');
});

import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { compile } from '#dist/library/index.js';
import { makeSite } from '../support/server.js';
import { applyxslt, xsl } from './command.js';

const PREFIXES = {
  exsl: 'http://exslt.org/common',
  saxon: 'http://icl.com/saxon',
  xt: 'http://www.jclark.com/xt',
  redirect: 'http://xml.apache.org/xalan/redirect',
  old: 'org.apache.xalan.xslt.extensions.Redirect',
};
const DECLARATIONS = Object.entries(PREFIXES)
  .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)
  .join(' ');
const first = (body, top = '') =>
  xsl(`${top}<xsl:template match="/">${body}</xsl:template>`).replace(
    '>',
    ` ${DECLARATIONS} extension-element-prefixes="${Object.keys(PREFIXES).join(' ')}">`,
  );
const TEXT = '<xsl:output method="text"/>';
const SOURCE = '<a><i>x</i><i>y</i></a>';
const outputUrl = new URL('memory:/out/');

const textsOf = ({ resultDocuments }) =>
  Object.fromEntries(resultDocuments.map(({ url, text }) => [url.href.replace(outputUrl.href, ''), text]));
const run = async (stylesheet, options = {}, engine?) =>
  (await compile(stylesheet, { engine, cacheDirectory: makeSite(t) })).transform(SOURCE, options);

t.test('the spellings of libxslt', async (t) => {
  const body = `<xsl:for-each select="//i"><exsl:document href="d/{.}" method="text"><xsl:value-of select="last()"/>
      <exsl:document href="{.}-inner" omit-xml-declaration="yes" encoding=""><b/></exsl:document></exsl:document></xsl:for-each>
    <saxon:output file="s" method="text">old</saxon:output><saxon:output href="s" method="text">s</saxon:output>
    <xt:document href="t" method="html"><br/></xt:document><xsl:document href="w" method="text">w</xsl:document>
    <exsl:document href="w" method="text" append="yes">+</exsl:document><exsl:document href="empty"/>main`;
  const result = await run(first(body, TEXT), { outputUrl });
  const texts = Object.entries(textsOf(result)).map(([name, text]) => `${name}=${String(text).trim()}`);
  t.same(texts.sort(), ['d/x-inner=<b/>', 'd/x=2', 'd/y-inner=<b/>', 'd/y=2', 's=s', 't=<br>', 'w=w+']);
  t.equal(result.text, 'main');
});

t.test('Redirect, which follows xsl:output', async (t) => {
  const body = `<redirect:open file="all"/>
    <xsl:for-each select="//i"><redirect:write select="@none" file="all"><xsl:copy-of select="."/></redirect:write>
      <old:write select="."><b>1</b></old:write><redirect:write file="log" append="true">+</redirect:write></xsl:for-each>
    <redirect:close file="all"/><redirect:open file="unclosed"/><redirect:write file="unclosed">u</redirect:write>`;
  t.same(textsOf(await run(first(body, TEXT), { outputUrl })), {
    all: 'xy',
    x: '1',
    y: '1',
    log: '++',
    unclosed: 'u',
  });
});

t.test('a stylesheet that can do without them is told of them only if they have a place', async (t) => {
  const asking = first(
    `<xsl:value-of select="element-available('exsl:document')"/>
    <exsl:document href="a" method="text">a<xsl:fallback>, inline</xsl:fallback></exsl:document>
    <exsl:document href="b" method="text">b</exsl:document>`,
    TEXT,
  );
  const [without, within] = [await run(asking), await run(asking, { outputUrl })];
  t.same([without.text, textsOf(without)], ['false, inline', { 'result:/b': 'b' }]);
  t.same([within.text, textsOf(within)], ['true', { a: 'a', b: 'b' }]);
});

for (const engine of ['xslt30', 'saxon']) {
  t.test(`xsl:result-document on ${engine}`, async (t) => {
    const stylesheet = xsl(
      `${TEXT}<xsl:output name="latin" method="text" encoding="ISO-8859-1"/><xsl:template match="/">
        <xsl:for-each select="//i"><xsl:result-document href="d/{.}.xml" method="xml" omit-xml-declaration="yes"
          ><u><xsl:value-of select="current-output-uri()"/></u></xsl:result-document></xsl:for-each>
        <xsl:result-document href="l.txt" format="latin">é</xsl:result-document>
        <xsl:result-document href="j" method="{'json'}"><xsl:sequence select="[1]"/></xsl:result-document>main</xsl:template>`,
      '3.0',
    );
    const messages = [];
    const result = await run(stylesheet, { outputUrl, onMessage: (text) => messages.push(text) }, engine);
    const own = (name) => ({ [name]: `<u>${outputUrl}${name}</u>` });
    t.same(textsOf(result), { ...own('d/x.xml'), ...own('d/y.xml'), 'l.txt': 'é', j: '[1]' });
    const [, , latin, json] = result.resultDocuments;
    t.same(
      [latin.href, [...latin.bytes], json.contentType],
      ['l.txt', [0xe9], 'application/json; charset=UTF-8'],
    );
    t.same([result.text, messages], ['main', []]);
  });
}

t.test('--out-dir', async (t) => {
  const write = (href) => `<exsl:document href="${href}" method="text">text</exsl:document>`;
  const folder = makeSite(t, {
    'a.xml': SOURCE,
    'a.xsl': first(`${write('first')}${write('{$href}')}main`, `${TEXT}<xsl:param name="href"/>`),
    'failing.xsl': first(`${write('first')}<xsl:message terminate="yes"/>`),
    'elsewhere/kept': 'kept',
  });
  const transform = (href, ...flags) =>
    applyxslt(folder, ['transform', 'a.xml', '--xsl', 'a.xsl', '--stringparam', 'href', href, ...flags]);

  t.match(await transform('b'), { code: 0, stdout: 'main', stderr: /a.xsl:1:.*"b" is dropped/ });
  t.match(await transform('d/a b?#100%', '--out-dir', 'new/out'), { code: 0, stdout: 'main', stderr: /^$/ });
  t.equal(readFileSync(join(folder, 'new/out/d/a b?#100%'), 'utf8'), 'text');
  t.match(await applyxslt(folder, ['transform', 'a.xml', '--xsl', 'failing.xsl', '--out-dir', 'none']), {
    code: 1,
  });
  t.notOk(existsSync(join(folder, 'none')), 'a failure writes nothing');

  mkdirSync(join(folder, 'out'));
  symlinkSync('../elsewhere', join(folder, 'out/folder'));
  symlinkSync('../elsewhere/kept', join(folder, 'out/file'));
  const outside = [
    '../elsewhere/a',
    '..%2Felsewhere%2Fa',
    join(folder, 'out-too/a'),
    'folder/new/a',
    'file',
    'x:a',
  ];
  for (const href of outside)
    t.match(await transform(href, '--out-dir', 'out'), { code: 1, stderr: /not a file inside out/ }, href);
  t.same(readdirSync(join(folder, 'out')).sort(), ['file', 'folder']);

  symlinkSync('../elsewhere/absent', join(folder, 'out/dangling'));
  symlinkSync('out', join(folder, 'link'));
  t.match(await transform('dangling', '--out-dir', 'link'), { code: 0 });
  t.same(readdirSync(join(folder, 'elsewhere')), ['kept']);
  t.equal(readFileSync(join(folder, 'elsewhere/kept'), 'utf8'), 'kept');
});

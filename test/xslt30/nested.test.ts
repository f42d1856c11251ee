// fn:transform, and what a run does with its trees and results.

import t from 'tap';
import { compile } from '#dist/library/index.js';
import { nodes } from '#dist/xml/tree.js';
import { startServer, until } from '../support/server.js';
import { stylesheet, valueOf, writing } from '../support/xslt.js';

const later = (body, output = undefined) => writing(body, { version: '3.0', output });
const baseUrl = new URL('http://site.test/');

async function run(main, files = {}, source = '<a> <b>1</b> </a>', options = {}) {
  const resolver = ({ pathname }) => files[pathname.slice(1)];
  return (await compile(main, { engine: 'xslt30', baseUrl, resolver })).transform(source, options);
}

t.test('a stylesheet is compiled once, until a module changes', async (t) => {
  const inner = stylesheet(
    `<xsl:import href="part.xsl"/><xsl:variable name="compiled" static="yes" select="current-dateTime()"/>
     <xsl:template name="xsl:initial-template">${valueOf('$word, $compiled')}</xsl:template>`,
    '3.0',
  );
  const part = (word) => stylesheet(`<xsl:variable name="word" select="'${word}'"/>`, '3.0');
  const main = later(
    valueOf("distinct-values((1 to 50) ! transform(map{'stylesheet-location': 'inner.xsl'})?output)"),
  );
  const files = { 'doc.xml': '<a/>', 'main.xsl': main, 'inner.xsl': inner, 'part.xsl': part('old') };
  const { request, write } = await startServer(t, files, { engine: 'native', cache: { enabled: false } });
  const ask = async () => (await request('/transform/doc.xml?xslURL=/main.xsl')).text;
  const first = await ask();
  t.match(first, /^old \S+$/);
  t.equal(await ask(), first);
  write({ 'part.xsl': part('newer') });
  t.ok(await until(async () => (await ask()).startsWith('newer')));
});

t.test('the inner stylesheet strips a copy, and its secondary results last', async (t) => {
  const inner = stylesheet(
    `<xsl:strip-space elements="*"/><xsl:template match="b"><xsl:variable name="b" select="."/>
     <xsl:for-each select="1 to 2"><xsl:result-document href="{.}"><n>${valueOf('. + count($b/../node())')}</n>
     </xsl:result-document></xsl:for-each></xsl:template>`,
    '3.0',
  );
  const call = "transform(map{'stylesheet-location': 'inner.xsl', 'source-node': a/b})";
  const { text } = await run(later(valueOf(`${call}?('1', '2'), count(a/node())`)), { 'inner.xsl': inner });
  t.equal(text, '2 3 3');
});

t.test('a fault in the inner stylesheet can be caught', async (t) => {
  const attempt = `<xsl:try>${valueOf("transform(map{'stylesheet-location': 'inner.xsl', 'source-node': .})?output")}
    <xsl:catch xmlns:err="http://www.w3.org/2005/xqt-errors">${valueOf('$err:code')}</xsl:catch></xsl:try>`;
  t.equal((await run(later(attempt), { 'inner.xsl': later(valueOf('1 +')) })).text, 'err:XPST0003');
  t.equal((await run(later(attempt))).text, 'err:FOXT0002');
});

t.test('xsl:result-document may take over the principal result, beside another', async (t) => {
  const body =
    '<xsl:result-document method="html"><p/></xsl:result-document><xsl:result-document href="more"/>';
  const result = await run(later(body, 'method="xml"'));
  t.match(result, { text: '<p></p>', contentType: 'text/html', resultDocuments: [{ href: 'more' }] });
});

t.test('a loop may make more temporary trees than the memory limit holds', async (t) => {
  nodes.byteLimit = 1 << 20;
  t.teardown(() => void (nodes.byteLimit = Infinity));
  const tree = '<xsl:variable name="tree"><a n="{.}"><b>x</b></a></xsl:variable>';
  const loop = `<xsl:for-each select="1 to 100000">${tree}${valueOf("$tree/a[@n = '100000']/b")}</xsl:for-each>`;
  t.equal((await run(later(loop))).text, 'x');
});

import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import t from 'tap';
import { applyxslt, start, styled, xsl } from './command.js';

const TEXT = '<xsl:output method="text"/>';
const parameters = (version) =>
  xsl(
    `${TEXT}<xsl:param name="s"/><xsl:param name="n"/><xsl:param name="nodes"/>
    <xsl:template match="/"><xsl:value-of select="concat($s, ' ', //i[$n], ' ', count($nodes))"/></xsl:template>`,
    version,
  );
const long = (end) =>
  xsl(`${TEXT}<xsl:template match="/">
    <xsl:for-each select="//i"><xsl:for-each select="//i">a line of text
</xsl:for-each></xsl:for-each>${end}</xsl:template>`);

const catalog = (entries) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

const folder = t.testdir({
  'catalog.xml': catalog(`<rewriteURI uriStartString="http://a.invalid/" rewritePrefix="wrong/"/>
    <rewriteURI uriStartString="http://a.invalid/xsl/" rewritePrefix="site/"/>
    <nextCatalog catalog="catalog.xml"/><nextCatalog catalog="dtd/next.xml"/>`),
  dtd: {
    'next.xml': catalog('<delegateSystem systemIdStartString="http://b.invalid/" catalog="own.xml"/>'),
    'own.xml': catalog(
      '<group xml:base="1/"><system systemId="http://b.invalid/a.dtd" uri="a.dtd"/></group>',
    ),
    1: { 'a.dtd': '<!ENTITY % more SYSTEM "more.ent">%more;', 'more.ent': '<!ENTITY name "catalogued">' },
  },
  'by-url.xsl': xsl('<xsl:import href="http://a.invalid/xsl/main.xsl"/>'),
  'by-url.xml': '<!DOCTYPE a SYSTEM "http://b.invalid/a.dtd"><a>&name;</a>',
  site: { 'a b.xml': styled('main.xsl'), 'main.xsl': xsl('<xsl:import href="../text.xsl"/>') },
  'text.xsl': xsl(`${TEXT}<xsl:template match="/">[<xsl:value-of select="."/>]</xsl:template>`),
  'wrap.xsl': xsl(
    '<xsl:template match="/"><xsl:message>wrapping</xsl:message><w>(<xsl:copy-of select="*"/>)</w></xsl:template>',
  ),
  'latin.xsl': xsl(
    '<xsl:output method="text" encoding="ISO-8859-1"/><xsl:template match="/">é</xsl:template>',
  ),
  'parameters1.xsl': parameters('1.0'),
  'parameters3.xsl': parameters('3.0'),
  'named.xsl': xsl(`${TEXT}<xsl:template name="main">made</xsl:template>`),
  'broken3.xsl': xsl('\n<xsl:template match="/">\n  <xsl:nope/></xsl:template>', '3.0'),
  'long.xsl': long(''),
  'late.xsl': long('<xsl:message terminate="yes">too late</xsl:message>'),
  'sort.xsl': xsl(
    `${TEXT}<xsl:template match="l"><xsl:apply-templates><xsl:sort/></xsl:apply-templates></xsl:template>`,
  ),
  'list.xml': '<l><i>one</i><i>two</i><i>three</i></l>',
  'many.xml': `<l>${'<i/>'.repeat(500)}</l>`,
  'bad.xml': '<a>\n  <b></a>',
  out: { 'kept.txt': 'old', 'real.txt': 'old', 'link.txt': t.fixture('symlink', 'real.txt') },
});
const transform = (args, input) => applyxslt(folder, ['transform', ...args], input);
const given = ['list.xml', '--stringparam', 's', `-V'"=`, '--param', 'n', '1 + 1', '--param', 'nodes', '//i'];

t.jobs = 2;

for (const [name, args, expected, input] of [
  ["the document's own stylesheet, with a ../ import", ['site/a b.xml'], { stdout: '[text]' }],
  ['URLs that a catalog lists', ['by-url.xml', '--xsl', 'by-url.xsl'], { stdout: '[catalogued]' }],
  [
    'a stylesheet on standard input',
    ['list.xml', '--xsl', '-'],
    { stdout: '[onetwothree]' },
    xsl('<xsl:import href="text.xsl"/>', '3.0'),
  ],
  ["xsltproc's order of text", ['-'], { stdout: 'Ba' }, styled('sort.xsl', '<l><i>a</i><i>B</i></l>')],
  ['standard input', ['-'], { stdout: '[text]' }, styled('text.xsl')],
  [
    'a chain',
    ['--xsl', 'wrap.xsl', '--xsl', 'text.xsl', 'site/a b.xml'],
    { stdout: '[(text)]', stderr: 'wrapping\n' },
  ],
  ['the output encoding', ['list.xml', '--xsl', 'latin.xsl'], { bytes: Buffer.from([0xe9]) }],
  ['parameters on xslt1', [...given, '--xsl', 'parameters1.xsl'], { stdout: `-V'"= two 3` }],
  ['parameters on saxon', ['--xsl', 'parameters3.xsl', ...given], { stdout: `-V'"= two 3` }],
  ['a selection', ['list.xml', '--select', 'count(//i)'], { stdout: '3' }],
  ['no document', ['--xsl', 'named.xsl', '--template', 'main'], { stdout: 'made' }],
]) {
  t.test(name, async (t) => t.has(await transform(args, input), { code: 0, stderr: '', ...expected }));
}

for (const [args, stderr, code = 1] of [
  [['bad.xml', '--xsl', 'text.xsl'], /^bad\.xml:2:\d+: error: .*\n.*<b><\/a>\n +\^/],
  [['list.xml', '--xsl', 'broken3.xsl'], /^broken3\.xsl:3:3: error XTSE0010: .*\n.*<xsl:nope\/>.*\n +\^/],
  [['list.xml', '--xsl', 'http://c.invalid/a.xsl'], /Only local files/],
  [['list.xml'], /^list\.xml: error: .*--xsl/],
  [['none.xml', '--xsl', 'text.xsl'], /none\.xml/],
  [['list.xml', '--xsl', 'none.xsl'], /none\.xsl/],
  [['list.xml', '--xsl', 'parameters1.xsl', '--param', 'n', '1 +'], /: error.*expression/],
  [['list.xml', '--xsl', 'text.xsl', '-o', 'site'], /^applyxslt: error: EISDIR.*'site'\n$/],
  [['list.xml', '--param', 'n'], /takes a name and a value/, 2],
  [['text.xsl', 'list.xml'], /with --xsl/, 2],
  [[], /name a document/, 2],
]) {
  t.test(`transform ${args.join(' ')} fails`, async (t) => {
    const outcome = await transform(args);
    t.has(outcome, { code, stdout: '' });
    t.match(outcome.stderr, stderr);
    t.notMatch(outcome.stderr, /\n +at /);
  });
}

t.test('-o replaces a file only on success', async (t) => {
  const read = (name) => readFileSync(`${folder}/out/${name}`, 'utf8');
  t.match(await transform(['many.xml', '--xsl', 'late.xsl', '-o', 'out/kept.txt']), {
    code: 1,
    stderr: /too late/,
  });
  t.equal(read('kept.txt'), 'old');

  chmodSync(`${folder}/out/real.txt`, 0o640);
  await transform(['site/a b.xml', '-o', 'out/link.txt']);
  await transform(['site/a b.xml', '-o', 'out/new/a.txt']);
  t.same([read('real.txt'), read('new/a.txt')], ['[text]', '[text]']);
  t.ok(lstatSync(`${folder}/out/link.txt`).isSymbolicLink());
  t.equal(statSync(`${folder}/out/real.txt`).mode & 0o777, 0o640);
  t.same(readdirSync(`${folder}/out`), ['kept.txt', 'link.txt', 'new', 'real.txt']);
});

t.test('a closed pipe is quiet', async (t) => {
  const child = start(folder, ['transform', 'many.xml', '--xsl', 'long.xsl']);
  child.stdout.once('data', () => child.stdout.destroy());
  t.same(await Promise.all([text(child.stderr), once(child, 'close')]), ['', [0, null]]);
});

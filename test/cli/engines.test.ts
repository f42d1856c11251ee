import t from 'tap';
import { firstDifference } from '#dist/cli/authoring/result-difference.js';
import { compile } from '#dist/library/index.js';
import { makeSite } from '../support/server.js';
import { valueOf, writing } from '../support/xslt.js';
import { applyxslt, styled, xsl } from './command.js';

const STATIC = xsl(
  `<xsl:output method="text"/><xsl:param name="n" static="yes" select="0"/>
   <xsl:template match="/">${valueOf("$n, system-property('xsl:product-name')")}</xsl:template>`,
  '3.0',
);

t.test('the command and the library choose the engine and set static parameters', async (t) => {
  const root = makeSite(t, { 'a.xml': styled('a.xsl'), 'a.xsl': STATIC });
  const flags = ['--engine', 'native', '--static-param', 'n=a=b'];
  t.match(await applyxslt(root, ['transform', 'a.xml', ...flags]), { code: 0, stdout: /^a=b applyxslt$/ });
  t.match(await applyxslt(root, ['check', ...flags]), { code: 0, stdout: /\(xslt30, text\/plain\)/ });
  t.match(await applyxslt(root, ['build', '--static-param', 'n']), { code: 2, stderr: /NAME=VALUE/ });
  const compiled = await compile(STATIC, { engine: 'xslt30', staticParameters: { n: 7 } });
  t.equal(compiled.transform('<a/>').text, '7 applyxslt');
});

t.test('check --compare-engines', async (t) => {
  const page = `<html><body><p id="{generate-id()}">${valueOf('upper-case(.)')}</p></body></html>`;
  const sheets = {
    first: writing('1.0'),
    same: writing(page, { version: '2.0', output: 'method="html"' }),
    // SaxonJS loses digits of a large integer in `mod`.
    wrong: writing(valueOf('abs(9007199254740993) mod 2'), { version: '2.0' }),
  };
  const files = Object.entries(sheets).flatMap(([name, text]) => [
    [`${name}.xml`, styled(`${name}.xsl`)],
    [`${name}.xsl`, text],
  ]);
  const { code, stdout } = await applyxslt(makeSite(t, Object.fromEntries(files)), [
    'check',
    '--compare-engines',
  ]);
  t.equal(code, 1);
  t.notMatch(stdout, 'first.xml');
  t.match(
    stdout,
    /^same {2}\/same.xml -> \/same.xsl \(.* saxon [\d.]+ ms, xslt30 [\d.]+ ms, speed-up [\d.]+\)$/m,
  );
  t.match(
    stdout,
    /^DIFF {2}\/wrong.xml.*\n.* at line 1\n +saxon: {2}0\n +xslt30: 1\n1 the same, 1 different, 0 failed/m,
  );
});

t.test('what counts as a difference', async (t) => {
  for (const [method, saxon, xslt30, where] of [
    ['xml', '<a x="1" y="&quot;"><b></b></a>', '<a y="&#34;" x="1">\n  <b/>\n</a>', undefined],
    ['xml', '<a><b>1</b></a>', '<a><b>2</b></a>', '/a/b'],
    ['xml', '<a/>', '<a/><b/>', '/'],
    ['html', '<pre>a  b</pre>', '<pre>a b</pre>', '/pre'],
    ['html', '<a id="d1aA" href="#d1aA"></a>', '<a id="d0e1" href="#d0e1"></a>', undefined],
    ['html', '<a id="d1aA" href="#d1aA"></a>', '<a id="d0e1" href="#d0e2"></a>', '/'],
    ['json', '{"a":1,"b":[2]}', '{ "b": [2.0], "a": 1 }', undefined],
    ['json', '{"b":[2]}', '{"b":["2"]}', '$["b"][0]'],
    ['text', 'a\nb ', 'a\nb', 'line 2'],
  ] as const) {
    t.equal(firstDifference(saxon, xslt30, method)?.where, where, xslt30);
  }
});

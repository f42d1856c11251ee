import t from 'tap';
import { module, root, rule } from './case.js';
import { transform } from './harness.js';

const importing = (...names) => names.map((name) => `<xsl:import href="${name}.xsl"/>`).join('');

t.test('a module that is imported along a million paths is compiled once', async (t) => {
  const DEPTH = 20;
  const layer = (depth) => (depth > DEPTH ? importing('library') : importing(`a${depth}`, `b${depth}`));
  const files = {
    'source.xml': '<doc/>',
    'main.xsl': module(`${layer(1)}<xsl:output method="text"/>`),
    'library.xsl': module(root('the end')),
  };
  for (let depth = 1; depth <= DEPTH; depth++) {
    for (const side of 'ab')
      files[`${side}${depth}.xsl`] = module(layer(depth + 1) + root(`${side}<xsl:apply-imports/>`));
  }
  const { text, compiled } = await transform(files);
  t.equal(text, `${'b'.repeat(DEPTH)}the end`);
  t.equal(compiled.program.split('the end').length, 2);
});

t.test('a module has the precedence of its last import (XSLT 1.0 §2.6.2, §5.6)', async (t) => {
  const passing = (match, label) => rule(match, `${label}<xsl:apply-imports/>`);
  const { text } = await transform({
    'source.xml': '<doc><x/>,<y/>,<z/></doc>',
    'main.xsl': module(`${importing('first', 'middle', 'a')}<xsl:output method="text"/>`),
    'first.xsl': module(passing('z', 'first')),
    'middle.xsl': module(importing('a', 'b') + passing('x | y | z', 'middle ')),
    'a.xsl': module(passing('x', 'a')),
    'b.xsl': module(passing('x | y', 'b')),
  });
  t.equal(text, 'a,middle b,middle ');
});

t.test('the names of an initial template and mode', async (t) => {
  const files = {
    'source.xml': '<doc/>',
    'main.xsl':
      module(`<xsl:output method="text"/><xsl:template name="my:t" match="/" mode="my:m">mine</xsl:template>
      <xsl:template name="t">plain</xsl:template>`),
  };
  const from = async (options) => (await transform(files, options)).text;
  for (const initialTemplate of ['my:t', 'Q{urn:my}t', '{urn:my}t'])
    t.equal(await from({ initialTemplate }), 'mine');
  t.equal(await from({ initialTemplate: 'Q{}t' }), 'plain');
  t.equal(await from({ initialMode: 'my:m' }), 'mine');
  await t.rejects(from({ initialTemplate: 'other:t' }), { code: 'bad-parameter', message: /"other:t"/ });
});

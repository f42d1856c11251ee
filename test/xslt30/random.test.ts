// Random programs give the same with and without the optimizations. random/run.ts tries more of them.

import t from 'tap';
import { parseXml } from '#dist/xml/parse.js';
import { stringValue } from '#dist/xml/string-value.js';
import { nodes, withTrees } from '#dist/xml/tree.js';
import { OPTIMIZATIONS, withoutOptimizations } from '#dist/xpath31/optimizations.js';
import { compileXslt30 } from '#dist/engines/xslt30/index.js';
import { BASE, resolverOf } from '../xslt1/harness.js';
import { setTreeChecking } from './checked-trees.js';
import { faultIn } from './random/compare.js';
import { randomProgram } from './random/programs.js';

const programs = Array.from({ length: 60 }, (_, index) => randomProgram(index + 1));

t.test('optimized and plain agree', async (t) => {
  for (const [index, xsl] of programs.entries()) t.equal(faultIn(xsl), undefined, `seed ${index + 1}`);
});

t.test('each switch changes the code of some program', async (t) => {
  const codeOf = (xsl, without) =>
    withoutOptimizations(without, () =>
      compileXslt30(`${BASE}main.xsl`, { resolver: resolverOf({ 'main.xsl': xsl }) }),
    ).program;
  for (const name of OPTIMIZATIONS)
    t.ok(
      programs.some((xsl) => codeOf(xsl, [name]) !== codeOf(xsl, [])),
      name,
    );
});

t.test('in checking mode, a node cannot be used after its tree is freed', async (t) => {
  const tree = (text) => parseXml({ uri: BASE, bytes: Buffer.from(`<a>${text}</a>`) }).root;
  setTreeChecking(true);
  withTrees(() => {
    const freed = tree('old');
    nodes.release(freed);
    t.equal(stringValue(tree('new')), 'new');
    t.throws(() => stringValue(freed), /used after its tree was freed/);
  });
});

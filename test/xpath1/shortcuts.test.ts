// Joins, and remembered searches and totals, must not change a result. test/system/ asks xsltproc too.

import t from 'tap';
import { Compilation } from '#dist/engines/xslt1/compile.js';
import { Xslt1Stylesheet } from '#dist/engines/xslt1/stylesheet.js';
import { withTrees } from '#dist/xml/tree.js';
import { BASE, resolverOf } from '../xslt1/harness.js';
import { Random } from './random.js';
import { disagreements, randomWideCase } from './wide-lists.js';

function run(files, isPlain) {
  const resolver = resolverOf(files);
  const compiled = new Compilation(`${BASE}main.xsl`, { resolver }).finish(isPlain);
  let text = '';
  const sink = { start() {}, write: (chunk) => (text += Buffer.from(chunk)) };
  withTrees(() =>
    new Xslt1Stylesheet(compiled).run({ resolver, source: resolver.document(`${BASE}source.xml`) }, sink),
  );
  const shortcuts = ['new Joins', 'new Memo', 'countBelow(', 'countWith('].filter((code) =>
    compiled.program.includes(code),
  );
  return { text, shortcuts };
}

t.test('random predicates over wide lists and temporary trees', async (t) => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const used = new Set();
  for (let round = 0; round < Number(process.env.ROUNDS ?? 2); round++) {
    const { expressions, files } = randomWideCase(random, 100);
    const [quick, plain] = [run(files, false), run(files, true)];
    t.strictSame(disagreements(expressions, quick.text, plain.text), []);
    t.strictSame(plain.shortcuts, []);
    for (const shortcut of quick.shortcuts) used.add(shortcut);
  }
  t.equal(used.size, 4, 'every kind of shortcut was taken');
});

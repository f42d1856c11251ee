// Proves the expected values in test/xslt1/cases against xsltproc. A case that says it differs must really differ.

import { spawnSync } from 'node:child_process';
import t from 'tap';
import { makeSite } from '../support/server.js';
import { Random } from '../xpath1/random.js';
import { disagreements, randomWideCase } from '../xpath1/wide-lists.js';
import { comparable, filesOf } from '../xslt1/case.js';
import { casesByTopic } from '../xslt1/cases/index.js';
import { transform } from '../xslt1/harness.js';

function outcomeOf(t, testCase) {
  const parameters = Object.entries(testCase.parameters ?? {}).flatMap((pair) => ['--stringparam', ...pair]);
  const { error, status, stdout } = spawnSync(
    'xsltproc',
    ['--nonet', ...parameters, 'main.xsl', 'source.xml'],
    {
      cwd: makeSite(t, filesOf(testCase)),
    },
  );
  if (error) throw error;
  return status === 0 ? { gives: comparable(stdout, testCase) } : { fails: true };
}

for (const [topic, cases] of Object.entries(casesByTopic)) {
  t.test(topic, async (t) => {
    for (const testCase of cases.filter(({ needsLocale }) => !needsLocale)) {
      const { name, gives, fails, differs } = testCase;
      const [theirs, ours] = [outcomeOf(t, testCase), fails === undefined ? { gives } : { fails: true }];
      if (differs === undefined) t.strictSame(theirs, ours, name);
      else t.strictNotSame(theirs, ours, `${name} differs: ${differs}`);
    }
  });
}

t.test('random predicates over wide lists and temporary trees', async (t) => {
  const random = new Random(Number(process.env.SEED ?? 2));
  for (let round = 0; round < 20; round++) {
    const { expressions, files } = randomWideCase(random, 100);
    const theirs = outcomeOf(t, { files });
    t.strictSame(disagreements(expressions, (await transform(files)).text, theirs.gives), []);
  }
});

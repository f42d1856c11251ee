// Proves the expected values in test/xslt1/cases against xsltproc. A case that says it differs must really differ.

import { spawnSync } from 'node:child_process';
import t from 'tap';
import { makeSite } from '../support/server.js';
import { comparable, filesOf } from '../xslt1/case.js';
import { casesByTopic } from '../xslt1/cases/index.js';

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

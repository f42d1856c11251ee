// Holds our XSD 1.0 to the JDK's Xerces.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { compareWithXerces, outcomeOf } from '../conformance/xerces/compare.js';
import { askXerces } from '../conformance/xerces/verdicts.js';
import { xsd } from '../validation/schemas.js';
import { CASES_OF_1_0 } from '../validation/xsd-cases.js';

t.test('the verdicts and rules that our tests expect are those of Xerces', (t) => {
  const cases = Object.values(CASES_OF_1_0);
  const folder = t.testdir(
    Object.fromEntries(cases.map(([content], index) => [`${index}.xsd`, xsd(content)])),
  );
  const questions = cases.flatMap(([, documents], index) =>
    Object.entries(documents).map(([text, rule]) => ({
      schemas: [pathToFileURL(`${folder}/${index}.xsd`).href],
      uri: 'file:///a.xml',
      bytes: Buffer.from(text),
      rule,
    })),
  );
  for (const [index, { rule = '' }] of askXerces(questions).entries())
    t.equal(rule, questions[index].rule, String(questions[index].bytes));
  t.end();
});

t.test('mutations of the example order get the same verdict and line', async (t) => {
  const files = ['order.xsd', 'valid.xml'].map((name) => [
    name,
    readFileSync(`examples/site/purchase/${name}`, 'utf8'),
  ]);
  const comparisons = await compareWithXerces(t.testdir({ purchase: Object.fromEntries(files) }), 400, 1);
  const count = (verdict) => comparisons.filter(({ theirs }) => theirs.verdict === verdict).length;
  t.ok(count('valid') > 20 && count('invalid') > 200);
  t.same(
    comparisons
      .filter((comparison) => outcomeOf(comparison) !== 'same')
      .map(({ ours, theirs }) => ({ ours, theirs })),
    [],
  );
});

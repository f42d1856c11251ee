// Proves the expected values in test/xslt30/cases against Saxon-HE. A case that says it differs must really differ.
// It also compares the results of random programs.

import t from 'tap';
import { makeSite } from '../support/server.js';
import { casesByTopic } from '../xslt30/cases/index.js';
import { compiled } from '../xslt30/random/compare.js';
import { randomProgram, SOURCE } from '../xslt30/random/programs.js';
import { outcomesOnSaxonHe } from '../xslt30/saxon-he.js';

const cases = Object.values(casesByTopic).flat();

const programs = Array.from({ length: 150 }, (_, index) => randomProgram(index + 1, { isForSaxonHe: true }));
const outcomes = outcomesOnSaxonHe(
  [...cases, ...programs.map((xsl) => ({ xsl, xml: SOURCE }))],
  makeSite(t, {}),
);

for (const [index, { name, gives, fails, differs }] of cases.entries()) {
  const ours = fails === undefined ? { gives } : { fails };
  if (differs === undefined) t.strictSame(outcomes[index], ours, name);
  else t.strictNotSame(outcomes[index], ours, `${name} differs: ${differs}`);
}

for (const [index, xsl] of programs.entries())
  t.strictSame(
    { gives: compiled(xsl)().result },
    outcomes[cases.length + index],
    `the program of seed ${index + 1}`,
  );

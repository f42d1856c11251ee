// `npm run conformance:xerces -- DIR`; docs/conformance.md explains it.

import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type Comparison, compareWithXerces, outcomeOf } from './compare.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { count: { type: 'string', default: '1000' }, seed: { type: 'string', default: '1' } },
});
if (positionals.length !== 1 || !(Number(flags.count) >= 0 && Number(flags.seed) >= 1)) {
  console.error('Usage: npm run conformance:xerces -- DIR [--count MUTATIONS_PER_FAMILY] [--seed NUMBER]');
  process.exit(2);
}

const folder = resolve(process.env.INIT_CWD ?? '.', positionals[0]);
const comparisons = await compareWithXerces(folder, Number(flags.count), Number(flags.seed));

for (const { question, ours, theirs } of comparisons.filter((each) => outcomeOf(each) === 'different')) {
  console.log(question.uri);
  for (const [who, { verdict, line, rule, message }] of Object.entries({ ours, Xerces: theirs }))
    console.log(
      `  ${who}: ${[verdict, line, who === 'ours' && rule, message?.slice(0, 200)].filter(Boolean).join(' ')}`,
    );
  process.exitCode = 1;
}

for (const family of new Set(comparisons.map((each) => each.family))) {
  const own = comparisons.filter((each) => each.family === family);
  const count = (test: (comparison: Comparison) => boolean) => own.filter(test).length;
  const invalid = count(({ theirs }) => theirs.verdict === 'invalid');
  const sameRule = count(({ ours, theirs }) => theirs.verdict === 'invalid' && ours.rule === theirs.rule);
  const outcomes = ['same', 'explained', 'different'].map(
    (outcome) => `${count((each) => outcomeOf(each) === outcome)} ${outcome}`,
  );
  console.log(
    `${family}: ${own.length} documents, ${outcomes.join(', ')}; the same rule for ${sameRule} of ${invalid} invalid ones`,
  );
}

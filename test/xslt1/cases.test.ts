import t from 'tap';
import { comparable, filesOf } from './case.js';
import { casesByTopic } from './cases/index.js';
import { transform } from './harness.js';

async function outcomeOf(testCase) {
  try {
    const parameters = new Map(Object.entries(testCase.parameters ?? {}));
    const { bytes, warnings } = await transform(filesOf(testCase), { parameters, conflictWarnings: true });
    return { gives: comparable(bytes, testCase), warns: warnings.map(({ w3cCode }) => w3cCode) };
  } catch (error) {
    return { fails: error.details?.w3cCode ?? error.stack };
  }
}

for (const [topic, cases] of Object.entries(casesByTopic)) {
  t.test(topic, async (t) => {
    for (const testCase of cases) {
      const { name, gives, warns = [], fails } = testCase;
      t.strictSame(await outcomeOf(testCase), fails === undefined ? { gives, warns } : { fails }, name);
    }
  });
}

import t from 'tap';
import { casesByTopic } from './cases/index.js';
import { textOf } from './harness.js';

for (const [topic, cases] of Object.entries(casesByTopic)) {
  t.test(topic, async (t) => {
    for (const { name, gives, fails, ...testCase } of cases) {
      const outcome = await textOf(testCase).then(
        (text) => ({ gives: text }),
        (error) => ({ fails: error.details?.w3cCode ?? error.stack }),
      );
      t.strictSame(outcome, fails === undefined ? { gives } : { fails }, name);
    }
  });
}

import t from 'tap';
import { casesByTopic } from './cases/index.js';
import { setTreeChecking } from './checked-trees.js';
import { textOf } from './harness.js';

async function check(t, cases) {
  for (const { name, gives, fails, ...testCase } of cases) {
    const outcome = await textOf(testCase).then(
      (text) => ({ gives: text }),
      (error) => ({ fails: error.details?.w3cCode ?? error.stack }),
    );
    t.strictSame(outcome, fails === undefined ? { gives } : { fails }, name);
  }
}

for (const [topic, cases] of Object.entries(casesByTopic)) t.test(topic, (t) => check(t, cases));

// Outside the checking mode, the number of a freed node is given to another, which a memo must notice.
t.test('with node numbers that are used again', (t) => {
  setTreeChecking(false);
  return check(t, [...casesByTopic.reuse, ...casesByTopic.optimizations]);
});

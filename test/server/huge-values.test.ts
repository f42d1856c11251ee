// A sample. test/system/huge-values.test.ts has every function.

import t from 'tap';
import { checkSurvival, everyFunction, REFUSED_CALLS } from '../support/huge-values.js';
import { Random } from '../xpath1/random.js';

const SEED = Number(process.env.SEED ?? 1);

t.test('huge strings and lists do not end the process', async (t) => {
  const random = new Random(SEED);
  const all = everyFunction(SEED);
  const sample = Array.from({ length: 10 }, () => random.pick(...all));
  await checkSurvival(t, [...REFUSED_CALLS, ...sample], 1);
});

// Set SEED to try other huge strings.

import t from 'tap';
import { checkSurvival, CHOSEN_CASES, everyFunction } from '../support/huge-values.js';

t.setTimeout(1_200_000);

t.test('every function survives huge strings and lists', (t) =>
  checkSurvival(t, everyFunction(Number(process.env.SEED ?? 1)), 1),
);

t.test('so do the instructions, the serializers and the readers', (t) => checkSurvival(t, CHOSEN_CASES, 3));

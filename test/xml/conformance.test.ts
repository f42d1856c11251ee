import t from 'tap';
import { knownFailures } from '../conformance/xml/known-failures.js';
import { failureOf, loadCases } from '../conformance/xml/suite.js';

t.test('of the W3C suite, only the known cases fail', async (t) => {
  const failing = loadCases().filter((testCase) => failureOf(testCase) !== undefined);
  t.strictSame(failing.map(({ id }) => id).sort(), Object.keys(knownFailures).sort());
});

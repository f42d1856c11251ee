// Runs the xslt30 engine in this thread, on files that are given as text, with the tree store in checking mode.

import { transformWith } from '../support/file-transform.js';
import { BASE, resolverOf } from '../xslt1/harness.js';
import { type Case, filesOf } from './case.js';
import { setTreeChecking } from './checked-trees.js';

setTreeChecking(true);

export function transform(testCase: Omit<Case, 'name'>, options = {}, context = {}) {
  const resolver = resolverOf(filesOf(testCase));
  return transformWith(resolver, `${BASE}main.xsl`, `${BASE}source.xml`, options, {
    engine: 'xslt30',
    ...context,
  });
}

export const textOf = async (...args: Parameters<typeof transform>) => (await transform(...args)).text;

/** The error that a case must end in. */
export const errorOf = (...args: Parameters<typeof transform>) =>
  transform(...args).then(
    ({ text }) => Promise.reject(new Error(`There is no error, but the result ${text}`)),
    (error) => error,
  );

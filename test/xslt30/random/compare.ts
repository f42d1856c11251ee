// Runs a random program on the xslt30 engine, with and without its optimizations.

import { isDeepStrictEqual } from 'node:util';
import { compileXslt30, Xslt30Stylesheet } from '#dist/engines/xslt30/index.js';
import { withTrees } from '#dist/xml/tree.js';
import { OPTIMIZATIONS, withoutOptimizations } from '#dist/xpath31/optimizations.js';
import { BASE, resolverOf } from '../../xslt1/harness.js';
import { setTreeChecking } from '../checked-trees.js';
import { SOURCE } from './programs.js';

/** Gives a function that runs it, and gives its result and its messages, whose order is not defined. */
export function compiled(xsl: string, without = []) {
  const resolver = resolverOf({ 'main.xsl': xsl, 'source.xml': SOURCE });
  const stylesheet = new Xslt30Stylesheet(
    withoutOptimizations(without, () => compileXslt30(`${BASE}main.xsl`, { resolver })),
  );

  return ({ checksTrees = false } = {}) => {
    const chunks: Buffer[] = [];
    const messages: string[] = [];
    const sink = { start() {}, write: (chunk) => chunks.push(Buffer.from(chunk)) };
    const onMessage = ({ text }) => messages.push(text);
    setTreeChecking(checksTrees);
    withTrees(() =>
      stylesheet.run({ source: resolver.document(`${BASE}source.xml`), resolver, onMessage }, sink),
    );
    return { result: Buffer.concat(chunks).toString(), messages: messages.sort() };
  };
}

/** Nothing if all is well. No random program may fail. */
export function faultIn(xsl: string) {
  try {
    const plain = compiled(xsl, OPTIMIZATIONS)();
    const run = compiled(xsl);
    for (const checksTrees of [true, false]) {
      const optimized = run({ checksTrees });
      if (!isDeepStrictEqual(optimized, plain)) return { plain, optimized, checksTrees };
    }
    return undefined;
  } catch (error) {
    return { error };
  }
}

// No result is timed before it has been compared with one that another processor made.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { decodeResult, treeDifference } from '../test/support/result-tree.js';
import { outputOf, Program } from './processes.js';
import type { Case } from './site.js';

export const XSLT3 = [process.execPath, createRequire(import.meta.url).resolve('xslt3')];
export const referenceName = outputOf('xsltproc', '--version') === undefined ? 'SaxonJS' : 'xsltproc';

const references = new WeakMap<Case, Buffer>();

async function referenceFor({ expected, source, stylesheet }: Case): Promise<Buffer> {
  if (expected !== undefined) return readFileSync(expected);
  const command =
    referenceName === 'xsltproc'
      ? ['xsltproc', '--nonet', '--maxdepth', '20000', stylesheet, source]
      : [...XSLT3, `-xsl:${stylesheet}`, `-s:${source}`];
  return new Program(command).output();
}

function methodOf(text: string): string {
  if (/^\s*<(!DOCTYPE\s+)?html/i.test(text)) return 'html';
  return /^\s*</.test(text) ? 'xml' : 'text';
}

/** Throws unless the result is the reference's, as a tree. */
export async function verify(benchCase: Case, result: Buffer): Promise<void> {
  const reference = references.get(benchCase) ?? (await referenceFor(benchCase));
  references.set(benchCase, reference);
  const [actual, expected] = [decodeResult(result), decodeResult(reference)];
  // The trees of a large result take long to build.
  const bodyOf = (text: string): string => text.replace(/^<\?xml[^>]*>/, '').trim();
  if (bodyOf(actual) === bodyOf(expected)) return;
  const difference = treeDifference(actual, expected, methodOf(expected));
  if (difference !== undefined) throw new Error(`wrong result: ${difference}`);
}

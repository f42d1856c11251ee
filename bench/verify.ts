// No result is timed before it has been compared with one that another processor made.

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { decodeResult, resultTree, treeDifference } from '../test/support/result-tree.js';
import type { Contender } from './contenders/contender.js';
import { SAXON_JAR, saxonHe, xsltc } from './contenders/engines.js';
import { outputOf, Program } from './processes.js';
import type { Findings } from './report/findings.js';
import type { Case } from './site.js';

export const XSLT3 = [process.execPath, createRequire(import.meta.url).resolve('xslt3')];
export const referenceName = outputOf('xsltproc', '--version') === undefined ? 'SaxonJS' : 'xsltproc';

/** What `system-property('xsl:vendor')` gives. */
const VENDOR =
  /(?:applyxslt|SAXON|Saxon-?JS)[/ ](?:HE )?[\d.]+|applyxslt|libxslt|Saxonica|Apache Software Foundation \(Xalan XSLTC\)/g;
/** libxslt prints 15 digits, where others print as many as tell one double from the next. */
const LONG_DECIMAL = /(?<![\d.])(?=[\d.]{14})\d+\.\d+/g;

/** As Saxon-HE, SaxonJS and xslt30 write them. */
const GENERATED_ID = /\bd\d+[a-z](?:\d+(?:[a-z]\d+)?|[A-Z]\w*)\b/g;
/** As in XSD, and as in XRechnung's report. */
const MOMENT = /\d{4}-\d\d-\d\dT\d\d:\d\d:[\d.]+(?:Z|[+-]\d\d:\d\d)|\d+\.\d+\.\d{4} \d+:\d\d:\d\d/g;

/** For each case, the results that count as right. */
const accepted = new WeakMap<Case, Buffer[]>();

export async function referenceFor({ expected, reference, source, stylesheet }: Case): Promise<Buffer> {
  if (expected !== undefined) return readFileSync(expected);
  if (reference === undefined && referenceName === 'xsltproc')
    return new Program(['xsltproc', '--nonet', '--maxdepth', '20000', stylesheet, source]).output();
  const hasSaxonHe = reference === 'saxon-he' && saxonHe('wall').missing === undefined;
  const saxon = hasSaxonHe ? ['java', '-cp', SAXON_JAR, 'net.sf.saxon.Transform'] : XSLT3;
  const compiled =
    existsSync(`${stylesheet}.sef.json`) && !hasSaxonHe ? `${stylesheet}.sef.json` : stylesheet;
  return new Program([...saxon, `-xsl:${compiled}`, `-s:${source}`]).output();
}

function methodOf(text: string): string {
  if (/^\s*<(!DOCTYPE\s+)?html/i.test(text)) return 'html';
  return /^\s*</.test(text) ? 'xml' : 'text';
}

const withoutDeclaration = (text: string): string => text.replace(/^<\?xml[^>]*>/, '').trim();

const withoutPeculiarities = (text: string): string =>
  text
    .replace(VENDOR, 'vendor')
    .replace(MOMENT, 'moment')
    .replace(GENERATED_ID, 'id')
    .replaceAll('file:///', 'file:/')
    .replace(LONG_DECIMAL, (digits) => `${Number(Number(digits).toPrecision(12))}`);

function differenceOf(result: Buffer, reference: Buffer): string | undefined {
  const [actual, expected] = [decodeResult(result), decodeResult(reference)];
  // The trees of a large result take long to build.
  if (withoutDeclaration(actual) === withoutDeclaration(expected)) return undefined;
  return treeDifference(withoutPeculiarities(actual), withoutPeculiarities(expected), methodOf(expected));
}

async function resultOfXsltc(benchCase: Case): Promise<Buffer | undefined> {
  const runner = xsltc('wall');
  const result = await runner.load(benchCase).catch(() => undefined);
  await runner.stop();
  return result;
}

/** Whether each node of the result is the same as in one of the others. */
function isBorneOut(result: Buffer, others: Buffer[]): boolean {
  const texts = [result, ...others].map((bytes) => withoutPeculiarities(decodeResult(bytes)));
  const [nodes, ...trees] = texts.map((text) => resultTree(text, methodOf(texts[1])));
  const aligned = trees.filter(({ length }) => length === nodes.length);
  return aligned.length > 0 && nodes.every((node, index) => aligned.some((tree) => tree[index] === node));
}

/**
 * Throws unless the result is the reference's, as a tree. A processor that stands in for an expected result has
 * faults of its own, so where applyxslt differs from it, XSLTC gives a second opinion.
 */
export async function verify(
  benchCase: Case,
  result: Buffer,
  { peer }: Pick<Contender, 'peer'>,
  findings: Findings,
): Promise<void> {
  const references = accepted.get(benchCase) ?? [await referenceFor(benchCase)];
  accepted.set(benchCase, references);
  const difference = differenceOf(result, references[0]);
  if (difference === undefined) return;
  const isOurs = peer === undefined;
  if (isOurs && (benchCase.expected ?? benchCase.reference) === undefined && references.length === 1) {
    const secondOpinion = await resultOfXsltc(benchCase);
    if (secondOpinion !== undefined) references.push(secondOpinion);
  }
  if (!isBorneOut(result, references)) throw new Error(`wrong result: ${difference}`);
  if (isOurs)
    findings.note(
      `On ${benchCase.name}, applyxslt agrees with XSLTC where it differs from ${referenceName}.`,
    );
}

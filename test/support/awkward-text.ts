// A stylesheet is compiled to JavaScript. Whatever its names and literals hold must come back as data.

import fc from 'fast-check';
import { escaped, valueOf } from './xslt.js';

const SETTINGS = { seed: 1, numRuns: 60 };
const OBJECT_KEYS = ['__proto__', 'constructor', 'toString', 'hasOwnProperty', 'valueOf', 'length'];
const PIECES = [
  ...['"', "'", '`', '\\', '${', '{', '}', '*/', '/*', '//', '\n', '\r', '\u2028', '\u2029', '\u0085', ' '],
  ...['-->', ']]>', '</script>', '&', '$&', '$1', '\\u0022', '\\n', '");throw 1;("', '😀', ...OBJECT_KEYS],
];
const NAMES = [
  ...OBJECT_KEYS,
  'class',
  'this',
  'null',
  'arguments',
  'eval',
  'run',
  'out',
  'a-b',
  'a.b',
  'é·',
];

const texts = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 })
  .map((list) => list.join(''));

/** XPath has no escape, so an apostrophe stands in a literal of its own. */
export const literal = (text) =>
  text.includes("'") ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `'${text}'`;
export const template = (text) => escaped(text.replace(/[{}]/g, '$&$&'));
export const textOf = (text) => `<xsl:text>${escaped(text)}</xsl:text>`;
/** A place makes a case of a text or a name, and `resultOf` must give that back. By default its output is text. */
export async function checkPlaces(t, textPlaces, namePlaces, resultOf) {
  for (const [place, caseFor] of Object.entries(textPlaces)) {
    const comesBack = fc.asyncProperty(texts, async (text) => (await resultOf(caseFor(text))) === text);
    await t.resolves(fc.assert(comesBack, SETTINGS), `text in ${place}`);
  }

  for (const [place, caseFor] of Object.entries(namePlaces)) {
    const results = [];
    for (const name of NAMES) results.push(await resultOf(caseFor(name)));
    t.strictSame(results, NAMES, `names of ${place}`);
  }

  const isWritten = fc.asyncProperty(texts, async (text) => {
    const body = `<e a="${template(text)}">${textOf(text)}</e>`;
    const xml = await resultOf({ output: '', body });
    return (await resultOf({ xml, body: valueOf('concat(e/@a, e)') })) === text + text;
  });
  await t.resolves(fc.assert(isWritten, SETTINGS), 'text in markup that is serialized and read again');
}

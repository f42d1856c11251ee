import fc from 'fast-check';
import t from 'tap';
import { parseParameter } from '#dist/xdm/serialize/parameters.js';
import { openResult } from '#dist/xdm/serialize/result.js';
import { names } from '#dist/xml/names.js';
import { parseXml } from '#dist/xml/parse.js';
import { Literal } from '#dist/xml/serialize/packed.js';
import { stringValue } from '#dist/xml/string-value.js';
import { withTrees } from '#dist/xml/tree.js';
import { outcomeOf } from '../support/xpath31.js';
import { errorOf, resourceOf } from '../xml/reading.js';
import { documents, expressions } from './serialize-cases.js';

const parse = (text) => parseXml(resourceOf(text)).root;

function bytesOf(write, parameters) {
  const chunks = [];
  withTrees(() => {
    const out = openResult(parameters, { start() {}, write: (chunk) => chunks.push(Buffer.from(chunk)) });
    write(out);
    out.end();
  });
  return Buffer.concat(chunks);
}

function written({ xml, output = {}, characterMap }) {
  const parameters = Object.entries(output).map(([name, value]) =>
    parseParameter(name, value, new Map(), 'XTSE0020'),
  );
  return bytesOf((out) => out.node(parse(xml)), Object.assign({ characterMap }, ...parameters)).toString();
}

t.test('the output methods', async (t) => {
  for (const row of documents) {
    const name = `${row.xml} ${JSON.stringify(row.output ?? {})}`;
    if (row.fails === undefined) t.equal(written(row), row.gives, name);
    else t.equal(errorOf(() => written(row)).w3cCode, row.fails, name);
  }
});

t.test('fn:serialize', async (t) => {
  for (const [expression, expected] of expressions) t.equal(outcomeOf(expression), expected, expression);
});

t.test('any text reads back the same, from a string, a literal or the store', async (t) => {
  const pieces = ['<', '&', '"', ']]>', ']', '\r', '\n', '\x85', '\u2028', 'é', '’', '😀', 'x'.repeat(1023)];
  const text = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((list) => list.join(''));
  const encoding = fc.constantFrom('UTF-8', 'UTF-16', 'ISO-8859-1', 'US-ASCII');
  const name = names.intern('', 'a', '');
  const property = fc.property(text, encoding, fc.boolean(), (value, encoding, isCdata) => {
    const write = (out) => {
      const stored = parse(
        `<s>${value.replace(/[^x]/gu, (character) => `&#${character.codePointAt(0)};`)}</s>`,
      );
      out.startElement(name, names.emptyScope);
      out.attributeFrom(name, stored);
      out.text(value);
      out.literalText(new Literal(value));
      out.textFrom(stored);
      out.endElement();
    };
    const bytes = bytesOf(write, { encoding, cdataSectionElements: isCdata ? ['a'] : [] });
    return withTrees(() => {
      const root = parse(bytes);
      return stringValue(root) === value.repeat(3) && stringValue(root + 2) === value;
    });
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 31, numRuns: 200 }));
});

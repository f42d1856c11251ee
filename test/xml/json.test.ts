import fc from 'fast-check';
import SaxonJS from 'saxon-js';
import t from 'tap';
import { defaultXmlLimits } from '#dist/xml/input.js';
import { parseJson } from '#dist/xml/json.js';
import { nodes, withTrees } from '#dist/xml/tree.js';
import { canonical } from '../conformance/xml/canonical.js';
import { errorOf, read, resourceOf } from './reading.js';

const convert = (json, options = undefined) =>
  withTrees(() => canonical(parseJson(resourceOf(json), options).root));
// The specification's default is to retain repeated keys, but SaxonJS has to be told.
const JSON_TO_XML = `serialize(json-to-xml($json, map { 'duplicates': 'retain' }))`;
const bySaxon = (json) => read(SaxonJS.XPath.evaluate(JSON_TO_XML, null, { params: { json } }));
const string = (text) => `<string xmlns="http://www.w3.org/2005/xpath-functions">${text}</string>`;

t.test("it gives what SaxonJS's json-to-xml gives", async (t) => {
  for (const json of [
    ' {"a" : [1, true, false, null, "x", {}, [ ], [[]]], "": "", "a": {"<&>": "<&>"}}\r\n',
    '[1.50, -0, 1E+2, 0.1e-7, 12345678901234567890123]',
    String.raw`{"\"\n\t": "\"\\\/\n\r\t\u00e9\uD83D\ude00é😀"}`,
    String.raw`{"\u0000": "\b\f"}`,
    'null',
  ]) {
    t.equal(convert(json), bySaxon(json), json);
  }
  const agrees = (json) => convert(json) === bySaxon(json);
  t.doesNotThrow(() => fc.assert(fc.property(fc.json({ maxDepth: 4 }), agrees), { seed: 1, numRuns: 200 }));
});

t.test('what XML cannot hold becomes U+FFFD', async (t) => {
  t.equal(convert(String.raw`"\uD800a\uDC00\uD800\u0041\uFFFE"`), string('\uFFFDa\uFFFD\uFFFDA\uFFFD'));
  t.equal(convert('"\\u001F\uFFFF\uFFFC"'), string('\uFFFD\uFFFD\uFFFC'));
  t.ok(convert(`"${'\\b'.repeat(200_000)}"`) === string('\uFFFD'.repeat(200_000)));
});

t.test('a byte-order mark or UTF-16 changes nothing', async (t) => {
  t.equal(convert('\uFEFF"é"'), string('é'));
  t.equal(convert(Buffer.from('"é"', 'utf16le')), string('é'));
});

t.test('a fault is refused with its place', async (t) => {
  for (const [json, line, column, message] of [
    ['', 1, 1, /JSON value/],
    ['[1,\r\n ]', 2, 2, /JSON value/],
    ['{"é":1,}', 1, 8, /key in double quotes/],
    ['{"a" 1}', 1, 6, /":"/],
    ['[1}', 1, 3, /"," or "]"/],
    ['[01]', 1, 3, /"," or "]"/],
    ['1.', 1, 3, /digit/],
    ['{} {}', 1, 4, /nothing more/],
    ['"a\nb"', 1, 3, /must be escaped/],
    ['"\\u12G4"', 1, 2, /escapes/],
    ['["a', 1, 2, /never closed/],
  ]) {
    t.match(
      errorOf(() => convert(json)),
      { code: 'document-malformed', line, column, message },
      json,
    );
  }
  t.equal(nodes.count, 0);
});

t.test('depth is limited', async (t) => {
  const options = { limits: { ...defaultXmlLimits, maxDepth: 3 } };
  t.equal(convert('[[1]]', options), bySaxon('[[1]]'));
  t.equal(errorOf(() => convert('[[[1]]]', options)).code, 'document-too-large');
  t.equal(errorOf(() => convert('['.repeat(1_000_000))).code, 'document-too-large');
});

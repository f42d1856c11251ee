import assert from 'node:assert';
import { parseXml } from '#dist/xml/parse.js';
import { withTrees } from '#dist/xml/tree.js';
import { compileXPath } from '#dist/xpath31/compile.js';
import { DynamicContext } from '#dist/xpath31/dynamic-context.js';
import { resolverOver } from '../support/file-transform.js';
import { prefixes } from '../support/xpath31.js';
import { resourceOf } from '../xml/reading.js';
import { DOCUMENT } from './seeds.js';

const namespaces = new Map(Object.entries(prefixes));
const newRun = () => new DynamicContext({ resolver: resolverOver(() => undefined) });

/** An expression of the strings `$a`, `$b` and `$c`. */
function expression(text) {
  const compiled = compileXPath(text, { namespaces, variables: ['a', 'b', 'c'] });
  return (a, b = '', c = '') => withTrees(() => compiled(newRun(), { values: [[a], [b], [c]] }));
}

export function evaluateXPath31(bytes, onRun) {
  const compiled = compileXPath(bytes.toString(), { namespaces });
  onRun();
  withTrees(() => compiled(newRun(), { item: parseXml(resourceOf(DOCUMENT)).root }));
}

const SAMPLE = 'Grp 12Grp\né😀';
const analyze = expression(
  `string(analyze-string("${SAMPLE}", $a, $b)), replace("${SAMPLE}", $a, $c, $b), tokenize("${SAMPLE}", $a, $b)`,
);

export function useRegex(bytes, onRun) {
  const [flags, replacement, ...pattern] = bytes.toString().split('\n');
  onRun();
  assert.equal(analyze(pattern.join('\n'), flags, replacement)[0], SAMPLE);
}

const formatters = [
  '(0, -1234.5678, 1e-7, 1e300) ! format-number(., $a)',
  '(0, -12, 123456789012345678901234567890) ! format-integer(., $a)',
  '("2024-02-29T15:04:05.06+05:30", "-0044-03-15T00:00:00") ! format-dateTime(xs:dateTime(.), $a)',
].map(expression);

/** A picture is refused only if all three functions refuse it. */
export function usePicture(bytes) {
  const refusals = formatters.flatMap((format) => {
    try {
      format(bytes.toString());
      return [];
    } catch (error) {
      if (error.details?.w3cCode === undefined) throw error;
      return [error];
    }
  });
  if (refusals.length === formatters.length) throw refusals[0];
}

const parseJson = expression('parse-json($a)');
const isKept = expression(`
  let $xml := json-to-xml($a, map { "escape": true(), "duplicates": "use-first" })
  return deep-equal(parse-json(xml-to-json($xml), map { "escape": true() }), parse-json($a, map { "escape": true() }))`);

/** The platform's parser must agree on what is JSON. What it holds must survive the way through XML. */
export function checkJsonText(bytes) {
  const text = bytes.toString();
  try {
    JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    parseJson(text);
    assert.fail('It is taken for JSON.');
  }
  assert.doesNotThrow(() => parseJson(text));
  assert.ok(isKept(text)[0]);
}

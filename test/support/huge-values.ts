// Stylesheets that hand huge strings and lists to every function of our engines, and a server that must survive them.
// V8 ends the whole process when one array or string is far too large.

import { dynamicFunctions } from '#dist/engines/xslt1/exslt/dynamic.js';
import { extensions } from '#dist/engines/xslt1/exslt/index.js';
import { builtInFunctions as xslt1Functions } from '#dist/engines/xslt1/generate/functions.js';
import { plannedFunctions } from '#dist/engines/xslt30/generate/library.js';
import { xsltFunctions } from '#dist/engines/xslt30/runtime/functions.js';
import { atomicTypes } from '#dist/xdm/items.js';
import { builtInFunctions as xpath31Functions } from '#dist/xpath31/functions/index.js';
import { Random } from '../xpath1/random.js';
import { startServeCommand } from './processes.js';
import { makeSite } from './server.js';
import { escaped } from './xslt.js';

export interface HugeCase {
  engine: 'xslt1' | 'xslt30';
  name: string;
  /** `$huge` is this text, repeated. */
  unit: string;
  body: string;
  declarations?: string;
}

/** The shortest array that V8 cannot make. */
const HUGE = 2 ** 27;
/** A list of this length is quick to make, and far too long if a function multiplies it by another. */
const WIDE = 2 ** 17;
const UNITS = ['#', '0', 'a', 'é', ' a', '%41'];

const PREFIXES = {
  xs: 'http://www.w3.org/2001/XMLSchema',
  array: 'http://www.w3.org/2005/xpath-functions/array',
  exsl: 'http://exslt.org/common',
  str: 'http://exslt.org/strings',
  date: 'http://exslt.org/dates-and-times',
  regexp: 'http://exslt.org/regular-expressions',
  dyn: 'http://exslt.org/dynamic',
};

/** A template that doubles its parameter `n` times. */
const doubling = (name, twice, result) => `
  <xsl:template name="${name}">
    <xsl:param name="x"/><xsl:param name="n"/>
    <xsl:if test="$n = 0">${result}</xsl:if>
    <xsl:if test="$n > 0">
      <xsl:call-template name="${name}">${twice}<xsl:with-param name="n" select="$n - 1"/></xsl:call-template>
    </xsl:if>
  </xsl:template>`;

const doubled = (name, start, times) =>
  `<xsl:call-template name="${name}"><xsl:with-param name="x">${start}</xsl:with-param><xsl:with-param name="n" select="${times}"/></xsl:call-template>`;

function stylesheetOf({ engine, unit, body, declarations = '' }: HugeCase) {
  const prefixes = Object.entries(PREFIXES).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`);
  // Each is twice the one before. V8 copies no characters for that until the string is read.
  const strings = Array.from(
    { length: Math.log2(HUGE) },
    (_, step) => `<xsl:variable name="s${step + 1}" select="concat($s${step}, $s${step})"/>`,
  );
  const copyTwice =
    '<xsl:with-param name="x"><xsl:copy-of select="$x"/><xsl:copy-of select="$x"/></xsl:with-param>';
  return `<xsl:stylesheet version="${engine === 'xslt1' ? '1.0' : '3.0'}" ${prefixes.join(' ')}
      xmlns:xsl="http://www.w3.org/1999/XSL/Transform" extension-element-prefixes="exsl">
    <xsl:variable name="s0" select="substring('${escaped(unit)}', count(/*))"/>${strings.join('')}
    <xsl:variable name="source" select="/*"/><xsl:key name="k" match="*" use="."/>
    <xsl:variable name="huge" select="$s${strings.length}"/>
    <xsl:variable name="hugeTree"><e><xsl:value-of select="$huge"/></e></xsl:variable>
    <xsl:variable name="wideTree">${doubled('copies', '<e>1</e>', Math.log2(WIDE))}</xsl:variable>
    ${doubling('copies', copyTwice, '<xsl:copy-of select="$x"/>')}${declarations}
    <xsl:template match="/">${body}</xsl:template>
  </xsl:stylesheet>`;
}

/** A call that shows a little of its result, so that it cannot be left out. */
function calling(engine, call, namespace = '') {
  const shown =
    engine === 'xslt1'
      ? `substring(${call}, 1, 1)`
      : `(${call})[last()] ! (. instance of xs:string and . = 'x')`;
  return `<xsl:value-of select="${escaped(shown)}" ${namespace}/>`;
}

/** Arguments that get a function past its first checks, by its local name. Others come from the types. */
const FITTING = {
  'format-date': { xslt1: ["'2020-01-02'", "'y'"] },
  key: { xslt1: ["'k'"], xslt30: ["'k'"] },
  match: { xslt1: ['$s0', "'.'", "'g'"] },
  replace: { xslt1: ['$s0', '$s0', "'g'", "'$&'"], xslt30: ['$s0', "'.'", "'$0'", "''"] },
  tokenize: { xslt30: ['$s0', "'.'", "''"] },
  matches: { xslt30: ['$s0', "'.'", "''"] },
  'analyze-string': { xslt30: ['$s0', "'.'", "''"] },
  'normalize-unicode': { xslt30: ['$s0', "'NFKD'"] },
  'format-number': { xslt1: ['1', "'0'", "''"], xslt30: ['1', "'0'", '()'] },
  'encode-uri': { xslt1: ['$s0', 'false()', "'UTF-8'"] },
  'decode-uri': { xslt1: ['$s0', "'UTF-8'"] },
};

/** One call for each huge value that each parameter can take. */
function callsOf(name, parameters: { usual: string; huge: string[] }[], fitting = []) {
  const usual = parameters.map((parameter, index) => fitting[index] ?? parameter.usual);
  return parameters.flatMap(({ huge }, index) =>
    huge.map((value) => `${name}(${usual.with(index, value).join(', ')})`),
  );
}

function xslt1Calls() {
  const NODES = ['exsl:node-set($hugeTree)/e', 'exsl:node-set($wideTree)/e'];
  const ofType = (type) => {
    if (type === 'string') return { usual: '$s0', huge: ['$huge'] };
    if (type === 'number') return { usual: '1', huge: ['4294967296'] };
    // Nodes can stand for a value of any type.
    return { usual: '/*', huge: type === 'boolean' ? [] : NODES };
  };
  // Several namespaces have the same functions.
  const seen = new Set();
  return [...xslt1Functions].flatMap(([name, { arity }]) => {
    const [, uri, local] = /^(?:\{(.*)\})?(.*)$/.exec(name);
    const declared = extensions.get(name) ?? (uri && dynamicFunctions[local]);
    if (declared && seen.has(declared)) return [];
    seen.add(declared);
    const types = declared?.parameters ?? Array(arity[1] === Infinity ? arity[0] : arity[1]).fill('any');
    const calls = callsOf(uri ? `f:${local}` : local, types.map(ofType), FITTING[local]?.xslt1);
    return calls.map((call) => ({
      name: `${call} ${uri ?? ''}`,
      body: calling('xslt1', call, uri && `xmlns:f="${uri}"`),
    }));
  });
}

/** For each item type: a usual value, and a huge one if there can be one. The first that fits decides. */
const ITEMS: [RegExp, string, string?][] = [
  [/^xs:(string|anyAtomicType)|^item/, '$s0', '$huge'],
  [/^xs:(integer|numeric|double|decimal)/, '1', '4294967296'],
  [/^xs:boolean/, 'true()'],
  [/^xs:QName/, "xs:QName('a')"],
  [/^xs:dateTime/, "xs:dateTime('2020-01-02T03:04:05Z')"],
  [/^xs:date/, "xs:date('2020-01-02')"],
  [/^xs:time/, "xs:time('03:04:05')"],
  [/^xs:(dayTimeD|d)uration/, "xs:dayTimeDuration('PT1H')"],
  [/^(node|element)/, '/*', '$hugeTree/e'],
  [/^map/, 'map {}', 'map { $huge: $huge }'],
  [/^array/, '[1]', `array { 1 to ${WIDE} }`],
];

function xslt30Parameter(type: string, index: number, local: string) {
  if (type.startsWith('function(')) {
    const takes = type.slice(0, type.indexOf(' as ')).split(',').length;
    const parameters = ['$a', '$b'].slice(0, takes).join(', ');
    // Where it may, it gives a long list for each item.
    return {
      usual: `function(${parameters}) { ${type.endsWith('xs:boolean') ? 'true()' : `1 to ${WIDE}`} }`,
      huge: [],
    };
  }
  const found = ITEMS.find(([pattern]) => pattern.test(type));
  if (found === undefined)
    throw new Error(`No value is known for ${type}, parameter ${index + 1} of ${local}().`);
  const [, usual, huge] = found;
  const list = /[*+]$/.test(type) ? [`(1 to ${WIDE}) ! ${usual.replace('/*', '$source')}`] : [];
  return { usual, huge: [...(huge ? [huge] : []), ...list] };
}

function xslt30Calls() {
  const definitions = [...xpath31Functions.values(), ...xsltFunctions.values()];
  // Arities that share an implementation need not all try the same parameter.
  const seen = new Set();
  const calls = definitions.flatMap(({ name: { uri, local }, parameters, call, bind, contextDefault }) => {
    if (contextDefault !== undefined) return [];
    const all = parameters.map((type, index) => xslt30Parameter(type, index, local));
    const isFirstUse = (index) => {
      const key = `${uri} ${local} ${index} ${call ?? bind}`;
      const isFirst = !seen.has(key);
      seen.add(key);
      return isFirst;
    };
    const varied = all.map((parameter, index) =>
      isFirstUse(index) ? parameter : { ...parameter, huge: [] },
    );
    return callsOf(`Q{${uri}}${local}`, varied, FITTING[local]?.xslt30);
  });
  for (const [key, [parameters]] of plannedFunctions) {
    const [local] = key.split('#');
    const all = parameters.map((type, index) => xslt30Parameter(type, index, local));
    calls.push(...callsOf(local, all, FITTING[local]?.xslt30));
  }
  const abstract = ['anyAtomicType', 'NOTATION', 'numeric', 'error'];
  const casts = Object.keys(atomicTypes).filter((type) => !abstract.includes(type));
  return [...calls, ...casts.map((type) => `xs:${type}($huge)`)].map((call) => ({
    name: call.replace('Q{http://www.w3.org/2005/xpath-functions}', ''),
    body: calling('xslt30', call),
  }));
}

/** Every function in the engines' own tables. The seed chooses what each huge string is made of. */
export function everyFunction(seed: number): HugeCase[] {
  const random = new Random(seed);
  return [
    ...xslt1Calls().map((call) => ({ ...call, engine: 'xslt1' as const })),
    ...xslt30Calls().map((call) => ({ ...call, engine: 'xslt30' as const })),
  ].map((call) => ({ ...call, unit: random.pick(...UNITS) }));
}

const call = (engine, unit, expression): HugeCase => ({
  engine,
  unit,
  name: expression,
  body: calling(engine, expression),
});

const onBoth = (unit, body, declarations = ''): HugeCase[] =>
  (['xslt1', 'xslt30'] as const).map((engine) => ({
    engine,
    unit,
    name: declarations + body,
    body,
    declarations,
  }));

const HUGE_TEXT = '<xsl:value-of select="$huge"/>';

/** Calls that are refused before any long work, and so are quick. */
export const REFUSED_CALLS = [
  call('xslt1', '#', "count(document(concat('a', $huge)))"),
  call('xslt1', '#', "str:tokenize($huge, '')"),
  call('xslt1', '0', 'format-number(1, $huge)'),
  call('xslt1', 'a', "translate('a', $huge, '')"),
  call('xslt30', '0', 'format-integer(1, $huge)'),
];

/** Instructions, serializers, readers, and functions that need a certain text to make their longest lists. */
export const CHOSEN_CASES: HugeCase[] = [
  ...REFUSED_CALLS,
  call('xslt1', '#', "str:split($huge, '#')"),
  call('xslt1', '#', "str:replace($huge, '', '-')"),
  call('xslt1', '#', 'str:encode-uri($huge, false())'),
  call('xslt1', 'a', "regexp:replace($s14, '.', 'g', str:padding(40000, '$&'))"),
  call('xslt1', '😀', 'string-length($huge) + string-length(substring($huge, 2))'),
  call('xslt1', 'a\t', 'normalize-space($huge)'),
  call('xslt1', 'a ', 'id($huge)'),
  call('xslt1', '€', 'document($huge)'),
  call('xslt30', '€', 'doc-available($huge)'),
  call('xslt30', '#', 'document($huge)'),
  call('xslt30', '/', "resolve-uri('.' || $huge, 'http://site.invalid/')"),
  call('xslt30', '?', "compare('a', 'b', 'a:' || $huge)"),
  call('xslt30', '[', 'parse-json($huge)'),
  call('xslt30', '(', `parse-xml('<!DOCTYPE a [<!ELEMENT a ' || $huge)`),
  call('xslt30', '\\n', `parse-json('"' || $huge || '"')`),
  call('xslt30', '\t', 'xs:normalizedString($huge)'),
  call('xslt30', 'a', "matches('a', $huge)"),
  call('xslt30', 'a#', 'encode-for-uri($huge)'),
  call('xslt30', 'a ', 'tokenize($huge)'),
  call('xslt30', '\n', "replace($huge, '\\n', '$0')"),
  call('xslt30', 'a', `reverse(1 to ${HUGE})`),
  call('xslt30', 'a', `reverse((1 to ${HUGE}) ! $source)`),
  call('xslt30', 'a', `let $a := array { 1 to ${WIDE} } return array:flatten((1 to ${WIDE}) ! $a)`),
  call('xslt30', 'a', `let $a := array { 1 to ${WIDE} } return data((1 to ${WIDE}) ! $a)`),
  call('xslt30', 'a', `let $a := array { 1 to ${WIDE} } return array:join((1 to ${WIDE}) ! $a)`),
  call('xslt30', 'a', 'reverse(fold-left(1 to 30, $source, function($a, $b) { $a, $a }))'),
  call('xslt1', 'a', 'count(exsl:node-set($wideTree)/e/following-sibling::e[position() > 1])'),
  call('xslt1', 'a', "count(dyn:map(exsl:node-set($wideTree)/e, '../e'))"),
  call('xslt30', '1,', "parse-json('[' || $huge || '1]')"),
  call('xslt30', '"', "serialize($huge, map { 'method': 'adaptive' })"),
  call('xslt30', '"', "serialize($huge, map { 'method': 'json' })"),
  call('xslt30', '#', `parse-xml('<!DOCTYPE a SYSTEM "' || $huge || '"><a/>')`),
  call('xslt30', '€', `base-uri(parse-xml('<a xml:base="' || $huge || '"/>')/*)`),
  call('xslt30', 'a', "contains($huge, 'b', 'http://www.w3.org/2013/collation/UCA?strength=primary')"),
  ...onBoth('1.', '<xsl:number value="1" format="{$huge}"/>'),
  ...onBoth('-', `<xsl:comment>${HUGE_TEXT}</xsl:comment>`),
  ...onBoth('?>', `<xsl:processing-instruction name="a">${HUGE_TEXT}</xsl:processing-instruction>`),
  ...onBoth('<', '<xsl:element name="{$huge}"/>'),
  ...onBoth('<', `<xsl:message terminate="yes">${HUGE_TEXT}</xsl:message>`),
  ...onBoth('_', '<xsl:for-each select="/ | *"><xsl:sort select="." lang="{$huge}"/>a</xsl:for-each>'),
  ...onBoth('é', '<a href="{$huge}"/>', '<xsl:output method="html"/>'),
  ...onBoth('é', `<a>${HUGE_TEXT}</a>`, '<xsl:output cdata-section-elements="a"/>'),
  ...onBoth(
    'a',
    `<xsl:variable name="v">${doubled('copies', '<e/>', 27)}</xsl:variable><xsl:value-of select="$v"/>`,
  ),
  {
    engine: 'xslt1',
    unit: '€',
    name: 'exsl:document',
    body: '<exsl:document href="{$huge}">a</exsl:document>',
  },
  { engine: 'xslt30', unit: '€', name: 'xsl:result-document', body: '<xsl:result-document href="{$huge}"/>' },
  { engine: 'xslt30', unit: '(', name: 'xsl:evaluate', body: '<xsl:evaluate xpath="$huge"/>' },
];

/** A fault of the server's or of this file's, where any other answer is a fair one. */
const UNFAIR = ['internal', 'stylesheet-invalid', 'stylesheet-not-found', 'source-not-found'];

/** A long result is not read to its end. */
async function answerTo(url) {
  const response = await fetch(url);
  if (!response.ok) return response.json();
  await response.body.cancel();
  return { code: 'a result' };
}

/** Makes and reads the huge values, as every case must before it gets to its point. */
const PREPARATION = call('xslt30', 'é', "contains($hugeTree, 'x'), count($wideTree/e)");

/** In seconds, on a new worker. */
async function timeToPrepare(server) {
  const startedAt = performance.now();
  await answerTo(`${server.url}/transform/a.xml?xslURL=/preparation.xsl`);
  const seconds = (performance.now() - startedAt) / 1000;
  await server.stop();
  return seconds;
}

/**
 * Asks for each case, as a stylesheet of the site, which runs in the server's own process. Only the time limit is not
 * the default: it is `patience` times what the preparation takes on this machine. That cuts off a case that is merely
 * slow. What aborts is one call into V8, which no time limit interrupts.
 */
export async function checkSurvival(t, cases: HugeCase[], patience: number, serve = startServeCommand) {
  const files = Object.fromEntries(cases.map((each, index) => [`${index}.xsl`, stylesheetOf(each)]));
  const root = makeSite(t, { ...files, 'preparation.xsl': stylesheetOf(PREPARATION), 'a.xml': '<a>1</a>' });
  const args = [root, '--engine', 'native', '--workers', '2'];
  const seconds = patience * (await timeToPrepare(await serve(t, args)));
  const server = await serve(t, [...args, '--timeout', seconds.toFixed(2)]);

  const waiting = cases.entries();
  const askInTurn = async () => {
    for (const [index, { engine, name, unit }] of waiting) {
      const title = `${engine}: ${name.trim()}, of ${JSON.stringify(unit)}`;
      const answer = await answerTo(`${server.url}/transform/a.xml?xslURL=/${index}.xsl`).catch(
        () => undefined,
      );
      if (answer === undefined)
        return t.fail(`${title} got no answer`, { log: server.output().slice(-3000) });
      t.notOk(UNFAIR.includes(answer.code), `${title}: ${answer.code}`, answer);
    }
  };
  await Promise.all([askInTurn(), askInTurn()]);

  // The server waits for its workers, so a call that is still running has its chance to abort.
  t.equal(await server.stop(), 0, 'the process lives until it is told to stop');
}

// docs/engines.md, on real stylesheets. choice.test.ts has the table itself.

import t from 'tap';
import { compileStylesheet } from '#dist/engines/index.js';
import { xsltFunctions } from '#dist/engines/xslt30/runtime/functions.js';
import { transformWith } from '../support/file-transform.js';
import { makeSite } from '../support/server.js';
import { stylesheet, valueOf } from '../support/xslt.js';
import { module, root, XSL } from './case.js';
import { BASE, resolverOf } from './harness.js';

const sheet = (version, body, top = '') => stylesheet(top + root(body), version);
const GROUPING = '<xsl:for-each-group select="*" group-by="."/>';
const UPPER = valueOf("upper-case('a')");
const linked = { fromInstruction: true };

const choices = [
  ['1.0', sheet('1.0', 'x'), 'xslt1'],
  ['1.1', sheet('1.1', 'x'), 'xslt1'],
  ['no version', `<xsl:stylesheet ${XSL}/>`, 'xslt1'],
  ['1.0 with a later instruction', sheet('1.0', GROUPING), 'saxon'],
  ['1.0 with a later function', sheet('1.0', UPPER), 'saxon'],
  ['1.0 with later syntax', sheet('1.0', valueOf('if (*) then 1 else 2')), 'saxon'],
  ['1.0 that imports later syntax', sheet('1.0', 'x', '<xsl:import href="later.xsl"/>'), 'saxon'],
  [
    '1.0 with a guard',
    sheet('1.0', `<xsl:if test="function-available('upper-case')">${UPPER}</xsl:if>`),
    'xslt1',
  ],
  ['1.0 with a fallback', sheet('1.0', '<xsl:sequence select="1"><xsl:fallback/></xsl:sequence>'), 'xslt1'],
  [
    '1.0 with a later function, that saxon declines',
    sheet('1.0', `<xsl:if test="0">${UPPER}${valueOf('$none')}</xsl:if>`),
    'xslt1',
  ],
  ['2.0', sheet('2.0', 'x'), 'saxon'],
  ['3.0', sheet('3.0', 'x'), 'saxon'],
  ['2.0 from an instruction, using only 1.0', sheet('2.0', 'x'), 'xslt1', linked],
  ['2.0 from an instruction, with a later function', sheet('2.0', UPPER), 'saxon', linked],
  [
    '2.0 from an instruction, with a later attribute',
    sheet('2.0', '<xsl:value-of select="*" separator=","/>'),
    'saxon',
    linked,
  ],
  ['1.0, set to saxon', sheet('1.0', 'x'), 'saxon', { engine: 'saxon' }],
  ['3.0, set to xslt1', sheet('3.0', GROUPING), 'xslt1', { engine: 'xslt1' }],
];

const FUNCTION = '<xsl:function name="my:f" xmlns:my="urn:my"><xsl:sequence select="1"/></xsl:function>';
const asking = (test) => `<xsl:if test="${test}" xmlns:exsl="http://exslt.org/common"/>`;

const browserChoices = [
  ['using only 1.0', sheet('2.0', 'x'), 'xslt1', undefined],
  ['with a later declaration', sheet('2.0', 'x', FUNCTION), 'saxon', 'xslt1'],
  [
    'that asks for the version',
    sheet('2.0', asking("system-property('xsl:version') = 1"), FUNCTION),
    'xslt1',
    'saxon',
  ],
  [
    'that only prints the version',
    sheet('2.0', valueOf("system-property('xsl:version')"), FUNCTION),
    'saxon',
    'xslt1',
  ],
  [
    'that asks for node-set()',
    sheet('2.0', asking("function-available('exsl:node-set')"), FUNCTION),
    'xslt1',
    'saxon',
  ],
  ['that saxon declines', sheet('2.0', UPPER + valueOf('$none')), 'xslt1', undefined],
];

const saxon = { cacheDirectory: makeSite(t, {}) };
function compile(xsl, request = {}, browserRules = false) {
  const resolver = resolverOf({ 'main.xsl': xsl, 'later.xsl': sheet('2.0', GROUPING) });
  return compileStylesheet(
    { uris: [`${BASE}main.xsl`], fromInstruction: false, ...request },
    { resolver, saxon, browserRules },
  );
}

t.test('the choice', async (t) => {
  for (const [name, xsl, engine, request] of choices)
    t.equal((await compile(xsl, request)).engine, engine, name);

  await t.rejects(
    compile(sheet('1.0', valueOf('1 +'))),
    { code: 'stylesheet-invalid', message: /"1 \+"/, details: { w3cCode: 'XPST0003' } },
    'a slip that neither engine accepts is reported by xslt1',
  );
});

t.test("2.0 under the browser's rules", async (t) => {
  for (const [name, xsl, ...expected] of browserChoices) {
    const { engine, standIn } = await compile(xsl, linked, true);
    t.strictSame([engine, standIn], expected, name);
  }
});

/** The engine, the result and the warnings of a 2.0 stylesheet, with `engine` unset. */
async function byDefault(body, top = '') {
  const xsl = module(`<xsl:output method="text"/>${top}${root(body)}`, '2.0');
  const resolver = resolverOf({ 'main.xsl': xsl, 'a.xml': '<a/>' });
  const context = { engine: null, saxon };
  const { compiled, text, warnings } = await transformWith(
    resolver,
    `${BASE}main.xsl`,
    `${BASE}a.xml`,
    {},
    context,
  );
  return [compiled.engine, text, ...warnings.map(({ message }) => message)];
}

t.test('the default does not lose to another of our engines', async (t) => {
  const ROWS = '<xsl:variable name="rows"><row/><row/></xsl:variable>';
  const COUNT = valueOf('count(exsl:node-set($rows)/row)');
  const guarded = `${ROWS}<xsl:if test="function-available('exsl:node-set')">${COUNT}</xsl:if>`;
  t.strictSame(await byDefault(guarded, FUNCTION), ['xslt30', '2'], 'SaxonJS denies that it has node-set()');
  t.match(await byDefault(ROWS + COUNT), ['saxon', '2'], 'but it runs a call');
  t.strictSame(await byDefault(valueOf('exsl:object-type(1)')), ['xslt30', 'number']);
  t.match(await byDefault(valueOf("count(str:tokenize('a b'))")), [
    'xslt1',
    '2',
    /xslt1 engine is used in place of saxon/,
  ]);
  await t.rejects(byDefault(valueOf("count(str:tokenize(upper-case('a b')))")), {
    details: { w3cCode: 'XPST0017' },
  });

  // SaxonJS makes a static error of what would be a type error if it were ever evaluated.
  const unreached = `<xsl:if test="b">${valueOf('upper-case(1)')}</xsl:if>done`;
  t.match(await byDefault(unreached), ['xslt30', 'done', /xslt30 engine is used in place of saxon/]);

  const extensions = [...xsltFunctions.values()].filter(
    ({ name }) => !name.uri.startsWith('http://www.w3.org/'),
  );
  t.ok(extensions.length > 0);
  for (const { name } of extensions) {
    const asking = `<xsl:value-of select="function-available('e:${name.local}')" xmlns:e="${name.uri}"/>`;
    t.strictSame(
      await byDefault(asking),
      ['xslt30', 'true'],
      `${name.local}() is known to be missing from SaxonJS`,
    );
  }
});

t.test('a slow compilation by SaxonJS points to the other engine', async (t) => {
  const withClock = async (step) => {
    let now = 0;
    const clock = t.capture(performance, 'now', () => (now += step));
    const usage = t.capture(process, 'cpuUsage', () => ({ user: 1000 * step, system: 0 }));
    const { warnings } = await compile(sheet('2.0', 'x'));
    clock.restore();
    usage.restore();
    return warnings;
  };
  t.match(await withClock(2500), [{ message: /--engine native/ }]);
  t.strictSame(await withClock(0), [], 'and the warning is not kept with the stylesheet');
});

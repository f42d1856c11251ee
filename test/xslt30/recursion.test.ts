// Through a real worker, since only a worker has the stack for it, and a limit on its memory.

import t from 'tap';
import { transformerOf } from '../support/transformer.js';
import { filesOf } from './case.js';

const MANY = 1_000_000;
const LEVELS = 5000;

const call = (name, select) =>
  `<xsl:call-template name="${name}"><xsl:with-param name="n" select="${select}"/></xsl:call-template>`;
const countdown = (
  step,
  end,
) => `<xsl:param name="n" as="xs:integer"/><xsl:variable name="next" select="$n - 1"/><xsl:choose>
  <xsl:when test="$n > 0">${step}</xsl:when><xsl:otherwise>${end}</xsl:otherwise></xsl:choose>`;
const template = (name, step, end = '', more = '') =>
  `<xsl:template name="${name}" ${more}>${countdown(step, end)}</xsl:template>`;
const giving = (select) => `<xsl:sequence select="${select}"/>`;
const func = (name, step, end = '0', as = 'item()*') =>
  `<xsl:function name="f:${name}" as="${as}">${countdown(giving(step), giving(end))}</xsl:function>`;
const TREE = '<xsl:variable name="t"><a><b>some text that takes room {.}</b><c/><c/></a></xsl:variable>';

/** Its tree takes about 240 kB, so that 600 are far over the limit. */
const ROWS = `<l>${'<e/>'.repeat(10_000)}</l>`;
const COPY = '<xsl:variable name="copy"><xsl:copy-of select="$source"/></xsl:variable>';
const ONE = 'count($copy/l)';
const scratching = (name, body, top = '') => ({
  name: `scratch trees are freed ${name}`,
  xml: ROWS,
  top: `<xsl:variable name="source" select="/l"/><xsl:function name="f:new"><xsl:param name="n"/><c n="{$n}"/></xsl:function>${top}`,
  body,
  gives: '600',
});
const iterate = (initial, next, result) =>
  `<xsl:iterate select="1 to 600"><xsl:param name="p" select="${initial}"/><xsl:on-completion select="${result}"/>${COPY}
    <xsl:next-iteration><xsl:with-param name="p" select="${next}"/></xsl:next-iteration></xsl:iterate>`;

const finite = [
  scratching('by a loop whose parameter has no type', iterate('0', `$p + ${ONE}`, '$p')),
  scratching(
    'by a loop that carries new nodes in a map',
    iterate('map {}', `map:put($p, ., f:new(${ONE}))`, 'sum($p?*/@n)'),
  ),
  scratching('by a loop that carries only the last', iterate('()', '$copy', 'count($p) * 600')),
  scratching(
    'by fold-left()',
    '{600 * count(fold-left(1 to 600, (), function($last, $n) { copy-of($source) }))}',
  ),
  scratching(
    'by a function that gives a node',
    '{sum((1 to 600) ! f:summary()/@n)}',
    `<xsl:function name="f:summary" as="element()">${COPY}<c n="{${ONE}}"/></xsl:function>`,
  ),
  scratching(
    'by a function that passes a node on',
    '{f:on(f:new(0))/@n}',
    `<xsl:function name="f:on"><xsl:param name="c"/>${COPY}${giving(`if ($c/@n = 600) then $c else f:on(f:new($c/@n + ${ONE}))`)}</xsl:function>`,
  ),
  scratching(
    'by a template that passes a node on',
    call('t', 'f:new(0)'),
    `<xsl:template name="t"><xsl:param name="n"/>${COPY}<xsl:if test="$n/@n = 600">600</xsl:if>
      <xsl:if test="$n/@n != 600">${call('t', `f:new($n/@n + ${ONE})`)}</xsl:if></xsl:template>`,
  ),
  scratching(
    'by a loop that gives nodes',
    `<xsl:variable name="all" as="element()*"><xsl:for-each select="1 to 600">${COPY}<c n="{${ONE}}"/></xsl:for-each></xsl:variable>{sum($all/@n)}`,
  ),
  scratching(
    'by a loop that both carries and gives nodes',
    '<xsl:variable name="all" as="element()*"><xsl:apply-templates select="l"/></xsl:variable>{sum($all/@n)}',
    `<xsl:template match="l">${iterate('()', 'f:new(.)', '()').replace(COPY, `${COPY}<c n="{${ONE}}"/>`)}</xsl:template>`,
  ),
  scratching(
    'by rules that give nodes',
    '<xsl:variable name="all" as="element()*"><xsl:apply-templates select="1 to 600"/></xsl:variable>{sum($all/@n)}',
    `<xsl:template match=".[. instance of xs:integer]">${COPY}<c n="{${ONE}}"/></xsl:template>`,
  ),
  {
    name: 'a walk whose step may select several nodes',
    top: '<xsl:template match="e"><xsl:if test="@last">last</xsl:if><xsl:apply-templates select="*[1] | following-sibling::*[1]"/></xsl:template>',
    body: '<xsl:apply-templates select="l/e[1]"/>',
    xml: `<l>${'<e/>'.repeat(MANY / 4)}<e last=""/></l>`,
    gives: 'last',
  },
  {
    name: "a template's tail call",
    top: template('t', call('t', '$next'), 'done'),
    body: call('t', MANY),
    gives: 'done',
  },
  {
    name: 'tail calls between two typed templates',
    top:
      template('even', call('odd', '$next'), 'even', 'as="xs:string"') +
      template('odd', call('even', '$next'), 'odd', 'as="xs:string"'),
    body: call('even', MANY + 1),
    gives: 'odd',
  },
  {
    name: 'a walk along siblings',
    top: '<xsl:template match="e"><xsl:call-template name="on"/></xsl:template><xsl:template name="on"><xsl:apply-templates select="following-sibling::e[1]"/></xsl:template><xsl:template match="e[@last]">last</xsl:template>',
    body: '<xsl:apply-templates select="l/e[1]"/>',
    xml: `<l>${'<e/>'.repeat(MANY / 4)}<e last=""/></l>`,
    gives: 'last',
  },
  {
    name: "a function's tail call",
    top: func('down', 'f:down($next)', "'done'", 'xs:string'),
    body: `{f:down(${MANY})}`,
    gives: 'done',
  },
  {
    name: 'tail calls between two functions',
    top: func('even', 'f:odd($next)', 'true()') + func('odd', 'f:even($next)', 'false()'),
    body: `{f:even(${MANY})}`,
    gives: 'true',
  },
  {
    name: "work after a template's call",
    top: template('t', `${call('t', '$next')}.`),
    body: call('t', LEVELS),
    gives: '.'.repeat(LEVELS),
  },
  {
    name: "work after a function's call",
    top: func('depth', '1 + f:depth($next)'),
    body: `{f:depth(${LEVELS})}`,
    gives: `${LEVELS}`,
  },
  {
    name: 'a remembered function',
    top: func('ways', 'f:ways($next) + f:ways($n - 2)', '1').replace(' as=', ' cache="yes" as='),
    body: '{f:ways(100)}',
    gives: '927372692193078999176',
  },
  {
    name: 'a deep document',
    top: '<xsl:mode on-no-match="shallow-copy"/>',
    xml: `${'<e>'.repeat(LEVELS)}x${'</e>'.repeat(LEVELS)}`,
    gives: `${'<e>'.repeat(LEVELS)}x${'</e>'.repeat(LEVELS)}`,
  },
  {
    name: 'a template with very many variables',
    body: `<xsl:variable name="v" select="count(*)"/>${'<xsl:variable name="v" select="$v + 1"/>{$v mod 1}'.repeat(2000)}={$v}`,
    gives: `${'0'.repeat(2000)}=2001`,
  },
  {
    name: 'trees in a loop are freed',
    body: `<xsl:for-each select="1 to ${MANY}">${TREE}<xsl:if test="count($t//c) != 2">no</xsl:if></xsl:for-each>done`,
    gives: 'done',
  },
  {
    name: 'trees of rules are freed',
    top: `<xsl:template match=".[. instance of xs:integer]">${TREE}<xsl:value-of select="$t//none"/></xsl:template>`,
    body: `<xsl:apply-templates select="1 to ${MANY}"/>done`,
    gives: 'done',
  },
  {
    name: 'trees of a recursive template are freed',
    top: template('t', TREE + call('t', '$n - count($t/a)'), 'done'),
    body: call('t', MANY),
    gives: 'done',
  },
  {
    name: 'trees of a recursive function are freed',
    top: `<xsl:function name="f:down" as="xs:integer"><xsl:param name="n" as="xs:integer"/>${TREE.replace('{.}', '')}${giving('if ($n > 0) then f:down($n - count($t/a)) else $n')}</xsl:function>`,
    body: `{f:down(${MANY})}`,
    gives: '0',
  },
];

const endless = [
  { name: "a template's tail call", top: template('t', call('t', '$n')), body: call('t', 1) },
  { name: "a function's tail call", top: func('same', 'f:same($n)'), body: '{f:same(1)}' },
  {
    name: 'work after the call, in xsl:try',
    top: func('deep', '1 + f:deep($n)'),
    body: '<xsl:try select="f:deep(1)"><xsl:catch/></xsl:try>',
  },
  {
    name: 'xsl:evaluate',
    top: `<xsl:function name="f:again" visibility="public"><xsl:evaluate xpath="'f:again()'"/></xsl:function>`,
    body: '{f:again()}',
  },
];

const cases = [...finite, ...endless];
const files = cases.flatMap((testCase, index) =>
  Object.entries(filesOf(testCase)).map(([name, text]) => [`${index}/${name}`, text]),
);
const { text } = transformerOf(t, Object.fromEntries(files), {
  engine: 'xslt30',
  timeout: 150,
  limits: { maxMemoryBytes: 64 * 2 ** 20 },
});
const resultOf = (testCase) =>
  text(`/${cases.indexOf(testCase)}/source.xml`, `/${cases.indexOf(testCase)}/main.xsl`);

t.test('endless recursion is an error', async (t) => {
  for (const testCase of endless)
    await t.rejects(
      resultOf(testCase),
      { code: 'transform-failed', message: /seems endless/ },
      testCase.name,
    );
});

t.test('long and deep work fits the stack and the memory', async (t) => {
  for (const testCase of finite)
    t.equal(await resultOf(testCase).catch(String), testCase.gives, testCase.name);
});

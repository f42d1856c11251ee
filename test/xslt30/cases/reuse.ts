// Where the compiler evaluates less than is written: lazy variables, kept values, indexes and freed trees.

import type { Case } from '../case.js';

export const numbers = Array.from({ length: 120 }, (_, n) => n);
const WIDE = `<l>${numbers.map((n) => `<${'ab'[n % 2]} n="${n}" g="${n % 3}" v="${n % 2 ? '1.0' : '1'}" f="0.1"/>`).join('')}</l>`;

/** An expression for each child of a list that is long enough to be indexed. */
export const onWide = (expression, gives: (n: number) => unknown, top = ''): Case => ({
  name: expression,
  xml: WIDE,
  top,
  body: `<xsl:for-each select="l/*">{${expression}},</xsl:for-each>`,
  gives: numbers.map((n) => `${gives(n)},`).join(''),
});

const indexes: Case[] = [
  onWide('count(/l/*[@g = current()/@g])', () => 40),
  onWide('../*[@n eq string(current()/@n + 1)]/name()', (n) => (n < 119 ? 'ba'[n % 2] : '')),
  onWide('count(/l/*[@v = xs:integer(current()/@g)])', (n) => (n % 3 === 1 ? 120 : 0)),
  onWide('count(/l/*[@v = current()/@v and @g = "0"])', () => 20),
  onWide('count(/l/*[(@n, @g) = current()/(@n, @g)])', () => 40),
  onWide(
    'f:find(/, @n)/@g',
    (n) => n % 3,
    '<xsl:function name="f:find"><xsl:param name="in"/><xsl:param name="n"/><xsl:sequence select="$in/l/*[@n = $n]"/></xsl:function>',
  ),
  onWide('count(preceding-sibling::*[name() = name(current())])', (n) => n >> 1),
  onWide('count(following-sibling::*[node-name() eq node-name(current())])', (n) => (119 - n) >> 1),
  onWide(
    'count(preceding-sibling::b[@g = current()/@g])',
    (n) => numbers.filter((m) => m < n && m % 2 && m % 3 === n % 3).length,
  ),
  onWide('count(preceding-sibling::a)', (n) => (n + 1) >> 1),
  onWide('@n = /l/b/@n', (n) => n % 2 === 1),
];

export const tree = (name, content) => `<xsl:variable name="${name}">${content}</xsl:variable>`;

export const reuse: Case[] = [
  ...indexes,
  {
    name: 'a variable that would fail is not evaluated where nothing reads it',
    body: `<xsl:for-each select="l/i"><xsl:variable name="v" select="6 idiv (xs:integer(@n) - 2)"/>
      <xsl:if test="@n = 3">{$v}</xsl:if><xsl:if test="@n = 10">{$v}</xsl:if></xsl:for-each>`,
    gives: '60',
    differs: 'Saxon-HE 9.9 evaluates so cheap a variable at once',
  },
  {
    name: 'a variable that is first read in a loop is one node, and outlives the pass',
    body: `${tree('v', '<a>kept</a>')}<xsl:for-each select="l/i">${tree('t', '<b>{.}</b>')}{$t/b}{$v/a}{count($v/a | $v/a)};</xsl:for-each>`,
    gives: 'xkept1;ykept1;zkept1;',
  },
  {
    name: 'what is kept for a document is not taken for the next temporary tree',
    body: `<xsl:for-each select="l/i">${tree('t', '<b><c>{.}</c></b>')}<xsl:for-each select="$t/b">{//c}</xsl:for-each></xsl:for-each>`,
    gives: 'xyz',
  },
  {
    name: 'a value is kept only while its variables stay the same',
    body: '{for $g in ("a", "b"), $k in (1, 2) return sum(//i[@g = $g]/@n) * $k}',
    gives: '5 10 10 20',
  },
  {
    name: 'nor is it kept across a loop when its variable is bound in the first test of a choice',
    body: `<xsl:for-each select="l/i"><xsl:choose>
      <xsl:when test="let $a := string(@g), $b := upper-case($a) return $b = 'A'">A</xsl:when>
      <xsl:when test="@n = 10">B</xsl:when></xsl:choose></xsl:for-each>`,
    gives: 'ABA',
  },
  {
    name: 'a call that makes a node makes one on each pass',
    top: '<xsl:function name="f:new"><a/></xsl:function>',
    body: '{count(l/i/f:new())}',
    gives: '3',
  },
  {
    name: 'a function item keeps the variables of its own pass',
    body: '{(for $i in l/i return function() { string($i/@n) }) ! .()}',
    gives: '3 10 2',
    differs: 'Saxon-HE 9.9 lacks function items',
  },
  {
    name: 'an untyped grouping key stays untyped',
    body: '<xsl:for-each-group select="l/i" group-by="@n">{current-grouping-key() + 1};</xsl:for-each-group>',
    gives: '4;11;3;',
  },
  {
    name: 'xsl:try catches an attribute that comes after content',
    body: '<r><a/><xsl:try select="l/i[1]/@n"><xsl:catch errors="err:XTDE0410">late</xsl:catch></xsl:try></r>',
    gives: '<r><a/>late</r>',
  },
];

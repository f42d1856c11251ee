// What the compiler delays, moves, keeps and frees must not show in the result.

import type { Case } from '../case.js';

const MAKE = `<xsl:function name="f:make" as="element()"><xsl:param name="n"/><e n="{$n}"/></xsl:function>`;

export const evaluation: Case[] = [
  {
    name: 'a variable that is not read does not fail',
    body: `<xsl:for-each select="//i"><xsl:variable name="n" select="6 idiv (@n - 10)"/><xsl:if test="@g = 'a'">{$n};</xsl:if></xsl:for-each>`,
    gives: '0;0;',
  },
  {
    name: 'a late variable sees its own focus and group',
    body: `<xsl:for-each-group select="//i" group-by="@g"><xsl:variable name="v" select="position(), count(current-group())"/><xsl:for-each-group select="1" group-by=".">{$v};</xsl:for-each-group></xsl:for-each-group>`,
    gives: '1 2;2 1;',
  },
  {
    name: 'a tree first read in a loop outlives the pass',
    top: MAKE,
    body: `<xsl:variable name="t"><t>kept</t></xsl:variable><xsl:for-each select="1 to 3"><xsl:variable name="u"><u>{.}</u></xsl:variable>{$u/u}{$t/t}{f:make(9)/@n};</xsl:for-each>`,
    gives: '1kept9;2kept9;3kept9;',
  },
  {
    name: "a tree first read by a call's parameter outlives the call",
    top: `<xsl:template name="t"><xsl:param name="p"/><xsl:variable name="u"><u>other</u></xsl:variable>{$u/u, $p};</xsl:template>`,
    body: `<xsl:variable name="t"><t>kept</t></xsl:variable><xsl:call-template name="t"><xsl:with-param name="p" select="$t/t"/></xsl:call-template><xsl:call-template name="t"><xsl:with-param name="p"><n>new</n></xsl:with-param></xsl:call-template>{$t/t}`,
    gives: 'other kept;other new;kept',
  },
  {
    name: 'a global tree outlives the function that first read it',
    top: `${MAKE}<xsl:variable name="g"><g>kept</g></xsl:variable><xsl:function name="f:read" as="xs:string"><xsl:sequence select="f:make(1)/@n || $g/g"/></xsl:function>`,
    body: '{f:read()}{f:make(2)/@n}{$g/g}',
    gives: '1kept2kept',
  },
  {
    name: 'trees that a sequence holds are not freed',
    top: `${MAKE}<xsl:template match="i"><xsl:sequence select="f:make(.)"/></xsl:template>`,
    body: `<xsl:variable name="v" as="element()*"><xsl:apply-templates select="//i"/></xsl:variable>{f:make(0)/@n, $v/@n}`,
    gives: '0 x y z',
  },
  {
    name: 'trees that a map holds are not freed',
    top: MAKE,
    body: `<xsl:variable name="v" as="map(*)*"><xsl:for-each select="1 to 2"><xsl:sequence select="map{'e': f:make(.)}"/></xsl:for-each></xsl:variable>{f:make(0)/@n, $v?e/@n}`,
    gives: '0 1 2',
  },
  {
    name: 'each call makes its own nodes',
    top: MAKE,
    body: '{count((1 to 3) ! f:make(0) | ())}',
    gives: '3',
  },
  {
    name: 'freed trees do not share keys, numbers or ids',
    top: '<xsl:key name="k" match="e" use="@k"/>',
    body: `<xsl:variable name="rows" as="xs:string*"><xsl:for-each select="1 to 3"><xsl:variable name="t"><xsl:for-each select="1 to ."><e k="a"/></xsl:for-each></xsl:variable><xsl:value-of>{count(key('k', 'a', $t))}<xsl:number select="$t/e[last()]" level="any"/>:{generate-id($t)}</xsl:value-of></xsl:for-each></xsl:variable>{$rows ! substring-before(., ':'), count(distinct-values($rows ! substring-after(., ':')))}`,
    gives: '11 22 33 3',
  },
  {
    name: 'an iteration keeps the tree that it passes on',
    body: `<xsl:iterate select="1 to 3"><xsl:param name="t" as="element()"><t/></xsl:param><xsl:on-completion select="$t"/><xsl:next-iteration><xsl:with-param name="t" as="element()"><t n="{.}"><xsl:sequence select="$t"/></t></xsl:with-param></xsl:next-iteration></xsl:iterate>`,
    gives: '<t n="3"><t n="2"><t n="1"><t/></t></t></t>',
  },
  {
    name: 'a function calls itself last with its arguments swapped',
    top: `<xsl:function name="f:gcd" as="xs:integer"><xsl:param name="a" as="xs:integer"/><xsl:param name="b" as="xs:integer"/><xsl:variable name="rest" select="$a mod $b"/><xsl:sequence select="if ($b = 0) then $a else f:gcd($b, $rest)"/></xsl:function>`,
    body: '{f:gcd(84, 36)}',
    gives: '12',
  },
  {
    name: 'a remembered function tells its arguments apart',
    top: `<xsl:function name="f:type" cache="yes"><xsl:param name="a"/><xsl:param name="b"/><xsl:sequence select="count($a), $a[1] instance of xs:integer"/></xsl:function>`,
    body: `{f:type(1, ()), f:type('1', ()), f:type((), 1), f:type(1.0, ())}`,
    gives: '1 true 1 false 0 false 1 false',
  },
  {
    name: 'globals refer forwards, and to functions that refer back',
    top: `<xsl:variable name="a" select="$b + f:c(0)"/><xsl:variable name="b" select="count(//i)"/><xsl:function name="f:c"><xsl:param name="n"/><xsl:sequence select="if ($n) then $a else 1"/></xsl:function>`,
    body: '{$a, f:c(1)}',
    gives: '4 4',
  },
];

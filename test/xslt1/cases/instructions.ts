// XSLT 1.0 §7 to §11: making nodes, repetition, conditions, sorting and variables.

import { type Case, each, rule, value } from '../case.js';

const attributeSet = (name, attribute, content) =>
  `<xsl:attribute-set name="${name}"><xsl:attribute name="${attribute}">${content}</xsl:attribute></xsl:attribute-set>`;

const making: Case[] = [
  {
    name: 'attribute value templates',
    body: `<a b="{1 + 1}-{name(*)}" c="{{{'}'}}}" d=""/>`,
    gives: '<a b="2-doc" c="{}}" d=""/>',
  },
  {
    name: 'xsl:element and xsl:attribute with computed names',
    body: '<xsl:element name="{name(*)}-1"><xsl:attribute name="a{2}">v</xsl:attribute>text</xsl:element>',
    gives: '<doc-1 a2="v">text</doc-1>',
  },
  {
    name: 'a later attribute replaces an earlier one',
    body: '<e a="1" b="2"><xsl:attribute name="a">3</xsl:attribute><xsl:copy-of select="*/@b"/></e>',
    xml: '<doc b="4"/>',
    gives: '<e a="3" b="4"/>',
  },
  {
    name: 'empty text does not end the attributes',
    body: `<e>${value('none')}<xsl:attribute name="a">1</xsl:attribute></e>`,
    gives: '<e a="1"/>',
  },
  {
    name: 'attribute sets have the focus of their user, and yield to attributes',
    top: attributeSet('s', 'a', value('name()')),
    body: each(
      '*',
      '<e xsl:use-attribute-sets="s" a="own"/><xsl:element name="f" use-attribute-sets="s"/><xsl:copy use-attribute-sets="s"/>',
    ),
    gives: '<e a="own"/><f a="doc"/><doc a="doc"/>',
  },
  {
    name: 'attribute sets merge and nest',
    top: `${attributeSet('s', 'a', '1')}${attributeSet('s', 'b', '2')}<xsl:attribute-set name="outer" use-attribute-sets="s"/>`,
    body: '<e xsl:use-attribute-sets="outer"/>',
    gives: '<e a="1" b="2"/>',
  },
  {
    name: 'xsl:text keeps white space, and the stylesheet loses the rest',
    body: '<a> <b/> <xsl:text> </xsl:text> <c xml:space="preserve"> </c> x </a>',
    gives: '<a><b/> <c xml:space="preserve"> </c> x </a>',
  },
  {
    name: 'comments and instructions of the stylesheet are left out',
    body: '<a>x<!--no-->y<?no?></a>',
    gives: '<a>xy</a>',
  },
  {
    name: 'xsl:comment and xsl:processing-instruction',
    body: '<a><xsl:comment>a &lt; b</xsl:comment><xsl:processing-instruction name="{name(*)}">c &amp; d</xsl:processing-instruction></a>',
    gives: '<a><!--a < b--><?doc c & d?></a>',
  },
  {
    name: 'text cannot end a comment or an instruction early',
    body: '<a><xsl:comment>a--b-</xsl:comment><xsl:processing-instruction name="p">?></xsl:processing-instruction></a>',
    gives: '<a><!--a- -b- --><?p ? >?></a>',
    differs: 'libxslt stops; XSLT 1.0 §7.3 and §7.4 allow a space to be added',
  },
  {
    name: 'the identity transformation',
    top: rule('@*|node()', '<xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy>'),
    xml: '<a xmlns:p="urn:p" p:b="1">t<![CDATA[<]]><!--c--><?d e?><p:f/></a>',
    gives: '<a xmlns:p="urn:p" p:b="1">t&lt;<!--c--><?d e?><p:f/></a>',
  },
  {
    name: 'xsl:copy is shallow, and of the root makes only its content',
    body: `<xsl:copy>${each('*', '<xsl:copy>new</xsl:copy>')}</xsl:copy>`,
    xml: '<a b="1"><c/></a>',
    gives: '<a>new</a>',
  },
  {
    name: 'xsl:copy-of with each type',
    body: `<r><xsl:copy-of select="/"/><xsl:copy-of select="1 div 2"/><xsl:copy-of select="1 = 1"/><xsl:copy-of select="'&lt;'"/></r>`,
    xml: '<a b="1"><c/></a>',
    gives: '<r><a b="1"><c/></a>0.5true&lt;</r>',
  },
];

const LIST = '<l><i>1</i><i>2</i><i>3</i></l>';
const param = (name, select) => `<xsl:with-param name="${name}" select="${select}"/>`;

const control: Case[] = [
  {
    name: 'xsl:for-each sets the position and size, and gives them back',
    body: each(
      '//i',
      each('../i[. > current()]', value('last()')) + value("concat('(', position(), last(), ')')"),
    ),
    xml: LIST,
    gives: '22(13)1(23)(33)',
  },
  {
    name: 'xsl:if and xsl:choose',
    body: each(
      '//i',
      `<xsl:choose><xsl:when test=". = 1">a</xsl:when><xsl:when test=". &lt; 3">b</xsl:when><xsl:otherwise>c</xsl:otherwise></xsl:choose>
       <xsl:if test="position() != last()">,</xsl:if>`,
    ),
    xml: LIST,
    gives: 'a,b,c',
  },
  {
    name: 'xsl:call-template keeps the focus; defaults see earlier parameters; others are ignored',
    top: `<xsl:template name="t"><xsl:param name="a" select="."/><xsl:param name="b" select="$a * 2"/><xsl:param name="c"/>
      ${value("concat(position(), ':', $b, $c, ' ')")}</xsl:template>`,
    body: each(
      '//i[. > 1]',
      `<xsl:call-template name="t"/><xsl:call-template name="t">${param('a', 5)}${param('z', 0)}</xsl:call-template>`,
    ),
    xml: LIST,
    gives: '1:4 1:10 2:6 2:10 ',
  },
  {
    name: 'a tail call reads all its arguments before it sets any',
    top: `<xsl:template name="fib"><xsl:param name="n"/><xsl:param name="a" select="0"/><xsl:param name="b" select="1"/>
      ${value('$a')},<xsl:if test="$n"><xsl:call-template name="fib">${param('n', '$n - 1')}${param('a', '$b')}${param('b', '$a + $b')}</xsl:call-template></xsl:if></xsl:template>`,
    body: `<xsl:call-template name="fib">${param('n', 6)}</xsl:call-template>`,
    gives: '0,1,1,2,3,5,8,',
  },
  {
    name: 'a tail call resets a parameter that it does not pass',
    top: `<xsl:template name="t"><xsl:param name="n"/><xsl:param name="s" select="'-'"/>
      ${value('$s')}<xsl:if test="$n"><xsl:call-template name="t">${param('n', '$n - 1')}</xsl:call-template></xsl:if></xsl:template>`,
    body: `<xsl:call-template name="t">${param('n', 2)}${param('s', "'+'")}</xsl:call-template>`,
    gives: '+--',
  },
  {
    name: 'one parameter takes values of each type',
    top: `<xsl:template name="t"><xsl:param name="p"/>${value('count(//i[$p])')}</xsl:template>`,
    body: ['2', "'2'", 'false()', '//i']
      .map((select) => `<xsl:call-template name="t">${param('p', select)}</xsl:call-template>`)
      .join(''),
    xml: LIST,
    gives: '1303',
  },
  { name: 'xsl:message leaves the result alone', body: 'a<xsl:message>note</xsl:message>b', gives: 'ab' },
];

const variables: Case[] = [
  {
    name: 'globals refer to later ones, with the root as their focus',
    top: '<xsl:variable name="a" select="$b + 1"/><xsl:variable name="b" select="count(l/i)"/>',
    body: each('//i[1]', value('$a')),
    xml: LIST,
    gives: '4',
  },
  {
    name: 'a local hides a global, from where it is declared to the end of its parent',
    top: '<xsl:variable name="v" select="1"/>',
    body: `<a><xsl:variable name="v" select="$v + 1"/>${value('$v')}</a>${value('$v')}`,
    gives: '<a>2</a>1',
  },
  {
    name: 'a caller sets parameters, as strings, but not variables',
    top: '<xsl:param name="p" select="1"/><xsl:param name="q">default</xsl:param><xsl:variable name="v" select="2"/>',
    body: value("concat($p, ' ', $q, ' ', $v)"),
    parameters: { p: '1 + 1', v: 'no', undeclared: 'no' },
    gives: '1 + 1 default 2',
  },
  {
    name: 'a fragment is true even when empty; a variable with no content is not',
    body: `<xsl:variable name="f"><xsl:if test="0"/></xsl:variable><xsl:variable name="s"/>${value('concat(boolean($f), boolean($s))')}`,
    gives: 'truefalse',
  },
  {
    name: 'a fragment as nodes, a string, a number and a predicate',
    body: `<xsl:variable name="f"><b a="9">2</b></xsl:variable><xsl:copy-of select="$f"/>${value('concat($f, $f + 1, count(//i[$f]), //i[number($f)])')}`,
    xml: LIST,
    gives: '<b a="9">2</b>2332',
  },
  {
    name: 'a path may start from a fragment',
    body: `<xsl:variable name="f"><b>2</b></xsl:variable>${value('$f/b')}`,
    gives: '2',
    differs: 'libxslt wants exsl:node-set(); stylesheets written for MSXML or XSLT 1.1 go without',
  },
];

/** Each word is an item. */
const sorted = (name, sorts, words, gives): Case => ({
  name,
  body: each('//i', `${sorts}<xsl:if test="position() > 1"><xsl:text> </xsl:text></xsl:if>${value('.')}`),
  xml: `<l order="descending">${words.replace(/(\S+) ?/g, '<i>$1</i>')}</l>`,
  output: 'method="text"',
  gives,
  needsLocale: /lang|case-order/.test(sorts),
});

const sorting: Case[] = [
  sorted('text sorts by character code', '<xsl:sort/>', 'b é A 10 a B 9', '10 9 A B a b é'),
  sorted('numbers sort with NaN first', '<xsl:sort data-type="number"/>', '10 x -1 9 1.5', 'x -1 1.5 9 10'),
  sorted(
    'order is a value template',
    '<xsl:sort data-type="number" order="{/l/@order}"/>',
    '1 x 10 9',
    '10 9 1 x',
  ),
  sorted(
    'equal keys keep their order',
    '<xsl:sort select="string-length()" order="descending"/>',
    'b cc a aa',
    'cc aa b a',
  ),
  sorted(
    'several keys',
    '<xsl:sort select="substring(., 2)"/><xsl:sort order="descending"/>',
    'a2 a1 b2 b1',
    'b1 a1 b2 a2',
  ),
  sorted(
    'a key sees the unsorted position',
    '<xsl:sort select="last() - position()" data-type="number"/>',
    'a c b',
    'b c a',
  ),
  sorted('lang="de"', '<xsl:sort lang="de"/>', 'z ä B a', 'a ä B z'),
  sorted('lang="sv"', '<xsl:sort lang="sv"/>', 'z ä B a', 'a B z ä'),
  sorted('upper case first', '<xsl:sort case-order="upper-first"/>', 'b a B A', 'A a B b'),
  sorted('lower case first', '<xsl:sort case-order="lower-first"/>', 'B A b a', 'a A b B'),
  {
    name: 'xsl:apply-templates sorts, and axes keep document order',
    top: rule('i', value("concat(position(), ., following-sibling::i, ' ')")),
    body: '<xsl:apply-templates select="//i"><xsl:sort order="descending"/></xsl:apply-templates>',
    xml: LIST,
    gives: '13 223 312 ',
  },
];

export const instructions = [making, control, variables, sorting].flat();

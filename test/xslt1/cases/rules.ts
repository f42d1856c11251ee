// XSLT 1.0 §5 and §3.4: patterns, priorities, modes, built-in rules and white-space stripping.

import { type Case, each, rule, value } from '../case.js';

const TREE = `<!DOCTYPE r [<!ATTLIST a id ID #IMPLIED>]>
<r id="r" xmlns:my="urn:my"><a id="a1" n="1"><b id="b1"/><b id="b2" n="2">t</b></a><a id="a2"><c id="c1"><b id="b3" n="1"/></c><!--k--><?p i?></a><my:a id="m"/></r>`;

/** The nodes that a pattern matches, each by its `id`, or else its value. */
const patterns = [
  ['b', 'b1 b2 b3'],
  ['a/b', 'b1 b2'],
  ['a//b', 'b1 b2 b3'],
  ['/r/a', 'a1 a2'],
  ['/a', ''],
  ['//c', 'c1'],
  ['/*', 'r'],
  ['r//c/b | my:*', 'b3 m'],
  ['child::a/attribute::n', '1'],
  ['@n[. = 2]', '2'],
  ['b/node()', 't'],
  ['text() | comment()', 't k'],
  ["processing-instruction('p')", 'i'],
  ['b[1]', 'b1 b3'],
  ['b[last()]', 'b2 b3'],
  ['b[@n][1]', 'b2 b3'],
  ['b[1][@n]', 'b3'],
  ['*[position() = 2]', 'b2 a2'],
  ['a[2]//b', 'b3'],
  ['*[@n]//b', 'b1 b2'],
  ['a[c/b]', 'a2'],
  ["id('a2')", 'a2'],
  ["id('a1')/b", 'b1 b2'],
  ["key('k', '1')", 'a1 b3'],
  ["key('k', '1')//text()", 't'],
  ['node()[2]//b', 'b3', 'libxslt tries only the nearest ancestor that is a node()'],
].map<Case>(([pattern, matches, differs]) => ({
  name: `match="${pattern}"`,
  top: `<xsl:key name="k" match="*" use="@n"/>${rule('node() | @*', '', 'priority="-1"')}
    ${rule(pattern, value("concat(@id | self::node()[not(@id)], ' ')"))}`,
  body: '<xsl:apply-templates select="/descendant::node()"/><xsl:apply-templates select="//@n"/>',
  xml: TREE,
  gives: matches && `${matches} `,
  differs,
}));

const choice: Case[] = [
  {
    name: 'default priorities',
    top: rule('r/my:a', '1') + rule('my:a | my:b', '2') + rule('my:*', '3') + rule('*', '4'),
    body: '<xsl:apply-templates select="r/*"/>',
    xml: '<r xmlns:p="urn:my"><p:a/><p:b/><p:c/><d/></r>',
    gives: '1234',
  },
  {
    name: 'stated priorities',
    top: rule('*', 'high', 'priority="0.75"') + rule('/doc', 'default') + rule('doc', 'low', 'priority="-1"'),
    gives: 'high',
  },
  {
    name: 'each alternative has its own priority',
    top: rule('r/a | *', '1') + rule('a | b', '2'),
    body: '<xsl:apply-templates select="r/*"/>',
    xml: '<r><a/><b/></r>',
    gives: '12',
  },
  {
    name: 'modes go by expanded name, and built-in rules keep them',
    top: rule('b', 'plain') + rule('b', 'moded', 'mode="my:m"'),
    body: '<xsl:apply-templates mode="o:m" xmlns:o="urn:my"/>,<xsl:apply-templates/>,<xsl:apply-templates mode="none"/>',
    xml: '<a><b>text</b></a>',
    gives: 'moded,plain,text',
  },
  {
    name: 'built-in rules write text and selected attributes only',
    body: '<xsl:apply-templates/><xsl:apply-templates select="//@*"/>',
    xml: '<a b="3">1<!--no--><c>2</c><?no no?></a>',
    gives: '123',
  },
  {
    name: 'an attribute has no children to apply templates to',
    body: each('*/@b', '[<xsl:apply-templates/>]'),
    xml: '<a b="text"/>',
    gives: '[]',
    differs: 'libxslt visits its text',
  },
  {
    name: 'built-in rules pass parameters on',
    top: rule('b', `<xsl:param name="p" select="'default'"/>${value('$p')}`),
    body: `<xsl:apply-templates><xsl:with-param name="p" select="'passed'"/></xsl:apply-templates>`,
    xml: '<a><b/></a>',
    gives: 'passed',
  },
  {
    name: 'a built-in rule counts all children in the position',
    top: rule('b', value("concat(position(), '/', last())")),
    xml: '<a><!--1--><b/><c/></a>',
    gives: '2/3',
  },
  {
    name: 'a pattern may use a global variable',
    differs: 'libxslt refuses it, as XSLT 1.0 §5.3 does; later versions allow it',
    top: `<xsl:param name="n" select="2"/>${rule('b[. = $n]', 'two')}`,
    xml: '<a><b>1</b><b>2</b></a>',
    gives: '1two',
  },
  {
    name: 'a template may have both a name and a pattern',
    top: rule('doc', value('count(ancestor::node())'), 'name="t"'),
    body: '<xsl:apply-templates/><xsl:call-template name="t"/>',
    gives: '10',
  },
];

const space: Case[] = [
  {
    name: 'xsl:strip-space, xsl:preserve-space and xml:space',
    top: '<xsl:preserve-space elements="b my:*"/><xsl:strip-space elements="* my:d"/>',
    body: each('//*', value('count(text())')),
    xml: '<a xmlns:p="urn:my"> <b> </b> <p:c> </p:c><p:d> </p:d><e> x </e></a>',
    gives: '01101',
  },
  {
    name: 'xml:space in the source beats xsl:strip-space',
    top: '<xsl:strip-space elements="*"/>',
    body: each('//*', value('count(text())')),
    xml: '<a xml:space="preserve"> <b> </b><c xml:space="default"> </c></a>',
    gives: '110',
    differs: 'libxslt ignores it, against XSLT 1.0 §3.4',
  },
  {
    name: 'document() is stripped too',
    top: '<xsl:strip-space elements="a"/>',
    body: `<xsl:copy-of select="document('other.xml')"/>`,
    files: { 'other.xml': '<a> <b> </b> </a>' },
    gives: '<a><b> </b></a>',
  },
];

export const rules = [patterns, choice, space].flat();

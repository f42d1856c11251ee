// What widely deployed stylesheets rely on, whether or not the recommendation promises it.

import { BARE_XML, type Case, each, module, root, rule, TEXT, value, values } from '../case.js';

const HTML = 'method="html" indent="no"';
const raw = (text) => `<xsl:text disable-output-escaping="yes">${text}</xsl:text>`;

const doctypes = [
  ['1.0', ' PUBLIC "-//W3C//DTD HTML 4.0 Transitional//EN" "http://www.w3.org/TR/REC-html40/loose.dtd"'],
  ['4.0', ' PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN" "http://www.w3.org/TR/html4/loose.dtd"'],
  [
    '4.01',
    ' PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN" "http://www.w3.org/TR/1999/REC-html401-19991224/loose.dtd"',
  ],
  ['5', ''],
].map<Case>(([version, ids]) => ({
  name: `method="html" version="${version}"`,
  output: `${HTML} version="${version}"`,
  body: '<html/>',
  gives: `<!DOCTYPE html${ids}>\n<html></html>`,
}));

const html: Case[] = [
  { name: 'no doctype unless asked for', output: HTML, body: '<html/>', gives: '<html></html>' },
  {
    name: 'a doctype written by disable-output-escaping',
    output: HTML,
    body: `${raw('&lt;!DOCTYPE html>')}<html/>`,
    gives: '<!DOCTYPE html><html></html>',
  },
  {
    name: 'disabled escaping survives a variable',
    output: HTML,
    body: `<xsl:variable name="v"><b>${raw('&amp;nbsp;')}</b>${raw('&lt;hr>')}</xsl:variable><p><xsl:copy-of select="$v"/></p>`,
    gives: '<p><b>&nbsp;</b><hr></p>',
  },
  {
    name: 'script and style are raw',
    output: HTML,
    body: '<div><script>a &lt; b &amp;&amp; c</script><style>a > b {}</style></div>',
    gives: '<div><script>a < b && c</script><style>a > b {}</style></div>',
  },
  {
    name: 'the XHTML namespace under the html method',
    output: HTML,
    body: '<html xmlns="http://www.w3.org/1999/xhtml"><script src="a.js"/><script>a &lt; b</script><div/></html>',
    gives:
      '<html xmlns="http://www.w3.org/1999/xhtml"><script src="a.js"></script><script>a < b</script><div></div></html>',
  },
  {
    name: 'a void element in the XHTML namespace under the html method',
    output: HTML,
    body: '<p xmlns="http://www.w3.org/1999/xhtml"><br/></p>',
    gives: '<p xmlns="http://www.w3.org/1999/xhtml"><br></br></p>',
  },
  {
    name: 'leading white space in an href is not escaped',
    output: HTML,
    body: '<a><xsl:attribute name="href">\n  page.html</xsl:attribute></a>',
    gives: '<a href="page.html"></a>',
  },
];

const data: Case[] = [
  ...values(
    [
      ['123456789 * 1000', '123456789000', 'libxml2 writes an exponent, which XPath 1.0 §4.2 forbids'],
      ['sum(n)', 'NaN'],
      ["substring('abcdef', 1, @n)", 'abc'],
      ["concat('[', format-number(n[2], '0.00'), ']')", '[]'],
    ],
    { xml: '<r n="3"><n>1</n><n/></r>', top: '<xsl:decimal-format NaN=""/>' },
  ),
  {
    name: 'xsl:copy-of inside xsl:attribute',
    body: '<a><xsl:attribute name="title"><xsl:copy-of select="*"/></xsl:attribute></a>',
    xml: '<d>one <b>two</b></d>',
    gives: '<a title="one two"/>',
  },
];

const slips: Case[] = [
  { name: 'a stray attribute', body: '<xsl:value-of select="1" mode="m"/>', gives: '1', warns: ['XTSE0090'] },
  { name: 'an unknown instruction', body: 'a<xsl:script>b</xsl:script>', gives: 'a', warns: ['XTSE0010'] },
  {
    name: 'a stray instruction in xsl:call-template',
    top: '<xsl:template name="t">t</xsl:template>',
    body: '<xsl:call-template name="t"><xsl:param name="p"/></xsl:call-template>',
    gives: 't',
    warns: ['XTSE0010'],
  },
  {
    name: 'a repeated xsl:with-param',
    top: `<xsl:template name="t"><xsl:param name="p"/>${value('$p')}</xsl:template>`,
    body: '<xsl:call-template name="t"><xsl:with-param name="p" select="1"/><xsl:with-param name="p" select="2"/></xsl:call-template>',
    gives: '2',
    warns: ['XTSE0670'],
  },
  {
    name: 'clashing xsl:output',
    top: '<xsl:output method="html"/>',
    output: TEXT,
    body: '<p>a</p>',
    gives: 'a',
    warns: ['XTSE1560'],
  },
  {
    name: 'of competing templates the last wins, with one warning',
    top: rule('i', 'first') + rule('i', 'last'),
    xml: '<l><i/><i/></l>',
    gives: 'lastlast',
    warns: ['XTRE0540'],
  },
  {
    name: 'a global parameter declared twice',
    top: '<xsl:param name="p" select="1"/><xsl:param name="p" select="2"/>',
    body: value('$p'),
    gives: '1',
    warns: ['XTSE0630'],
  },
  {
    name: 'both select and content',
    differs: 'libxslt stops',
    body: `<xsl:variable name="v" select="1">2</xsl:variable>${value('$v')}`,
    gives: '1',
    warns: ['XTSE0620'],
  },
  {
    name: 'a lone brace in a value template',
    differs: 'libxslt stops',
    body: '<a b="x}"/>',
    gives: '<a b="x}"/>',
    warns: ['XTSE0370'],
  },
  {
    name: 'empty braces in a value template',
    body: '<a b="x{}"/>',
    gives: '<a b="x"/>',
    warns: ['XPST0003'],
  },
  { name: 'a pattern that ends in a bar', top: rule('doc |', 'ok'), gives: 'ok', warns: ['XPST0003'] },
  { name: 'an operator that runs into a number', body: value('5 mod2'), gives: '1' },
  {
    name: 'an empty mode matches nothing',
    top: rule('doc', 'no', 'mode=""'),
    xml: '<doc>text</doc>',
    gives: 'text',
    warns: ['XTSE0020'],
  },
  {
    name: 'an alias of an undeclared prefix',
    top: '<xsl:namespace-alias stylesheet-prefix="none" result-prefix="xsl"/>',
    body: '<a/>',
    gives: '<a/>',
    warns: ['XTSE0812'],
  },
  {
    name: 'undeclared names in code that is never reached',
    body: `ok<xsl:if test="none">${value('$none')}${value('none()')}${value('none:a')}<xsl:call-template name="none"/></xsl:if>`,
    gives: 'ok',
    warns: ['XPST0081', 'XPST0008', 'XPST0017', 'XTSE0650'],
  },
];

const extensions: Case[] = [
  {
    name: 'an unknown extension that is never called',
    body: `ok<xsl:if test="none">${value('my:f(1)')}<my:e/></xsl:if>`,
    gives: 'ok',
  },
  {
    name: 'msxsl:script that is present and unused',
    top: '<msxsl:script language="JScript" implements-prefix="my">function f() { return 1 &lt; 2; }</msxsl:script>',
    body: value("function-available('my:f')"),
    gives: 'false',
  },
  ...values(
    [
      ['exsl:node-set($v)/i[2]', 'b'],
      ['xalan:nodeset($v)/i[2]', 'b', 'libxslt has it only under an older namespace'],
      ['msxsl:node-set($v)/i[2]', 'b', 'libxslt lacks it'],
      [
        "concat(function-available('key'), function-available('str:split'), function-available('date:add'))",
        'truetruetrue',
      ],
      [
        "concat(function-available('tokenize'), function-available('str:none'), function-available('constructor'))",
        'falsefalsefalse',
      ],
    ],
    { top: '<xsl:variable name="v"><i>a</i><i>b</i></xsl:variable>' },
  ),
  {
    name: 'generate-id() counts in order of first use',
    body: each('//i', value("concat(generate-id(), generate-id(..), ' ')")),
    xml: '<l><i/><i/></l>',
    gives: 'id1id2 id3id2 ',
  },
];

const reading: Case[] = [
  {
    name: 'entities in a stylesheet',
    xsl: `<!DOCTYPE xsl:stylesheet [<!ENTITY path "*/@a"><!ENTITY footer SYSTEM "footer.ent"><!ENTITY % more SYSTEM "more.ent">%more;]>
      ${module(BARE_XML + root('<xsl:value-of select="&path;"/>&dash;&footer;'))}`,
    files: { 'footer.ent': '<p>end</p>', 'more.ent': '<!ENTITY dash "&#45;">' },
    xml: '<d a="1"/>',
    gives: '1-<p>end</p>',
  },
  {
    name: 'entities and default attributes in a document',
    body: '<xsl:copy-of select="*"/>',
    xml: '<!DOCTYPE d SYSTEM "d.dtd" [<!ENTITY in "inside">]><d>&in;&out;</d>',
    files: { 'd.dtd': '<!ENTITY out SYSTEM "out.ent"><!ATTLIST d a CDATA "default">', 'out.ent': '<o/>' },
    gives: '<d a="default">inside<o/></d>',
  },
  {
    name: "document('')",
    top: '<xsl:variable name="table"><row k="a">A</row></xsl:variable>',
    body: value("document('')/*/xsl:variable/row[@k = 'a']"),
    gives: 'A',
  },
  {
    name: 'document() of a missing file is empty',
    body: value("count(document('none.xml'))"),
    gives: '0',
    warns: ['FODC0002'],
  },
  {
    name: 'document() of an ill-formed file is empty',
    body: value("count(document('bad.xml'))"),
    files: { 'bad.xml': '<a>' },
    gives: '0',
    warns: ['FODC0002'],
  },
];

export const oldStylesheets = [doctypes, html, data, slips, extensions, reading].flat();

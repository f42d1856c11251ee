import { BARE_XML, type Case, module, NOT_IN_HE } from '../case.js';

export const declarations: Case[] = [
  {
    name: 'static variables, use-when and shadow attributes',
    top: `<xsl:param name="on" static="yes" select="true()"/><xsl:variable name="path" static="yes" select="'//i[' || 2 || ']'"/><xsl:import href="none.xsl" use-when="not($on)"/>`,
    body: `<a xsl:use-when="$on"><xsl:value-of _select="{$path}"/>{$path}</a><xsl:unknown use-when="false()"/>`,
    gives: '<a>y//i[2]</a>',
  },
  {
    name: 'a static variable keeps its type',
    top: `<xsl:variable name="v" static="yes" select="xs:byte(1), xs:date('2020-01-01'), xs:QName('f:a'), 1.50"/>`,
    body: `{$v[1] instance of xs:byte, year-from-date($v[2]), namespace-uri-from-QName($v[3]), $v[4]}`,
    gives: 'true 2020 urn:f 1.5',
  },
  {
    name: 'imports may come anywhere, and lose',
    files: {
      'a.xsl': module(
        `<xsl:variable name="v" select="'low'"/><xsl:function name="f:v"><xsl:sequence select="$v"/></xsl:function>`,
      ),
    },
    top: `<xsl:variable name="v" select="'high'"/><xsl:import href="a.xsl"/>`,
    body: '{f:v()}',
    gives: 'high',
  },
  {
    name: 'a later version falls back',
    xsl: module(
      `${BARE_XML}<xsl:novelty/><xsl:template match="/" colour="red"><xsl:switch><xsl:fallback>old</xsl:fallback></xsl:switch></xsl:template>`,
      { version: '4.0' },
    ),
    gives: 'old',
  },
  {
    name: 'a package runs by itself',
    xsl: module(
      `${BARE_XML}<xsl:mode on-no-match="shallow-skip"/><xsl:template match="@n">{.};</xsl:template>`,
      { element: 'package' },
    ),
    gives: '3;10;2;',
  },
  {
    name: 'xpath-default-namespace and strip-space',
    xml: '<l xmlns="urn:l"> <i> </i> </l>',
    top: '<xsl:strip-space elements="*"/><xsl:preserve-space elements="*:i"/>',
    body: `<xsl:value-of select="count(l/i), count(//text())" xpath-default-namespace="urn:l"/>`,
    gives: '1 1',
  },
  {
    name: 'keys compare by type',
    top: `<xsl:key name="text" match="i" use="@n"/><xsl:key name="number" match="i" use="xs:integer(@n)"/><xsl:key name="both" match="i" use="@g, +@n" composite="yes"/>`,
    body: `{key('text', '10')}|{key('number', (2, 3.0))}|{key('both', ('a', 2))}|{key('text', '3', //i[2])}`,
    gives: 'y|x z|z|',
  },
  {
    name: 'accumulators',
    top: `<xsl:mode use-accumulators="#all"/><xsl:accumulator name="sum" initial-value="0" as="xs:double"><xsl:accumulator-rule match="i" phase="end" select="$value + @n"/></xsl:accumulator><xsl:accumulator name="twice" initial-value="0"><xsl:accumulator-rule match="i" select="2 * accumulator-after('sum')"/></xsl:accumulator>`,
    body: `{//i/accumulator-before('sum')}|{accumulator-after('sum')}|{//i/accumulator-before('twice')}|{copy-of(//i[2])/accumulator-after('sum')}`,
    gives: '0 3 13|15|6 26 30|13',
  },
  {
    name: 'character maps and aliases',
    top: `<xsl:character-map name="m"><xsl:output-character character="§" string="&amp;sect;"/></xsl:character-map><xsl:output use-character-maps="m"/><xsl:namespace-alias stylesheet-prefix="f" result-prefix="xs"/>`,
    body: '<f:o>§</f:o>',
    gives: '<xs:o xmlns:xs="http://www.w3.org/2001/XMLSchema">&sect;</xs:o>',
  },
  {
    name: 'document() and xsl:source-document',
    files: { 'd.xml': '<d><e xml:id="x">1</e></d>' },
    body: `{document('d.xml') is doc('d.xml')} {document('d.xml#x')/name()} <xsl:source-document href="d.xml">{d/e}</xsl:source-document>`,
    gives: 'true e 1',
  },
  {
    name: 'what is available',
    top: '<xsl:function name="f:one"/>',
    body: `{system-property('xsl:version'), function-available('f:one', 0), function-available('f:one', 1), function-available('key'), element-available('xsl:iterate'), type-available('xs:date')}`,
    gives: '3.0 true false true true true',
  },
  {
    name: 'xsl:evaluate',
    top: `<xsl:function name="f:twice" visibility="public"><xsl:param name="n"/><xsl:sequence select="2 * $n"/></xsl:function>`,
    body: `<xsl:evaluate xpath="'f:twice(@n) + $a + $b'" context-item="//i[1]" with-params="map{xs:QName('b'): 100}"><xsl:with-param name="a" select="10"/></xsl:evaluate>`,
    gives: '116',
    differs: NOT_IN_HE,
  },
  {
    name: 'stylesheet functions as items',
    top: `<xsl:function name="f:half" as="xs:double"><xsl:param name="n" as="xs:double"/><xsl:sequence select="$n div 2"/></xsl:function>`,
    body: `{for-each(//@n, f:half#1), function-lookup(xs:QName('f:half'), 1)(5)}`,
    gives: '1.5 5 1 2.5',
    differs: NOT_IN_HE,
  },
  {
    name: 'an empty NaN and infinity',
    top: '<xsl:decimal-format NaN="" infinity=""/>',
    body: `[{format-number(none, '0.00')}|{format-number(1e0 div 0, '0.00')}]`,
    gives: '[|]',
  },
  {
    name: 'amounts round half to even, with all their digits',
    body: `{(68.085, 1.005e0, 12345678901234567.89) ! format-number(., '0.00'), format-number(2.5, '0')}`,
    gives: '68.08 1.00 12345678901234567.89 2',
  },
  {
    name: 'the check digits of an IBAN',
    xml: '<r>370400440532013000131489</r>',
    body: '{xs:integer(r) mod 97, xs:decimal(r) mod 97, 9007199254740993 mod 2}',
    gives: '1 1 1',
  },
];

import { type Case, module, BARE_XML } from '../case.js';

export const construction: Case[] = [
  {
    name: 'atomic values are spaced, and text is not',
    body: `<o><xsl:sequence select="1, 2"/>a<xsl:sequence select="3, ['b', 4]"/></o>`,
    gives: '<o>1 2a3 b 4</o>',
  },
  {
    name: 'xsl:value-of separates items',
    body: `<xsl:value-of select="//i"/>|<xsl:value-of select="//@n" separator="{'-'}"/>|<xsl:value-of select="//text()"/>`,
    gives: 'x y z|3-10-2|xyz',
  },
  {
    name: 'simple content joins adjacent text first',
    body: `<o><xsl:attribute name="a" separator=",">p<xsl:value-of select="1"/><e>q</e><xsl:sequence select="2, 3"/></xsl:attribute></o>`,
    gives: '<o a="p1,q,2,3"/>',
  },
  {
    name: 'several nodes make one text node',
    body: `<xsl:variable name="v" as="text()"><xsl:value-of select="//i"/></xsl:variable>{$v}`,
    gives: 'x y z',
  },
  {
    name: 'an empty text node lives in a sequence',
    body: `<xsl:variable name="v" as="node()*"><xsl:value-of select="()"/><xsl:text/></xsl:variable>{count($v)}`,
    gives: '2',
  },
  {
    name: 'value templates',
    body: `<o a="{//@n}{{{()}}}" b="{map{'}':1}?*}">{'{'}{(: } :) 1}</o>`,
    gives: '<o a="3 10 2{}" b="1">{1</o>',
  },
  {
    name: 'nodes of a typed variable have no parent',
    body: `<xsl:variable name="v" as="node()*"><e/><xsl:attribute name="a"/><xsl:comment/></xsl:variable>{$v ! count(..)}`,
    gives: '0 0 0',
  },
  {
    name: 'xsl:sequence keeps identity and xsl:copy-of does not',
    body: `<xsl:variable name="v" as="element()*"><xsl:sequence select="l"/><xsl:copy-of select="l"/></xsl:variable>{$v ! (. is current()/l)}`,
    gives: 'true false',
  },
  {
    name: 'a variable of text is one document',
    body: `<xsl:variable name="v">a<xsl:if test="l">{1}</xsl:if></xsl:variable>{$v, $v is $v, count($v/text()), $v = 'a1', boolean($v), data($v) instance of xs:untypedAtomic}`,
    gives: 'a1 true 1 true true true',
  },
  {
    name: 'a variable of no text is true',
    body: `<xsl:variable name="v"><xsl:value-of select="none"/></xsl:variable>{boolean($v), count($v/node())}`,
    gives: 'true 0',
  },
  {
    name: 'xsl:copy with select',
    body: `<xsl:copy select="l/i[2]">{@n}</xsl:copy><xsl:copy select="none">no</xsl:copy><xsl:copy select="7">no</xsl:copy>`,
    gives: '<i>10</i>7',
  },
  {
    name: 'computed names and namespaces',
    body: `<xsl:element name="{name(*)}:e" namespace="urn:e"><xsl:element name="c"><xsl:namespace name="n" select="'urn:n'"/></xsl:element></xsl:element>`,
    gives: '<l:e xmlns:l="urn:e"><c xmlns:n="urn:n"/></l:e>',
  },
  {
    name: 'comments and instructions stay well-formed',
    body: `<xsl:comment select="'a--b-'"/><xsl:processing-instruction name="p" select="' ?>'"/>`,
    gives: '<!--a- -b- --><?p ? >?>',
  },
  {
    name: 'attribute sets see the focus',
    top: `<xsl:attribute-set name="s" use-attribute-sets="t"><xsl:attribute name="p" select="position(), last()"/></xsl:attribute-set><xsl:attribute-set name="t"><xsl:attribute name="n" select="@n"/></xsl:attribute-set>`,
    body: `<xsl:for-each select="l/i[@g = 'a']"><o xsl:use-attribute-sets="s"/></xsl:for-each>`,
    gives: '<o n="3" p="1 2"/><o n="2" p="2 2"/>',
  },
  {
    name: 'xsl:where-populated',
    body: `<xsl:where-populated><a b="1"/><c>d</c><xsl:comment/><xsl:sequence select="''"/></xsl:where-populated>`,
    gives: '<c>d</c>',
  },
  {
    name: 'xsl:on-empty and xsl:on-non-empty',
    body: `<xsl:for-each select="'a', 'c'"><o><xsl:variable name="g" select="."/><xsl:on-non-empty>[</xsl:on-non-empty><xsl:value-of select="$root//i[@g = $g]"/><xsl:on-empty>no {$g}</xsl:on-empty></o></xsl:for-each>`,
    top: '<xsl:variable name="root" select="/"/>',
    gives: '<o>[x z</o><o>no c</o>',
  },
  {
    name: 'xsl:map',
    body: `<xsl:variable name="m" as="map(*)"><xsl:map><xsl:for-each select="//i"><xsl:map-entry key="string(.)" select="+@n"/></xsl:for-each></xsl:map></xsl:variable>{$m?y, map:size($m)}`,
    gives: '10 3',
  },
  {
    name: 'xsl:number counts',
    body: `<xsl:for-each select="//i"><xsl:variable name="g" select="@g"/><xsl:number level="multiple" count="*" format="1.a "/><xsl:number level="any" count="i[@g = $g]" format="(I) " start-at="3"/></xsl:for-each>`,
    gives: '1.a (III) 1.b (III) 1.c (IV) ',
  },
  {
    name: 'xsl:number formats',
    body: `<xsl:number value="1234567, 2.5" grouping-separator="," grouping-size="3" format="[1:01]"/><xsl:number value="21" format="Ww" ordinal="yes" lang="en"/>`,
    gives: '[1,234,567:03]Twenty-First',
  },
  {
    name: 'snapshot() and copy-of()',
    body: `{snapshot(//i[2])/(count(../*), name(..), ../i/string(@n))} {copy-of(//i[2])/count(..)}`,
    gives: '1 l 10 0',
  },
  {
    name: 'exsl:node-set',
    body: `<xsl:variable name="v"><a/><a/></xsl:variable>{count(exsl:node-set($v)/a)}`,
    gives: '2',
  },
  {
    name: 'XSLT 1.0 takes the first node',
    xsl: module(
      `${BARE_XML}<xsl:template match="/"><o a="{//i}"><xsl:value-of select="//@n"/>|<xsl:value-of select="//@n + '1'"/><xsl:if test="none"><xsl:value-of select="f:missing()"/></xsl:if></o></xsl:template>`,
      { version: '1.0' },
    ),
    gives: '<o a="x">3|4</o>',
  },
  {
    name: 'xsl:result-document takes over the principal result',
    top: '<xsl:output name="t" method="text"/>',
    body: `<xsl:result-document format="t"><o>&lt;</o></xsl:result-document>`,
    gives: '<',
  },
  {
    name: 'white space that a DTD allows no text for is not there',
    xml: '<!DOCTYPE l [<!ELEMENT l (i*)><!ELEMENT i (#PCDATA)>]><l> <i> </i> </l>',
    body: '{count(//text())}',
    gives: '1',
  },
];

// Idioms of XSLT 3.0 that a plain implementation runs in quadratic time, or in memory that grows with the work.
// Each is the body of a template in which `$n` is the number of items.

const iterate = (initial: string, next: string, result: string): string =>
  `<xsl:iterate select="1 to $n"><xsl:param name="so-far" select="${initial}"/><xsl:on-completion select="${result}"/>
  <xsl:next-iteration><xsl:with-param name="so-far" select="${next}"/></xsl:next-iteration></xsl:iterate>`;
const value = (select: string): string => `<xsl:value-of select="${select}"/>`;

export const TEMPORARY_TREES = 'temporary-trees';

export const laterIdioms: Record<string, string> = {
  'map-put': iterate('map {}', 'map:put($so-far, ., .)', 'map:size($so-far)'),
  'sequence-append': iterate('()', '$so-far, .', 'count($so-far)'),
  'sequence-recursion': value('count(f:reversed(1 to $n, ()))'),
  grouping: `<xsl:for-each-group select="1 to $n" group-by="string(. mod ($n idiv 2))">${value('count(current-group())')}</xsl:for-each-group>`,
  'distinct-values': value("count(distinct-values((1 to $n) ! ('v' || . idiv 2)))"),
  'indexed-join': `<xsl:variable name="r"><xsl:for-each select="1 to $n"><i g="{. idiv 2}"/></xsl:for-each></xsl:variable>
    <xsl:for-each select="$r/i">${value('count(/i[@g = current()/@g])')}</xsl:for-each>`,
  [TEMPORARY_TREES]: `<xsl:for-each select="1 to $n"><xsl:variable name="tree"><a n="{.}"><b/>text</a></xsl:variable>${value('count($tree//node())')}</xsl:for-each>`,
};

/** Its source is `<n>` with the number. */
export function laterStylesheet(body: string): string {
  return `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:map="http://www.w3.org/2005/xpath-functions/map">
  <xsl:output method="text"/>
  <xsl:function name="f:reversed"><xsl:param name="rest"/><xsl:param name="done"/>
    <xsl:sequence select="if (empty($rest)) then $done else f:reversed(tail($rest), (head($rest), $done))"/></xsl:function>
  <xsl:template match="n"><xsl:variable name="n" select="xs:integer(.)"/>${body}</xsl:template></xsl:stylesheet>`;
}

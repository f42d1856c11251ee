// Idioms of XSLT 3.0 that a plain implementation runs in quadratic time, or in memory that grows with the work.
// Each is the body of a template in which `$n` is the number of items.

const iterate = (initial: string, next: string, result: string): string =>
  `<xsl:iterate select="1 to $n"><xsl:param name="so-far" select="${initial}"/><xsl:on-completion select="${result}"/>
  <xsl:next-iteration><xsl:with-param name="so-far" select="${next}"/></xsl:next-iteration></xsl:iterate>`;
const value = (select: string): string => `<xsl:value-of select="${select}"/>`;

/** Writes a 1 for each of `$n` siblings that passes a test. */
const eachSibling = (test: string, declarations = ''): string =>
  `<xsl:variable name="r"><r><xsl:for-each select="1 to $n"><p k="k"/></xsl:for-each><p/><p/></r></xsl:variable>
  <xsl:variable name="all" select="$r/r/p"/>
  <xsl:for-each select="$all[@k]">${declarations}<xsl:if test="${test}">1</xsl:if></xsl:for-each>`;
const WIDE_TEXT = `<xsl:variable name="text" select="string-join((1 to $n) ! '€')"/>`;

/** Each writes a 1 for each item. */
export const lookaheadIdioms: Record<string, string> = {
  'siblings-in-variable': eachSibling('$rest', '<xsl:variable name="rest" select="following-sibling::p"/>'),
  'siblings-in-union': eachSibling('(following-sibling::p | following-sibling::h)[1]'),
  'siblings-in-filtered-union': eachSibling('(following-sibling::p[not(@x)] | following-sibling::h[@x])[1]'),
  'siblings-by-position': eachSibling('following-sibling::*[position() = 1 and self::p]'),
  'siblings-to-function': eachSibling('f:first(following-sibling::p)'),
  'siblings-to-template': eachSibling(
    '$next',
    `<xsl:variable name="next" as="element()"><xsl:call-template name="first">
      <xsl:with-param name="items" select="following-sibling::p"/></xsl:call-template></xsl:variable>`,
  ),
  'range-of-positions': eachSibling(
    'count($all[position() = $i to $i + 2]) = 3',
    '<xsl:variable name="i" select="position()"/>',
  ),
  'first-of-key': eachSibling("key('k', @k, ..)[1]"),
};

export const TEMPORARY_TREES = 'temporary-trees';

export const laterIdioms: Record<string, string> = {
  'map-put': iterate('map {}', 'map:put($so-far, ., .)', 'map:size($so-far)'),
  'sequence-append': iterate('()', '$so-far, .', 'count($so-far)'),
  'sequence-recursion': value('count(f:reversed(1 to $n, ()))'),
  grouping: `<xsl:for-each-group select="1 to $n" group-by="string(. mod ($n idiv 2))">${value('count(current-group())')}</xsl:for-each-group>`,
  'distinct-values': value("count(distinct-values((1 to $n) ! ('v' || . idiv 2)))"),
  'indexed-join': `<xsl:variable name="r"><xsl:for-each select="1 to $n"><i g="{. idiv 2}"/></xsl:for-each></xsl:variable>
    <xsl:for-each select="$r/i">${value('count(/i[@g = current()/@g])')}</xsl:for-each>`,
  ...lookaheadIdioms,
  'wide-text-by-position':
    WIDE_TEXT + value("count((1 to string-length($text))[substring($text, ., 1) = '€'])"),
  'wide-text-by-recursion': WIDE_TEXT + value('f:walk($text, 0)'),
  'new-nodes-carried': iterate('map {}', 'map:put($so-far, ., f:summary(.))', 'map:size($so-far)'),
  [TEMPORARY_TREES]: `<xsl:for-each select="1 to $n"><xsl:variable name="tree"><a n="{.}"><b/>text</a></xsl:variable>${value('count($tree//node())')}</xsl:for-each>`,
};

/** Its source is `<n>` with the number. */
export function laterStylesheet(body: string): string {
  return `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:map="http://www.w3.org/2005/xpath-functions/map">
  <xsl:output method="text"/>
  <xsl:function name="f:reversed"><xsl:param name="rest"/><xsl:param name="done"/>
    <xsl:sequence select="if (empty($rest)) then $done else f:reversed(tail($rest), (head($rest), $done))"/></xsl:function>
  <xsl:function name="f:first"><xsl:param name="items"/><xsl:sequence select="$items[1]"/></xsl:function>
  <xsl:template name="first"><xsl:param name="items"/><xsl:sequence select="$items[1]"/></xsl:template>
  <xsl:function name="f:walk"><xsl:param name="text"/><xsl:param name="count"/>
    <xsl:sequence select="if (string-length($text) = 0) then $count else f:walk(substring($text, 2), $count + 1)"/></xsl:function>
  <xsl:function name="f:summary"><xsl:param name="n"/><xsl:variable name="scratch"><a n="{$n}"/></xsl:variable>
    <c n="{$scratch/a/@n}"/></xsl:function>
  <xsl:key name="k" match="p" use="@k"/>
  <xsl:template match="n"><xsl:variable name="n" select="xs:integer(.)"/>${body}</xsl:template></xsl:stylesheet>`;
}

/** By file name. Both modules of each level import both of the next, so the paths to `lib.xsl` double with each. */
export function diamondModules(depth: number): Record<string, string> {
  const module = (content: string): string =>
    `<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${content}</xsl:stylesheet>`;
  const imports = (level: number): string =>
    (level > depth ? ['lib'] : [`a${level}`, `b${level}`])
      .map((name) => `<xsl:import href="${name}.xsl"/>`)
      .join('');
  const templates = Array.from(
    { length: 100 },
    (_, n) =>
      `<xsl:template name="t${n}" match="e${n}"><xsl:for-each select="*[@n = ${n}]">${value("concat(., ' ', @n)")}</xsl:for-each></xsl:template>`,
  );

  const modules: Record<string, string> = {
    'main.xsl': module(imports(1)),
    'lib.xsl': module(templates.join('\n')),
  };
  for (let level = 1; level <= depth; level++)
    for (const side of ['a', 'b']) modules[`${side}${level}.xsl`] = module(imports(level + 1));
  return modules;
}

// Idioms that a plain implementation runs in quadratic time. Each is a set of declarations for `flatList`.

const forEach = (select: string, body: string): string =>
  `<xsl:template match="list"><xsl:for-each select="${select}">${body}<xsl:text>&#10;</xsl:text></xsl:for-each></xsl:template>`;
const valueOf = (select: string): string => `<xsl:value-of select="${select}"/>`;
const rule = (match: string): string => `<xsl:template match="${match}">${valueOf('@id')};</xsl:template>`;
const GROUP_KEY = '<xsl:key name="group" match="item" use="@group"/>';

/** A string with a few characters for each item. The mark is above U+00FF, so the string must be searched for pairs. */
const longString = (mark: string): string =>
  `<xsl:variable name="text"><xsl:for-each select="//item">${mark}${valueOf('@id')}</xsl:for-each></xsl:variable>
  <xsl:variable name="long" select="string($text)"/>`;
const walking = (mark: string): string =>
  longString(mark) + forEach('item', valueOf('substring($long, string-length($long) - position(), 1)'));
const recursing = (mark: string): string => `${longString(mark)}
  <xsl:template match="list" name="next">
    <xsl:param name="rest" select="$long"/>
    <xsl:if test="string-length($rest) > 0">
      ${valueOf('substring($rest, 1, 1)')}
      <xsl:call-template name="next"><xsl:with-param name="rest" select="substring($rest, 8)"/></xsl:call-template>
    </xsl:if>
  </xsl:template>`;

export const growthIdioms: Record<string, string> = {
  'key-lookup': GROUP_KEY + forEach('item', valueOf("count(key('group', @group))")),
  'key-grouping': GROUP_KEY + forEach("item[count(. | key('group', @group)[1]) = 1]", valueOf('@group')),
  'key-one-group':
    '<xsl:key name="name" match="item" use="name()"/>' +
    forEach("item[generate-id() = generate-id(key('name', name())[1])]", valueOf('@id')),
  join: forEach('item', valueOf('count(/list/item[@id = current()/@id])')),
  'sort-text': forEach('item', `<xsl:sort select="@group"/>${valueOf('@id')}`),
  'sort-number': forEach('item', `<xsl:sort select="@rank" data-type="number"/>${valueOf('@id')}`),
  'number-single': forEach('item', '<xsl:number/>'),
  'number-multiple': forEach('item', '<xsl:number level="multiple" count="list | item"/>'),
  'number-any': forEach('item', '<xsl:number level="any" count="item | head"/>'),
  'sibling-next': forEach('item', valueOf('following-sibling::item[1]/@id')),
  'sibling-previous': forEach('item', valueOf('preceding-sibling::head[1]')),
  'sibling-exists': forEach('item', valueOf('boolean(following-sibling::item)')),
  'sibling-window': forEach('item', valueOf('count(following-sibling::item[position() &lt; 4])')),
  'pattern-first': rule('item[1]'),
  'pattern-last': rule('item[last()]'),
  'pattern-position': rule('item[position() mod 2 = 0]'),
  'union-large': forEach('item | head | item/@rank', valueOf('name()')),
  'union-each': forEach('item', valueOf('count(. | .. | following-sibling::*[1])')),
  'string-walk': walking('€'),
  'string-walk-pairs': walking('😀'),
  'string-recursion': recursing('€'),
  'string-recursion-pairs': recursing('😀'),
};

export function textStylesheet(declarations: string): string {
  return `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="text" encoding="UTF-8"/>${declarations}</xsl:stylesheet>`;
}

<?xml version="1.0" encoding="UTF-8"?>
<!-- The start of a feed's text, without its markup. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:variable name="excerpt-length" select="420"/>
  <!-- Each tag costs a copy of the rest of the string, so only this much is looked at. -->
  <xsl:variable name="html-length" select="6000"/>

  <!-- For an element that holds plain text, or XHTML elements. -->
  <xsl:template match="*" mode="text-excerpt">
    <xsl:variable name="text"><xsl:apply-templates mode="words"/></xsl:variable>
    <xsl:call-template name="shorten">
      <xsl:with-param name="text" select="normalize-space($text)"/>
      <xsl:with-param name="room" select="$excerpt-length"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="*" mode="words">
    <xsl:if test="local-name() != 'script' and local-name() != 'style'">
      <xsl:apply-templates mode="words"/>
      <xsl:call-template name="space-after-block">
        <xsl:with-param name="name" select="local-name()"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- For an element that holds escaped HTML. -->
  <xsl:template match="*" mode="html-excerpt">
    <xsl:variable name="text">
      <xsl:call-template name="strip-tags">
        <xsl:with-param name="html" select="substring(normalize-space(), 1, $html-length)"/>
        <xsl:with-param name="room" select="$excerpt-length"/>
      </xsl:call-template>
    </xsl:variable>
    <!-- Unescaped, so that the browser reads the character references. With no "<", it cannot open a tag. -->
    <xsl:value-of select="translate(normalize-space($text), '&lt;', '')" disable-output-escaping="yes"/>
  </xsl:template>

  <xsl:template match="*[*]" mode="html-excerpt">
    <xsl:apply-templates select="." mode="text-excerpt"/>
  </xsl:template>

  <xsl:template name="strip-tags">
    <xsl:param name="html"/>
    <xsl:param name="room"/>
    <xsl:variable name="text" select="substring-before(concat($html, '&lt;'), '&lt;')"/>
    <xsl:variable name="rest" select="substring-after($html, '&lt;')"/>
    <xsl:call-template name="shorten">
      <xsl:with-param name="text" select="$text"/>
      <xsl:with-param name="room" select="$room"/>
    </xsl:call-template>
    <xsl:if test="$rest and string-length($text) &lt;= $room">
      <xsl:variable name="tag" select="translate(substring($rest, 1, 12),
          'ABCDEFGHIJKLMNOPQRSTUVWXYZ>', 'abcdefghijklmnopqrstuvwxyz ')"/>
      <xsl:variable name="name" select="substring-before(concat($tag, ' '), ' ')"/>
      <xsl:variable name="is-tag" select="contains('abcdefghijklmnopqrstuvwxyz/!?', substring($tag, 1, 1))"/>
      <xsl:variable name="head" select="substring-before($rest, '>')"/>
      <xsl:variable name="end">
        <xsl:choose>
          <xsl:when test="not($is-tag)"/>
          <xsl:when test="starts-with($rest, '!--')">--></xsl:when>
          <xsl:when test="$name = 'script' or $name = 'style'">
            <xsl:value-of select="concat('&lt;/', substring($rest, 1, string-length($name)), '>')"/>
          </xsl:when>
          <!-- The first ">" is within an attribute's quotes. -->
          <xsl:when test="(string-length($head) - string-length(translate($head, '&quot;', ''))) mod 2">
            <xsl:variable name="tail" select="substring-after($rest, '>')"/>
            <xsl:value-of select="concat('>', substring-before($tail, '&quot;'), '&quot;',
                substring-before(substring-after($tail, '&quot;'), '>'), '>')"/>
          </xsl:when>
          <xsl:otherwise>></xsl:otherwise>
        </xsl:choose>
      </xsl:variable>
      <xsl:if test="not($is-tag)">&amp;lt;</xsl:if>
      <xsl:call-template name="space-after-block">
        <xsl:with-param name="name" select="translate($name, '/', '')"/>
      </xsl:call-template>
      <xsl:call-template name="strip-tags">
        <xsl:with-param name="html" select="substring-after($rest, $end)"/>
        <xsl:with-param name="room" select="$room - string-length($text) - not($is-tag)"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <xsl:template name="space-after-block">
    <xsl:param name="name"/>
    <xsl:if test="contains(' blockquote br dd div dt figcaption h1 h2 h3 h4 h5 h6 hr li p pre td th ',
        concat(' ', $name, ' '))">
      <xsl:text> </xsl:text>
    </xsl:if>
  </xsl:template>

  <!-- Cuts at the end of a word, if one is near. -->
  <xsl:template name="shorten">
    <xsl:param name="text"/>
    <xsl:param name="room"/>
    <xsl:value-of select="substring($text, 1, $room)"/>
    <xsl:if test="string-length($text) > $room">
      <xsl:value-of select="substring-before(concat(substring($text, $room + 1, 30), ' '), ' ')"/>
      <xsl:text>…</xsl:text>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>

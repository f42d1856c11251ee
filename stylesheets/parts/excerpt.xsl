<?xml version="1.0" encoding="UTF-8"?>
<!-- The start of a feed's text, without its markup. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:variable name="excerpt-length" select="420"/>
  <!-- Each tag costs a copy of the rest of the string, so only this much is looked at. -->
  <xsl:variable name="html-length" select="6000"/>
  <!-- Unicode's paragraph separator, which normalize-space() leaves alone. -->
  <xsl:variable name="break" select="'&#x2029;'"/>

  <!-- For an element that holds plain text, or XHTML elements. -->
  <xsl:template match="*" mode="text-excerpt">
    <xsl:param name="as-paragraphs"/>
    <xsl:variable name="text"><xsl:apply-templates mode="words"/></xsl:variable>
    <xsl:call-template name="write-excerpt">
      <xsl:with-param name="text">
        <xsl:call-template name="shorten">
          <xsl:with-param name="text" select="normalize-space($text)"/>
          <xsl:with-param name="room" select="$excerpt-length"/>
        </xsl:call-template>
      </xsl:with-param>
      <xsl:with-param name="as-paragraphs" select="$as-paragraphs"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="*" mode="words">
    <xsl:if test="local-name() != 'script' and local-name() != 'style'">
      <xsl:variable name="edge">
        <xsl:call-template name="element-edge">
          <xsl:with-param name="name" select="local-name()"/>
        </xsl:call-template>
      </xsl:variable>
      <xsl:value-of select="$edge"/>
      <xsl:apply-templates mode="words"/>
      <xsl:value-of select="$edge"/>
    </xsl:if>
  </xsl:template>

  <!-- A blank line ends a paragraph. -->
  <xsl:template match="text()" mode="words" name="mark-blank-lines">
    <xsl:param name="text" select="translate(substring(., 1, $html-length), '&#13;', '')"/>
    <xsl:choose>
      <xsl:when test="contains($text, '&#10;&#10;')">
        <xsl:value-of select="concat(substring-before($text, '&#10;&#10;'), $break, ' ')"/>
        <xsl:call-template name="mark-blank-lines">
          <xsl:with-param name="text" select="substring-after($text, '&#10;&#10;')"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$text"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- For an element that holds escaped HTML. -->
  <xsl:template match="*" mode="html-excerpt">
    <xsl:param name="as-paragraphs"/>
    <xsl:variable name="html"><xsl:apply-templates mode="words"/></xsl:variable>
    <xsl:call-template name="write-excerpt">
      <xsl:with-param name="text">
        <xsl:call-template name="strip-tags">
          <xsl:with-param name="html" select="normalize-space($html)"/>
          <xsl:with-param name="room" select="$excerpt-length"/>
        </xsl:call-template>
      </xsl:with-param>
      <xsl:with-param name="as-paragraphs" select="$as-paragraphs"/>
      <xsl:with-param name="is-escaped" select="true()"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="*[*]" mode="html-excerpt">
    <xsl:param name="as-paragraphs"/>
    <xsl:apply-templates select="." mode="text-excerpt">
      <xsl:with-param name="as-paragraphs" select="$as-paragraphs"/>
    </xsl:apply-templates>
  </xsl:template>

  <!-- Writes a text that has breaks in it, either as paragraphs or on one line. -->
  <xsl:template name="write-excerpt">
    <xsl:param name="text"/>
    <xsl:param name="as-paragraphs"/>
    <xsl:param name="is-escaped"/>
    <xsl:variable name="line" select="normalize-space(translate($text, $break, ' '))"/>
    <xsl:choose>
      <xsl:when test="$as-paragraphs and $line">
        <xsl:variable name="first" select="substring-before(concat($text, $break), $break)"/>
        <xsl:if test="normalize-space($first)">
          <p dir="auto">
            <xsl:call-template name="write-excerpt">
              <xsl:with-param name="text" select="$first"/>
              <xsl:with-param name="is-escaped" select="$is-escaped"/>
            </xsl:call-template>
          </p>
        </xsl:if>
        <xsl:call-template name="write-excerpt">
          <xsl:with-param name="text" select="substring-after($text, $break)"/>
          <xsl:with-param name="as-paragraphs" select="true()"/>
          <xsl:with-param name="is-escaped" select="$is-escaped"/>
        </xsl:call-template>
      </xsl:when>
      <!-- Not escaped again, so that the browser reads the character references. With no "<", it cannot open a tag. -->
      <xsl:when test="$is-escaped">
        <xsl:value-of select="translate($line, '&lt;', '')" disable-output-escaping="yes"/>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$line"/></xsl:otherwise>
    </xsl:choose>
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
      <xsl:call-template name="element-edge">
        <xsl:with-param name="name" select="translate($name, '/', '')"/>
      </xsl:call-template>
      <xsl:call-template name="strip-tags">
        <xsl:with-param name="html" select="substring-after($rest, $end)"/>
        <xsl:with-param name="room" select="$room - string-length($text) - not($is-tag)"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- What stands for the start or the end of an element. -->
  <xsl:template name="element-edge">
    <xsl:param name="name"/>
    <xsl:if test="contains(' article blockquote br dd div dt figcaption h1 h2 h3 h4 h5 h6 hr li ol p pre section tr ul ',
        concat(' ', $name, ' '))">
      <xsl:value-of select="concat($break, ' ')"/>
    </xsl:if>
    <xsl:if test="$name = 'td' or $name = 'th'"><xsl:text> </xsl:text></xsl:if>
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

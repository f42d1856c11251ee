<?xml version="1.0" encoding="UTF-8"?>
<!-- An Atom feed (RFC 4287) as a web page. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:atom="http://www.w3.org/2005/Atom" xmlns:media="http://search.yahoo.com/mrss/"
    exclude-result-prefixes="atom media">
  <xsl:import href="parts/feed-layout.xsl"/>

  <xsl:template match="/atom:feed">
    <xsl:call-template name="page">
      <xsl:with-param name="title"><xsl:apply-templates select="atom:title[1]" mode="text"/></xsl:with-param>
      <xsl:with-param name="language" select="@xml:lang"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="atom:feed" mode="page">
    <xsl:call-template name="feed">
      <xsl:with-param name="format" select="'Atom'"/>
      <xsl:with-param name="title" select="atom:title"/>
      <xsl:with-param name="summary" select="atom:subtitle"/>
      <xsl:with-param name="link" select="atom:link[not(@rel) or @rel = 'alternate']/@href"/>
      <xsl:with-param name="image" select="atom:logo | atom:icon[not(../atom:logo)]"/>
      <xsl:with-param name="entries" select="atom:entry"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="atom:entry" mode="page">
    <xsl:call-template name="entry">
      <xsl:with-param name="title" select="atom:title"/>
      <xsl:with-param name="link" select="atom:link[not(@rel) or @rel = 'alternate']/@href"/>
      <xsl:with-param name="date" select="atom:published | atom:updated[not(../atom:published)]"/>
      <xsl:with-param name="authors" select="atom:author/atom:name"/>
      <xsl:with-param name="summary" select="atom:summary | media:group/media:description
          | atom:content[not(normalize-space(../atom:summary))][not(contains(@type, '/')) or starts-with(@type, 'text/')]"/>
      <!-- A term that is a URL is meant for programs. -->
      <xsl:with-param name="topics"
          select="atom:category/@label | atom:category[not(@label)]/@term[not(contains(., '://'))]"/>
      <xsl:with-param name="enclosures" select="atom:link[@rel = 'enclosure']/@href"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="atom:*[@type = 'html' or @type = 'text/html']" mode="text">
    <xsl:param name="as-paragraphs"/>
    <xsl:apply-templates select="." mode="html-excerpt">
      <xsl:with-param name="as-paragraphs" select="$as-paragraphs"/>
    </xsl:apply-templates>
  </xsl:template>
</xsl:stylesheet>

<?xml version="1.0" encoding="UTF-8"?>
<!-- An RSS 2.0 feed as a web page. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:dc="http://purl.org/dc/elements/1.1/"
    exclude-result-prefixes="content dc">
  <xsl:import href="parts/feed-layout.xsl"/>

  <xsl:template match="/rss[channel]">
    <xsl:for-each select="channel[1]">
      <xsl:call-template name="page">
        <xsl:with-param name="title" select="normalize-space(title)"/>
        <xsl:with-param name="language" select="language"/>
      </xsl:call-template>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="channel" mode="page">
    <xsl:call-template name="feed">
      <xsl:with-param name="format" select="'RSS'"/>
      <xsl:with-param name="title" select="title"/>
      <xsl:with-param name="summary" select="description"/>
      <xsl:with-param name="link" select="link"/>
      <xsl:with-param name="image" select="image/url"/>
      <xsl:with-param name="entries" select="item"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="item" mode="page">
    <xsl:call-template name="entry">
      <xsl:with-param name="title" select="title"/>
      <xsl:with-param name="link"
          select="link | guid[not(../link or @isPermaLink = 'false')][contains(., '://')]"/>
      <xsl:with-param name="date" select="pubDate | dc:date"/>
      <xsl:with-param name="authors" select="dc:creator | author[not(../dc:creator)]"/>
      <xsl:with-param name="summary" select="description | content:encoded[not(normalize-space(../description))]"/>
      <xsl:with-param name="topics" select="category"/>
      <xsl:with-param name="enclosures" select="enclosure/@url"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="description | content:encoded" mode="text">
    <xsl:apply-templates select="." mode="html-excerpt"/>
  </xsl:template>
</xsl:stylesheet>

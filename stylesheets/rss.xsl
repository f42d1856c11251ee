<?xml version="1.0" encoding="UTF-8"?>
<!--
  An RSS feed, from 0.9 to 2.0, as a web page. The versions differ in their namespace, so the format's own elements
  are those in the namespace of the channel.
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:dc="http://purl.org/dc/elements/1.1/"
    xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd" exclude-result-prefixes="content dc itunes">
  <xsl:import href="parts/feed-layout.xsl"/>

  <xsl:variable name="channel"
      select="/*[local-name() = 'rss' or local-name() = 'RDF']/*[local-name() = 'channel'][1]"/>
  <xsl:variable name="rss" select="namespace-uri($channel)"/>

  <xsl:template match="/*[local-name() = 'rss' or local-name() = 'RDF'][*[local-name() = 'channel']]">
    <xsl:for-each select="$channel">
      <xsl:call-template name="page">
        <xsl:with-param name="title">
          <xsl:apply-templates select="*[namespace-uri() = $rss][local-name() = 'title'][1]" mode="text"/>
        </xsl:with-param>
        <xsl:with-param name="language" select="*[local-name() = 'language']"/>
      </xsl:call-template>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="*[local-name() = 'channel']" mode="page">
    <!-- RSS 1.0 puts the image and the items beside the channel. -->
    <xsl:variable name="own" select="(* | ../*)[namespace-uri() = $rss]"/>
    <xsl:call-template name="feed">
      <xsl:with-param name="format" select="'RSS'"/>
      <xsl:with-param name="title" select="$own[local-name() = 'title']"/>
      <xsl:with-param name="summary" select="$own[local-name() = 'description']"/>
      <xsl:with-param name="link" select="$own[local-name() = 'link']"/>
      <xsl:with-param name="image" select="$own[local-name() = 'image']/*[local-name() = 'url']"/>
      <xsl:with-param name="entries" select="$own[local-name() = 'item']"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="*[local-name() = 'item']" mode="page">
    <xsl:variable name="own" select="*[namespace-uri() = $rss][normalize-space() or @url]"/>
    <xsl:variable name="link" select="$own[local-name() = 'link']"/>
    <xsl:variable name="description" select="$own[local-name() = 'description']"/>
    <xsl:variable name="names" select="(dc:creator | itunes:author[not(../dc:creator)])[normalize-space()]"/>
    <xsl:call-template name="entry">
      <xsl:with-param name="title" select="$own[local-name() = 'title']"/>
      <xsl:with-param name="link" select="$link | $own[local-name() = 'guid'][not($link or @isPermaLink = 'false')]
          [starts-with(normalize-space(), 'http')]"/>
      <xsl:with-param name="date" select="$own[local-name() = 'pubDate'] | dc:date"/>
      <xsl:with-param name="authors" select="$names | $own[local-name() = 'author'][not($names)]"/>
      <xsl:with-param name="summary" select="$description | (content:encoded | itunes:summary)[not($description)]"/>
      <xsl:with-param name="topics" select="$own[local-name() = 'category'] | dc:subject"/>
      <xsl:with-param name="enclosures" select="$own[local-name() = 'enclosure']/@url"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="*[local-name() = 'item' or local-name() = 'channel']/*" mode="text">
    <xsl:param name="as-paragraphs"/>
    <xsl:choose>
      <!-- "ann@example.org (Ann)" -->
      <xsl:when test="local-name() = 'author' and contains(substring-before(., '('), '@')">
        <xsl:value-of select="substring-before(concat(substring-after(., '('), ')'), ')')"/>
      </xsl:when>
      <!-- RSS does not say whether a title or a name is HTML, and generators differ, so its look decides. -->
      <xsl:when test="contains(' description encoded summary ', concat(' ', local-name(), ' '))
          or contains(., '&lt;/') or contains(substring(substring-after(., '&amp;'), 1, 9), ';')">
        <xsl:apply-templates select="." mode="html-excerpt">
          <xsl:with-param name="as-paragraphs" select="$as-paragraphs"/>
        </xsl:apply-templates>
      </xsl:when>
      <xsl:otherwise>
        <xsl:apply-templates select="." mode="text-excerpt">
          <xsl:with-param name="as-paragraphs" select="$as-paragraphs"/>
        </xsl:apply-templates>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>

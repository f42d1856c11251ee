<?xml version="1.0" encoding="UTF-8"?>
<!--
  What RSS and Atom pages share. Each parameter is a set of the feed's nodes; the format's stylesheet says how to
  read them, with rules in the mode "text".
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd" xmlns:media="http://search.yahoo.com/mrss/"
    exclude-result-prefixes="itunes media">
  <xsl:import href="page.xsl"/>
  <xsl:import href="excerpt.xsl"/>

  <xsl:variable name="most-topics" select="12"/>

  <xsl:template name="feed">
    <xsl:param name="format"/>
    <xsl:param name="title"/>
    <xsl:param name="summary"/>
    <xsl:param name="link"/>
    <xsl:param name="image"/>
    <xsl:param name="entries"/>
    <header>
      <xsl:apply-templates select="($image | itunes:image/@href)[normalize-space()][1]" mode="image"/>
      <p class="kind" lang="en"><xsl:value-of select="$format"/> feed</p>
      <h1 dir="auto"><xsl:apply-templates select="$title[1]" mode="text"/></h1>
      <xsl:apply-templates select="$summary[normalize-space()][1]" mode="paragraphs"/>
      <p class="note" lang="en">
        <xsl:text>To subscribe, copy this page’s address into your feed reader. </xsl:text>
        <xsl:if test="$link[normalize-space()]">
          <a><xsl:apply-templates select="$link[1]" mode="url-attribute"/>Visit the site&#160;→</a>
        </xsl:if>
      </p>
    </header>
    <main>
      <xsl:apply-templates select="$entries" mode="page"/>
      <xsl:if test="not($entries)">
        <p class="note" lang="en">This feed has no entries yet.</p>
      </xsl:if>
    </main>
  </xsl:template>

  <xsl:template name="entry">
    <xsl:param name="title"/>
    <xsl:param name="link"/>
    <xsl:param name="date"/>
    <xsl:param name="authors"/>
    <xsl:param name="summary"/>
    <xsl:param name="topics"/>
    <xsl:param name="enclosures"/>
    <xsl:variable name="has-title" select="boolean(normalize-space($title))"/>
    <xsl:variable name="media" select="media:* | media:group/media:* | media:content/media:*"/>
    <xsl:variable name="pictures" select="($media/self::media:content/@url | $enclosures)
        [starts-with(../@type, 'image/') or ../@medium = 'image']"/>
    <xsl:variable name="thumbnails" select="$media/self::media:thumbnail/@url | itunes:image/@href"/>
    <article dir="auto">
      <xsl:apply-templates select="($thumbnails | $pictures[not($thumbnails)])[1]" mode="image"/>
      <xsl:if test="$has-title">
        <h2>
          <a>
            <xsl:apply-templates select="$link[1]" mode="url-attribute"/>
            <xsl:apply-templates select="$title[1]" mode="text"/>
          </a>
        </h2>
      </xsl:if>
      <p class="facts">
        <xsl:for-each select="$date[normalize-space()][1]">
          <xsl:call-template name="date"><xsl:with-param name="date" select="."/></xsl:call-template>
        </xsl:for-each>
        <xsl:for-each select="$authors[normalize-space()]">
          <span><xsl:apply-templates select="." mode="text"/></span>
        </xsl:for-each>
        <!-- Short posts have no title to carry their link. -->
        <xsl:if test="$link and not($has-title)">
          <span lang="en"><a><xsl:apply-templates select="$link[1]" mode="url-attribute"/>Open&#160;→</a></span>
        </xsl:if>
      </p>
      <xsl:apply-templates select="$summary[normalize-space()][1]" mode="paragraphs"/>
      <xsl:apply-templates select="$enclosures[not(starts-with(../@type, 'image/'))]" mode="enclosure"/>
      <xsl:if test="$topics[normalize-space()]">
        <ul class="topics">
          <xsl:for-each select="$topics[normalize-space()][position() &lt;= $most-topics]">
            <li><xsl:apply-templates select="." mode="text"/></li>
          </xsl:for-each>
        </ul>
      </xsl:if>
    </article>
  </xsl:template>

  <xsl:template match="*" mode="text">
    <xsl:param name="as-paragraphs"/>
    <xsl:apply-templates select="." mode="text-excerpt">
      <xsl:with-param name="as-paragraphs" select="$as-paragraphs"/>
    </xsl:apply-templates>
  </xsl:template>

  <xsl:template match="*" mode="paragraphs">
    <xsl:apply-templates select="." mode="text">
      <xsl:with-param name="as-paragraphs" select="true()"/>
    </xsl:apply-templates>
  </xsl:template>

  <xsl:template match="* | @*" mode="url-attribute">
    <xsl:param name="name" select="'href'"/>
    <xsl:call-template name="url-attribute">
      <xsl:with-param name="name" select="$name"/>
      <xsl:with-param name="url"><xsl:apply-templates select="." mode="url"/></xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="* | @*" mode="image">
    <img alt="" loading="lazy" referrerpolicy="no-referrer">
      <xsl:apply-templates select="." mode="url-attribute">
        <xsl:with-param name="name" select="'src'"/>
      </xsl:apply-templates>
    </img>
  </xsl:template>

  <xsl:template match="@*" mode="enclosure">
    <xsl:variable name="kind" select="substring-before(../@type, '/')"/>
    <xsl:if test="$kind = 'audio' or $kind = 'video'">
      <xsl:element name="{$kind}">
        <xsl:attribute name="controls">controls</xsl:attribute>
        <xsl:attribute name="preload">none</xsl:attribute>
        <xsl:apply-templates select="." mode="url-attribute">
          <xsl:with-param name="name" select="'src'"/>
        </xsl:apply-templates>
      </xsl:element>
    </xsl:if>
    <p class="facts" lang="en">
      <a><xsl:apply-templates select="." mode="url-attribute"/>Download</a>
      <xsl:for-each select="../@type"><span><xsl:value-of select="."/></span></xsl:for-each>
      <xsl:if test="../@length >= 100000">
        <span><xsl:value-of select="format-number(../@length div 1000000, '0.#')"/> MB</span>
      </xsl:if>
    </p>
  </xsl:template>

  <!-- Resolves a reference against the xml:base attributes around it. The browser removes any dot segments. -->
  <xsl:template match="* | @*" mode="url">
    <xsl:variable name="url" select="normalize-space()"/>
    <xsl:variable name="is-base" select="name() = 'xml:base'"/>
    <xsl:variable name="outer" select="ancestor-or-self::*[@xml:base][1 + $is-base]/@xml:base"/>
    <xsl:choose>
      <xsl:when test="not($outer) or starts-with($url, '//')
          or contains(substring-before(concat(translate($url, '?#', '//'), '/'), '/'), ':')">
        <xsl:value-of select="$url"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:variable name="base"><xsl:apply-templates select="$outer" mode="url"/></xsl:variable>
        <xsl:variable name="host" select="substring-before(concat(substring-after($base, '//'), '/'), '/')"/>
        <xsl:variable name="origin"
            select="substring(concat(substring-before($base, '//'), '//', $host), 1 div boolean($host))"/>
        <xsl:choose>
          <xsl:when test="not($url) or starts-with($url, '#')"><xsl:value-of select="$base"/></xsl:when>
          <xsl:when test="starts-with($url, '/')"><xsl:value-of select="$origin"/></xsl:when>
          <xsl:when test="$origin and $origin = $base"><xsl:value-of select="$origin"/>/</xsl:when>
          <xsl:otherwise>
            <xsl:call-template name="folder">
              <xsl:with-param name="url" select="substring-before(concat($base, '?'), '?')"/>
            </xsl:call-template>
          </xsl:otherwise>
        </xsl:choose>
        <xsl:value-of select="$url"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="folder">
    <xsl:param name="url"/>
    <xsl:if test="contains($url, '/')">
      <xsl:value-of select="concat(substring-before($url, '/'), '/')"/>
      <xsl:call-template name="folder">
        <xsl:with-param name="url" select="substring-after($url, '/')"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>

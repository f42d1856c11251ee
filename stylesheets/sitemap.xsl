<?xml version="1.0" encoding="UTF-8"?>
<!--
  A sitemap or a sitemap index (sitemaps.org) as a table. Elements are matched by local name, because generators
  write the namespace in several ways.
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="parts/page.xsl"/>

  <xsl:variable name="is-index" select="local-name(/*) = 'sitemapindex'"/>
  <xsl:variable name="heading" select="concat('Sitemap', substring(' index', 1 div $is-index))"/>
  <xsl:variable name="rows" select="/*/*[*[local-name() = 'loc']]"/>
  <xsl:variable name="host"
      select="substring-before(concat(substring-after(normalize-space($rows[1]/*[local-name() = 'loc']), '//'), '/'), '/')"/>
  <!-- A column appears only if some row fills it. -->
  <xsl:variable name="has-dates" select="boolean($rows/*[local-name() = 'lastmod'])"/>
  <xsl:variable name="has-frequencies" select="boolean($rows/*[local-name() = 'changefreq'])"/>
  <xsl:variable name="has-priorities" select="boolean($rows/*[local-name() = 'priority'])"/>
  <xsl:variable name="has-images" select="boolean($rows/*[local-name() = 'image'])"/>
  <!-- A sitemap may have 50,000 rows, and browsers do not lay out the tables that are collapsed. -->
  <xsl:variable name="table-rows" select="1000"/>

  <xsl:template match="/*[local-name() = 'urlset' or local-name() = 'sitemapindex']">
    <xsl:call-template name="page">
      <xsl:with-param name="title" select="$heading"/>
      <xsl:with-param name="language" select="'en'"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="*" mode="page">
    <header>
      <p class="kind"><xsl:value-of select="$heading"/></p>
      <h1>
        <xsl:value-of select="$host"/>
        <xsl:if test="not($host)"><xsl:value-of select="$heading"/></xsl:if>
      </h1>
      <p>
        <xsl:value-of select="format-number(count($rows), '#,##0')"/>
        <xsl:choose>
          <xsl:when test="$is-index"> sitemap</xsl:when>
          <xsl:otherwise> page</xsl:otherwise>
        </xsl:choose>
        <xsl:if test="count($rows) != 1">s</xsl:if>
        <xsl:text>, listed for search engines.</xsl:text>
      </p>
    </header>
    <main>
      <xsl:call-template name="table"/>
      <xsl:for-each select="$rows[position() > 1 and position() mod $table-rows = 1]">
        <xsl:variable name="before" select="position() * $table-rows"/>
        <details>
          <summary>From <xsl:value-of select="format-number($before + 1, '#,##0')"/></summary>
          <xsl:call-template name="table"><xsl:with-param name="before" select="$before"/></xsl:call-template>
        </details>
      </xsl:for-each>
    </main>
  </xsl:template>

  <xsl:template name="table">
    <xsl:param name="before" select="0"/>
    <table>
      <thead>
        <tr>
          <th>Address</th>
          <xsl:if test="$has-dates"><th>Modified</th></xsl:if>
          <xsl:if test="$has-frequencies"><th>Changes</th></xsl:if>
          <xsl:if test="$has-priorities"><th>Priority</th></xsl:if>
          <xsl:if test="$has-images"><th>Images</th></xsl:if>
        </tr>
      </thead>
      <tbody>
        <xsl:for-each select="$rows[position() > $before and position() &lt;= $before + $table-rows]">
          <tr>
            <td><xsl:apply-templates select="*[local-name() = 'loc'][1]" mode="address"/></td>
            <xsl:if test="$has-dates">
              <td>
                <xsl:for-each select="*[local-name() = 'lastmod'][1]">
                  <xsl:call-template name="date"><xsl:with-param name="date" select="."/></xsl:call-template>
                </xsl:for-each>
              </td>
            </xsl:if>
            <xsl:if test="$has-frequencies">
              <td><xsl:value-of select="*[local-name() = 'changefreq']"/></td>
            </xsl:if>
            <xsl:if test="$has-priorities">
              <td data-label="priority"><xsl:value-of select="*[local-name() = 'priority']"/></td>
            </xsl:if>
            <xsl:if test="$has-images">
              <td data-label="images"><xsl:value-of select="count(*[local-name() = 'image'])"/></td>
            </xsl:if>
          </tr>
        </xsl:for-each>
      </tbody>
    </table>
  </xsl:template>

  <xsl:template match="*" mode="address">
    <a>
      <xsl:call-template name="url-attribute"><xsl:with-param name="url" select="."/></xsl:call-template>
      <xsl:value-of select="normalize-space()"/>
    </a>
  </xsl:template>
</xsl:stylesheet>

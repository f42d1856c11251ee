<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:atom="http://www.w3.org/2005/Atom" exclude-result-prefixes="atom">
  <xsl:output method="html" encoding="UTF-8" indent="no"/>

  <xsl:template match="/atom:feed">
    <html lang="en">
      <head><title><xsl:value-of select="atom:title"/></title></head>
      <body>
        <h1><xsl:value-of select="atom:title"/></h1>
        <p><xsl:value-of select="count(atom:entry)"/> entries</p>
        <xsl:apply-templates select="atom:entry"/>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="atom:entry">
    <article id="entry-{position()}">
      <h2><a href="{atom:link[@rel = 'alternate']/@href}"><xsl:value-of select="atom:title"/></a></h2>
      <time datetime="{atom:updated}"><xsl:value-of select="substring-before(atom:updated, 'T')"/></time>
      <p class="tags">
        <xsl:for-each select="atom:category">
          <xsl:value-of select="@term"/>
          <xsl:if test="position() != last()">, </xsl:if>
        </xsl:for-each>
      </p>
      <p><xsl:value-of select="substring(normalize-space(atom:summary), 1, 280)"/>…</p>
    </article>
  </xsl:template>
</xsl:stylesheet>

<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:map="http://www.sitemaps.org/schemas/sitemap/0.9" exclude-result-prefixes="map">
  <xsl:output method="html" encoding="UTF-8" indent="no"/>

  <xsl:template match="/map:urlset">
    <html lang="en">
      <head><title>Sitemap</title></head>
      <body>
        <table>
          <xsl:for-each select="map:url">
            <xsl:sort select="map:lastmod" order="descending"/>
            <tr>
              <xsl:if test="position() mod 2 = 0"><xsl:attribute name="class">even</xsl:attribute></xsl:if>
              <td><a href="{map:loc}"><xsl:value-of select="substring-after(map:loc, '://')"/></a></td>
              <td><xsl:value-of select="concat(round(map:priority * 100), '%')"/></td>
              <td><xsl:value-of select="translate(map:changefreq, 'dwm', 'DWM')"/></td>
              <td><xsl:value-of select="map:lastmod"/></td>
            </tr>
          </xsl:for-each>
        </table>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>

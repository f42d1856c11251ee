<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" indent="no"/>
  <xsl:template match="list">
    <html>
      <body>
        <ol><xsl:apply-templates><xsl:sort/></xsl:apply-templates></ol>
        <ol><xsl:apply-templates><xsl:sort order="descending" case-order="lower-first"/></xsl:apply-templates></ol>
      </body>
    </html>
  </xsl:template>
  <xsl:template match="i"><li><xsl:value-of select="."/></li></xsl:template>
</xsl:stylesheet>

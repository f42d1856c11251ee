<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html"/>
  <xsl:template match="item">
    <h2><xsl:value-of select="."/></h2>
  </xsl:template>
</xsl:stylesheet>

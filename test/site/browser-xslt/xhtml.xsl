<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <html xmlns="http://www.w3.org/1999/xhtml">
      <head><title>XHTML under the xml method</title></head>
      <body><div/><p><xsl:value-of select="page/item"/></p></body>
    </html>
  </xsl:template>
</xsl:stylesheet>

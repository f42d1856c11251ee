<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" indent="no"/>
  <xsl:template match="/">
    <xsl:text disable-output-escaping="yes">&lt;!DOCTYPE html></xsl:text>
    <html>
      <head><title>A doctype and markup written as text</title></head>
      <body><p><xsl:value-of select="page/item[2]" disable-output-escaping="yes"/></p></body>
    </html>
  </xsl:template>
</xsl:stylesheet>

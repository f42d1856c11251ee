<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" version="1.0" encoding="UTF-8" indent="yes"/>
  <xsl:template match="/">
    <html xmlns="http://www.w3.org/1999/xhtml">
      <head>
        <title>The XHTML namespace under the html method</title>
        <meta http-equiv="Content-Type" content="text/html; charset=utf-8"/>
      </head>
      <body><div/><p><xsl:value-of select="page/item"/><br/><xsl:value-of select="sum(//@n)"/></p></body>
    </html>
  </xsl:template>
</xsl:stylesheet>

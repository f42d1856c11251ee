<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="text" encoding="UTF-8"/>

  <xsl:template match="catalogue">
    <xsl:value-of select="concat(@name, ' (', @currency, ')&#10;')"/>
    <xsl:for-each select="product">
      <xsl:variable name="line" select="concat(@sku, '  ', name, ' ..............................')"/>
      <xsl:value-of select="concat(substring($line, 1, 39 - string-length(price)), ' ', price, '&#10;')"/>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>

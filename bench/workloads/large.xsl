<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="xml" encoding="UTF-8"/>

  <xsl:template match="/orders">
    <invoices><xsl:apply-templates select="order"/></invoices>
  </xsl:template>

  <xsl:template match="order">
    <invoice number="{@region}-{@id}" issued="{date}" items="{sum(line/@quantity)}">
      <xsl:copy-of select="customer"/>
      <xsl:apply-templates select="line"/>
    </invoice>
  </xsl:template>

  <xsl:template match="line">
    <item position="{position()}" sku="{@sku}">
      <name><xsl:value-of select="."/></name>
      <amount><xsl:value-of select="format-number(@quantity * @price, '#,##0.00')"/></amount>
    </item>
  </xsl:template>
</xsl:stylesheet>

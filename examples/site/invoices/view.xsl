<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:i="urn:example:harbour:invoice"
    exclude-result-prefixes="i">
  <xsl:import href="../page.xsl"/>
  <xsl:variable name="title" select="concat('Invoice ', /i:invoice/@number)"/>

  <xsl:template match="i:invoice">
    <p>To: <xsl:value-of select="i:buyer"/>. Issued on <xsl:value-of select="i:issued"/>.</p>
    <table>
      <tr><th>Item</th><th>Amount</th></tr>
      <xsl:for-each select="i:line">
        <tr><td><xsl:value-of select="."/></td><td><xsl:value-of select="@amount"/></td></tr>
      </xsl:for-each>
    </table>
    <p class="figure"><xsl:value-of select="i:total"/></p>
  </xsl:template>
</xsl:stylesheet>

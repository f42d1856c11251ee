<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="../page.xsl"/>
  <xsl:variable name="title" select="concat('Order ', /order/@number)"/>

  <xsl:template match="order">
    <p>For the <xsl:value-of select="vessel"/>, due on <xsl:value-of select="due"/>.</p>
    <table>
      <tr><th>Item</th><th>Quantity</th><th>Amount</th></tr>
      <xsl:for-each select="line">
        <tr>
          <td><xsl:value-of select="document('../catalogue/catalogue.xml')//*[@sku = current()/@sku]/name"/></td>
          <td><xsl:value-of select="@quantity"/></td>
          <td><xsl:value-of select="@amount"/></td>
        </tr>
      </xsl:for-each>
    </table>
    <p class="figure"><xsl:value-of select="total"/></p>
  </xsl:template>
</xsl:stylesheet>

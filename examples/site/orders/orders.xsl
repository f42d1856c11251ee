<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="../page.xsl"/>
  <xsl:variable name="title" select="'Orders'"/>

  <xsl:template match="rows">
    <nav>
      <a href="/orders">All</a>
      <a href="/orders?status=open">Open</a>
      <a href="/orders?status=delivered">Delivered</a>
    </nav>
    <table>
      <tr><th>Order</th><th>Placed</th><th>Vessel</th><th>Status</th><th class="number">Total</th></tr>
      <xsl:for-each select="row">
        <tr>
          <td><xsl:value-of select="id"/></td>
          <td><xsl:value-of select="placed"/></td>
          <td>
            <xsl:value-of select="vessel"/>
            <div class="note"><xsl:value-of select="note"/></div>
          </td>
          <td><xsl:value-of select="status"/></td>
          <td class="number"><xsl:value-of select="total"/></td>
        </tr>
      </xsl:for-each>
    </table>
    <p>In all: <xsl:value-of select="format-number(sum(row/total), '#,##0.00')"/> EUR</p>
  </xsl:template>
</xsl:stylesheet>

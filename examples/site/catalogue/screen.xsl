<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="../page.xsl"/>
  <xsl:variable name="title" select="/catalogue/@name"/>

  <xsl:template match="catalogue">
    <table>
      <tr>
        <th>Code</th>
        <th>Product</th>
        <th>Department</th>
        <th class="number">In stock</th>
        <th class="number">Price, <xsl:value-of select="@currency"/></th>
      </tr>
      <xsl:apply-templates select="product"/>
    </table>
  </xsl:template>

  <xsl:template match="product">
    <tr>
      <td><code><xsl:value-of select="@sku"/></code></td>
      <td><xsl:value-of select="name"/></td>
      <td><xsl:value-of select="@department"/></td>
      <td class="number">
        <xsl:choose>
          <xsl:when test="@stock > 0"><xsl:value-of select="@stock"/></xsl:when>
          <xsl:otherwise>sold out</xsl:otherwise>
        </xsl:choose>
      </td>
      <td class="number"><xsl:value-of select="price"/></td>
    </tr>
  </xsl:template>
</xsl:stylesheet>

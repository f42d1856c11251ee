<?xml version="1.0" encoding="UTF-8"?>
<!-- For a narrow screen: only what is in stock, cheapest first. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="../page.xsl"/>
  <xsl:variable name="title" select="/catalogue/@name"/>

  <xsl:template match="catalogue">
    <xsl:for-each select="product[@stock > 0]">
      <xsl:sort select="price" data-type="number"/>
      <p>
        <strong><xsl:value-of select="name"/></strong>
        <br/>
        <span class="note"><xsl:value-of select="concat(price, ' ', ../@currency)"/></span>
      </p>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>

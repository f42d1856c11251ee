<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="../page.xsl"/>
  <xsl:variable name="title" select="concat(/quote/@company, ' (', /quote/@symbol, ')')"/>

  <xsl:template match="quote">
    <p class="figure"><xsl:value-of select="concat(@price, ' ', @currency)"/></p>
    <p class="note">
      <xsl:value-of select="format-number(@price div @previous - 1, '▲ 0.0%;▼ 0.0%')"/>
      <xsl:text> since the last close</xsl:text>
    </p>
  </xsl:template>
</xsl:stylesheet>

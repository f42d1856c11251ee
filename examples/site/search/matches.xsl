<?xml version="1.0" encoding="UTF-8"?>
<!-- Runs in the browser. Each row comes from the rule of the catalogue's own page. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="../catalogue/screen.xsl"/>
  <xsl:param name="words"/>

  <xsl:template match="/">
    <xsl:variable name="matches" select="catalogue/product[contains(
      translate(name, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz'), $words)]"/>
    <table><xsl:apply-templates select="$matches"/></table>
    <p><xsl:value-of select="count($matches)"/> of <xsl:value-of select="count(catalogue/product)"/> products</p>
  </xsl:template>
</xsl:stylesheet>

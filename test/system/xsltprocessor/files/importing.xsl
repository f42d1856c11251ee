<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="parts/outer.xsl"/>
  <xsl:template match="/"><div><xsl:apply-imports/></div></xsl:template>
</xsl:stylesheet>

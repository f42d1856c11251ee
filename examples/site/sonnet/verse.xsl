<?xml version="1.0" encoding="UTF-8"?>
<!-- Its input is the sonnet, or whichever parts xslt.select picked. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="../page.xsl"/>
  <xsl:variable name="sonnet" select="document('sonnet.xml')/sonnet"/>
  <xsl:variable name="title" select="concat('Sonnet ', $sonnet/@number, ', by ', $sonnet/@author)"/>

  <xsl:template match="quatrain | couplet">
    <p><xsl:apply-templates select="line"/></p>
  </xsl:template>

  <xsl:template match="line">
    <xsl:value-of select="."/>
    <br/>
  </xsl:template>
</xsl:stylesheet>

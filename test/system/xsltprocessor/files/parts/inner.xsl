<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template name="inner"><b>é</b></xsl:template>
</xsl:stylesheet>

<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:my="urn:my" exclude-result-prefixes="my">
  <my:word>table</my:word>
  <xsl:template match="/"><xsl:value-of select="document('')/*/my:word"/></xsl:template>
</xsl:stylesheet>

<?xml version="1.0" encoding="UTF-8"?>
<!-- Copies the catalogue, with $value in one element or attribute of the product whose code is $sku. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="sku"/>
  <xsl:param name="element"/>
  <xsl:param name="attribute"/>
  <xsl:param name="value"/>

  <xsl:template match="/">
    <xsl:apply-templates select="*"/>
  </xsl:template>

  <xsl:template match="*">
    <xsl:copy>
      <xsl:apply-templates select="@*"/>
      <xsl:choose>
        <xsl:when test="../@sku = $sku and name() = $element"><xsl:value-of select="$value"/></xsl:when>
        <xsl:otherwise><xsl:apply-templates/></xsl:otherwise>
      </xsl:choose>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="@*">
    <xsl:choose>
      <xsl:when test="../@sku = $sku and name() = $attribute">
        <xsl:attribute name="{name()}"><xsl:value-of select="$value"/></xsl:attribute>
      </xsl:when>
      <xsl:otherwise><xsl:copy/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>

<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="json" indent="yes"/>

  <xsl:template match="/catalogue">
    <xsl:map>
      <xsl:for-each-group select="product" group-by="@department">
        <xsl:map-entry key="string(current-grouping-key())" select="array {
            current-group() ! map {
              'sku': string(@sku), 'name': string(name), 'price': number(price), 'inStock': @stock > 0
            }
          }"/>
      </xsl:for-each-group>
    </xsl:map>
  </xsl:template>
</xsl:stylesheet>

<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:csv="urn:example:csv">
  <xsl:output method="text" media-type="text/csv"/>

  <xsl:template match="/catalogue">
    <xsl:value-of separator="" select="
        csv:record(('sku', 'name', 'price', 'stock')),
        product ! csv:record((@sku, name, price, @stock))"/>
  </xsl:template>

  <!-- RFC 4180: a field with a comma, a quote or a line end is quoted, and its quotes are doubled. -->
  <xsl:function name="csv:record" as="xs:string">
    <xsl:param name="fields" as="xs:string*"/>
    <xsl:variable name="quote">"</xsl:variable>
    <xsl:sequence select="string-join($fields ! (
        if (matches(., '[,&quot;\r\n]')) then $quote || replace(., $quote, '$0$0') || $quote else .
      ), ',') || '&#13;&#10;'"/>
  </xsl:function>
</xsl:stylesheet>

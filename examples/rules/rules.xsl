<?xml version="1.0" encoding="UTF-8"?>
<!-- Business rules as a stylesheet that writes SVRL, which is the form that a Schematron compiler gives them. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:svrl="http://purl.oclc.org/dsdl/svrl" xpath-default-namespace="urn:example:harbour:invoice" expand-text="yes">
  <xsl:template match="/invoice">
    <xsl:variable name="sum" select="sum(line/xs:decimal(@amount))"/>
    <svrl:schematron-output>
      <xsl:if test="xs:decimal(total) ne $sum">
        <svrl:failed-assert id="TOTAL" flag="error" test="total = sum(line/@amount)" location="{path(total)}">
          <svrl:text>The total must be the sum of the lines, {format-number($sum, '0.00')}.</svrl:text>
        </svrl:failed-assert>
      </xsl:if>
      <xsl:if test="not(due)">
        <svrl:failed-assert id="DUE" flag="warning" test="due" location="{path(issued)}">
          <svrl:text>An invoice should say when it is due.</svrl:text>
        </svrl:failed-assert>
      </xsl:if>
    </svrl:schematron-output>
  </xsl:template>
</xsl:stylesheet>

<xsl:stylesheet version="3.0" expand-text="yes" exclude-result-prefixes="#all"
    xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map"
    xmlns:cac="urn:oasis:names:specification:ubl:schema:xsd:CommonAggregateComponents-2"
    xmlns:cbc="urn:oasis:names:specification:ubl:schema:xsd:CommonBasicComponents-2"
    xmlns:f="urn:statement">

  <xsl:function name="f:money" as="xs:string">
    <xsl:param name="amount" as="xs:decimal"/>
    <xsl:sequence select="format-number($amount, '#,##0.00')"/>
  </xsl:function>

  <xsl:template match="/*">
    <statement due="{format-date(cbc:DueDate, '[D1] [MNn] [Y]')}">
      <xsl:for-each-group select="cac:InvoiceLine" group-by="cac:Item/cbc:Name">
        <xsl:sort select="current-grouping-key()"/>
        <xsl:variable name="total" select="sum(current-group()/xs:decimal(cbc:LineExtensionAmount))"/>
        <article name="{upper-case(current-grouping-key())}" total="{f:money($total)}">
          <xsl:apply-templates select="current-group()">
            <xsl:with-param name="total" select="$total" tunnel="yes"/>
          </xsl:apply-templates>
        </article>
      </xsl:for-each-group>
      <xsl:iterate select="cac:InvoiceLine/cac:Item/tokenize(cbc:Description, '\s+')">
        <xsl:param name="counts" as="map(xs:string, xs:integer)" select="map {}"/>
        <xsl:on-completion>
          <xsl:for-each select="map:keys($counts)">
            <xsl:sort select="."/>
            <word count="{$counts(.)}">{.}</word>
          </xsl:for-each>
        </xsl:on-completion>
        <xsl:next-iteration>
          <xsl:with-param name="counts" select="map:put($counts, ., ($counts(.), 0)[1] + 1)"/>
        </xsl:next-iteration>
      </xsl:iterate>
    </statement>
  </xsl:template>

  <xsl:template match="cac:InvoiceLine">
    <xsl:param name="total" as="xs:decimal" tunnel="yes"/>
    <xsl:variable name="net" as="xs:decimal" select="cbc:LineExtensionAmount"/>
    <line id="{cbc:ID}" net="{f:money($net)}" percent="{round($net * 100 div $total)}">
      <xsl:analyze-string select="cac:Item/cbc:Description" regex="(tide|weather|signal)">
        <xsl:matching-substring><em>{regex-group(1)}</em></xsl:matching-substring>
        <xsl:non-matching-substring>{replace(., ' (the|of) ', ' ')}</xsl:non-matching-substring>
      </xsl:analyze-string>
    </line>
  </xsl:template>
</xsl:stylesheet>

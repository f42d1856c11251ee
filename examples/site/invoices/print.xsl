<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:i="urn:example:harbour:invoice"
    xmlns="http://www.w3.org/1999/XSL/Format" exclude-result-prefixes="i">
  <xsl:template match="/i:invoice">
    <root font-family="sans-serif" font-size="11pt" xml:lang="en">
      <layout-master-set>
        <simple-page-master master-name="A4" page-width="210mm" page-height="297mm" margin="25mm">
          <region-body/>
        </simple-page-master>
      </layout-master-set>
      <page-sequence master-reference="A4">
        <flow flow-name="xsl-region-body">
          <block font-size="20pt" font-weight="bold">Invoice <xsl:value-of select="@number"/></block>
          <block space-before="8pt" space-after="20pt">
            To: <xsl:value-of select="i:buyer"/>. Issued on <xsl:value-of select="i:issued"/>.
          </block>
          <xsl:for-each select="i:line">
            <block text-align-last="justify" space-after="4pt">
              <xsl:value-of select="."/><leader leader-pattern="dots"/><xsl:value-of select="@amount"/>
            </block>
          </xsl:for-each>
          <block text-align="end" font-weight="bold" border-top="0.5pt solid" padding-top="4pt">
            <xsl:value-of select="i:total"/>
          </block>
        </flow>
      </page-sequence>
    </root>
  </xsl:template>
</xsl:stylesheet>

<?xml version="1.0" encoding="UTF-8"?>
<!-- Makes XSL-FO. Ask for guide.xml?xslt.format=pdf to have it formatted. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:fo="http://www.w3.org/1999/XSL/Format"
    xmlns:fox="http://xmlgraphics.apache.org/fop/extensions">
  <xsl:variable name="blue" select="'#14496b'"/>

  <xsl:attribute-set name="heading">
    <xsl:attribute name="font-family">sans-serif</xsl:attribute>
    <xsl:attribute name="font-weight">bold</xsl:attribute>
    <xsl:attribute name="color"><xsl:value-of select="$blue"/></xsl:attribute>
  </xsl:attribute-set>

  <xsl:template match="/guide">
    <fo:root font-family="serif" font-size="11pt" line-height="1.3" xml:lang="{@xml:lang}">
      <fo:layout-master-set>
        <fo:simple-page-master master-name="A5" page-width="148mm" page-height="210mm" margin="12mm 18mm">
          <fo:region-body margin="12mm 0mm"/>
          <fo:region-before extent="8mm"/>
          <fo:region-after extent="5mm"/>
        </fo:simple-page-master>
      </fo:layout-master-set>
      <fo:bookmark-tree>
        <xsl:for-each select="chapter">
          <fo:bookmark internal-destination="{@id}">
            <fo:bookmark-title><xsl:value-of select="@title"/></fo:bookmark-title>
          </fo:bookmark>
        </xsl:for-each>
      </fo:bookmark-tree>
      <xsl:call-template name="cover"/>
      <fo:page-sequence master-reference="A5">
        <fo:static-content flow-name="xsl-region-before">
          <fo:block font-size="8pt" text-align-last="justify" border-bottom="0.4pt solid {$blue}">
            <xsl:value-of select="@title"/><fo:leader/><fo:retrieve-marker retrieve-class-name="chapter"/>
          </fo:block>
        </fo:static-content>
        <fo:static-content flow-name="xsl-region-after">
          <fo:block font-size="8pt" text-align="center"><fo:page-number/></fo:block>
        </fo:static-content>
        <fo:static-content flow-name="xsl-footnote-separator">
          <fo:block><fo:leader leader-pattern="rule" leader-length="25%" rule-thickness="0.4pt"/></fo:block>
        </fo:static-content>
        <fo:flow flow-name="xsl-region-body"><xsl:apply-templates select="chapter"/></fo:flow>
      </fo:page-sequence>
    </fo:root>
  </xsl:template>

  <xsl:template name="cover">
    <fo:page-sequence master-reference="A5">
      <fo:title><xsl:value-of select="@title"/></fo:title>
      <fo:flow flow-name="xsl-region-body">
        <fo:block>
          <fo:external-graphic src="cover.svg" content-width="112mm" fox:alt-text="A lighthouse above the sea"/>
        </fo:block>
        <fo:block xsl:use-attribute-sets="heading" role="H1" font-size="24pt" space-before="10mm">
          <xsl:value-of select="@title"/>
        </fo:block>
        <fo:block font-style="italic" font-size="14pt" space-after="20mm"><xsl:value-of select="@subtitle"/></fo:block>
        <xsl:for-each select="chapter">
          <fo:block text-align-last="justify" space-after="4pt">
            <fo:basic-link internal-destination="{@id}">
              <xsl:value-of select="@title"/>
              <fo:leader leader-pattern="dots" leader-pattern-width="6pt"/>
              <fo:page-number-citation ref-id="{@id}"/>
            </fo:basic-link>
          </fo:block>
        </xsl:for-each>
      </fo:flow>
    </fo:page-sequence>
  </xsl:template>

  <xsl:template match="chapter">
    <fo:block id="{@id}" break-before="page">
      <fo:marker marker-class-name="chapter"><xsl:value-of select="@title"/></fo:marker>
      <fo:block xsl:use-attribute-sets="heading" role="H2" font-size="16pt" space-after="8pt" keep-with-next="always">
        <xsl:value-of select="@title"/>
      </fo:block>
      <xsl:apply-templates select="*"/>
    </fo:block>
  </xsl:template>

  <xsl:template match="p">
    <fo:block text-align="justify" hyphenate="true" space-after="7pt"><xsl:apply-templates/></fo:block>
  </xsl:template>

  <xsl:template match="q">
    <fo:inline font-style="italic"><xsl:apply-templates/></fo:inline>
  </xsl:template>

  <xsl:template match="ref">
    <fo:basic-link internal-destination="{@to}" color="{$blue}">
      <xsl:apply-templates/> (page&#xA0;<fo:page-number-citation ref-id="{@to}"/>)</fo:basic-link>
  </xsl:template>

  <xsl:template match="note">
    <xsl:variable name="number"><xsl:number level="any"/></xsl:variable>
    <fo:footnote>
      <fo:inline font-size="7pt" baseline-shift="super"><xsl:value-of select="$number"/></fo:inline>
      <fo:footnote-body>
        <fo:block font-size="9pt"><xsl:value-of select="$number"/>. <xsl:apply-templates/></fo:block>
      </fo:footnote-body>
    </fo:footnote>
  </xsl:template>

  <xsl:template match="aside">
    <fo:float float="end">
      <fo:block-container width="42mm">
        <fo:block margin="3pt 0pt 0pt 8pt" padding="5pt" background-color="#e3eef5" font-family="sans-serif" font-size="9pt">
          <xsl:apply-templates/>
        </fo:block>
      </fo:block-container>
    </fo:float>
  </xsl:template>

  <xsl:template match="dues">
    <fo:table table-layout="fixed" width="100%" font-family="sans-serif" font-size="9pt" text-align="end" space-after="10pt">
      <fo:table-column column-width="proportional-column-width(1.5)"/>
      <fo:table-column number-columns-repeated="3"/>
      <fo:table-header color="white" background-color="{$blue}" font-weight="bold">
        <fo:table-row>
          <fo:table-cell padding="4pt" text-align="start"><fo:block>Berth</fo:block></fo:table-cell>
          <fo:table-cell padding="4pt"><fo:block>Depth (m)</fo:block></fo:table-cell>
          <fo:table-cell padding="4pt"><fo:block>Up to 10 m</fo:block></fo:table-cell>
          <fo:table-cell padding="4pt"><fo:block>Longer</fo:block></fo:table-cell>
        </fo:table-row>
      </fo:table-header>
      <fo:table-body>
        <xsl:for-each select="berth">
          <fo:table-row border-bottom="0.4pt solid {$blue}">
            <fo:table-cell padding="4pt" text-align="start"><fo:block><xsl:value-of select="@name"/></fo:block></fo:table-cell>
            <fo:table-cell padding="4pt"><fo:block><xsl:value-of select="@depth"/></fo:block></fo:table-cell>
            <fo:table-cell padding="4pt"><fo:block>€<xsl:value-of select="@short"/></fo:block></fo:table-cell>
            <fo:table-cell padding="4pt"><fo:block>€<xsl:value-of select="@long"/></fo:block></fo:table-cell>
          </fo:table-row>
        </xsl:for-each>
      </fo:table-body>
    </fo:table>
  </xsl:template>
</xsl:stylesheet>

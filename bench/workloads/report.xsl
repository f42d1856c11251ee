<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" encoding="UTF-8" indent="no"/>
  <xsl:param name="title" select="'Orders by region'"/>
  <xsl:key name="by-region" match="order" use="@region"/>
  <xsl:key name="by-year" match="order" use="concat(@region, substring(date, 1, 4))"/>
  <xsl:variable name="regions"
      select="/orders/order[generate-id() = generate-id(key('by-region', @region)[1])]"/>

  <xsl:template match="/">
    <html lang="en">
      <head><title><xsl:value-of select="$title"/></title></head>
      <body>
        <h1><xsl:value-of select="$title"/></h1>
        <ul>
          <xsl:apply-templates select="$regions" mode="contents">
            <xsl:sort select="@region"/>
          </xsl:apply-templates>
        </ul>
        <xsl:apply-templates select="$regions" mode="region">
          <xsl:sort select="@region"/>
        </xsl:apply-templates>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="order" mode="contents">
    <li>
      <a href="#{@region}"><xsl:value-of select="@region"/></a>
      <xsl:value-of select="concat(' (', count(key('by-region', @region)), ')')"/>
    </li>
  </xsl:template>

  <xsl:template match="order" mode="region">
    <h2 id="{@region}">
      <xsl:number value="position()" format="I. "/>
      <xsl:value-of select="@region"/>
    </h2>
    <xsl:for-each select="key('by-region', @region)
        [count(. | key('by-year', concat(@region, substring(date, 1, 4)))[1]) = 1]">
      <xsl:sort select="date"/>
      <xsl:variable name="year" select="substring(date, 1, 4)"/>
      <xsl:variable name="orders" select="key('by-year', concat(@region, $year))"/>
      <table>
        <caption><xsl:value-of select="$year"/></caption>
        <tbody>
          <xsl:apply-templates select="$orders">
            <xsl:sort select="date"/>
            <xsl:sort select="@id" data-type="number"/>
          </xsl:apply-templates>
        </tbody>
        <tfoot>
          <tr>
            <th colspan="3"><xsl:value-of select="count($orders[@status = 'late'])"/> late</th>
            <td><xsl:value-of select="sum($orders/line/@quantity)"/></td>
          </tr>
        </tfoot>
      </table>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="order">
    <tr class="{@status}">
      <td><xsl:value-of select="date"/></td>
      <td><xsl:value-of select="customer"/></td>
      <td><xsl:apply-templates select="@status"/></td>
      <td><xsl:value-of select="sum(line/@quantity)"/></td>
      <td>
        <xsl:call-template name="total">
          <xsl:with-param name="lines" select="line"/>
        </xsl:call-template>
      </td>
    </tr>
  </xsl:template>

  <xsl:template match="@status[. = 'late']">
    <strong>Overdue</strong>
  </xsl:template>

  <xsl:template match="@status">
    <xsl:value-of select="translate(., 'op', 'OP')"/>
  </xsl:template>

  <xsl:template name="total">
    <xsl:param name="lines"/>
    <xsl:param name="sum" select="0"/>
    <xsl:choose>
      <xsl:when test="$lines">
        <xsl:call-template name="total">
          <xsl:with-param name="lines" select="$lines[position() > 1]"/>
          <xsl:with-param name="sum" select="$sum + $lines[1]/@quantity * $lines[1]/@price"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise>
        <xsl:value-of select="format-number($sum, '#,##0.00')"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>

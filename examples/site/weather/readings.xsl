<?xml version="1.0" encoding="UTF-8"?>
<!-- JSON arrives in the form that XPath 3.1's json-to-xml gives it. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:j="http://www.w3.org/2005/xpath-functions" exclude-result-prefixes="j">
  <xsl:import href="../page.xsl"/>
  <xsl:variable name="title" select="concat('Weather: ', /j:map/j:string[@key = 'station'])"/>

  <xsl:template match="/j:map">
    <table>
      <tr><th>Time</th><th class="number">Air, °C</th><th class="number">Wind, knots</th></tr>
      <xsl:for-each select="j:array[@key = 'readings']/j:map">
        <tr>
          <td><xsl:value-of select="*[@key = 'time']"/></td>
          <td class="number"><xsl:value-of select="format-number(*[@key = 'celsius'], '0.0')"/></td>
          <td class="number">
            <xsl:if test="*[@key = 'gale'] = 'true'"><strong>Gale: </strong></xsl:if>
            <xsl:value-of select="*[@key = 'knots']"/>
          </td>
        </tr>
      </xsl:for-each>
    </table>
  </xsl:template>
</xsl:stylesheet>

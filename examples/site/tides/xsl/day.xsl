<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="day">
    <h2><xsl:value-of select="@date"/></h2>
    <table>
      <xsl:for-each select="high | low">
        <tr class="{name()}">
          <th><xsl:value-of select="name()"/></th>
          <td><xsl:value-of select="@time"/></td>
          <td data-metres="{@metres}"><xsl:value-of select="@metres"/></td>
          <td class="gauge"><div style="width: {format-number(@metres div 6, '0%')}"/></td>
        </tr>
      </xsl:for-each>
    </table>
  </xsl:template>
</xsl:stylesheet>

<?xml version="1.0" encoding="UTF-8"?>
<!-- Written for a browser's XSLT: nothing in this folder knows about applyxslt. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:include href="day.xsl"/>
  <xsl:output method="html" encoding="UTF-8" indent="no" doctype-system="about:legacy-compat"/>

  <xsl:variable name="stations" select="document('../data/stations.xml')/stations/station"/>
  <xsl:variable name="here" select="$stations[@id = current()/tides/@station]"/>

  <xsl:template match="/tides">
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title>Tides at <xsl:value-of select="$here/@name"/></title>
        <link rel="stylesheet" href="css/tides.css"/>
      </head>
      <body>
        <nav>
          <xsl:for-each select="$stations">
            <a href="{@page}">
              <xsl:if test="@id = $here/@id"><xsl:attribute name="aria-current">page</xsl:attribute></xsl:if>
              <xsl:value-of select="@name"/>
            </a>
          </xsl:for-each>
        </nav>
        <h1>Tides at <xsl:value-of select="$here/@name"/></h1>
        <p><xsl:value-of select="$here"/></p>
        <label><input type="checkbox" id="feet"/> Heights in feet</label>
        <xsl:apply-templates select="day"/>
        <script><![CDATA[
          const feet = document.getElementById('feet');
          function showHeights() {
            const cells = document.querySelectorAll('[data-metres]');
            for (let i = 0; i < cells.length; i++) {
              const { metres } = cells[i].dataset;
              cells[i].textContent = feet.checked ? (metres / 0.3048).toFixed(1) + ' ft' : metres + ' m';
            }
          }
          feet.addEventListener('change', showHeights);
          showHeights();
        ]]></script>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>

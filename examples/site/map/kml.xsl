<?xml version="1.0" encoding="UTF-8"?>
<!-- A map program keeps no cookies, so each link carries the session that the map was requested with. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns="http://www.opengis.net/kml/2.2" xmlns:atom="http://www.w3.org/2005/Atom"
    xmlns:str="http://exslt.org/strings" exclude-result-prefixes="str">
  <xsl:output method="xml" encoding="UTF-8" indent="yes" media-type="application/vnd.google-earth.kml+xml"/>
  <xsl:param name="session" select="'anonymous'"/>

  <xsl:template match="buoys">
    <kml>
      <Document>
        <name>Buoys</name>
        <xsl:apply-templates select="buoy"/>
      </Document>
    </kml>
  </xsl:template>

  <xsl:template match="buoy">
    <Placemark>
      <name><xsl:value-of select="@name"/></name>
      <atom:link href="https://harbour.example/buoys/{@id}?session={str:encode-uri($session, true())}"/>
      <Point>
        <coordinates><xsl:value-of select="concat(@longitude, ',', @latitude)"/></coordinates>
      </Point>
    </Placemark>
  </xsl:template>
</xsl:stylesheet>

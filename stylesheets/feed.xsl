<?xml version="1.0" encoding="UTF-8"?>
<!-- An RSS or Atom feed as a web page. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:include href="rss.xsl"/>
  <xsl:include href="atom.xsl"/>
</xsl:stylesheet>

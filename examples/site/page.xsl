<?xml version="1.0" encoding="UTF-8"?>
<!-- The frame of the example pages. An importing stylesheet supplies $title and a rule for its root element. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" encoding="UTF-8" doctype-system="about:legacy-compat"/>

  <xsl:template match="/" name="page">
    <xsl:param name="content"><xsl:apply-templates/></xsl:param>
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="$title"/></title>
        <link rel="stylesheet" href="/site.css"/>
      </head>
      <body>
        <header>
          <a href="/">← All examples</a>
          <h1><xsl:value-of select="$title"/></h1>
        </header>
        <main><xsl:copy-of select="$content"/></main>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>

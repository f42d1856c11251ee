<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" version="1.0" encoding="ISO-8859-1" indent="yes"
      doctype-public="-//W3C//DTD HTML 4.01 Transitional//EN"/>
  <xsl:template match="/">
    <html>
      <head>
        <title>An old doctype and encoding</title>
        <style>p > b { color: red }</style>
      </head>
      <body>
        <xsl:for-each select="page/item"><p><xsl:value-of select="."/></p></xsl:for-each>
        <div><a href=" page?q={page/item[2]}">Link</a><input type="checkbox" checked="checked"/></div>
        <script>document.body.title = 1 &lt; 2 &amp;&amp; 'ran';</script>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>

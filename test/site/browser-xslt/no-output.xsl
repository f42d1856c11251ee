<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <html>
      <head><title>No xsl:output, so no doctype and indentation by default</title></head>
      <body>
        <table border="1">
          <xsl:for-each select="page/item">
            <xsl:sort select="@n" data-type="number" order="descending"/>
            <tr><td><xsl:number/></td><td><b><xsl:value-of select="."/></b><br/></td></tr>
          </xsl:for-each>
        </table>
        <ul><li><a href="a">One</a><a href="b">Two</a></li><li/></ul>
        <pre><b>a</b><i>b</i></pre>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>

<?xml-stylesheet type="text/xsl" href="xhtml.xsl"?>
<page><item n="2">Fish &amp; chips &lt; €5</item><item n="10">&lt;em>Crème&lt;/em></item></page>

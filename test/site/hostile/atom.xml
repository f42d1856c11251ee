<?xml version="1.0" encoding="UTF-8"?>
<!-- Every field tries to call attack(). -->
<feed xmlns="http://www.w3.org/2005/Atom">
  <title type="html">&lt;/title>&lt;script>attack()&lt;/script>&amp;lt;/title></title>
  <subtitle type="xhtml">
    <div xmlns="http://www.w3.org/1999/xhtml" onmouseover="attack()"><script>attack()</script>Words</div>
  </subtitle>
  <link href="&#10;javascript:attack()"/>
  <logo>javascript:attack()</logo>
  <entry xml:base="javascript:attack()//">
    <title>A base with a scheme</title>
    <link href="page"/>
    <content type="html">&lt;svg>&lt;style>&lt;/style>&lt;img src=x onerror=attack()></content>
  </entry>
  <entry xml:base="javascript:attack()">
    <title type="html">&lt;img src=x onerror=attack()>A base alone</title>
    <link href="#"/>
    <link rel="enclosure" href="vbscript:attack()" type="&lt;script>attack()&lt;/script>"/>
    <category term="x" label="&lt;script>attack()&lt;/script>"/>
    <content type="image/svg+xml"><svg xmlns="http://www.w3.org/2000/svg" onload="attack()"/></content>
  </entry>
</feed>

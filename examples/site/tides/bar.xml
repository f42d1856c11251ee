<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="xsl/page.xsl"?>
<tides station="bar">
  <day date="Tuesday 17 March">
    <low time="03:51" metres="1.1"/>
    <high time="10:02" metres="4.4"/>
    <low time="16:15" metres="0.9"/>
    <high time="22:26" metres="4.6"/>
  </day>
</tides>

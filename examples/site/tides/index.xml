<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="xsl/page.xsl"?>
<tides station="quay">
  <day date="Tuesday 17 March">
    <low time="04:12" metres="0.9"/>
    <high time="10:25" metres="4.8"/>
    <low time="16:37" metres="0.7"/>
    <high time="22:48" metres="5.0"/>
  </day>
  <day date="Wednesday 18 March">
    <low time="04:58" metres="0.6"/>
    <high time="11:09" metres="5.1"/>
    <low time="17:21" metres="0.4"/>
    <high time="23:30" metres="5.3"/>
  </day>
</tides>

<?xml version="1.0" encoding="UTF-8"?>
<!-- Every field tries to call attack(). -->
<rss version="2.0" xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:h="http://www.w3.org/1999/xhtml"
    xmlns:media="http://search.yahoo.com/mrss/">
  <channel>
    <title>&lt;/title>&lt;script>attack()&lt;/script></title>
    <link>javascript:attack()</link>
    <language>en" onclick="attack()</language>
    <description>&lt;img src=x onerror=attack()></description>
    <image><url>x" onerror="attack()</url></image>
    <item>
      <title><h:script>attack()</h:script>Elements</title>
      <link> JaVaScRiPt:attack()</link>
      <pubDate>"&gt;&lt;svg onload=attack()></pubDate>
      <author>&lt;script>attack()&lt;/script></author>
      <category>&lt;iframe src="javascript:attack()"></category>
      <description><h:img src="x" onerror="attack()"/><h:a href="javascript:attack()">link</h:a></description>
    </item>
    <item>
      <title>Split tags</title>
      <link>java&#9;script:attack()</link>
      <description><![CDATA[<<b>img src=x onerror=attack()> <scr<script></script>ipt>attack()</script> < <img src=x onerror=attack() ]]></description>
      <enclosure url="javascript:attack()//a.mp3" type="audio/mpeg" length="1"/>
    </item>
    <item>
      <title>References</title>
      <guid>javascript://%0Aattack()</guid>
      <content:encoded><![CDATA[&lt;img src=x onerror=attack()&gt; &#60;script>attack()&#60;/script> <a title=">" onclick=attack()>x</a><!--><script>attack()</script>-->]]></content:encoded>
      <media:thumbnail url="data:image/svg+xml,&lt;svg onload='attack()'/>"/>
    </item>
    <item>
      <title>Data</title>
      <link>data:text/html,&lt;script>attack()&lt;/script></link>
    </item>
  </channel>
</rss>

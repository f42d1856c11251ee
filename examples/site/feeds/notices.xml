<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <channel>
    <title>Example Harbour notices</title>
    <link>https://harbour.example/</link>
    <description>Works, closures and changes to lights and buoys.</description>
    <language>en</language>
    <item>
      <title>Dredging in the north channel</title>
      <link>https://harbour.example/notices/14</link>
      <pubDate>Mon, 16 Mar 2026 08:00:00 GMT</pubDate>
      <dc:creator>Harbour office</dc:creator>
      <category>Works</category>
      <category>North channel</category>
      <description><![CDATA[<p>A dredger will work between buoys 2 and 4 for <b>three weeks</b>.</p>
        <p>Pass on the side that shows two diamonds &amp; keep your speed under 4&nbsp;knots.</p>]]></description>
    </item>
    <item>
      <title>Fairway buoy back on station</title>
      <link>https://harbour.example/notices/13</link>
      <pubDate>Wed, 04 Mar 2026 14:30:00 GMT</pubDate>
      <dc:creator>Harbour office</dc:creator>
      <category>Buoys</category>
      <description>The buoy that broke adrift in February has a new mooring. Its light is unchanged.</description>
    </item>
    <item>
      <title>Summer hours at the fuel berth</title>
      <link>https://harbour.example/notices/12</link>
      <pubDate>Fri, 20 Feb 2026 09:15:00 GMT</pubDate>
      <category>Services</category>
      <description>From April the berth is open from 07:00 to 20:00, two hours either side of low water excepted.</description>
    </item>
  </channel>
</rss>

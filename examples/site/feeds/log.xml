<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en" xml:base="https://harbour.example/log/">
  <id>https://harbour.example/log/</id>
  <title>The lighthouse log</title>
  <subtitle>What was seen from the end of the breakwater.</subtitle>
  <link href="./"/>
  <updated>2026-03-15T06:40:00Z</updated>
  <author><name>Harbour office</name></author>
  <!-- An entry's text may be XHTML, escaped HTML or plain. -->
  <entry>
    <id>https://harbour.example/log/fog</id>
    <title>Fog until noon</title>
    <link href="fog"/>
    <updated>2026-03-15T06:40:00Z</updated>
    <category term="weather" label="Weather"/>
    <content type="xhtml">
      <div xmlns="http://www.w3.org/1999/xhtml">
        <p>Visibility fell below <em>fifty metres</em> at dawn, and the horn sounded for six hours.</p>
      </div>
    </content>
  </entry>
  <entry>
    <id>https://harbour.example/log/terns</id>
    <title>The terns are early</title>
    <link href="terns"/>
    <updated>2026-03-11T17:05:00Z</updated>
    <category term="birds" label="Birds"/>
    <summary type="html">About forty on the shingle&amp;#8202;&amp;mdash;&amp;#8202;a &lt;i&gt;fortnight&lt;/i&gt; sooner than last year.</summary>
  </entry>
</feed>

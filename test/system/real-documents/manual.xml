<?xml version="1.0"?>
<book xmlns:xi="http://www.w3.org/2001/XInclude">
  <title>The tide gauge</title>
  <chapter id="use">
    <title>Use</title>
    <para>Run <xref linkend="gauge"/> twice a day<indexterm><primary>tide</primary></indexterm>.</para>
    <sect1><title>Moorings</title><para>Café &amp; quay<footnote><para>At low water.</para></footnote>.</para></sect1>
    <sect1><title>Datum</title><para>See <xref linkend="use"/>.</para></sect1>
  </chapter>
  <reference>
    <title>Commands</title>
    <xi:include href="manual/gauge.xml"/>
  </reference>
  <index/>
</book>

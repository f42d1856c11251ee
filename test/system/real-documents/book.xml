<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE book [<!ENTITY port "Skarvik">]>
<book id="handbook" lang="en">
  <bookinfo>
    <title>The &port; Harbour Handbook</title>
    <corpauthor>The harbour office</corpauthor>
    <copyright><year>2024</year><year>2025</year><holder>&port; Harbour</holder></copyright>
    <abstract><para>Tides, berths &amp; dues.</para></abstract>
  </bookinfo>
  <preface id="preface">
    <title>Before you sail</title>
    <para>Read <xref linkend="tides"/> first, then <xref linkend="dues"/> and <xref linkend="approach"/>.<footnote><para>Or ask on channel 12.</para></footnote></para>
  </preface>
  <part id="at-sea">
    <title>At sea</title>
    <chapter id="tides">
      <title>Tides<indexterm><primary>tides</primary></indexterm></title>
      <sect1 id="springs">
        <title>Springs and neaps</title>
        <para>The range is <emphasis role="bold">4.2 m</emphasis> at springs<indexterm><primary>tides</primary><secondary>spring</secondary></indexterm> and <quote>about <quote>half</quote> that</quote> at neaps.<footnote id="datum"><para>Above chart datum.</para></footnote></para>
        <sect2>
          <title>The bar</title>
          <warning><para>Never cross on the ebb.<indexterm><primary>ebb</primary><see>tides</see></indexterm></para></warning>
          <sect3><title>Soundings</title><para>See <link linkend="springs">above</link>.<footnoteref linkend="datum"/></para></sect3>
        </sect2>
      </sect1>
      <sect1>
        <title>Coming in</title>
        <figure id="approach"><title>The approach</title><mediaobject><imageobject><imagedata fileref="approach.png" width="80%"/></imageobject><textobject><phrase>Two leading lights</phrase></textobject></mediaobject></figure>
        <procedure><step><para>Call the office.</para></step><step><para>Keep the lights in line.</para><substeps><step><para>Red over white.</para></step></substeps></step></procedure>
        <orderedlist numeration="lowerroman"><listitem><para>Fenders</para></listitem><listitem><para>Lines<indexterm><primary>Lines</primary></indexterm></para></listitem></orderedlist>
        <example><title>A call</title><programlisting>if (depth &lt; draught) {
  wait("flood");
}</programlisting></example>
      </sect1>
    </chapter>
  </part>
  <chapter id="ashore">
    <title>Ashore</title>
    <table id="dues" frame="all">
      <title>Dues, per night</title>
      <tgroup cols="3">
        <colspec colname="length" colwidth="2*"/><colspec colname="summer" align="right"/><colspec colname="winter" align="right"/>
        <thead><row><entry morerows="1">Length</entry><entry namest="summer" nameend="winter">Season</entry></row><row><entry>Summer</entry><entry>Winter</entry></row></thead>
        <tbody>
          <row><entry>Under 8 m</entry><entry>€12</entry><entry>€7<footnote><para>No water.</para></footnote></entry></row>
          <row><entry>Longer<indexterm><primary>dues</primary></indexterm></entry><entry>€20</entry><entry/></row>
        </tbody>
      </tgroup>
    </table>
    <variablelist><varlistentry><term><filename>berths.csv</filename></term><listitem><para>At <ulink url="https://example.org/berths?free=1&amp;quay=2"/>.</para></listitem></varlistentry></variablelist>
    <qandaset><qandaentry><question><para>May I dry out on the <glossterm linkend="hard">hard</glossterm>?</para></question><answer><para>Yes; see <citation>Pilot</citation>.</para></answer></qandaentry></qandaset>
  </chapter>
  <appendix><title>Signals</title><itemizedlist><listitem><para>One ball: closed.<indexterm><primary>ball</primary></indexterm><indexterm><primary>5 knots</primary></indexterm></para></listitem></itemizedlist></appendix>
  <glossary><glossentry id="hard"><glossterm>Hard</glossterm><glossdef><para>A firm foreshore.</para></glossdef></glossentry></glossary>
  <bibliography><biblioentry><abbrev>Pilot</abbrev><title>The Coast Pilot</title><pubdate>2021</pubdate></biblioentry></bibliography>
  <index/>
</book>

<tellico xmlns="http://periapsis.org/tellico/" syntaxVersion="11">
  <collection title="The office shelf" type="2">
    <fields>
      <field name="title" title="Title" category="General" type="1" format="1" flags="8"/>
      <field name="publisher" title="Publisher" category="General" type="1" format="0" flags="6"/>
      <field name="pub_year" title="Year" category="General" type="6" format="4" flags="2"/>
    </fields>
    <entry id="1"><title>Tide Tables</title><publisher>Harbour Press</publisher><pub_year>2025</pub_year></entry>
    <entry id="2"><title>Anchors &amp; Chains</title><publisher>Harbour Press</publisher><pub_year>1998</pub_year></entry>
    <entry id="3"><title>Knots</title></entry>
  </collection>
</tellico>

<schema xmlns="http://purl.oclc.org/dsdl/schematron">
  <title>Berths</title>
  <ns prefix="h" uri="urn:example:harbour"/>
  <let name="deepest" value="6"/>
  <pattern id="depths">
    <rule context="h:berth">
      <assert test="@depth &lt;= $deepest" diagnostics="why">The <name/> is too deep.</assert>
      <report test="not(h:vessel)">Berth <value-of select="@id"/> is free.</report>
    </rule>
    <rule context="h:vessel/@draught"><assert test=". &gt; 0">A draught is positive.</assert></rule>
  </pattern>
  <diagnostics><diagnostic id="why">The basin was dredged to <value-of select="$deepest"/> m.</diagnostic></diagnostics>
</schema>

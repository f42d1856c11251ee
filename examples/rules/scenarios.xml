<?xml version="1.0" encoding="UTF-8"?>
<!-- A configuration in the format of KoSIT's validator, with the harbour's own rules. docs/e-invoices.md has the real ones. -->
<scenarios xmlns="http://www.xoev.de/de/validator/framework/1/scenarios" frameworkVersion="1.0.0">
  <name>The harbour's invoices</name>
  <date>2026-03-16</date>
  <description><p>An example</p></description>
  <scenario>
    <name>a harbour invoice</name>
    <namespace prefix="i">urn:example:harbour:invoice</namespace>
    <namespace prefix="r">urn:example:harbour:report</namespace>
    <match>/i:invoice</match>
    <validateWithXmlSchema>
      <resource><name>the structure of an invoice</name><location>invoice.xsd</location></resource>
    </validateWithXmlSchema>
    <validateWithSchematron>
      <resource><name>the harbour's rules</name><location>rules.xsl</location></resource>
    </validateWithSchematron>
    <createReport>
      <resource><name>the report</name><location>report.xsl</location></resource>
    </createReport>
    <acceptMatch>not(/r:report/r:error)</acceptMatch>
  </scenario>
  <noScenarioReport>
    <resource><name>the report</name><location>report.xsl</location></resource>
  </noScenarioReport>
</scenarios>

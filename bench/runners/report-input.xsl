<?xml version="1.0" encoding="UTF-8"?>
<!-- For ScenarioRunner.java: the input of a scenario's report, for a document that has passed its XSD. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes"
    xmlns="http://www.xoev.de/de/validator/framework/1/createreportinput"
    xpath-default-namespace="http://www.xoev.de/de/validator/framework/1/scenarios">
  <xsl:param name="outputs"/>
  <xsl:param name="hash"/>
  <xsl:mode name="copy" on-no-match="shallow-copy"/>
  <xsl:template mode="copy" match="text()">{normalize-space()}</xsl:template>
  <xsl:template mode="copy" match="comment()"/>

  <xsl:template match="scenario">
    <createReportInput frameworkVersion="1.0.2">
      <engine><name>SAXON 9.9</name></engine>
      <timestamp>{current-dateTime()}</timestamp>
      <documentIdentification>
        <documentHash><hashAlgorithm>SHA-256</hashAlgorithm><hashValue>{$hash}</hashValue></documentHash>
        <documentReference>invoice.xml</documentReference>
      </documentIdentification>
      <xsl:apply-templates mode="copy" select="."/>
      <validationResultsWellformedness/>
      <validationResultsXmlSchema><xsl:apply-templates mode="copy" select="validateWithXmlSchema/resource"/></validationResultsXmlSchema>
      <xsl:for-each select="validateWithSchematron">
        <validationResultsSchematron>
          <xsl:apply-templates mode="copy" select="resource"/>
          <results><xsl:copy-of select="subsequence($outputs, position(), 1)"/></results>
        </validationResultsSchematron>
      </xsl:for-each>
    </createReportInput>
  </xsl:template>
</xsl:stylesheet>

<?xml version="1.0" encoding="UTF-8"?>
<!-- Its source holds the results of all the steps. The checked document is in the parameter input-document. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns="urn:example:harbour:report"
    xmlns:svrl="http://purl.oclc.org/dsdl/svrl" exclude-result-prefixes="svrl" expand-text="yes"
    xpath-default-namespace="http://www.xoev.de/de/validator/framework/1/createreportinput">
  <xsl:param name="input-document"/>

  <xsl:template match="/createReportInput">
    <report document="{documentIdentification/documentReference}" number="{$input-document/*/@number}">
      <xsl:if test="not(*:scenario)"><error>This is no harbour invoice.</error></xsl:if>
      <xsl:for-each select="*/xmlSyntaxError"><error line="{rowNumber}">{message}</error></xsl:for-each>
      <xsl:for-each select=".//svrl:failed-assert">
        <xsl:element name="{@flag}">{@id}: {svrl:text}</xsl:element>
      </xsl:for-each>
    </report>
  </xsl:template>
</xsl:stylesheet>

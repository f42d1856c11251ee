<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" exclude-result-prefixes="xs" expand-text="yes">
  <xsl:import href="../page.xsl"/>
  <xsl:param name="count" select="'10'"/>

  <!-- A parameter is a client's text, so it is checked. The 78th number is the last that a double holds exactly. -->
  <xsl:variable name="most" select="78"/>
  <xsl:variable name="length"
      select="if ($count castable as xs:integer) then max((1, min((xs:integer($count), $most)))) else 10"/>
  <xsl:variable name="title" select="'Fibonacci numbers'"/>

  <xsl:template name="numbers">
    <xsl:call-template name="page">
      <xsl:with-param name="content">
        <form action="/fibonacci">
          <label>How many? <input type="number" name="count" min="1" max="{$most}" value="{$length}"/></label>
          <button>Send by GET</button>
          <button formmethod="post">Send by POST</button>
        </form>
        <ol>
          <xsl:iterate select="1 to $length">
            <xsl:param name="previous" select="0"/>
            <xsl:param name="current" select="1"/>
            <li>{$current}</li>
            <xsl:next-iteration>
              <xsl:with-param name="previous" select="$current"/>
              <xsl:with-param name="current" select="$previous + $current"/>
            </xsl:next-iteration>
          </xsl:iterate>
        </ol>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>
</xsl:stylesheet>

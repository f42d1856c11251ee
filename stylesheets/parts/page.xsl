<?xml version="1.0" encoding="UTF-8"?>
<!-- The frame of the feed and sitemap pages, with their links and dates. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <!-- It shows any document whose root element the importing stylesheet has no rule for. -->
  <xsl:import href="../default.xsl"/>
  <!-- Again, because a site may have a default.xsl of its own. -->
  <xsl:import href="look.xsl"/>

  <!-- Applies mode "page" to the current element for the body. -->
  <xsl:template name="page">
    <xsl:param name="title"/>
    <xsl:param name="language"/>
    <html>
      <xsl:if test="normalize-space($language)">
        <xsl:attribute name="lang"><xsl:value-of select="normalize-space($language)"/></xsl:attribute>
      </xsl:if>
      <head>
        <!-- A second line of defence: nothing from the document becomes markup in the first place. -->
        <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; style-src 'unsafe-inline'; img-src *; media-src *; base-uri 'none'"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:copy-of select="$title"/></title>
        <style>
          <xsl:call-template name="applyxslt-look"/>
body:not(:has(table)) { --width: 44rem; }
header { display: flow-root; padding-block: 2.25rem; }
main { padding-top: .5rem; }
h1 { margin: .2rem 0 .4rem; font-size: clamp(1.6rem, 5vw, 2.25rem); line-height: 1.2; letter-spacing: -.02em; }
h2 { margin: 0; font-size: 1.2rem; line-height: 1.35; }
img { float: right; max-width: min(7rem, 25%); max-height: 7rem; margin: 0 0 .5rem 1.25rem; border-radius: .5rem; }
audio, video { display: block; width: 100%; margin-top: .75rem; }
article { display: flow-root; padding: 1.5rem 0; border-bottom: 1px solid var(--rule); }
article:last-child { border: 0; }
.kind { margin: 0; color: var(--amber); font-size: .75rem; font-weight: 700; letter-spacing: .1em;
  text-transform: uppercase; }
.note, .facts { color: var(--faint); font-size: .875rem; }
.note { margin-top: 1rem; }
.facts { margin-top: .2rem; }
.facts:empty { display: none; }
.facts > * + *::before { content: "·"; margin: 0 .5em; }
.topics { display: flex; flex-wrap: wrap; gap: .35rem; margin: .75rem 0 0; padding: 0; list-style: none; }
.topics li { padding: 0 .65em; border-radius: 1em; background: var(--band); color: var(--faint); font-size: .8rem; }
table { width: 100%; margin-top: 1rem; border-collapse: collapse; font-size: .9rem; }
summary { padding: .55rem 0; border-bottom: 1px solid var(--rule); font-size: .9rem; cursor: pointer; }
th, td { padding: .55rem 0 .55rem 1.5rem; border-bottom: 1px solid var(--rule); text-align: left; }
th { position: sticky; top: 0; background: var(--paper); color: var(--faint); font-size: .8rem; }
th:first-child, td:first-child { width: 100%; padding-left: 0; }
th + th, td + td { color: var(--faint); font-variant-numeric: tabular-nums; white-space: nowrap; }
@media (max-width: 40rem) {
  thead, td:empty { display: none; }
  tr { display: flex; flex-wrap: wrap; column-gap: 1rem; padding: .55rem 0; border-bottom: 1px solid var(--rule); }
  td { padding: 0; border: 0; }
  td + td { font-size: .8rem; }
  td[data-label]::before { content: attr(data-label) " "; } }
        </style>
      </head>
      <body>
        <xsl:apply-templates select="." mode="page"/>
      </body>
    </html>
  </xsl:template>

  <!-- Writes the attribute only for a relative or http(s) URL, so that none can name a scheme that runs script. -->
  <xsl:template name="url-attribute">
    <xsl:param name="name" select="'href'"/>
    <xsl:param name="url"/>
    <xsl:variable name="trimmed" select="normalize-space($url)"/>
    <xsl:variable name="scheme" select="translate(substring-before($trimmed, ':'), 'HTPS?#', 'htps//')"/>
    <xsl:if test="$trimmed and (not(contains($trimmed, ':')) or contains($scheme, '/')
        or $scheme = 'http' or $scheme = 'https')">
      <xsl:attribute name="{$name}"><xsl:value-of select="$trimmed"/></xsl:attribute>
    </xsl:if>
  </xsl:template>

  <!-- Shortens an RFC 3339 or RFC 822 date to "4 Mar 2026", and leaves any other as it is. -->
  <xsl:template name="date">
    <xsl:param name="date"/>
    <xsl:variable name="text" select="normalize-space($date)"/>
    <xsl:variable name="month" select="number(substring($text, 6, 2))"/>
    <xsl:variable name="rfc822"
        select="normalize-space(substring($text, string-length(substring-before($text, ',')) + 1 + contains($text, ',')))"/>
    <xsl:variable name="day" select="number(substring-before($rfc822, ' '))"/>
    <xsl:variable name="after-day" select="substring-after($rfc822, ' ')"/>
    <xsl:variable name="year" select="substring-before(concat(substring-after($after-day, ' '), ' '), ' ')"/>
    <span title="{$text}" dir="auto">
      <xsl:choose>
        <xsl:when test="translate(substring($text, 1, 10), '123456789', '000000000') = '0000-00-00'
            and $month >= 1 and $month &lt;= 12">
          <xsl:value-of select="concat(number(substring($text, 9, 2)), ' ',
              substring('JanFebMarAprMayJunJulAugSepOctNovDec', 3 * $month - 2, 3), ' ', substring($text, 1, 4))"/>
        </xsl:when>
        <xsl:when test="$day > 0 and $year > 0">
          <xsl:value-of select="concat($day, ' ', substring-before($after-day, ' '), ' ', $year)"/>
        </xsl:when>
        <xsl:otherwise><xsl:value-of select="$text"/></xsl:otherwise>
      </xsl:choose>
    </span>
  </xsl:template>
</xsl:stylesheet>

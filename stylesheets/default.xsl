<?xml version="1.0" encoding="UTF-8"?>
<!--
  A readable, collapsible view of any XML document. It uses no script and loads nothing, because it is also served
  under "Content-Security-Policy: sandbox".
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="parts/look.xsl"/>
  <xsl:output method="html" encoding="UTF-8" doctype-system="about:legacy-compat" indent="no"/>

  <!-- Browsers stop nesting HTML at 512 levels, so deeper elements run on as plain markup. -->
  <xsl:variable name="deepest-fold" select="100"/>
  <xsl:variable name="deepest-indent" select="16"/>
  <xsl:variable name="elements" select="count(//*)"/>
  <!-- Browsers do not lay out what is collapsed, so a large document opens quickly if only its start is expanded. -->
  <xsl:variable name="is-large" select="$elements > 5000"/>
  <xsl:variable name="open-siblings" select="10"/>
  <xsl:variable name="shown-siblings" select="200"/>
  <xsl:variable name="most-groups" select="50"/>
  <xsl:variable name="longest-line" select="100"/>
  <xsl:variable name="longest-block" select="2000"/>

  <xsl:template match="/*">
    <html>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="name()"/> · XML document</title>
        <style>
          <xsl:call-template name="applyxslt-look"/>
:root { --width: 100%; --indent: 2.5ch; }
header { display: flex; flex-wrap: wrap; align-items: baseline; gap: .1rem 1rem; padding-block: .9rem;
  font-size: .875rem; }
h1 { font-size: 1.15rem; }
header span { color: var(--faint); }
header span:last-child { margin-left: auto; }
main { padding: 1.25rem 1.5rem 3rem 2.5rem; font: .875rem/1.65 var(--mono); }
main > span, .children > span { display: block; padding-left: 2ch; text-indent: -2ch; }
summary { position: relative; display: block; padding-left: 2ch; text-indent: -2ch; border-radius: 3px;
  cursor: pointer; }
summary::-webkit-details-marker { display: none; }
summary:hover { background: var(--band); }
summary::before { content: ""; position: absolute; left: -1.6ch; top: .55em; border: .3em solid transparent;
  border-left: .42em solid var(--faint); border-right: 0; }
[open] > summary::before { rotate: 90deg; }
details { text-indent: 0; }
details:not([open]) > summary::after, summary[data-range]::after { padding: 0 1ch; border: 1px solid var(--rule);
  border-radius: 1em; color: var(--faint); font-size: .8em; white-space: nowrap; }
details:not([open]) > summary:not([data-range])::after { content: "…" attr(data-size); margin-left: 1ch; }
summary[data-range]::after { content: attr(data-range); }
details > div { margin-left: .5ch; padding-left: calc(var(--indent) - .5ch); border-left: 1px solid var(--rule); }
summary:hover + div { border-color: var(--blue); }
.deep > div { margin: 0; padding: 0; border: 0; }
.prose { max-width: 110ch; }
.prose > span { white-space: normal; }
.verbatim, .verbatim > span, .children > span, .comment, .instruction { white-space: pre-wrap; }
b, i, u { font: inherit; text-decoration: none; unicode-bidi: isolate; }
b { color: var(--blue); }
i { color: var(--amber); }
u { color: var(--green); }
.namespace, .instruction { color: var(--violet); }
.comment { color: var(--faint); font-style: italic; }
@media (max-width: 40rem) {
  :root { --indent: 1.6ch; }
  header { padding: .75rem; }
  header span:last-child { margin-left: 0; }
  main { padding: .75rem .75rem 2rem 1.5rem; font-size: .8125rem; } }
        </style>
      </head>
      <body>
        <header>
          <h1><xsl:value-of select="name()"/></h1>
          <xsl:if test="namespace-uri()">
            <span><xsl:value-of select="namespace-uri()"/></span>
          </xsl:if>
          <span>
            <xsl:text>XML document, </xsl:text>
            <xsl:value-of select="format-number($elements, '#,##0')"/>
            <xsl:text> element</xsl:text>
            <xsl:if test="*">s</xsl:if>
          </span>
        </header>
        <main translate="no">
          <xsl:apply-templates select="/node()" mode="view"/>
        </main>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="*" mode="view">
    <xsl:param name="depth" select="0"/>
    <xsl:param name="in-prose" select="false()"/>
    <!-- The parent's namespaces, each as " prefix=uri ", so that finding new ones takes no search of the tree. -->
    <xsl:param name="scope" select="' xml=http://www.w3.org/XML/1998/namespace '"/>
    <xsl:variable name="has-text" select="boolean(text()[normalize-space()])"/>
    <xsl:choose>
      <xsl:when test="$depth > $deepest-fold">
        <xsl:call-template name="run-on">
          <xsl:with-param name="depth" select="$depth"/>
          <xsl:with-param name="scope" select="$scope"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:when test="($in-prose and $has-text)
          or (not(*) and not(node()[2]) and string-length() &lt;= $longest-line and not(contains(., '&#10;')))">
        <span>
          <xsl:call-template name="run-on">
            <xsl:with-param name="depth" select="$depth"/>
            <xsl:with-param name="scope" select="$scope"/>
          </xsl:call-template>
        </span>
      </xsl:when>
      <xsl:otherwise>
        <xsl:call-template name="fold">
          <xsl:with-param name="depth" select="$depth"/>
          <xsl:with-param name="scope" select="$scope"/>
          <xsl:with-param name="has-text" select="$has-text"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="run-on">
    <xsl:param name="depth"/>
    <xsl:param name="scope"/>
    <xsl:call-template name="start-tag">
      <xsl:with-param name="scope" select="$scope"/>
    </xsl:call-template>
    <xsl:if test="node()">
      <xsl:call-template name="content">
        <xsl:with-param name="nodes" select="node()"/>
        <xsl:with-param name="depth" select="$depth"/>
        <xsl:with-param name="in-prose" select="true()"/>
      </xsl:call-template>
      <b>&lt;/<xsl:value-of select="name()"/>></b>
    </xsl:if>
  </xsl:template>

  <xsl:template name="fold">
    <xsl:param name="depth"/>
    <xsl:param name="scope"/>
    <xsl:param name="has-text"/>
    <details>
      <xsl:if test="not($is-large) or position() &lt;= $open-siblings or $depth = 0">
        <xsl:attribute name="open">open</xsl:attribute>
      </xsl:if>
      <xsl:if test="$depth > $deepest-indent">
        <xsl:attribute name="class">deep</xsl:attribute>
      </xsl:if>
      <summary>
        <xsl:if test="not($has-text) and *[2]">
          <xsl:attribute name="data-size">
            <xsl:value-of select="concat(' ', format-number(count(*), '#,##0'), ' elements')"/>
          </xsl:attribute>
        </xsl:if>
        <xsl:call-template name="start-tag">
          <xsl:with-param name="scope" select="$scope"/>
        </xsl:call-template>
      </summary>
      <div>
        <xsl:attribute name="class">
          <xsl:choose>
            <xsl:when test="$depth >= $deepest-fold">prose</xsl:when>
            <xsl:when test="not($has-text)">children</xsl:when>
            <xsl:when test="not(*) or @xml:space = 'preserve'">verbatim</xsl:when>
            <xsl:otherwise>prose</xsl:otherwise>
          </xsl:choose>
        </xsl:attribute>
        <xsl:call-template name="content">
          <xsl:with-param name="nodes" select="node()[$has-text or not(self::text())]"/>
          <xsl:with-param name="depth" select="$depth"/>
          <xsl:with-param name="in-prose" select="$has-text"/>
        </xsl:call-template>
      </div>
      <b>&lt;/<xsl:value-of select="name()"/>></b>
    </details>
  </xsl:template>

  <xsl:template name="content">
    <xsl:param name="nodes"/>
    <xsl:param name="depth"/>
    <xsl:param name="in-prose"/>
    <xsl:variable name="scope">
      <xsl:if test="*">
        <xsl:for-each select="namespace::*[string()]">
          <xsl:value-of select="concat(' ', name(), '=', ., ' ')"/>
        </xsl:for-each>
      </xsl:if>
    </xsl:variable>
    <xsl:variable name="count" select="count($nodes)"/>
    <xsl:variable name="is-long" select="$is-large and $count > $shown-siblings and not($in-prose)"/>
    <xsl:apply-templates select="$nodes[not($is-long) or position() &lt;= $shown-siblings]" mode="view">
      <xsl:with-param name="depth" select="$depth + 1"/>
      <xsl:with-param name="in-prose" select="$in-prose"/>
      <xsl:with-param name="scope" select="string($scope)"/>
    </xsl:apply-templates>
    <xsl:if test="$is-long">
      <xsl:variable name="size" select="$shown-siblings * ceiling($count div $shown-siblings div $most-groups)"/>
      <xsl:for-each select="$nodes[position() &lt;= ceiling(($count - $shown-siblings) div $size)]">
        <xsl:variable name="before" select="$shown-siblings + (position() - 1) * $size"/>
        <xsl:variable name="group" select="$nodes[position() > $before and position() &lt;= $before + $size]"/>
        <details>
          <summary
              data-range="{format-number($before + 1, '#,##0')} to {format-number($before + count($group), '#,##0')}"/>
          <div class="children">
            <xsl:apply-templates select="$group" mode="view">
              <xsl:with-param name="depth" select="$depth + 2"/>
              <xsl:with-param name="scope" select="string($scope)"/>
            </xsl:apply-templates>
          </div>
        </details>
      </xsl:for-each>
    </xsl:if>
  </xsl:template>

  <xsl:template name="start-tag">
    <xsl:param name="scope"/>
    <b>
      <xsl:value-of select="concat('&lt;', name())"/>
      <xsl:for-each select="namespace::*[string()][not(contains($scope, concat(' ', name(), '=', ., ' ')))]">
        <xsl:sort select="name()"/>
        <i class="namespace"> xmlns<xsl:if test="name()">:</xsl:if><xsl:value-of select="name()"/>=</i>
        <u>"<xsl:value-of select="."/>"</u>
      </xsl:for-each>
      <xsl:if test="not(namespace-uri()) and contains($scope, ' =')">
        <i class="namespace"> xmlns=</i>
        <u>""</u>
      </xsl:if>
      <xsl:for-each select="@*">
        <i><xsl:value-of select="concat(' ', name(), '=')"/></i>
        <u>"<xsl:value-of select="."/>"</u>
      </xsl:for-each>
      <xsl:if test="not(node())">/</xsl:if>
      <xsl:text>></xsl:text>
    </b>
  </xsl:template>

  <!-- A block of text loses the indentation of its first line, as the outline has its own. -->
  <xsl:template match="*[not(node()[2] or @xml:space = 'preserve')]/text()[starts-with(., '&#10;')]" mode="view">
    <xsl:variable name="margin" select="substring-before(., substring(normalize-space(), 1, 1))"/>
    <xsl:choose>
      <xsl:when test="not($margin) or contains(substring($margin, 2), '&#10;') or string-length() > $longest-block">
        <xsl:value-of select="."/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:call-template name="lines">
          <xsl:with-param name="text" select="substring-after(., $margin)"/>
          <xsl:with-param name="indent" select="substring($margin, 2)"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="lines">
    <xsl:param name="text"/>
    <xsl:param name="indent"/>
    <xsl:variable name="rest" select="substring-after($text, '&#10;')"/>
    <xsl:value-of select="substring-before(concat($text, '&#10;'), '&#10;')"/>
    <xsl:if test="normalize-space($rest)">
      <xsl:text>&#10;</xsl:text>
      <xsl:call-template name="lines">
        <xsl:with-param name="text" select="substring($rest, 1 + string-length($indent) * starts-with($rest, $indent))"/>
        <xsl:with-param name="indent" select="$indent"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <xsl:template match="comment()" mode="view">
    <span class="comment">&lt;!--<xsl:value-of select="."/>--></span>
  </xsl:template>

  <xsl:template match="processing-instruction()" mode="view">
    <span class="instruction">
      <xsl:value-of select="concat('&lt;?', name(), substring(' ', 1, string-length()), ., '?>')"/>
    </span>
  </xsl:template>
</xsl:stylesheet>

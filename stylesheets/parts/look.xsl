<?xml version="1.0" encoding="UTF-8"?>
<!--
  The colours, type and frame of every page that applyxslt makes. Each page adds only its own layout. The server takes
  the CDATA section for its error pages, its reports and the workbench.
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template name="applyxslt-look"><![CDATA[
:root { color-scheme: light dark; --width: 62rem;
  --sans: system-ui, sans-serif; --mono: ui-monospace, Menlo, Consolas, monospace;
  --paper: #fcfcfa; --band: #f1f2ee; --ink: #1d2327; --faint: #5c666d; --rule: #dcdfd9;
  --blue: #0b5cad; --amber: #8f5400; --green: #0d6e4b; --violet: #7a3fb0; --red: #bd2429; }
@media (prefers-color-scheme: dark) { :root {
  --paper: #14181b; --band: #1d2327; --ink: #e4e7e4; --faint: #9ca7ae; --rule: #323b41;
  --blue: #7db9f5; --amber: #f0b273; --green: #84d6ac; --violet: #c9a5f0; --red: #ff8a85; } }
body { margin: 0; background: var(--paper); color: var(--ink); font: 1rem/1.6 var(--sans); overflow-wrap: anywhere; }
header, main, footer { padding: 1.5rem max(1.25rem, (100% - var(--width)) / 2); }
header { background: var(--band); border-bottom: 1px solid var(--rule); }
footer { padding-top: 0; color: var(--faint); font-size: .875rem; }
h1 { margin: 0; font-size: clamp(1.3rem, 5vw, 1.6rem); line-height: 1.25; }
p { margin: .4rem 0 0; }
a[href] { color: var(--blue); text-decoration: none; }
a[href]:hover { text-decoration: underline; }
code, pre, textarea { font: .8125rem/1.65 var(--mono); }
]]></xsl:template>
</xsl:stylesheet>

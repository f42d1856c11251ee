// XSLT 1.0 §2 and §15: the forms of a stylesheet, imports, includes, forwards compatibility and fallback.

import { BARE_XML, type Case, module, root, rule, value, XSL } from '../case.js';

const imports = (...names) => names.map((name) => `<xsl:import href="${name}.xsl"/>`).join('');
const later = (body, top = '') => module(BARE_XML + top + root(body), '7.0');

export const modules: Case[] = [
  {
    name: 'precedence beats priority',
    top: imports('a') + rule('*', 'main', 'priority="-9"'),
    files: { 'a.xsl': module(rule('doc', 'a', 'priority="9"')) },
    gives: 'main',
  },
  {
    name: 'a later import, with all that it imports, beats an earlier one',
    top: imports('a', 'b'),
    files: {
      'a.xsl': module(rule('doc', 'a')),
      'b.xsl': module(imports('c')),
      'c.xsl': module(rule('*', 'c')),
    },
    gives: 'c',
  },
  {
    name: 'an included module has the precedence of its includer',
    top: `<xsl:include href="a.xsl"/>${rule('*', 'main')}`,
    files: { 'a.xsl': module(rule('doc', 'a')) },
    gives: 'a',
  },
  {
    name: 'xsl:apply-imports keeps the mode, and ends in the built-in rule',
    top: imports('a') + rule('doc', '(<xsl:apply-imports/>)', 'mode="m"'),
    body: '<xsl:apply-templates mode="m"/>',
    files: { 'a.xsl': module(rule('doc', '[<xsl:apply-imports/>]', 'mode="m"') + rule('doc', 'no')) },
    xml: '<doc>text</doc>',
    gives: '([text])',
  },
  {
    name: 'xsl:apply-imports sees only what its own module imports',
    differs: 'libxslt tries every rule of lower precedence, against XSLT 1.0 §5.6',
    top: imports('a', 'b'),
    files: { 'a.xsl': module(rule('doc', 'a')), 'b.xsl': module(rule('doc', '[<xsl:apply-imports/>]')) },
    xml: '<doc>text</doc>',
    gives: '[text]',
  },
  {
    name: 'xsl:apply-imports in a named template goes by the current rule',
    top: `${imports('a')}${rule('doc', '<xsl:call-template name="t"/>')}<xsl:template name="t">(<xsl:apply-imports/>)</xsl:template>`,
    files: { 'a.xsl': module(rule('doc', 'a')) },
    gives: '(a)',
  },
  {
    name: 'named templates, variables and attribute sets are overridden, for the imported module too',
    top: `${imports('a')}<xsl:variable name="v" select="'main'"/><xsl:template name="t">main</xsl:template>
      <xsl:attribute-set name="s"><xsl:attribute name="x">main</xsl:attribute></xsl:attribute-set>`,
    files: {
      'a.xsl': module(`<xsl:param name="v" select="'a'"/><xsl:template name="t">a</xsl:template>
        <xsl:attribute-set name="s"><xsl:attribute name="x">a</xsl:attribute><xsl:attribute name="y">a</xsl:attribute></xsl:attribute-set>
        ${root('<e xsl:use-attribute-sets="s" z="{$v}"><xsl:call-template name="t"/></e>')}`),
    },
    gives: '<e x="main" y="a" z="main">main</e>',
  },
  {
    name: 'xsl:output merges across modules',
    top: imports('a'),
    output: 'omit-xml-declaration="yes" doctype-system="main.dtd"',
    body: '<e>x</e>',
    files: { 'a.xsl': module('<xsl:output doctype-system="a.dtd" doctype-public="a"/>') },
    gives: '<!DOCTYPE e PUBLIC "a" "main.dtd">\n<e>x</e>',
  },
  {
    name: 'references resolve against the module that holds them',
    top: imports('lib/a'),
    files: {
      'lib/a.xsl': module('<xsl:include href="../other/b.xsl"/>'),
      'other/b.xsl': module(root(value("document('data.xml')"))),
      'other/data.xml': '<d>found</d>',
    },
    gives: 'found',
  },
  {
    name: 'xsl:transform, under any prefix',
    xsl: '<transform version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform"><output method="text"/><template match="doc">ok</template></transform>',
    gives: 'ok',
  },
  {
    name: 'a simplified stylesheet',
    xsl: `<html xsl:version="1.0" ${XSL}><p title="{name(*)}">${value('1 + 1')}</p></html>`,
    gives: '<html><p title="doc">2</p></html>',
  },
  {
    name: 'top-level elements of other namespaces are data',
    top: '<d:list xmlns:d="urn:d"><xsl:nonsense/>kept</d:list>',
    body: value("document('')/*/*[local-name() = 'list']"),
    gives: 'kept',
  },
  {
    name: 'a later version may hold unknown declarations, and unknown instructions that are not reached',
    xsl: later('ok<xsl:if test="false()"><xsl:novelty/></xsl:if>', '<xsl:novel-declaration/>'),
    gives: 'ok',
    warns: ['XTDE1450'],
  },
  {
    name: 'every xsl:fallback of an unknown instruction runs',
    xsl: later('<xsl:novelty>no<xsl:fallback>1</xsl:fallback><xsl:fallback>2</xsl:fallback></xsl:novelty>'),
    gives: '12',
  },
  {
    name: 'xsl:fallback in an extension element',
    body: '<my:thing><xsl:fallback>instead</xsl:fallback></my:thing>',
    gives: 'instead',
  },
  {
    name: 'xsl:fallback in a known instruction does nothing',
    body: '<xsl:if test="1">a<xsl:fallback>b</xsl:fallback></xsl:if>',
    gives: 'a',
  },
  {
    name: 'a test of the version guards later instructions',
    xsl: later(`<xsl:choose><xsl:when test="system-property('xsl:version') >= 2"><xsl:sequence select="1"/></xsl:when>
      <xsl:otherwise>old</xsl:otherwise></xsl:choose>`),
    gives: 'old',
  },
];

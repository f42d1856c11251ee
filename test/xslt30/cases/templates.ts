import { type Case, module } from '../case.js';

const builtIn = (action, gives): Case => ({
  name: `on-no-match="${action}"`,
  xml: '<a b="1">t<c>u</c></a>',
  top: `<xsl:mode on-no-match="${action}"/><xsl:template match="c">[{position()}/{last()}]</xsl:template>`,
  gives,
});

export const templates: Case[] = [
  builtIn('text-only-copy', 't[2/2]'),
  builtIn('shallow-copy', '<a b="1">t[2/2]</a>'),
  builtIn('deep-copy', '<a b="1">t<c>u</c></a>'),
  builtIn('shallow-skip', '[2/2]'),
  builtIn('deep-skip', ''),
  {
    name: 'both sides of except start from one node',
    top: '<xsl:template match="descendant::i except child::i">[{.}]</xsl:template>',
    gives: '[x][y][z]',
    differs: 'it matches each side by itself, which the W3C suite does not allow',
  },
  {
    name: 'rules for values',
    top: '<xsl:template match=".[. instance of xs:integer]">({.})</xsl:template>',
    body: `<xsl:apply-templates select="1, 'a', [2, 'b']"/>`,
    gives: '(1)a(2)b',
  },
  {
    name: 'xsl:next-match goes down the priorities',
    top: `<xsl:template match="i[@g = 'b']" priority="2">A<xsl:next-match><xsl:with-param name="p" select="1"/></xsl:next-match></xsl:template><xsl:template match="i"><xsl:param name="p" select="0"/>B{$p}{last()}<xsl:next-match/></xsl:template>`,
    gives: 'B03xAB13yB03z',
  },
  {
    name: 'xsl:apply-imports sees only what its module imports',
    files: {
      'a.xsl': module('<xsl:template match="l">a</xsl:template>'),
      'b.xsl': module('<xsl:template match="l">b<xsl:apply-imports/>|<xsl:next-match/></xsl:template>'),
    },
    top: '<xsl:import href="a.xsl"/><xsl:import href="b.xsl"/><xsl:template match="l"><xsl:call-template name="t"/></xsl:template><xsl:template name="t"><xsl:apply-imports/></xsl:template>',
    gives: 'bxyz|a',
  },
  {
    name: '#all and #current',
    top: '<xsl:template match="l" mode="#all"><xsl:call-template name="t"/></xsl:template><xsl:template name="t"><xsl:apply-templates select="i[1]" mode="#current"/></xsl:template><xsl:template match="i" mode="m">m</xsl:template>',
    body: '<xsl:apply-templates/><xsl:apply-templates mode="m"/><o xsl:default-mode="m"><xsl:apply-templates/></o>',
    gives: 'xm<o>m</o>',
  },
  {
    name: 'tunnel parameters pass every template',
    top: '<xsl:template match="i"><xsl:call-template name="t"><xsl:with-param name="q" select="." tunnel="yes"/></xsl:call-template></xsl:template><xsl:template name="t"><xsl:param name="p" tunnel="yes"/><xsl:param name="q" tunnel="yes"/><xsl:param name="r" tunnel="yes" select="0"/>{$p}{$q}{$r}</xsl:template>',
    body: '<xsl:apply-templates><xsl:with-param name="p" select="1" tunnel="yes"/><xsl:with-param name="r" select="9"/></xsl:apply-templates>',
    gives: '1x01y01z0',
  },
  {
    name: 'parameters are converted, and defaults see earlier ones',
    top: '<xsl:template name="t"><xsl:param name="a" as="xs:double"/><xsl:param name="b" as="xs:integer?" select="xs:integer($a) + 1"/>{$a instance of xs:double, $b};</xsl:template>',
    body: '<xsl:call-template name="t"><xsl:with-param name="a" select="//i[1]/@n"/></xsl:call-template><xsl:call-template name="t"><xsl:with-param name="a" select="1"/><xsl:with-param name="b" select="()"/></xsl:call-template>',
    gives: 'true 4;true;',
  },
  {
    name: 'the position reaches a template through others',
    top: '<xsl:template match="i"><xsl:call-template name="a"/></xsl:template><xsl:template name="a"><xsl:param name="n" select="1"/><xsl:choose><xsl:when test="$n"><xsl:call-template name="a"><xsl:with-param name="n" select="0"/></xsl:call-template></xsl:when><xsl:otherwise><xsl:call-template name="b"/></xsl:otherwise></xsl:choose></xsl:template><xsl:template name="b">{position()}{last()};</xsl:template>',
    gives: '13;23;33;',
  },
  {
    name: 'a typed template',
    top: '<xsl:template match="i" as="xs:integer"><xsl:value-of select="@n"/></xsl:template>',
    body: '<xsl:variable name="v" as="item()*"><xsl:apply-templates select="//i"/></xsl:variable>{$v instance of xs:integer+, sum($v)}',
    gives: 'true 15',
  },
  {
    name: 'xsl:context-item',
    top: '<xsl:template name="t"><xsl:context-item as="xs:double" use="required"/>{. div 2}</xsl:template>',
    body: '<xsl:for-each select="3e0"><xsl:call-template name="t"/></xsl:for-each>',
    gives: '1.5',
  },
];

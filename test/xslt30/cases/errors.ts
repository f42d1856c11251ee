import { type Case, module } from '../case.js';

const inBody = (rows: [code: string, body: string, top?: string][]) =>
  rows.map<Case>(([fails, body, top]) => ({ name: `${fails}: ${body || top}`, body, top, fails }));

const staticErrors = inBody([
  ['XTSE0010', '<xsl:if/>'],
  ['XTSE0010', '<xsl:choose><xsl:otherwise/></xsl:choose>'],
  ['XTSE0010', '<o/><xsl:param name="p"/>'],
  ['XTSE0010', '<xsl:switch/>'],
  ['XTSE0020', '<xsl:number level="all"/>'],
  ['XTSE0080', '', '<xsl:template name="xs:t"/>'],
  ['XTSE0090', '<xsl:text colour="red"/>'],
  ['XTSE0260', '<xsl:copy-of select="."><o/></xsl:copy-of>'],
  ['XTSE0280', '<xsl:call-template name="q:t"/>'],
  ['XTSE0340', '', '<xsl:template match="a + b"/>'],
  ['XTSE0370', '<o a="}"/>'],
  ['XTSE0545', '', '<xsl:mode on-no-match="fail"/><xsl:mode on-no-match="deep-copy"/>'],
  ['XTSE0620', '<xsl:variable name="v" select="1">1</xsl:variable>'],
  ['XTSE0630', '', '<xsl:variable name="v"/><xsl:param name="v"/>'],
  ['XTSE0650', '<xsl:call-template name="t"/>'],
  [
    'XTSE0680',
    '<xsl:call-template name="t"><xsl:with-param name="p"/></xsl:call-template>',
    '<xsl:template name="t"/>',
  ],
  [
    'XTSE0690',
    '<xsl:call-template name="t"/>',
    '<xsl:template name="t"><xsl:param name="p" required="yes"/></xsl:template>',
  ],
  ['XTSE0720', '<o xsl:use-attribute-sets="s"/>', '<xsl:attribute-set name="s" use-attribute-sets="s"/>'],
  ['XTSE0808', '<o xsl:exclude-result-prefixes="q"/>'],
  ['XTSE1080', '<xsl:for-each-group select="*"/>'],
  ['XTSE1300', '', '<xsl:decimal-format decimal-separator=","/>'],
  ['XTSE1560', '', '<xsl:output indent="yes"/><xsl:output indent="no"/>'],
  ['XTSE1600', '', '<xsl:character-map name="m" use-character-maps="m"/>'],
  ['XTSE3120', '<xsl:iterate select="*"><xsl:break/><o/></xsl:iterate>'],
  ['XPST0008', '<xsl:if test="*"><xsl:variable name="v"/></xsl:if>{$v}'],
  ['XPST0017', '{f:none()}'],
]);

const dynamicErrors = inBody([
  ['XTDE0410', `<o>x<xsl:attribute name="{name(*)}"/></o>`],
  ['XTDE0450', '<o><xsl:sequence select="map{}"/></o>'],
  [
    'XTDE0540',
    '<xsl:apply-templates mode="m"/>',
    '<xsl:mode name="m" on-multiple-match="fail"/><xsl:template match="l" mode="m"/><xsl:template match="l" mode="m"/>',
  ],
  ['XTDE0555', '<xsl:apply-templates mode="m"/>', '<xsl:mode name="m" on-no-match="fail"/>'],
  [
    'XTDE0560',
    '<xsl:for-each select="*"><xsl:call-template name="t"/></xsl:for-each>',
    '<xsl:template name="t"><xsl:next-match/></xsl:template>',
  ],
  [
    'XTDE0640',
    '{$a}',
    '<xsl:variable name="a" select="f:a(/)"/><xsl:function name="f:a"><xsl:param name="n"/><xsl:sequence select="$n/*[$a]"/></xsl:function>',
  ],
  [
    'XTDE0700',
    '<xsl:apply-templates/>',
    '<xsl:template match="l"><xsl:param name="p" as="xs:integer"/>{$p}</xsl:template>',
  ],
  ['XTDE0820', '<xsl:element name="{//@n}"/>'],
  ['XTDE1030', `<xsl:perform-sort select="count(*), name(*)"><xsl:sort/></xsl:perform-sort>`],
  ['XTDE1061', '<xsl:apply-templates/>', '<xsl:template match="l">{current-group()}</xsl:template>'],
  [
    'XTDE1480',
    '<xsl:variable name="v"><xsl:apply-templates/></xsl:variable>{$v}',
    '<xsl:template match="l"><xsl:result-document href="r.xml"/></xsl:template>',
  ],
  [
    'XTDE2220',
    '<xsl:merge><xsl:merge-source select="//i"><xsl:merge-key select="+@n"/></xsl:merge-source><xsl:merge-action>{.}</xsl:merge-action></xsl:merge>',
  ],
  [
    'XTDE3365',
    '<xsl:variable name="m" as="map(*)"><xsl:map><xsl:sequence select="//@g ! map{.: 1}"/></xsl:map></xsl:variable>{map:size($m)}',
  ],
  ['XTMM9000', '<xsl:message terminate="{exists(*)}"/>'],
  [
    'XTTE0505',
    '<xsl:apply-templates/>',
    '<xsl:template match="l" as="element()"><xsl:copy-of select="*"/></xsl:template>',
  ],
  ['XTTE0570', '<xsl:variable name="v" as="element()" select="//i"/>{$v}'],
  [
    'XTTE0780',
    '{f:one(//i)}',
    '<xsl:function name="f:one" as="node()"><xsl:param name="n"/><xsl:sequence select="$n"/></xsl:function>',
  ],
  ['XTTE1020', '<xsl:for-each select="//*"><xsl:sort select="@*"/>{.}</xsl:for-each>'],
]);

export const errors: Case[] = [
  ...staticErrors,
  ...dynamicErrors,
  {
    name: 'a module imports itself',
    files: { 'a.xsl': module('<xsl:import href="main.xsl"/>') },
    top: '<xsl:import href="a.xsl"/>',
    fails: 'XTSE0210',
  },
  {
    name: 'xsl:try takes back what failed',
    body: `<o><xsl:try><a/>{1 idiv count(none)}<xsl:catch errors="err:FORG0001">no</xsl:catch><xsl:catch errors="*:FOAR0001">{local-name-from-QName($err:code)}</xsl:catch></xsl:try></o>`,
    gives: '<o>FOAR0001</o>',
  },
  {
    name: 'an error keeps its value and passes a catch that does not fit',
    body: `<xsl:try><xsl:try select="error(xs:QName('f:e'), 'why', //@n)"><xsl:catch errors="err:*"/></xsl:try><xsl:catch>{$err:description, $err:value}</xsl:catch></xsl:try>`,
    gives: 'why 3 10 2',
  },
  {
    name: 'a message that terminates is caught',
    body: `<xsl:try><xsl:message terminate="yes" error-code="f:stop">no</xsl:message><xsl:catch errors="f:stop">caught</xsl:catch></xsl:try>`,
    gives: 'caught',
  },
  {
    name: "a global variable's error is not caught",
    top: '<xsl:variable name="v" select="1 idiv count(none)"/>',
    body: '<xsl:try>{$v}<xsl:catch/></xsl:try>',
    fails: 'FOAR0001',
  },
  {
    name: "an outer variable's error is not caught",
    body: '<xsl:variable name="v" select="1 idiv count(none)"/><xsl:try>{$v}<xsl:catch/></xsl:try>',
    fails: 'FOAR0001',
  },
  {
    name: 'text without escaping survives xsl:try',
    body: `<o><xsl:try><xsl:text disable-output-escaping="yes">&lt;b/></xsl:text><xsl:catch/></xsl:try></o>`,
    gives: '<o><b/></o>',
    differs: 'it escapes the text, which the W3C suite does not allow',
  },
];

// What the fuzzer starts from, and the words that it inserts.

import { filesOf } from '../xslt30/case.js';
import { casesByTopic } from '../xslt30/cases/index.js';
import { words } from './words.js';

export { answer, multipart, postedStylesheet } from './http-seeds.js';
export * from './wrapper-seeds.js';
export * from './xpath31-seeds.js';

export const DOCUMENT = `<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="shop.xsl"?>
<shop xmlns:p="urn:price" xml:lang="en"><!-- stock -->
  <item xml:id="a" kind='tea' p:net="1.50">Green &amp; <b>black</b> é&#x1F600;</item>
  <item xml:id="b" kind="pot" p:net="-20"><![CDATA[<iron>]]><?note heavy?></item>
  <p:sum xmlns="urn:other"><none/></p:sum>
</shop>`;

export const MODULE = `<?xml encoding="UTF-8"?>
<!ENTITY % on "INCLUDE">
<!ENTITY % names "b | c">
<!ENTITY % shared "id ID #IMPLIED">
<![%on;[ <!ENTITY e "in %names;"> <![IGNORE[ <!x <![ ]]> ]]> ]]>
<!ENTITY % remote SYSTEM "http://other.test/x.ent">
%remote;
<!ELEMENT a (#PCDATA | %names;)*>
<!ATTLIST a %shared; kind (x|y) "x">
<!ATTLIST b href %lost; #IMPLIED>
<!ENTITY part SYSTEM "part.xml">`;

const XML_WORDS = words(`
  < > </ /> <a> </a> <![CDATA[ ]]> <!-- --> <? ?> <?xml & ; &# &#x &#0; &#13; &#xFFFF; &amp; &e; &part; &nbsp; " ' = :
  xmlns xmlns:p="u" xmlns="" xml:id p: é \uFEFF \uFFFF UTF-16 ISO-8859-1 Shift_JIS standalone="yes" <!DOCTYPE [ ]
  <!ENTITY <!ATTLIST <!ELEMENT <!NOTATION <![ INCLUDE IGNORE % %names; %on; &#37; &#38; SYSTEM PUBLIC NDATA #FIXED
  #PCDATA CDATA ID NMTOKENS ( ) | , * __proto__`);

export const xml = {
  words: XML_WORDS,
  seeds: [
    DOCUMENT,
    Buffer.from(`\uFEFF${DOCUMENT}`, 'utf16le'),
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<a b="\xE9\t">\x80\r</a>', 'latin1'),
    '<a><b c="1"/><b c="2">]] &lt;</b></a>',
    '<!DOCTYPE html PUBLIC "-//X//EN" "http://other.test/x.dtd"><html title="&copy;">&nbsp;</html>',
    `<!DOCTYPE a SYSTEM "module.dtd" [
<!ELEMENT b ((c, d?)+ | e*)>
<!NOTATION png PUBLIC "png">
<!ENTITY logo SYSTEM "logo.png" NDATA png>
<!ENTITY f "<b>&e;&#38;#60;</b>">
<!ENTITY % p "<!ENTITY g 'g'>">
%p;
<!ATTLIST b xmlns:q CDATA #FIXED "u" q:n NMTOKENS " 1  &g; " type NOTATION (png) #IMPLIED>
]><a id=" i ">&f;&part;<b q:n="&e;"/></a>`,
  ],
};

export const dtd = { words: XML_WORDS, seeds: [MODULE] };

export const json = {
  words: words(String.raw`{ } [ ] , : " \ \u \uD83D \uDE00 \u0000 \b - . e+ 0 true false null é`),
  seeds: [
    String.raw`{"a": [1, -2.50e+3, true, null, {}], "é\n": {"a": "\uD83D\uDE00 \"<&>\\"}, "a": []}`,
    '[[0], "x"]',
  ],
};

export { json as jsonText };

export const instruction = {
  words: words(
    `href= type= media= title= alternate= " ' & &# &#x110000; &#0; &amp; ; ?> text/xsl text/css __proto__`,
  ),
  seeds: [
    `type="text/xsl" href='a.xsl?b=1&amp;c=&#50;' media="screen, print" title="&#xE9;" alternate="yes"`,
  ],
};

export const properties = {
  words: ['=', '\t', '#', '\r', '\n', ':', '\\', '\uFEFF', '__proto__'],
  seeds: ['# Clients\nMSIE=explorer\r\nOpera Mini\tmobile\n\nrv:11 = explorer\n'],
};

const XPATH_WORDS = words(`
  / // . .. @ * [ ] ( ) , | + - = != < <= > $ $v :: : ' " 0 1 -1 .5 1e3 99999999999999999999 '' [1] [last()] item p:* @*
  node() text() comment() processing-instruction() ancestor:: ancestor-or-self:: preceding:: following:: self:: parent::
  preceding-sibling:: following-sibling:: descendant:: namespace:: attribute:: position() last() true() current()
  count( sum( id( name( string( number( not( concat( substring( translate( round( lang( key( document( __proto__`).concat(
  ' and ',
  ' or ',
  ' div ',
  ' mod ',
);

const EXPRESSIONS = [
  "/shop/item[@kind = 'tea'][1]/b | //comment()",
  'sum(//@p:net) div count(//item) mod 2 - -1',
  "concat(name(/*), substring(//item[last()], 2, 3), translate('abc', 'ab', 'X'))",
  '(//node())[position() > 2 and not(self::text())]/ancestor-or-self::*[2]',
  "id('a b')/following-sibling::*/preceding::node()[3]/..",
  '//*/namespace::*[starts-with(., "urn")] = //@* or //item[lang("en")] < 3',
  'string-length(normalize-space(substring-after(., "&"))) >= round(floor(1.5) * ceiling(number(//b)))',
  '//item[b or processing-instruction("note")]/@*[local-name() != namespace-uri()]',
];

export const xpath = { words: XPATH_WORDS, seeds: EXPRESSIONS };

// One whole construct a line, so that moving lines about keeps a stylesheet well-formed.
const stylesheetOf = (
  body,
) => `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:p="urn:price" xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings">
${body.trim()}
</xsl:stylesheet>`;

export const stylesheet = {
  words: [
    ...XPATH_WORDS,
    ...words('{ } {{ ` ${ \\ xsl: #default yes no html text any multiple number %'),
    '\u2028',
  ],
  seeds: [
    stylesheetOf(`
<xsl:output method="html" indent="yes" encoding="ISO-8859-1" doctype-system="about:legacy-compat"/>
<xsl:param name="v" select="2"/>
<xsl:key name="kind" match="item" use="@kind"/>
<xsl:decimal-format name="f" decimal-separator="," grouping-separator="."/>
<xsl:attribute-set name="set"><xsl:attribute name="class">x</xsl:attribute></xsl:attribute-set>
<xsl:template match="/">
<html xsl:use-attribute-sets="set" title="{count(//item)} {{}}"><xsl:apply-templates select="//item" mode="m"><xsl:sort select="@p:net" data-type="number" order="descending"/><xsl:with-param name="w" select="$v + 1"/></xsl:apply-templates></html>
<xsl:for-each select="key('kind', 'tea')"><xsl:value-of select="generate-id()" disable-output-escaping="yes"/></xsl:for-each>
</xsl:template>
<xsl:template match="shop/item[@kind][1] | id('b')" mode="m" priority="2">
<xsl:param name="w"/>
<xsl:number level="multiple" count="*" format="1.a) "/>
<xsl:number value="$w * 1000" format="I" grouping-separator="," grouping-size="3"/>
<xsl:value-of select="format-number(@p:net, '#.##0,00;(#)', 'f')"/>
<xsl:choose><xsl:when test="$w > position()"><xsl:comment>a</xsl:comment></xsl:when><xsl:otherwise><xsl:text> b</xsl:text></xsl:otherwise></xsl:choose>
</xsl:template>`),
    stylesheetOf(`
<xsl:output method="xml" cdata-section-elements="b" standalone="yes"/>
<xsl:strip-space elements="*"/>
<xsl:namespace-alias stylesheet-prefix="p" result-prefix="#default"/>
<xsl:variable name="v"><p:n>1</p:n><p:n>2</p:n></xsl:variable>
<xsl:template match="@* | node()">
<xsl:copy><xsl:apply-templates select="@* | node()"/></xsl:copy>
</xsl:template>
<xsl:template match="p:*" name="t">
<xsl:param name="n" select="3"/>
<xsl:element name="q:{local-name()}" namespace="urn:q"><xsl:attribute name="p:n"><xsl:copy-of select="$n"/></xsl:attribute></xsl:element>
<xsl:copy-of select="exsl:node-set($v)/*[2] | str:tokenize('a b') | document('')/*/@version"/>
<xsl:processing-instruction name="pi"><xsl:value-of select="system-property('xsl:version')"/></xsl:processing-instruction>
<xsl:message><xsl:apply-imports/></xsl:message>
<xsl:if test="$n > 0"><xsl:call-template name="t"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template></xsl:if>
</xsl:template>`),
  ],
};

export const xslt30 = {
  words: [
    ...stylesheet.words,
    ...words(`
      #all #current #unnamed Q{} ! ? || => () xs:integer xs:double? node()+ item()* map(*) current-group() regex-group(1)
      sequence for-each if try fallback iterate break fork on-empty where-populated document copy map variable param`),
  ],
  seeds: Object.values(casesByTopic)
    .flat()
    .filter(({ gives, files, xml }) => gives !== undefined && files === undefined && xml === undefined)
    .map((testCase) => filesOf(testCase)['main.xsl']),
};

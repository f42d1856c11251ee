// EXSLT's common, strings, math, sets, dynamic, functions and regular expressions, and Xalan's functions.

import { type Case, each, module, selections, value, values } from '../case.js';

const xml = '<r><n id="a">3</n><n id="b">1</n><n id="c">3</n><n id="d">2</n><s>x</s></r>';
const top =
  '<xsl:variable name="fragment"><i>1</i><i>2</i></xsl:variable><xsl:variable name="two" select="2"/>';
const LACKS = 'libexslt lacks it';

const scalars = values(
  [
    ['count(exsl:node-set($fragment)/i)', '2'],
    ["exsl:node-set('text')/self::text()", 'text'],
    ['count(exsl:node-set(n) | n)', '4'],
    ['count(exsl:node-set($fragment) | exsl:node-set($fragment))', '1'],
    ["concat(exsl:object-type(''), exsl:object-type(1), exsl:object-type(true()))", 'stringnumberboolean'],
    ['concat(exsl:object-type(n), exsl:object-type($fragment))', 'node-setRTF'],

    ['str:concat(n)', '3132'],
    ["name(str:tokenize('a'))", 'token'],
    ["str:replace('a.b.c', '.', '$&')", 'a$&b$&c'],
    ["str:replace('1 2 3', n[position() > 1], n[1]/@id | s)", 'a  x'],
    ["str:replace('abc', '', '-')", 'a-b-c'],
    ["str:padding(5, 'ab')", 'ababa'],
    ["concat('[', str:padding(2), str:padding(-1), ']')", '[  ]'],
    ["str:align('ab', '-----')", 'ab---'],
    ["str:align('ab', '12345', 'right')", '123ab'],
    ["str:align('ab', '12345', 'center')", '1ab45'],
    ["str:align('abcdef', '---', 'right')", 'abc'],
    ["str:encode-uri('a b/é?x=[1]', true())", 'a%20b%2F%C3%A9%3Fx%3D%5B1%5D'],
    ["str:encode-uri('a b/é?x=[1]#', false())", 'a%20b/%C3%A9?x=[1]%23'],
    ["str:encode-uri('@', true())", '%40', 'libexslt leaves it, though EXSLT lists it as reserved'],
    ["str:decode-uri('a%20b%2f%C3%A9+%')", 'a b/é+%'],
    ["str:decode-uri('%E9')", ''],

    ['concat(math:min(n), math:max(n))', '13'],
    ['concat(math:min(none), math:max(*))', 'NaNNaN'],
    ["concat(math:abs(-2), ' ', math:sqrt(16), ' ', math:power(2, 10), ' ', math:sqrt(-1))", '2 4 1024 NaN'],
    ['concat(math:log(1), math:exp(0), math:sin(0), math:cos(0), math:tan(0))', '01010'],
    ['concat(math:asin(0), math:acos(1), math:atan(0))', '000'],
    ['round(math:atan2(1, 0) * 1000)', '1571'],
    ["math:constant('PI', 6)", '3.1415'],
    ["math:constant('TAU', 6)", 'NaN'],
    ['math:random() >= 0 and math:random() <= 1', 'true'],

    ['concat(set:has-same-node(n, n[2]), set:has-same-node(n, s))', 'truefalse'],

    ["dyn:evaluate(concat('n[', '$two', ']/@id'))", 'b'],
    ["dyn:evaluate('math:max(n) + position()')", '4'],
    ["name(dyn:map(n, '. * 2'))", 'exsl:number'],
    ["dyn:sum(n, '. * 2')", '18', LACKS],
    ["concat(dyn:min(n, '-.'), dyn:max(n, '-.'))", '-3-1', LACKS],

    ["concat(regexp:test('Ab', '^a'), regexp:test('Ab', '^a', 'i'))", 'falsetrue', LACKS],
    ["regexp:replace('a-b-c', '(\\w)-', 'g', '$1+')", 'a+b+c', LACKS],
    ["count(regexp:match('b', '(a)?(b)')[self::match])", '3', LACKS],
    ["regexp:match('a1b22', '\\d+', 'g')[2]", '22', LACKS],

    ["xalan:tokenize('a;b', ';')[2]/self::text()", 'b', LACKS],
    ["concat(count(xalan:distinct(n)), xalan:evaluate('$two + 1'))", '33', LACKS],
    ['concat(count(xalan:difference(*, s)), count(xalan:intersection(*, s)))', '41', LACKS],
    ['concat(xalan:hasSameNodes(n, n[2]), xalan:hasSameNodes(n, *[@id]))', 'falsetrue', LACKS],
  ],
  { xml, top },
);

const nodeSets = selections(
  [
    ["str:tokenize(' a  b\nc')", 'a,b,c'],
    ["str:tokenize('2001-06-03T11', '-T')", '2001,06,03,11'],
    ["str:tokenize('a😀', '')", 'a,😀'],
    ["str:split('a, b,c', ', ')", 'a,b,c'],
    ["str:split('a||b', '|')", 'a,b'],
    ["str:split('')", ''],
    ['math:highest(n)', 'a,c'],
    ['math:lowest(n)', 'b'],
    ['math:highest(*)', ''],
    ['set:difference(n, n[. = 3])', 'b,d'],
    ['set:intersection(n[. > 1], n[. < 3])', 'd'],
    ['set:distinct(n)', 'a,b,d'],
    ['set:leading(n, n[3])', 'a,b'],
    ['set:trailing(n, n[position() > 2])', 'd'],
    ['set:leading(n, none)', 'a,b,c,d'],
    ['set:trailing(n, s)', ''],
    ["dyn:map(n, '. * position()')", '3,2,9,8'],
    ["dyn:map(n, 'preceding-sibling::n[1]')", 'a,b,c'],
    ["dyn:closure(n[2], 'following-sibling::n[1]')", 'c,d', LACKS],
  ],
  { xml },
);

const functions: Case[] = [
  {
    name: 'func:function recurses',
    top: `<func:function name="my:factorial"><xsl:param name="n"/><xsl:choose>
      <xsl:when test="$n > 1"><func:result select="$n * my:factorial($n - 1)"/></xsl:when>
      <xsl:otherwise><func:result select="1"/></xsl:otherwise></xsl:choose></func:function>`,
    body: value('my:factorial(10)'),
    gives: '3628800',
  },
  {
    name: "func:function has its caller's focus, and defaults for missing arguments",
    differs: 'libexslt gives it the current node, not the context node',
    top: `<func:function name="my:above"><xsl:param name="least" select="2"/><func:result select=". > $least"/></func:function>`,
    body: value('concat(count(//n[my:above()]), count(//n[my:above(1)]))'),
    xml,
    gives: '23',
  },
  {
    name: 'func:result gives nodes, a fragment or nothing',
    top: `<func:function name="my:nodes"><func:result select="//n"/></func:function>
      <func:function name="my:fragment"><func:result><b/></func:result></func:function><func:function name="my:nothing"/>`,
    body: `${value('my:nodes()[2]/@id')}<xsl:copy-of select="my:fragment()"/>${value("my:nothing() = ''")}`,
    xml,
    gives: 'b<b/>true',
  },
  {
    name: 'func:function goes by import precedence',
    top: '<xsl:import href="a.xsl"/><func:function name="my:f"><func:result select="2"/></func:function>',
    files: { 'a.xsl': module('<func:function name="my:f"><func:result select="1"/></func:function>') },
    body: value("concat(my:f(), function-available('my:f'))"),
    gives: '2true',
  },
  {
    name: 'dyn:evaluate() sees local variables',
    body: each('//n', `<xsl:variable name="v" select="@id"/>${value("dyn:evaluate('$v')")}`),
    xml,
    gives: 'abcd',
  },
  { name: 'a faulty regular expression', body: value("regexp:test('a', '(')"), fails: 'FORX0002' },
  { name: 'dyn:evaluate() of nonsense is empty', body: `[${value("dyn:evaluate('1 +')")}]`, gives: '[]' },
  {
    name: 'keys and rules work in a tree from exsl:node-set()',
    top: `${top}<xsl:key name="k" match="i" use="."/><xsl:template match="/i[2]">second</xsl:template>`,
    body: each('exsl:node-set($fragment)', `<xsl:apply-templates select="key('k', 2)"/>`),
    gives: 'second',
  },
  {
    name: 'exsl:document is not available where results have no place',
    body: value("element-available('exsl:document')"),
    gives: 'false',
    differs: 'no stylesheet writes files here',
  },
  {
    name: 'last() in xalan:evaluate()',
    xml: '<doc><a/><a/></doc>',
    body: `<xsl:for-each select="doc/a"><xsl:value-of select="xalan:evaluate('last()')"/></xsl:for-each>`,
    gives: '22',
    differs: 'libxslt lacks the function',
  },
];

export const exslt = [scalars, nodeSets, functions].flat();

// XPath 1.0, and the functions that XSLT adds to it.

import { type Case, each, selections, TEXT, value, values } from '../case.js';

const TREE = `<!DOCTYPE r [<!ATTLIST e id ID #IMPLIED>]>
<r id="r"><e id="a" n="1"><e id="b" n="2">x</e><f id="c"><e id="d" n="3"/></f></e><!--note--><f id="g" to="d b">y<e id="h" n="2"/></f><?pi data?><e id="i"/></r>`;

const axes = selections(
  [
    ['child::*', 'a,g,i'],
    ['node()', 'a,note,g,data,i'],
    ['descendant::e', 'a,b,d,h,i'],
    ["id('a')/descendant-or-self::e", 'a,b,d'],
    ["id('d')/parent::*", 'c'],
    ["id('d')/ancestor::*", 'r,a,c'],
    ["id('d')/ancestor-or-self::e", 'a,d'],
    ["id('a')/following-sibling::*", 'g,i'],
    ["id('i')/preceding-sibling::*", 'a,g'],
    ["id('b')/following::*", 'c,d,g,h,i'],
    ["id('h')/preceding::*", 'a,b,c,d'],
    ["id('a')/attribute::*", 'a,1'],
    ['namespace::*', 'http://www.w3.org/XML/1998/namespace'],
    ['*/self::f', 'g'],
    ["id('d')/@n/..", 'd'],
    ["id('d')/@n/ancestor::*", 'r,a,c,d'],
    ["id('d')/@n/preceding::*", 'b'],
    ["id('a')/@n/following-sibling::node()", ''],
    ["id('a')/@n/following::*", 'b,c,d,g,h,i', "libxml2 leaves out the content of an attribute's element"],
    ['.//.', 'r,a,b,x,c,d,note,g,y,h,data,i', 'libxml2 leaves out the context node'],
    ['//text()', 'x,y'],
    ['comment()', 'note'],
    ["processing-instruction('pi')", 'data'],
    ["processing-instruction('other')", ''],
    ['/..', ''],
  ],
  { xml: TREE },
);

const predicates = selections(
  [
    ['//e[1]', 'a,b,d,h'],
    ['(//e)[1]', 'a'],
    ['//e[last()]', 'b,d,h,i'],
    ['(//e)[last() - 1]', 'h'],
    ["id('d')/ancestor::*[1]", 'c'],
    ["(id('d')/ancestor::*)[1]", 'r'],
    ["id('i')/preceding::e[2]", 'd'],
    ["id('i')/preceding-sibling::*[last()]", 'a'],
    ['descendant::e[@n][position() > 2]', 'd,h'],
    ['descendant::e[position() > 3][@n]', 'h'],
    ['descendant::e[position() mod 2 = 0]', 'b,h'],
    ['descendant::e[number(@n)]', 'a,b,d'],
    ['descendant::e[string(@n)]', 'a,b,d,h'],
    ['*[1.5]', ''],
    ['*[0]', ''],
    ['//e/..', 'r,a,c,g'],
    ['//f | //e[@n = 2] | //f', 'b,c,g,h'],
    ['//*/*', 'a,b,c,d,g,h,i'],
    ['//e/following::f', 'c,g'],
    ['//e[@n = following::e/@n]', 'b'],
    ['//e[../@id = current()/@id]', 'a,i'],
    ["id('h  a nothing')", 'a,h'],
    ['id(//@to)', 'b,d'],
  ],
  { xml: TREE },
);

const operators = values(
  [
    ['1 + 2 * 3 - 4 div 8', '6.5'],
    ['7 - 2 - 1', '4'],
    ['- - 3', '3'],
    ["concat(5 mod 2, ' ', -5 mod 2, ' ', 5 mod -2, ' ', 5.5 mod 2)", '1 -1 1 1.5'],
    ["concat(1 div 0, ' ', -1 div 0, ' ', 0 div 0, ' ', -0)", 'Infinity -Infinity NaN 0'],
    ['div div div', '1'],
    ['* * *', '1'],
    ['1 or 0 and 0', 'true'],
    ['3 > 2 > 1', 'false'],
    ['2 > true()', 'true'],
    ["'10' > '9'", 'true'],
    ["'1.0' = 1", 'true'],
    ["'1.0' = '1'", 'false'],
    ["'false' = true()", 'true'],
    ['0 div 0 = 0 div 0', 'false'],
    ['0 div 0 != 0 div 0', 'true'],
    ['n = 2 and n != 2', 'true'],
    ["none = '' or none != ''", 'false'],
    ['none = false()', 'true'],
    ['n < n', 'true'],
    ['n > div', 'false'],
    ['2 < n', 'false'],
  ],
  { xml: '<r><n>1</n><n>2</n><div>4</div></r>' },
);

const strings = values(
  [
    ['string()', 'one two'],
    ["concat('a', 1, true(), none)", 'a1true'],
    ["concat(starts-with('abc', 'ab'), starts-with('abc', 'b'), starts-with('', ''))", 'truefalsetrue'],
    ["concat(contains('abc', 'bc'), contains('abc', 'ac'), contains('a', ''))", 'truefalsetrue'],
    ["substring-before('a/b/c', '/')", 'a'],
    ["substring-after('a/b/c', '/')", 'b/c'],
    ["substring-after('abc', '')", 'abc'],
    ["substring-before('abc', 'x')", ''],
    ["substring('abcde', 2)", 'bcde'],
    ["substring('abcde', 1.5, 2.6)", 'bcd'],
    ["substring('abcde', 0, 3)", 'ab'],
    ["substring('abcde', 0 div 0, 3)", ''],
    ["substring('abcde', -9, 1 div 0)", 'abcde'],
    ["substring('abcde', -1 div 0, 1 div 0)", ''],
    ["substring('a😀b😀', 2, 2)", '😀b'],
    ["string-length('a😀é')", '3'],
    ['string-length()', '7'],
    ["normalize-space(' a \t\n b\u00a0 ')", 'a b\u00a0'],
    ["translate('banana', 'aba', 'o')", 'onono'],
    ["translate('a😀b', '😀b', 'x😁')", 'ax😁'],
    ["concat(name(*), ' ', local-name(*), ' ', namespace-uri(*))", 'p:e e urn:p'],
    ["concat(name(/), name(none), name(text()), '|', name(@*))", '|xml:lang'],
    ["concat(lang('en'), lang('EN-gb'), lang('e'), boolean(*[lang('en')]))", 'truetruefalsetrue'],
    ["concat(boolean('0'), boolean(0), boolean(''), not(none), false())", 'truefalsefalsetruefalse'],
  ],
  { xml: '<r xml:lang="en-GB">one <p:e xmlns:p="urn:p">two</p:e></r>' },
);

const EXPONENT = 'libxml2 writes an exponent, which XPath 1.0 §4.2 forbids';
const numbers = values(
  [
    ["concat(count(n), ' ', sum(n), ' ', sum(none), ' ', position(), last())", '2 3.5 0 11'],
    ["concat(floor(-1.5), ' ', ceiling(-1.5), ' ', ceiling(-0.5))", '-2 -1 0'],
    [
      "concat(round(2.5), ' ', round(-2.5), ' ', 1 div round(-0.2), ' ', round(0 div 0))",
      '3 -2 -Infinity NaN',
    ],
    ["concat(number(' 12 '), ' ', number('.5'), ' ', number('5.'), ' ', number(true()))", '12 0.5 5 1'],
    ["concat(number(''), number('+1'), number('0x10'), number('Infinity'), number('1 2'))", 'NaN'.repeat(5)],
    ["number('1e3')", 'NaN', 'libxml2 reads an exponent, which XPath 1.0 §4.4 does not have'],
    ['0.1 + 0.2', '0.3'],
    ['1 div 3', '0.333333333333333'],
    ['19.99 * 3', '59.97'],
    ['1000000 * 1000000', '1000000000000', EXPONENT],
    ['9007199254740991', '9007199254740991', EXPONENT],
    ['1 div 10000000', '0.0000001', EXPONENT],
  ],
  { xml: '<r><n>1</n><n> 2.5 </n></r>' },
);

const keys = selections(
  [
    ["key('by-n', 2)", 'b,h'],
    ["key('by-n', '9')", ''],
    ["key('by-n', //e[@n != 2]/@n)", 'a,d'],
    ["key('by-n', 2)[2]", 'h'],
    ["key(concat('by', '-n'), 3)", 'd'],
    ["key('my:by-child', 'c')", 'a'],
    ["key('twice', 'x')", 'b,c,g'],
    ["key('attributes', 'b')", '2'],
    ["//e[generate-id() = generate-id(key('by-n', @n))]", 'a,b,d'],
    ["//e[@n][count(. | key('by-n', @n)[1]) = 1]", 'a,b,d'],
  ],
  {
    xml: TREE,
    top: `<xsl:key name="by-n" match="e" use="@n"/><xsl:key name="my:by-child" match="*" use="*/@id"/>
      <xsl:key name="twice" match="f" use="'x'"/><xsl:key name="twice" match="e/e" use="."/>
      <xsl:key name="attributes" match="@n" use="../@id"/>`,
  },
);

const documents = values(
  [
    ["document('data/a.xml')/a/@name", 'inner'],
    ["document(document('data/a.xml')/a/@next)", 'beside a'],
    ["document('b.xml', document('data/a.xml'))", 'beside a'],
    ["document(string(document('data/a.xml')/a/@next))", 'beside the stylesheet'],
    ['count(document(link))', '2'],
    ["count(document('b.xml') | document('data/../b.xml'))", '1'],
    ["count(document('source.xml') | /)", '1'],
  ],
  {
    xml: '<r><link>b.xml</link><link>data/b.xml</link><link>b.xml</link></r>',
    files: {
      'data/a.xml': '<a name="inner" next="b.xml"/>',
      'data/b.xml': '<b>beside a</b>',
      'b.xml': '<b>beside the stylesheet</b>',
    },
  },
);

const others: Case[] = [
  ...values([
    ["system-property('xsl:version') = 1", 'true'],
    ["system-property('xsl:vendor')", 'applyxslt', 'each processor names itself'],
    ["system-property('xsl:other')", ''],
    ["concat(element-available('xsl:if'), element-available('xsl:iterate'))", 'truefalse'],
    [
      'concat(generate-id(none), generate-id() = generate-id(/*), generate-id() = generate-id(/))',
      'truefalse',
    ],
  ]),
  {
    name: 'key() looks in the document of the context node',
    top: '<xsl:key name="k" match="e" use="@n"/>',
    body: value("key('k', 1)") + each("document('other.xml')", value("key('k', 1)")),
    xml: '<e n="1">here </e>',
    files: { 'other.xml': '<e n="1">there</e>' },
    gives: 'here there',
  },
  {
    name: 'an absolute path starts in the document of the context node',
    body: each("/ | document('other.xml')", value('count(//e)')),
    xml: '<e><e/></e>',
    files: { 'other.xml': '<e><e/><e/></e>' },
    gives: '23',
  },
  {
    name: 'unparsed-entity-uri()',
    output: TEXT,
    body: value("concat(unparsed-entity-uri('logo'), unparsed-entity-uri('none'))"),
    xml: '<!DOCTYPE r [<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "l.png" NDATA png>]><r/>',
    gives: '/l.png',
    differs: 'ours is a path in the site',
  },
];

export const xpath = [axes, predicates, operators, strings, numbers, keys, documents, others].flat();
